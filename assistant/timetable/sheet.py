"""The operator's own timetable: a CSV file or a workbook, with a row for each call or a column for each train."""

from collections.abc import Callable, Iterator, Sequence
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from assistant.tables.opening import sheets_of
from assistant.tables.sheets import HEAD, Sheet
from assistant.timetable.by_columns import is_header, trains_by_columns
from assistant.timetable.by_rows import columns_of, trains_by_rows
from assistant.timetable.cells import tidy
from assistant.timetable.days import validity
from assistant.timetable.page import Page, Row, cell
from assistant.timetable.reading import Reading, Train
from procedures.reading.text import Unclear, choose, shortened
from procedures.timetable.filed import Days


class _Layout(NamedTuple):
    form: str
    read: Callable[[Page, Sequence[Row]], Iterator[Train]]
    header: int
    """How many rows stand above it."""


def read_sheet(path: Path, only: str = "") -> Reading:
    """Every sheet of a workbook that holds a timetable, or only the one named."""
    sheets = sheets_of(path, times=True)
    if only and not any(sheet.name for sheet in sheets):
        raise Unclear(f"{path} ist keine Mappe und hat keine Blätter. --sheet weglassen.")
    if only:
        sheets = [choose("Blatt", only, {sheet.name: sheet for sheet in sheets})]
    found = [(sheet, layout) for sheet in sheets if (only or not sheet.hidden) and (layout := _layout(sheet))]
    if not found:
        raise Unclear(
            f"{path} hat keine Kopfzeile eines Fahrplans. Entweder Spalten „Zug“, „Betriebsstelle“, „an“ und „ab“ "
            "anlegen, oder eine Zeile „Zug“ mit den Zugnummern und darunter je Betriebsstelle eine Zeile."
        )
    if not found[0][0].name:  # One text, tried with each delimiter.
        found = [min(found, key=lambda each: (each[1].read is not trains_by_rows, each[1].header))]
    reading = Reading(", ".join(dict.fromkeys(layout.form for _, layout in found)))
    for sheet in sheets:
        if sheet.name and sheet not in dict(found) and any(any(cells) for _, cells in islice(_rows(sheet), HEAD)):
            why = "Es ist ausgeblendet" if sheet.hidden else "Kein Fahrplan erkannt"
            reading.notes.add(f"{path}, Blatt „{sheet.name}“", f"{why}: nicht gelesen.")
    trains = list(dict.fromkeys(train for each in found for train in _trains(reading, path, *each)))
    reading.trains = lambda: iter(trains)
    return reading


def _rows(sheet: Sheet) -> Iterator[Row]:
    return ((number, [tidy(each) for each in cells]) for number, cells in sheet.rows(None))


def _layout(sheet: Sheet) -> _Layout | None:
    try:
        head = [cells for _, cells in islice(_rows(sheet), HEAD)]
    except Unclear:
        if sheet.name:
            raise
        return None  # With a wrong delimiter, quotes open that never close.
    for form, read, test in (
        ("eine Zeile je Halt", trains_by_rows, columns_of),
        ("eine Spalte je Zug", trains_by_columns, is_header),
    ):
        if (header := next((index for index, cells in enumerate(head) if test(cells)), None)) is not None:
            return _Layout(form, read, header)
    return None


def _trains(reading: Reading, path: Path, sheet: Sheet, layout: _Layout) -> Iterator[Train]:
    page = Page(reading, str(path), sheet.name, Days())
    rows = list(_in_force(page, sheet))
    for number, cells in rows[: layout.header]:
        with page.naming(number):
            page.valid = validity(" ".join(cells)) or page.valid
    return layout.read(page, rows[layout.header :])


def _in_force(page: Page, sheet: Sheet) -> Iterator[Row]:
    """A row that is hidden or struck out is named and counts as empty. One that is struck out in part is unclear."""
    marks = sheet.marks()
    for number, cells in _rows(sheet):
        struck = {column: whole for column, whole in marks.struck.get(number, {}).items() if cell(cells, column)}
        is_struck = all(struck.get(column) for column, each in enumerate(cells) if each)
        if any(cells) and (is_struck or number in marks.hidden):
            how = "durchgestrichen" if is_struck else "ausgeblendet"
            page.reading.notes.add(page.where(number), f"Die Zeile ist {how}: nicht gelesen.")
            cells = []
        elif struck:
            text = f"„{shortened(cells[min(struck)])}“ ist durchgestrichen. Es löschen oder den Strich entfernen."
            page.reading.problems.add(page.where(number), text)
            cells = ["" if column in struck else each for column, each in enumerate(cells)]
        yield number, cells
