"""From TOML files to a rulebook that is ready to work with."""

from collections.abc import Sequence
from datetime import date, datetime
from pathlib import Path

from msgspec import structs

from procedures.reading.text import Unclear, choose
from procedures.reading.textfile import read_lines
from procedures.rulebook.base import LOADING, Note
from procedures.rulebook.editions import edition_in
from procedures.rulebook.flaws import flaws
from procedures.rulebook.joining import joined
from procedures.rulebook.line_numbers import Lines
from procedures.rulebook.model import Rulebook
from procedures.rulebook.paper import BefehlForm
from procedures.rulebook.parsing import parsed
from procedures.rulebook.rulings import filed

BUNDLED = Path(__file__).parent.parent / "rulebooks"


def files(folders: Sequence[Path] = (), inside: str = "") -> dict[str, Path]:
    """Name -> file. An operator's folder adds to the bundled files, and wins over them."""
    return {path.stem: path for folder in (BUNDLED, *folders) for path in _toml_files(folder / inside)}


def _toml_files(folder: Path) -> list[Path]:
    """Without the hidden twins that editors and macOS leave beside a file."""
    return sorted(path for path in folder.glob("*.[tT][oO][mM][lL]") if not path.name.startswith((".", "~")))


def file_of(name: str, folders: Sequence[Path] = ()) -> Path:
    """The rulebook that a command means by a line or a path."""
    path = Path(name)
    if name not in files(folders) and (path.suffix.lower() == ".toml" or len(path.parts) > 1 or path.is_file()):
        return path
    return choose("Strecke", name, files(folders))


def load(line: str, folders: Sequence[Path] = (), day: date | None = None) -> Rulebook:
    """The line's rulebook, with its Befehl form, its rulings and the other lines of its desk."""
    book = _in_force(line, folders, day)
    for other in book.joins:
        try:
            book = joined(book, _in_force(other, folders, day))
        except Unclear as problem:
            # A broken rulebook of one line never keeps another from starting.
            book = _noted(book, f"Strecke {other} steht nicht zur Verfügung: {problem}")
    return book


def _in_force(line: str, folders: Sequence[Path], day: date | None) -> Rulebook:
    """An edition that does not apply yet gives way to the one that it is to replace."""
    path = choose("Strecke", line, files(folders))
    book = read(path, folders)
    if not (day and book.valid_from and day < book.valid_from):
        return book
    replaced = [each for folder in (BUNDLED, *folders) for each in _toml_files(folder) if each.stem == path.stem][:-1]
    for earlier in (read(each, folders) for each in reversed(replaced)):
        if not earlier.valid_from or earlier.valid_from <= day:
            return earlier
    return _noted(book, f"{book.citation} gilt erst ab {book.valid_from:%d.%m.%Y}.")


def read(path: Path, folders: Sequence[Path] = ()) -> Rulebook:
    """One file's rulebook."""
    book = as_written(path, folders)
    if found := flaws(book):
        lines = Lines(read_lines(path))
        listed = " ".join(f"Zeile {lines.of(flaw.where)}: {flaw.text}" for flaw in found[:3])
        raise Unclear(f"{path}, {listed}" + (" Alle Fehler zeigt „behelf check“." if len(found) > 3 else ""))
    try:
        rulings = filed(book, folders)
    except Unclear as problem:
        # Without them the incident asks for each ruling again, which is safe.
        return _noted(book, f"Die Vorab-Entscheide gelten nicht: {problem}")
    for each in rulings:
        if each.lapsed:
            book = _noted(book, f"Der Vorab-Entscheid zu {each.ruling.on} ist erloschen. {each.lapsed}")
    return structs.replace(book, settled=tuple(each.settled for each in rulings if not each.lapsed))


def as_written(path: Path, folders: Sequence[Path] = ()) -> Rulebook:
    """With its Befehl form, but with whatever flaws it has, and without rulings."""
    book = parsed(path, Rulebook)

    def form(name: str | BefehlForm, *where: str | int) -> BefehlForm:
        if not isinstance(name, str):
            return name
        try:
            file = choose("Befehlsvordruck", name, files(folders, "befehl"))
        except Unclear as problem:
            raise Unclear(f"{path}, Zeile {Lines(read_lines(path)).of(where)}: {problem}") from None
        return edition_in(file, files((), "befehl"))

    local = (structs.replace(e, befehl=form(e.befehl, "editions", i, "befehl")) for i, e in enumerate(book.editions))
    return structs.replace(book, befehl=form(book.befehl, "befehl"), editions=tuple(local))


def _noted(book: Rulebook, text: str) -> Rulebook:
    return structs.replace(book, notes=(*book.notes, Note(text, LOADING)))


def rulebook_at(line: str, folders: Sequence[Path], now: datetime) -> Rulebook:
    """The edition that applies on that day, by the line's own calendar."""
    newest = load(line, folders)
    return load(line, folders, now.astimezone(newest.tz).date())
