"""From TOML files to a rulebook that is ready to work with."""

import re
import tomllib
from collections.abc import Sequence
from pathlib import Path
from typing import TypeVar

from msgspec import structs

from procedures.decoding import convert
from procedures.rulebook.base import Note
from procedures.rulebook.model import FORMAT, Rulebook
from procedures.rulebook.paper import BefehlForm
from procedures.rulebook.references import faults
from procedures.text import Unclear, choose

T = TypeVar("T")

BUNDLED = Path(__file__).parent.parent / "rulebooks"


def files(folders: Sequence[Path] = (), inside: str = "") -> dict[str, Path]:
    """Name -> file. An operator's folder adds to the bundled files, and wins over them."""
    return {path.stem: path for folder in (BUNDLED, *folders) for path in sorted((folder / inside).glob("*.toml"))}


def load(line: str, folders: Sequence[Path] = ()) -> Rulebook:
    """The line's rulebook, with its Befehl form and the other lines of its desk."""
    book = read(choose("Strecke", line, files(folders)), folders)
    for other in book.joins:
        try:
            book = _joined(book, read(choose("Strecke", other, files(folders)), folders))
        except Unclear as problem:
            # A broken rulebook of one line never keeps another from starting.
            note = Note(f"Strecke {other} steht nicht zur Verfügung: {problem}", "Regelwerk")
            book = structs.replace(book, notes=(*book.notes, note))
    return book


def read(path: Path, folders: Sequence[Path] = ()) -> Rulebook:
    """One file's rulebook."""
    book = _parsed(path, Rulebook)
    if isinstance(book.befehl, str):
        form = choose("Befehlsvordruck", book.befehl, files(folders, "befehl"))
        book = structs.replace(book, befehl=_parsed(form, BefehlForm))
    if found := faults(book):
        raise Unclear(f"{path}: {' '.join(fault.text for fault in found[:5])}")
    return book


def _parsed(path: Path, kind: type[T]) -> T:
    try:
        data = tomllib.loads(path.read_text(encoding="utf-8-sig"))
        if isinstance(data.get("format"), int) and data["format"] > FORMAT:
            raise Unclear("Die Datei stammt von einer neueren Version. behelf aktualisieren.")
        return convert(data, kind)
    except Unclear as problem:
        raise Unclear(f"{path}: {problem}") from None
    except tomllib.TOMLDecodeError as error:
        line = re.search(r"line (\d+)", str(error))
        where = f"Zeile {line[1]}" if line else "am Ende"
        raise Unclear(f"{path}, {where}: kein gültiges TOML ({error}). Die Stelle berichtigen.") from None
    except (OSError, UnicodeError) as error:
        raise Unclear(f"{path} ist nicht lesbar ({error}). Als UTF-8 speichern.") from None


def _joined(book: Rulebook, other: Rulebook) -> Rulebook:
    """One desk, two lines: the other's track and procedures become part of this rulebook."""
    known = {station.code for station in book.stations}
    stations = [structs.replace(s, branch=True) for s in other.stations if s.code not in known]
    legs = [
        structs.replace(leg, speed=leg.speed or other.speed) for leg in other.legs if leg.name not in book.legs_by_name
    ]
    ids = {checklist.id for checklist in book.checklists}
    borrowed = other.failure and not book.failure
    joined = structs.replace(
        book,
        document=f"{book.document} mit {other.document}",
        edition=f"{book.edition}, {other.edition}",
        stations=(*book.stations, *stations),
        legs=(*book.legs, *legs),
        failure=book.failure or other.failure,
        sources=other.sources | book.sources if borrowed else book.sources,
        checklists=(*book.checklists, *(each for each in other.checklists if each.id not in ids)),
        settled=(*book.settled, *other.settled),
    )
    if found := faults(joined):
        raise Unclear(found[0].text)
    return joined
