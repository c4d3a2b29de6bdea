"""Is this desk ready? Each check looks at the real thing, and stores no entry."""

import shutil
from collections.abc import Iterator
from contextlib import closing
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from assistant.desk import CLOCKS_DIFFER
from assistant.files import may_write_in, nearest_existing
from assistant.installation.contents import damage
from assistant.installation.moving import left_behind
from assistant.installation.tls import try_certificate
from assistant.journal.errors import JournalError, explained
from assistant.journal.mirror import Mirror, mirrors_in
from assistant.journal.rows import counted
from assistant.journal.store import Journal
from assistant.journal.verify import verify
from assistant.paper.jobs import Refusal
from assistant.paper.printer import found
from assistant.settings import Settings, bundle, own_folder, shared_folder
from procedures.reading.text import Unclear, listed
from procedures.reading.times import stamp
from procedures.rulebook.base import LOADING
from procedures.rulebook.contradictions import contradictions
from procedures.rulebook.load import files, rulebook_at
from procedures.rulebook.model import Rulebook

LEAST_SPACE = 100_000_000


class Check(NamedTuple):
    topic: str
    ready: bool | None
    """None where a person has to judge."""
    text: str


def checks(settings: Settings, now: datetime) -> Iterator[Check]:
    books, flaws = _rulebooks(settings, now)
    if folder := bundle():
        damaged = damage(folder, thorough=True)
        yield Check("Programm", not damaged, damaged or f"{folder} ist unversehrt.")
    yield _journal(settings)
    yield from _accounts(settings.journal)
    yield _space(settings.journal.parent)
    yield (mirror := _mirror(settings))
    if settings.mirror and mirror.ready:
        yield _space(settings.mirror)
    yield from _clock(settings, books, now)
    yield _printer(settings.printer)
    yield from _certificate(settings)
    yield from (Check("Regelwerk", False, flaw) for flaw in flaws)
    yield from (Check("Regelwerk", True, f"{book.title} ({book.edition})") for book in books)
    yield from _rulings(books)
    yield from _call_lists(books)


def _journal(settings: Settings) -> Check:
    path = settings.journal
    try:
        # SQLite needs a second file beside the journal for each entry.
        if not may_write_in(path.parent):
            raise PermissionError
        if not path.exists():
            return Check("Tagebuch", True, f"{path} entsteht mit dem ersten Start.")
        desk = settings.open_desk(create=False)
        with closing(desk.journal) as journal:
            result = verify(journal)
            if result.findings:
                return Check("Tagebuch", False, f"{path}: {result.findings[0]} Näheres: behelf verify")
            desk.situation()
            journal.probe()
    except (JournalError, OSError) as problem:
        return Check("Tagebuch", False, str(explained(path, problem) if isinstance(problem, OSError) else problem))
    return Check("Tagebuch", True, f"{path}: {counted(result.entries)}, Kette unversehrt, beschreibbar.")


def _accounts(journal: Path) -> Iterator[Check]:
    """On Windows, whether a relief with another account finds the same journal."""
    if not (shared := shared_folder()):
        return
    if warnings := left_behind(own_folder(), shared, journal):
        yield from (Check("Konten", False, warning) for warning in warnings)
    elif journal.is_relative_to(shared):
        yield Check("Konten", True, "Alle Konten dieses PCs verwenden dasselbe Tagebuch.")
    else:
        yield Check("Konten", None, f"Das Tagebuch liegt nicht in {shared}. Auch in jedem anderen Konto prüfen.")


def _mirror(settings: Settings) -> Check:
    if not settings.mirror:
        return Check("Spiegel", None, "Keiner eingerichtet. Mit dem PC ginge das Tagebuch verloren (mirror).")
    with Mirror(settings.journal, settings.mirror) as mirror:
        pass
    if mirror.warning:
        return Check("Spiegel", False, mirror.warning)
    try:
        if not may_write_in(settings.mirror):
            raise PermissionError
        for path in mirrors_in(settings.mirror):
            with closing(Journal(path)) as copy:
                if findings := verify(copy).findings:
                    return Check("Spiegel", False, f"{path}: {findings[0]} Umbenennen; dann entsteht er neu.")
    except OSError:
        return Check("Spiegel", False, f"{settings.mirror} ist nicht beschreibbar. Platz und Schreibschutz prüfen.")
    except JournalError as problem:
        return Check("Spiegel", False, str(problem))
    return Check("Spiegel", True, f"{settings.mirror} ist auf dem Stand und unversehrt.")


def _space(folder: Path) -> Check:
    try:
        free = shutil.disk_usage(nearest_existing(folder)).free
    except OSError:
        return Check("Platz", False, f"{folder} ist nicht erreichbar. Ordner und Rechte prüfen.")
    advice = "" if free >= LEAST_SPACE else f" Mindestens {LEAST_SPACE // 10**6} MB frei machen."
    return Check("Platz", not advice, f"{free // 10**6} MB frei für {folder}.{advice}")


def _clock(settings: Settings, books: list[Rulebook], now: datetime) -> Iterator[Check]:
    for zone in dict.fromkeys(book.tz for book in books):
        last = _last_recorded(settings.journal)
        if last and last - now > CLOCKS_DIFFER:
            text = f"Es ist {stamp(now, zone)}, der letzte Eintrag aber von {stamp(last, zone)}. Die Uhr stellen."
            yield Check("Uhr", False, text)
        else:
            yield Check("Uhr", None, f"Es ist {stamp(now, zone)}. Mit der Bahnhofsuhr vergleichen.")
        if now.astimezone().utcoffset() == now.astimezone(zone).utcoffset():
            yield Check("Zeitzone", True, f"PC und Strecke haben dieselbe Zeit ({zone.key}).")
        else:
            text = f"Der PC zeigt {now.astimezone():%H:%M}; behelf zeigt immer die Zeit der Strecke ({zone.key})."
            yield Check("Zeitzone", None, text)


def _last_recorded(path: Path) -> datetime | None:
    try:
        if not path.is_file():
            return None
        with closing(Journal(path)) as journal:
            last = journal.last()
    except (JournalError, OSError):
        return None  # The journal's own check has said so.
    return datetime.fromisoformat(last.recorded) if last else None


def _printer(name: str) -> Check:
    try:
        printer = found(name)
    except Refusal as refusal:
        return Check("Drucker", False, str(refusal))
    if printer.trouble:
        return Check("Drucker", False, f"{printer.name} ist {printer.trouble}. Drucker und Warteschlange prüfen.")
    if printer.jobs:
        return Check("Drucker", False, f"Bei {printer.name} warten Aufträge: {printer.jobs}. Strom und Papier prüfen.")
    return Check("Drucker", True, f"{printer.name} nimmt Aufträge an. Zur Probe: behelf doctor --test-page")


def _certificate(settings: Settings) -> Iterator[Check]:
    if settings.certificate:
        try:
            try_certificate(settings.certificate, settings.key, settings.public_url)
        except Unclear as problem:
            yield Check("Zertifikat", False, str(problem))
        else:
            yield Check("Zertifikat", True, f"Gilt für {settings.public_url}. Die Telefone müssen ihm vertrauen.")


def _rulebooks(settings: Settings, now: datetime) -> tuple[list[Rulebook], list[str]]:
    """Only this desk's line, if the configuration names one."""
    books = []
    flaws = [f"Der Ordner {each} fehlt (rulebooks)." for each in settings.rulebooks if not each.is_dir()]
    for line in [settings.line] if settings.line else files(settings.rulebooks):
        try:
            book = rulebook_at(line, settings.rulebooks, now)
            if settings.desk:
                book.desk(settings.desk)
        except Unclear as problem:
            flaws.append(str(problem))
        else:
            books.append(book)
            flaws += [note.text for note in book.notes if note.source == LOADING]
    return books, flaws


def _rulings(books: list[Rulebook]) -> Iterator[Check]:
    for book in books:
        if unsettled := [name for name in contradictions(book) if name not in book.rulings]:
            text = f"Strecke {book.line}: offen sind {listed(unsettled)}. Näheres: behelf check {book.line}"
            yield Check("Entscheide", False, text)
        else:
            yield Check("Entscheide", True, f"Strecke {book.line}: keiner offen.")


def _call_lists(books: list[Rulebook]) -> Iterator[Check]:
    """A `Hinweis` and no `MANGEL`: the list may hang on the wall, and trains can run without it."""
    for book in books:
        called = [contact for contact in book.contacts if "emergency" in contact.when]
        if not called:
            text = "Das Regelwerk hat keine Rufliste für den Notfall. Der EBL ergänzt sie (contacts)."
        elif unreachable := [contact.who for contact in called if not contact.number]:
            text = f"In der Rufliste fehlt die Nummer für {listed(unreachable)}. Der EBL ergänzt sie (contacts)."
        else:
            yield Check("Rufliste", True, f"Strecke {book.line}: {listed(contact.who for contact in called)}.")
            continue
        yield Check("Rufliste", None, f"Strecke {book.line}: {text}")
