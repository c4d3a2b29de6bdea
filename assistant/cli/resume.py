"""`behelf resume`: a spare PC goes on from the mirror or a backup."""

from contextlib import closing
from datetime import datetime
from pathlib import Path

import click

from assistant.cli.output import say
from assistant.desk import Desk
from assistant.journal.copies import catch_up
from assistant.journal.errors import Diverged, JournalError
from assistant.journal.mirror import mirrors_in
from assistant.journal.store import Journal
from assistant.settings import Settings
from procedures.incident.standing import open_items
from procedures.model.entries import Resume
from procedures.reading.text import Unclear, shortened
from procedures.reading.times import stamp


@click.command()
@click.argument("source", required=False, type=click.Path(path_type=Path), metavar="[ORDNER|DATEI]")
@click.pass_obj
def resume(settings: Settings, source: Path | None) -> None:
    """Übernimmt das Tagebuch aus dem Spiegel oder einer Sicherung, etwa auf dem Ersatz-PC."""
    path = _chosen(source or settings.mirror)
    if settings.journal.exists() and path.samefile(settings.journal):
        raise Unclear(f"{path} ist das Tagebuch selbst. Mit --journal eine Datei auf diesem PC nennen.")
    with closing(Journal(path)) as copy:
        if not (last := copy.last()):
            raise Unclear(f"{path} ist leer. Einen anderen Spiegel oder eine Sicherung nennen.")
        desk = settings.open_desk()
        # One transaction: the entries never stand here without the one that holds back every Befehl.
        with closing(desk.journal), desk.journal.writing():
            if desk.journal.head()[0] > last.number and desk.journal.holds(last.number, last.hash):
                say(f"{settings.journal} enthält schon alles aus {path}. Weiter mit: behelf")
                return
            lines = _take_over(desk, copy)
    say(*lines)


def _take_over(desk: Desk, copy: Journal) -> list[str]:
    try:
        number = max(catch_up(desk.journal, copy), default=desk.journal.head()[0])
    except Diverged:
        raise Unclear(
            f"{desk.journal.path} hat eigene Einträge und wird nicht überschrieben. "
            "Die Datei umbenennen oder mit --journal DATEI eine neue nennen, dann wiederholen."
        ) from None
    situation, last = desk.situation(), desk.journal.last()
    assert situation and last, "the copy is not empty"
    extent = f"vollständig bis Eintrag {number} vom {stamp(datetime.fromisoformat(last.recorded), situation.book.tz)}"
    lines = [f"Übernommen nach {desk.journal.path}:", f"{extent}.", f"Zuletzt: {_headline(copy)}"]
    if situation.closed:
        return [*lines, f"Vorfall {situation.incident} ist abgeschlossen. Ein späterer kann fehlen."]
    desk.store(Resume(f"{copy.path.name}, {extent}."))
    return [
        *lines,
        f"Vorfall {situation.incident} · {situation.book.title} · {situation.title}",
        *(f"- {item}" for item in open_items(situation)),
        "Was danach geschah, fehlt. Kein Befehl, bis die Standorte aller Fahrzeuge bestätigt sind.",
        "Den alten PC nicht mehr benutzen. Weiter mit: behelf",
    ]


def _chosen(source: Path | None) -> Path:
    if not source:
        raise Unclear("Es ist kein Spiegel eingerichtet. Seinen Ordner nennen: behelf resume ORDNER")
    if source.is_file():
        return source
    found = mirrors_in(source)
    if not found:
        raise Unclear(f"In {source} liegt kein Spiegel. Den Stick anschließen, oder eine Sicherung als Datei nennen.")
    if len(found) > 1:
        choices = "\n".join(f"behelf resume {path}\n    {_described(path)}" for path in found)
        raise Unclear(f"In {source} liegen mehrere Spiegel. Einen nennen:\n{choices}")
    return found[0]


def _described(path: Path) -> str:
    try:
        with closing(Journal(path)) as journal:
            situation, last = Desk(journal).situation(), journal.last()
            if not (situation and last):
                return "leer"
            when = stamp(datetime.fromisoformat(last.recorded), situation.book.tz)
            return f"{when}, Strecke {situation.book.line}, {situation.desk}: {_headline(journal)}"
    except JournalError:
        return "nicht lesbar"


def _headline(journal: Journal) -> str:
    last = journal.last()
    return shortened(last.record().verdict.headline, 70) if last else ""
