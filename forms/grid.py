"""A table on PDF pages.

ReportLab's own takes quadratic time over many pages, and in chunks it repeats its head in mid-page.
This one measures only the rows that it is about to draw, and parts a row that is taller than a page.
"""

from collections.abc import Iterator
from typing import NamedTuple

from reportlab.lib.units import mm
from reportlab.platypus import Flowable

from forms.blocks import Cell, Row, Table
from forms.fonts import BOLD, REGULAR, width_of, wrapped

PADDING, MARGIN = 3.0, 2.0
"""Beside and above a cell's text, in points."""
KEPT_WHOLE = 16
"""A row of up to this many lines moves to the next page rather than being parted."""


class _Box(NamedTuple):
    cell: Cell
    left: float
    width: float
    centred: bool
    lines: list[str]


_Row = list[_Box]


def _depth(row: _Row) -> int:
    return max(len(box.lines) for box in row)


def _part(row: _Row, lines: slice) -> _Row:
    return [box._replace(lines=box.lines[lines]) for box in row]


class Grid(Flowable):
    def __init__(self, table: Table, start: int = 0, rest: _Row | None = None) -> None:
        """From row `start` on, of which only `rest` is left if that is given."""
        super().__init__()
        self.table, self.start, self.rest = table, start, rest
        self.leading = table.size * 1.2
        self.spaceAfter = 2.5 * mm
        self.placed: list[tuple[_Row, float]] = []
        self.following: Grid | None = None

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        self._place(aW, aH)
        return aW, aH + 1 if self.following else self.height

    def split(self, aW: float, aH: float) -> list[Flowable]:
        self._place(aW, aH)
        if len(self.placed) <= bool(self.table.head):
            return []
        return [_Page(self), *filter(None, [self.following])]

    def _place(self, width: float, room: float) -> None:
        """Takes the rows that fit."""
        table = self.table
        self.placed, self.following, self.width, self.height = [], None, width, 0
        if table.head:
            head = self._measured(table.head, width)
            self._add(head, _depth(head) * self.leading + 2 * MARGIN)
        for index in range(self.start, len(table.rows)):
            row = self.rest if self.rest and index == self.start else self._measured(table.rows[index], width)
            if self.height + self._height_of(row) > room:
                fitting = int((room - self.height - 2 * MARGIN) // self.leading)
                parted = _depth(row) > KEPT_WHOLE and fitting >= 3
                if parted:
                    self._add(_part(row, slice(fitting)))
                self.following = Grid(table, index, _part(row, slice(fitting, None)) if parted else row)
                return
            self._add(row)
        empty = self._measured((), width)
        while table.ruled and self.height + self._height_of(empty) <= room:
            self._add(empty)

    def _add(self, row: _Row, height: float = 0) -> None:
        self.placed.append((row, height or self._height_of(row)))
        self.height += self.placed[-1][1]

    def _height_of(self, row: _Row) -> float:
        return max(_depth(row) * self.leading + 2 * MARGIN, self.table.height * mm)

    def _measured(self, row: Row, width: float) -> _Row:
        columns = self.table.columns
        unit = width / sum(column.share for column in columns)
        boxes, index, left = [], 0, 0.0
        for cell in self.table.cells(row):
            wide = unit * sum(column.share for column in columns[index : index + cell.span])
            lines = wrapped(cell.text, BOLD if cell.bold else REGULAR, self.table.size, wide - 2 * PADDING)
            boxes.append(_Box(cell, left, wide, columns[index].centred, lines))
            index, left = index + cell.span, left + wide
        return boxes

    def _boxes(self) -> Iterator[tuple[_Box, float, float, int]]:
        top = self.height
        for row, height in self.placed:
            yield from ((box, top, top - height, _depth(row)) for box in row)
            top -= height

    def draw(self) -> None:
        canvas, thin, heavy = self.canv, [], []
        for box, top, bottom, depth in self._boxes():
            left, right = box.left, box.left + box.width
            if box.cell.shaded:
                canvas.setFillGray(0.92)
                canvas.rect(left, bottom, box.width, top - bottom, stroke=0, fill=1)
                canvas.setFillGray(0)
            edges = {
                "l": (left, top, left, bottom),
                "r": (right, top, right, bottom),
                "t": (left, top, right, top),
                "b": (left, bottom, right, bottom),
            }
            thin += [edges[name] for name in ("l" if box.cell.joined else "lt")]
            heavy += [edges[name] for name in box.cell.heavy]
            if box.cell.text:
                self._write(box, (top + bottom + depth * self.leading) / 2)
        for weight, lines in ((0.4, thin), (1.6, heavy)):
            canvas.setLineWidth(weight)
            canvas.lines(lines)
        canvas.setLineWidth(0.8)
        canvas.rect(0, 0, self.width, self.height)

    def _write(self, box: _Box, top: float) -> None:
        canvas, size, font = self.canv, self.table.size, BOLD if box.cell.bold else REGULAR
        canvas.setFont(font, size)
        for index, line in enumerate(box.lines):
            length = width_of(line, font, size) if box.centred or box.cell.struck else 0
            x = box.left + ((box.width - length) / 2 if box.centred else PADDING)
            y = top - index * self.leading - size * 0.92
            canvas.drawString(x, y, line)
            if box.cell.struck:
                canvas.setLineWidth(0.5)
                canvas.line(x, y + size * 0.28, x + length, y + size * 0.28)


class _Page(Flowable):
    """The rows of a grid that have been placed on one page."""

    def __init__(self, grid: Grid) -> None:
        super().__init__()
        self.grid, self.width, self.height = grid, grid.width, grid.height

    def draw(self) -> None:
        self.grid.drawOn(self.canv, 0, 0)
        self.grid.placed, self.grid.following = [], None
