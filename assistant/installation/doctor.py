"""Is this desk ready? Each check looks at the real thing, and stores no entry."""

import re
import shutil
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import closing
from datetime import datetime
from pathlib import Path
from typing import NamedTuple

from assistant.desk import CLOCKS_DIFFER
from assistant.journal.errors import JournalError, explained
from assistant.journal.mirror import Mirror, mirrors_in
from assistant.journal.rows import counted
from assistant.journal.store import Journal
from assistant.journal.verify import verify
from assistant.paper.printer import ask_cups
from assistant.settings import Settings
from procedures.reading.text import Unclear, listed, shortened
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
    yield _journal(settings)
    yield _space(settings.journal.parent)
    yield (mirror := _mirror(settings))
    if settings.mirror and mirror.ready:
        yield _space(settings.mirror)
    yield from _clock(settings, books, now)
    yield _printer(settings.printer)
    yield from (Check("Regelwerk", False, flaw) for flaw in flaws)
    yield from (Check("Regelwerk", True, f"{book.title} ({book.edition})") for book in books)
    yield from _rulings(books)


def _existing(folder: Path) -> Path:
    return next(each for each in (folder.absolute(), *folder.absolute().parents) if each.exists())


def _try_writing(folder: Path) -> None:
    with tempfile.TemporaryFile(dir=folder, buffering=0) as file:
        file.write(b"behelf")


def _journal(settings: Settings) -> Check:
    path = settings.journal
    try:
        # SQLite needs a second file beside the journal for each entry.
        _try_writing(_existing(path.parent))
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


def _mirror(settings: Settings) -> Check:
    if not settings.mirror:
        return Check("Spiegel", None, "Keiner eingerichtet. Mit dem PC ginge das Tagebuch verloren (mirror).")
    with Mirror(settings.journal, settings.mirror) as mirror:
        pass
    if mirror.warning:
        return Check("Spiegel", False, mirror.warning)
    try:
        _try_writing(settings.mirror)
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
        free = shutil.disk_usage(_existing(folder)).free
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
    if sys.platform == "win32":
        return Check("Drucker", None, "Unter Windows nicht prüfbar. Ein Formular zur Probe drucken.")
    try:
        name = name or ask_cups("lpstat", "-d").stdout.partition("destination: ")[2].strip()
        if not name:
            return Check("Drucker", False, "Kein Standarddrucker. In CUPS einen festlegen oder nennen (printer).")
        state = ask_cups("lpstat", f"-p{name}", f"-a{name}").stdout
        jobs = len(ask_cups("lpstat", f"-o{name}").stdout.splitlines())
    except (OSError, subprocess.TimeoutExpired):
        return Check("Drucker", False, "CUPS fehlt oder antwortet nicht. PDFs lassen sich nur von Hand drucken.")
    if not re.search(r"\benabled\b", state) or "not accepting" in state:
        return Check("Drucker", False, f"„{shortened(name)}“ ist unbekannt oder angehalten. In CUPS prüfen.")
    if jobs:
        return Check("Drucker", False, f"Bei {name} warten Aufträge: {jobs}. Strom und Papier prüfen.")
    return Check("Drucker", True, f"{name} nimmt Aufträge an. Ob er druckt, zeigt nur eine Probe.")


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
