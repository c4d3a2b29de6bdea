"""Finding the table in a file: its sheet or delimiter, its header, and its columns."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import islice
from pathlib import Path

from assistant.tables.kind import Kind, plain
from assistant.tables.kinds import KINDS
from assistant.tables.opening import sheets_of
from assistant.tables.sheets import HEAD, Sheet
from procedures.reading.text import Unclear, choose, listed, shortened

MOST_COLUMNS = 500


@dataclass(frozen=True)
class Header:
    sheet: Sheet
    row: int
    headings: list[str]
    candidates: dict[str, list[int]]
    """Field -> the columns that have its heading."""


def header_of(path: Path, kind: Kind, sheet_name: str = "") -> Header:
    sheets = sheets_of(path)
    if sheet_name:
        sheets = [choose("Blatt", sheet_name, {sheet.name: sheet for sheet in sheets if sheet.name})]
    return header_among(sheets, kind, str(path))


def header_among(sheets: list[Sheet], kind: Kind, path: str) -> Header:
    """`path` is what messages call the place."""
    found = [header for sheet in sheets for header in islice(_headers(sheet, kind), 1)]
    if not found:
        wanted = " und ".join(f"„{heading}“" for heading in kind.required.values())
        raise Unclear(f"{path} enthält keine Kopfzeile mit {wanted}. Die Spalten der {kind.name} so überschreiben.")
    if len(found) > 1 and not found[0].sheet.delimiter:
        found = [header for header in found if plain(header.sheet.name) == plain(kind.name)] or found
        found = [header for header in found if not _is_another_kind(header, kind)] or found
        if len(found) > 1:
            names = listed(f"„{header.sheet.name}“" for header in found)
            raise Unclear(f"{path} hat mehrere Blätter mit {kind.name}: {names}. Eines mit --sheet wählen.")
    best = max(found, key=lambda header: len(header.candidates))
    for columns in best.candidates.values():
        if len(columns) > 1:
            names = " und ".join(f"„{shortened(best.headings[column])}“" for column in columns[:2])
            raise Unclear(f"{path}, Zeile {best.row}: Die Spalten {names} meinen dasselbe. Eine anders nennen.")
    return best


def _headers(sheet: Sheet, kind: Kind) -> Iterator[Header]:
    for number, cells in islice(sheet.rows(None), HEAD):
        headings = [" ".join(cell.split()) for cell in cells[:MOST_COLUMNS]]
        candidates = _candidates(headings, kind)
        if kind.required.keys() <= candidates.keys():
            yield Header(sheet, number, headings, candidates)


def _candidates(headings: list[str], kind: Kind) -> dict[str, list[int]]:
    # "Lage (km)" is known as a whole, "Lage (l/r)" without its brackets.
    names = [(plain(each), plain(re.split(r"[(\[]", each)[0])) for each in headings]
    found: dict[str, list[int]] = {}
    for column in kind.columns:
        for pattern, form in ((pattern, form) for pattern in column.patterns for form in (0, 1)):
            if columns := [i for i, name in enumerate(names) if re.fullmatch(pattern, name[form])]:
                found[column.field] = columns
                break
    return found


def _is_another_kind(header: Header, kind: Kind) -> bool:
    """A sheet of stations has a column of km too."""
    rivals = ((other, _candidates(header.headings, other)) for other in KINDS.values() if other is not kind)
    return any(o.required.keys() <= found.keys() and len(found) > len(header.candidates) for o, found in rivals)
