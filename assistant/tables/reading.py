"""A table's rows as values. No row is guessed at or left out without a word."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from assistant.tables.header import Header, header_of, plain
from assistant.tables.kinds import POINTS, Cells, Kind, Values
from assistant.tables.sheets import DATE
from procedures.reading.text import Unclear, folded, printable, shortened, unknown
from procedures.reading.textfile import MOST_ROWS, too_many_rows
from procedures.rulebook.spelling import km_doubt

LONGEST_CELL = 500

_INVISIBLE = str.maketrans(dict.fromkeys("\u00ad\u200b\u200e\u200f\u2060"))
_ERROR_VALUE = re.compile(r"#(NV|N/A|[A-ZÜ/0]+[!?]|#+)")
_MISREAD = re.compile("\ufffd|Ã[¤¶¼„–œŸ]|â€")


class Row(NamedTuple):
    number: int
    values: Values


class Remark(NamedTuple):
    row: int
    text: str


@dataclass
class Table:
    kind: Kind
    header: Header
    rows: list[Row] = field(default_factory=list)
    problems: list[Remark] = field(default_factory=list)
    """Rows that are not understood, and so are not among the rows."""
    doubts: list[Remark] = field(default_factory=list)
    """Rows that are read, but worth a second look."""

    @property
    def columns(self) -> dict[str, int]:
        return {name: columns[0] for name, columns in self.header.candidates.items()}


def read_table(path: Path, kind: Kind, sheet: str = "", where: Sequence[str] = ()) -> Table:
    """Each of `where` is `HEADING=VALUE,VALUE`, and keeps only the rows that have one of these values."""
    table = Table(kind, header_of(path, kind, sheet))
    wanted = [_condition(table.header, each) for each in where]
    columns = table.columns
    first: dict[tuple[str, ...], Row] = {}
    if kind is POINTS and not columns.keys() & {"key", "lock"}:
        table.doubts.append(Remark(table.header.row, "Keine Spalte heißt „Schlüssel“ oder „Verschluss“."))
    for count, (number, cells) in enumerate(_body(table), 1):
        if count > MOST_ROWS:
            raise too_many_rows(path)
        try:
            _check_shape(table, number, cells)
            cells += [""] * (len(table.header.headings) - len(cells))
            if all(folded(cells[column]) in values for column, values in wanted):
                _add(table, number, {name: _cleaned(cells[column]) for name, column in columns.items()}, first)
        except Unclear as problem:
            table.problems.append(Remark(number, str(problem)))
    if not table.rows and not table.problems:
        cause = "Keine Zeile passt zu --where" if where else "Unter der Kopfzeile steht nichts"
        raise Unclear(f"{path}: {cause}. Datei und Aufruf prüfen.")
    return table


def _condition(header: Header, typed: str) -> tuple[int, set[str]]:
    heading, sign, values = typed.partition("=")
    if not sign:
        raise Unclear(f"--where „{shortened(typed)}“ hat kein Gleichheitszeichen. Form: SPALTE=WERT,WERT.")
    names = [plain(each) for each in header.headings]
    if plain(heading) not in names:
        raise unknown("Spalte", heading, filter(None, header.headings))
    return names.index(plain(heading)), {folded(value) for value in values.split(",")}


def _body(table: Table) -> Iterator[tuple[int, list[str]]]:
    """Without empty rows and repeated headers. An area holds for the rows below it, up to the next."""
    header, column = table.header, table.columns.get("area")
    area, heading = "", 0
    for number, cells in header.sheet.rows(len(header.headings)):
        if number <= header.row or not "".join(cells).strip():
            continue
        if [" ".join(cell.split()) for cell in cells] == header.headings:
            continue
        if column is not None and column < len(cells):
            area = cells[column] = cells[column] if cells[column].strip() not in ("", '"', "〃", "dto.") else area
            if not "".join(cells[:column] + cells[column + 1 :]).strip():
                _without_points(table, heading)
                heading = number
                continue
        heading = 0
        yield number, cells
    _without_points(table, heading)


def _without_points(table: Table, heading: int) -> None:
    if heading:
        table.doubts.append(Remark(heading, "Hier steht nur ein Bereich, und keine Weiche folgt. Übergangen."))


def _check_shape(table: Table, number: int, cells: list[str]) -> None:
    """A stray delimiter or quote in a text moves values into other columns, or swallows whole rows."""
    delimiter, width = table.header.sheet.delimiter, len(table.header.headings)
    if not delimiter:
        return
    if any("\n" in cell and cell.count(delimiter) >= max(width - 1, 1) for cell in cells):
        raise Unclear("Ein Anführungszeichen wird nicht geschlossen und verschluckt die Zeilen danach. Es entfernen.")
    km = table.columns.get("km", len(cells))
    if delimiter == "," and re.fullmatch(r"\D*\d+,\d{1,3}( ?\+.*)?", ",".join(cells[km : km + 2])):
        whole = re.fullmatch(r"\D*\d+", cells[km])
        if whole and len(cells) > km + 1:
            raise Unclear(f"Das Komma in „{cells[km]},{cells[km + 1]}“ trennt auch Spalten. Mit Semikolon speichern.")
    if "".join(cells[width:]).strip():
        raise Unclear(f"Die Zeile hat {len(cells)} Felder, die Kopfzeile {width}. Ein Trennzeichen ist zu viel.")
    if len(cells) <= max(i for i, heading in enumerate(table.header.headings) if heading):
        table.doubts.append(Remark(number, f"Die Zeile hat nur {len(cells)} von {width} Feldern. Ist sie vollständig?"))


def _cleaned(cell: str) -> str:
    if len(cell) > LONGEST_CELL:
        raise Unclear(f"„{shortened(cell)}“ ist länger als {LONGEST_CELL} Zeichen. Bitte kürzen.")
    text = unicodedata.normalize("NFC", " ".join(cell.translate(_INVISIBLE).split()))
    if text == DATE:
        raise Unclear("Die Tabellenkalkulation hat aus einem Wert ein Datum gemacht. Ihn als Text neu eingeben.")
    if _ERROR_VALUE.fullmatch(text):
        raise Unclear(f"„{text}“ ist ein Fehlerwert der Tabellenkalkulation. Den Wert eintragen.")
    if _MISREAD.search(printable(text)):
        raise Unclear(f"„{shortened(text)}“ enthält beschädigte Zeichen. Neu schreiben und als UTF-8 speichern.")
    # Exports write ="0012" to keep Excel from making a number of it.
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def _add(table: Table, number: int, cells: Cells, first: dict[tuple[str, ...], Row]) -> None:
    row = Row(number, table.kind.read(cells))
    if table.kind.identity:
        earlier = first.setdefault(tuple(folded(row.values.get(name) or "") for name in table.kind.identity), row)
        if earlier.values != row.values:
            raise Unclear(f"{_name(row)} steht mit anderen Angaben schon in Zeile {earlier.number}. Eine berichtigen.")
        if earlier is not row:
            table.doubts.append(Remark(number, f"{_name(row)} steht ebenso schon in Zeile {earlier.number}."))
    typed = cells.get("km", "")
    if doubt := km_doubt(typed):
        table.doubts.append(Remark(number, doubt))
    elif re.fullmatch(r"-?\d{3}", typed):
        table.doubts.append(Remark(number, f"„{typed}“ hat kein Komma und ist als km gelesen, nicht als Meter."))
    table.rows.append(row)


def _name(row: Row) -> str:
    return row.values.get("code") or f"Weiche {row.values['point']}"
