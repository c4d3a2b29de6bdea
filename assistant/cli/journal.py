"""`behelf verify`, `behelf backup` and `behelf rescue`."""

from contextlib import closing
from datetime import UTC, datetime
from itertools import groupby
from pathlib import Path

import click

from assistant.cli.usage import say
from assistant.desk import Desk
from assistant.files import replacing
from assistant.journal.copies import catch_up
from assistant.journal.errors import JournalError
from assistant.journal.rows import counted
from assistant.journal.store import Journal
from assistant.journal.verify import verify as verified
from assistant.rescue import rescue as rescued
from assistant.settings import Settings
from procedures.text import Unclear, listed, shortened


@click.command()
@click.option("--hash", "known", default="", metavar="PRÜFSUMME", help="Muss vorkommen, etwa die eines Berichts.")
@click.pass_obj
def verify(settings: Settings, known: str) -> int:
    """Prüft das Tagebuch und seine Prüfsummenkette."""
    with closing(settings.open_desk(create=False).journal) as journal:
        result = verified(journal, "".join(known.split()).lower())
    if result.findings:
        more = [f"… und {len(result.findings) - 20} weitere."] if len(result.findings) > 20 else []
        advice = "Die Datei aufbewahren und mit einer Sicherung vergleichen. behelf rescue DATEI rettet das Lesbare."
        say(*result.findings[:20], *more, advice)
        return 1
    say(f"{counted(result.entries)}, Kette unversehrt.", f"Letzte Prüfsumme: {result.head or 'keine'}")
    return 0


@click.command()
@click.argument("file", type=click.Path(path_type=Path), metavar="DATEI")
@click.pass_obj
def backup(settings: Settings, file: Path) -> None:
    """Sichert das Tagebuch, auch im laufenden Betrieb. In einem Ordner entsteht eine Datei je Wochentag."""
    with closing(settings.open_desk(create=False).journal) as journal:
        if file.is_dir():
            first = next(journal.rows(), None)
            # The first hash keeps a fresh journal's backups apart from those of the one before.
            file /= f"sicherung-{first.hash[:12] if first else 'leer'}-{datetime.now(UTC).astimezone():%u}.db"
        with replacing(file, even_a_journal=journal.continues(file)) as draft:
            try:
                with closing(Journal(draft)) as copy:
                    count = max(catch_up(copy, journal), default=0)
            except JournalError as problem:
                cause = f"Freien Platz in {file.parent} prüfen." if problem.path == draft else problem
                raise Unclear(f"Nicht gesichert. {cause}") from None
    say(f"{counted(count)} gesichert nach {file}.")


@click.command()
@click.argument("file", type=click.Path(path_type=Path), metavar="DATEI")
@click.pass_obj
def rescue(settings: Settings, file: Path) -> int:
    """Rettet jeden lesbaren Eintrag eines beschädigten Tagebuchs in eine neue Datei."""
    if file.exists():
        raise Unclear(f"{file} gibt es schon. Für das neue Tagebuch einen anderen Namen wählen.")
    try:
        data = settings.journal.read_bytes()
    except OSError:
        raise Unclear(f"{settings.journal} ist nicht lesbar. Mit --journal das beschädigte Tagebuch nennen.") from None
    with replacing(file) as draft, closing(Journal(draft)) as journal:
        result = rescued(data, Desk(journal, settings.rulebooks), shortened(settings.journal.name, 200))
    say(f"{counted(result.counting)} unverändert nach {file} gerettet.")
    for what, numbers in (("Nur als Vermerk, ohne Wirkung", result.as_remarks), ("Verloren", result.lost)):
        if numbers:
            say(f"{what}: Eintrag {_spans(numbers)}.")
    say(
        "Auch am Ende können Einträge fehlen. Standorte, Befehle und Verschlüsse neu erfragen.",
        f"Die alte Datei aufbewahren. Weiter mit: behelf --journal {file}",
    )
    return 1 if result.as_remarks or result.lost else 0


def _spans(numbers: list[int]) -> str:
    runs = ([number for _, number in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]))
    return listed(f"{run[0]} bis {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
