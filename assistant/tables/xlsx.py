"""The workbook of a line as an XLSX file: headings, an example row and drop-down lists on every sheet."""

import io
from collections.abc import Sequence

from openpyxl import Workbook
from openpyxl.cell.cell import Cell
from openpyxl.styles import Alignment, Font, PatternFill
from openpyxl.utils import get_column_letter, quote_sheetname
from openpyxl.worksheet.datavalidation import DataValidation
from openpyxl.worksheet.worksheet import Worksheet

from assistant.tables.annex import POINTS
from assistant.tables.cells import PROSE, STATION
from assistant.tables.head import HEAD, HEAD_ROWS
from assistant.tables.kind import EXAMPLE, Cells, Column, Kind
from assistant.tables.kinds import MAIN, SHEETS
from assistant.tables.tabulating import Tables
from assistant.tables.track import STATIONS
from procedures.reading.text import printable

HEADER_ROW = 3
_LAST_ROW = 2000
_BLUE, _PALE, _GREY = "1F4E79", "DDEBF7", "767676"
_WIDEST = 48
_AS_TEXT = "@"
"""Keeps a spreadsheet from making a date of `1-3`, or dropping the zeros of `28,090` and `0123`."""

_WRAPPED = Alignment(wrap_text=True, vertical="top")
_FAINT = Font(name="Calibri", size=11, italic=True, color=_GREY)


def as_xlsx(tables: Tables) -> bytes:
    book = Workbook()
    book.remove(book.worksheets[0])
    _head(_sheet(book, HEAD), tables[HEAD.name][0])
    for kind in SHEETS:
        _table(_sheet(book, kind), kind, tables.get(kind.name, []))
    file = io.BytesIO()
    book.save(file)
    return file.getvalue()


def _sheet(book: Workbook, kind: Kind) -> Worksheet:
    sheet: Worksheet = book.create_sheet(kind.name)
    sheet.sheet_properties.tabColor = _BLUE if kind is HEAD or kind in MAIN else _GREY
    sheet.cell(1, 1, kind.name).font = Font(name="Calibri", bold=True, size=14, color=_BLUE)
    sheet.cell(2, 1, kind.about)
    sheet.freeze_panes = f"A{HEADER_ROW + 1}"
    sheet.page_setup.orientation, sheet.page_setup.paperSize = "landscape", 9
    sheet.page_setup.fitToHeight = 0
    if settings := sheet.sheet_properties.pageSetUpPr:
        settings.fitToPage = True
    return sheet


def _head(sheet: Worksheet, cells: Cells) -> None:
    headings = [*(column.heading for column in HEAD_ROWS.columns), "Beispiel", "Erläuterung"]
    for i, (heading, width) in enumerate(zip(headings, (36, 36, 30, 66), strict=True), 1):
        _heading(sheet, i, heading, width, required=i < 3)
    for number, column in enumerate(HEAD.columns, HEADER_ROW + 1):
        _put(sheet, number, 1, column.heading).font = Font(name="Calibri", size=11, bold=column.field in HEAD.required)
        _put(sheet, number, 2, cells.get(column.field, "")).fill = PatternFill("solid", fgColor=_PALE)
        _put(sheet, number, 3, column.example).font = _FAINT
        _put(sheet, number, 4, column.hint).font = _FAINT


def _table(sheet: Worksheet, kind: Kind, rows: Sequence[Cells]) -> None:
    for i, column in enumerate(kind.written, 1):
        example = column.example and EXAMPLE + column.example
        texts = [row.get(column.field, "") for row in rows]
        lines = [example, *column.form.choices, *column.heading.split(), *"\n".join(texts).split("\n")]
        width = max(*map(len, lines), len(column.heading) * 2 // 3, 18 if column.form is PROSE else 8) + 3
        _heading(sheet, i, column.heading, min(width, _WIDEST), required=column.required and "." not in column.field)
        _put(sheet, HEADER_ROW + 1, i, example).font = _FAINT
        for number, text in enumerate(texts, HEADER_ROW + 2):
            if text:
                _put(sheet, number, i, text)
        _offer(sheet, i, kind, column)
    sheet.row_dimensions[HEADER_ROW].height = 32


def _heading(sheet: Worksheet, column: int, text: str, width: int, required: bool) -> None:
    cell = _put(sheet, HEADER_ROW, column, text)
    cell.font = Font(name="Calibri", size=11, bold=True, color="FFFFFF" if required else "000000")
    cell.fill = PatternFill("solid", fgColor=_BLUE if required else _PALE)
    whole = sheet.column_dimensions[get_column_letter(column)]
    whole.width, whole.number_format = width, _AS_TEXT


def _put(sheet: Worksheet, row: int, column: int, text: str) -> Cell:
    cell = sheet.cell(row, column, printable(text) or None)
    assert isinstance(cell, Cell)
    if text:
        # Text that begins with "=" stays text.
        cell.data_type = "s"
    cell.number_format, cell.alignment = _AS_TEXT, _WRAPPED
    return cell


def _offer(sheet: Worksheet, i: int, kind: Kind, column: Column) -> None:
    """A list only suggests: the import understands more spellings than it holds."""
    choices = ",".join(column.form.choices)
    offer = DataValidation(promptTitle=column.heading[:32], prompt=column.hint, showInputMessage=bool(column.hint))
    if column.form is STATION or (kind, column.field) == (POINTS, "area"):
        offer.formula1 = f"{quote_sheetname(STATIONS.name)}!$A${HEADER_ROW + 1}:$A${_LAST_ROW}"
    elif choices:
        # Excel takes no longer list than this.
        offer.formula1 = f'"{choices if len(choices) < 255 else choices[:254].rpartition(",")[0]}"'
    if offer.formula1:
        offer.type, offer.allow_blank = "list", True
    if offer.formula1 or column.hint:
        letter = get_column_letter(i)
        offer.add(f"{letter}{HEADER_ROW + 1}:{letter}{_LAST_ROW}")
        sheet.add_data_validation(offer)
