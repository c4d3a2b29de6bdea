"""A table's rows as values. No row is guessed at or left out without a word."""

import re
import unicodedata
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from assistant.tables.annex import POINTS
from assistant.tables.cells import KM, KMS, Naming
from assistant.tables.crossings import to_the_metre
from assistant.tables.header import Header, header_of
from assistant.tables.kind import Kind, Reading, Values, nested, plain
from assistant.tables.sheets import DATE, Marks
from assistant.tables.track import CROSSINGS
from procedures.reading.text import Unclear, folded, printable, shortened, unknown
from procedures.reading.textfile import MOST_ROWS, too_many_rows
from procedures.rulebook.spelling import km_doubt

LONGEST_CELL = 500
LONGEST_PROSE = 32_767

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
    """Rows that are read but worth a second look, and rows that say that they no longer count."""
    questions: list[Remark] = field(default_factory=list)
    """Rows that are read, but leave open something that matters."""
    remains: list[Row] = field(default_factory=list)
    """What could be read of the rows with problems."""

    @property
    def columns(self) -> dict[str, int]:
        return {name: columns[0] for name, columns in self.header.candidates.items()}


def read_table(path: Path, kind: Kind, sheet: str = "", where: Sequence[str] = (), station: Naming = str) -> Table:
    """Each of `where` is `HEADING=VALUE,VALUE`, and keeps only the rows that have one of these values."""
    table = rows_under(header_of(path, kind, sheet), kind, path, where, station)
    if not (table.rows or table.problems or table.doubts):
        cause = "Keine Zeile passt zu --where" if where else "Unter der Kopfzeile steht nichts"
        raise Unclear(f"{path}: {cause}. Datei und Aufruf prüfen.")
    for row in table.rows if kind is CROSSINGS else ():
        row.values["km"] = to_the_metre(row.values["km"])
    if kind is POINTS and not table.columns.keys() & {"key", "lock"}:
        table.doubts.append(Remark(table.header.row, "Keine Spalte heißt „Schlüssel“ oder „Verschluss“."))
    return table


def rows_under(header: Header, kind: Kind, path: Path, where: Sequence[str] = (), station: Naming = str) -> Table:
    table = Table(kind, header)
    wanted = [_condition(header, each) for each in where]
    columns, marks = table.columns, header.sheet.marks()
    first: dict[tuple[str, ...], Row] = {}
    for count, (number, cells) in enumerate(_body(table, marks), 1):
        if count > MOST_ROWS:
            raise too_many_rows(path)
        try:
            _check_shape(table, number, cells)
            cells += [""] * (len(header.headings) - len(cells))
            if all(folded(cells[column]) in values for column, values in wanted) and _counts(
                table, marks, number, cells
            ):
                texts = {name: _cleaned(cells[i], kind.by_field[name].form.keeps_lines) for name, i in columns.items()}
                _add(table, number, kind.read(texts, station), first)
        except Unclear as problem:
            table.problems.append(Remark(number, str(problem)))
    return table


def _condition(header: Header, typed: str) -> tuple[int, set[str]]:
    heading, sign, values = typed.partition("=")
    if not sign:
        raise Unclear(f"--where „{shortened(typed)}“ hat kein Gleichheitszeichen. Form: SPALTE=WERT,WERT.")
    names = [plain(each) for each in header.headings]
    if plain(heading) not in names:
        raise unknown("Spalte", heading, filter(None, header.headings))
    return names.index(plain(heading)), {folded(value) for value in values.split(",")}


def _body(table: Table, marks: Marks) -> Iterator[tuple[int, list[str]]]:
    """Without empty rows, examples and repeated headers. A station holds for the rows below it, up to the next."""
    header, columns = table.header, table.columns
    column = next((i for name, i in columns.items() if table.kind.by_field[name].carried), None)
    examples = table.kind.examples
    tops: dict[int, list[str]] = {top: [] for top in marks.merged.values() if top > header.row}
    above, heading = "", 0
    for number, cells in header.sheet.rows(len(header.headings)):
        tidied = [" ".join(cell.split()) for cell in cells]
        if number <= header.row or not any(tidied) or tidied == header.headings:
            continue
        if not examples.isdisjoint(tidied) and examples.issuperset(filter(None, _known(tidied, columns))):
            continue
        if number in tops:
            tops[number] = cells
        if tops:
            cells = [(tops.get(marks.merged.get((number, i), 0)) or cells)[i] for i in range(len(cells))]
        if column is not None and column < len(cells):
            above = cells[column] = cells[column] if cells[column].strip() not in ("", '"', "〃", "dto.") else above
            if not "".join(cells[:column] + cells[column + 1 :]).strip():
                _heads_nothing(table, heading)
                heading = number
                continue
        heading = 0
        yield number, cells
    _heads_nothing(table, heading)


def _known(cells: list[str], columns: dict[str, int]) -> list[str]:
    return [cells[i] for i in columns.values() if i < len(cells)]


def _heads_nothing(table: Table, heading: int) -> None:
    if heading:
        table.doubts.append(Remark(heading, "Hier steht nur ein Name, und keine Zeile dazu folgt. Übergangen."))


def _counts(table: Table, marks: Marks, number: int, cells: list[str]) -> bool:
    """A hidden row may be old, or merely filtered away, so its owner has to say which."""
    if struck := marks.struck.get(number):
        filled = {name: i for name, i in table.columns.items() if cells[i].strip()}
        own = [i for name, i in filled.items() if not table.kind.by_field[name].carried]
        if own and all(struck.get(i) for i in own):
            text = shortened(" ".join(cells[i] for i in filled.values()))
            table.doubts.append(Remark(number, f"„{text}“ ist durchgestrichen und nicht übernommen."))
            return False
        if partly := [i for i in filled.values() if i in struck]:
            raise Unclear(
                f"In Spalte „{table.header.headings[partly[0]]}“ ist etwas durchgestrichen, sonst nicht. "
                "Es löschen, oder die ganze Zeile durchstreichen."
            )
    if number in marks.hidden:
        raise Unclear("Die Zeile ist ausgeblendet. Sie einblenden, wenn sie gilt; sonst löschen oder durchstreichen.")
    return True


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


def _cleaned(cell: str, keeps_lines: bool) -> str:
    if not cell:
        return cell
    if len(cell) > (longest := LONGEST_PROSE if keeps_lines else LONGEST_CELL):
        raise Unclear(f"„{shortened(cell)}“ ist länger als {longest} Zeichen. Bitte kürzen.")
    lines = cell.translate(_INVISIBLE).strip().split("\n")
    text = unicodedata.normalize("NFC", "\n".join(" ".join(line.split()) for line in lines))
    text = text if keeps_lines else " ".join(text.split())
    if text == DATE:
        raise Unclear("Die Tabellenkalkulation hat aus einem Wert ein Datum gemacht. Ihn als Text neu eingeben.")
    if _ERROR_VALUE.fullmatch(text):
        raise Unclear(f"„{text}“ ist ein Fehlerwert der Tabellenkalkulation. Den Wert eintragen.")
    if _MISREAD.search(printable(text)):
        raise Unclear(f"„{shortened(text)}“ enthält beschädigte Zeichen. Neu schreiben und als UTF-8 speichern.")
    # Exports write ="0012" to keep Excel from making a number of it.
    return text[2:-1] if text.startswith('="') and text.endswith('"') else text


def _add(table: Table, number: int, reading: Reading, first: dict[tuple[str, ...], Row]) -> None:
    kind, row = table.kind, Row(number, nested(reading.values))
    if reading.problems and not reading.omitted:
        table.remains.append(row)
        raise Unclear(" ".join(reading.problems))
    table.doubts += (Remark(number, text) for text in (*reading.doubts, *_km_doubts(kind, reading)))
    table.questions += (Remark(number, text) for text in reading.questions)
    if reading.omitted:
        return
    if kind.unique:
        fields = (*kind.owner, *kind.identity, "line")
        earlier = first.setdefault(tuple(folded(row.values.get(name) or "") for name in fields), row)
        if earlier is not row:
            name = kind.called(row.values)
            if earlier.values != row.values:
                raise Unclear(f"{name} steht mit anderen Angaben schon in Zeile {earlier.number}. Eine berichtigen.")
            table.doubts.append(Remark(number, f"{name} steht ebenso schon in Zeile {earlier.number}."))
    table.rows.append(row)


def _km_doubts(kind: Kind, reading: Reading) -> Iterator[str]:
    for name, cell in reading.cells.items():
        for typed in cell.split(";") if kind.by_field[name].form is KM or kind.by_field[name].form is KMS else ():
            if doubt := km_doubt(typed):
                yield doubt
            elif re.fullmatch(r"-?\d{3}", typed.strip()):
                yield f"„{typed.strip()}“ hat kein Komma und ist als km gelesen, nicht als Meter."
