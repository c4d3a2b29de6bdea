"""Drawing the head and the numbered items of a Befehl: blanks on their lines, and what does not apply struck out."""

import re
from collections.abc import Iterator, Sequence
from itertools import accumulate, groupby
from typing import NamedTuple

from reportlab.lib.units import mm

from forms.blocks import BOX, TICKED, WIDTH, Label, Line, Picture, Shape
from forms.fonts import BOLD, REGULAR, legible, width_of, wrapped
from procedures.model.sheets import Clause
from procedures.rulebook.wording import Part

MARGIN, PADDING = 24, 2
"""In mm: the column of tick and number, and the room inside a frame."""
SIZE, LEADING = 10.5, 6.4
TALLEST = 120
"""In mm. A frame cannot be parted between pages, so a longer item goes on in another."""
_SMALL, _ROW_LINES = 7.5, 20
_GAP = "\xa0" * 22
"""Room for handwriting."""


class _Band(NamedTuple):
    """A strip across the frame, with its own origin at the top."""

    height: float
    shapes: Sequence[Shape]


def head_frame(lines: Sequence[Sequence[Part]]) -> Iterator[Picture]:
    return _frames("Kopf", [band for parts in lines for band in _flowed(parts, PADDING)], 0.5)


def item_frames(clause: Clause, ticked: bool = True) -> Iterator[Picture]:
    left, tick = MARGIN + PADDING, TICKED if ticked else BOX
    bands = list(_flowed(clause.parts, left))
    if clause.rows:
        bands += _table(list(clause.field.columns), clause.rows)
    for line in clause.lines:
        bands += _flowed([Part(line or _GAP * 7, "blank")], left)
    bands = _numbered(bands or [_Band(LEADING, ())], tick, clause.number, 14)
    if clause.field.rider:
        rider = list(_flowed([Part(clause.field.rider)], left, size=9.5))
        bands += _numbered(rider, tick, clause.rider_number, SIZE) if clause.rider_number else rider
    return _frames(f"Befehl {clause.number}", bands, 0.3, ruled_at=MARGIN)


def _numbered(bands: list[_Band], tick: str, number: str, size: float) -> list[_Band]:
    marks = (Label(PADDING, 4.8, tick, size=13), Label(MARGIN - PADDING, 4.8, number, "end", size, bold=True))
    return [_Band(bands[0].height, (*marks, *bands[0].shapes)), *bands[1:]]


def _frames(name: str, bands: list[_Band], weight: float, ruled_at: float = 0) -> Iterator[Picture]:
    depths = accumulate(band.height for band in bands)
    for _, group in groupby(zip(bands, depths, strict=True), lambda pair: pair[1] // TALLEST):
        some = [band for band, _ in group]
        *tops, bottom = accumulate((band.height for band in some), initial=0.8)
        bottom += 1.2
        shapes = [_lowered(shape, top) for band, top in zip(some, tops, strict=True) for shape in band.shapes]
        shapes += (Line(x, 0, x, bottom, weight) for x in (0, ruled_at, WIDTH))
        shapes += (Line(0, y, WIDTH, y, weight) for y in (0, bottom))
        yield Picture(name, bottom, shapes)


def _lowered(shape: Shape, by: float) -> Shape:
    if isinstance(shape, Line):
        return shape._replace(y1=shape.y1 + by, y2=shape.y2 + by)
    return shape._replace(y=shape.y + by)


def _style(part: Part, size: float) -> tuple[bool, float]:
    """Whether it is bold, and its size."""
    return (True, size + 1.5) if part.role == "blank" else (False, 7 if part.role == "caption" else size)


def _width(text: str, bold: bool, size: float) -> float:
    return width_of(text, BOLD if bold else REGULAR, size) / mm


def _words(part: Part, room: float, size: float) -> Iterator[str]:
    """The pieces between which a line may break. What fits a line and belongs together is one."""
    bold, size = _style(part, size)
    text = legible(part.text or _GAP[: 8 if part.struck else None])
    if part.role != "words" and "\n" not in text and _width(text, bold, size) < room:
        yield text
        return
    for word in re.findall(r"\n|[^ \n]+| ", text):
        is_too_long = _width(word, bold, size) > room
        yield from wrapped(word, BOLD if bold else REGULAR, size, room * mm) if is_too_long else [word]


def _flowed(parts: Sequence[Part], left: float, size: float = SIZE) -> Iterator[_Band]:
    room = WIDTH - PADDING - left
    line: list[tuple[Part, str]] = []
    used = 0.0
    for part in parts:
        for word in _words(part, room, size):
            width = _width(word, *_style(part, size))
            if word == "\n" or (used + width > room and word not in (" ", ".")):
                yield _Band(LEADING, list(_written(line, left, size)))
                line, used = [], 0.0
            if word != "\n" and (line or word != " "):
                line.append((part, word))
                used += width
    if line:
        yield _Band(LEADING, list(_written(line, left, size)))


def _written(line: list[tuple[Part, str]], x: float, size: float) -> Iterator[Shape]:
    """Neighbours in one typeface are one label, so that the PDF can be searched for a sentence."""
    for (bold, points), group in groupby(line, lambda pair: _style(pair[0], size)):
        run = list(group)
        yield Label(x, 4.6, "".join(word for _, word in run), size=points, bold=bold)
        for part, word in run:
            end = x + _width(word, bold, points)
            if part.role == "blank":
                yield Line(x, 5.6, end, 5.6, 0.15)
            if part.struck and part.role != "caption":
                yield Line(x, 3.6, end, 3.6, 0.3)
            x = end


def _table(headings: Sequence[str], rows: Sequence[Sequence[str]]) -> Iterator[_Band]:
    """Each column is at least as wide as its longest word, as far as there is room."""
    left, size = MARGIN + PADDING, 11.5 if len(headings) < 5 else 9.5

    def needed(heading: str, cells: Sequence[str]) -> float:
        words = (_width(legible(word), True, size) for cell in cells for word in cell.split())
        return 3 + min(max(_width(legible(heading), False, _SMALL), *words, 8), 34)

    needs = [needed(heading, [row[index] for row in rows]) for index, heading in enumerate(headings)]
    edges = list(accumulate((need * (WIDTH - PADDING - left) / sum(needs) for need in needs), initial=float(left)))
    yield from _row(headings, edges, _SMALL, bold=False)
    yield from (band for row in rows for band in _row(row, edges, size, bold=True))
    yield _Band(1.5, ())


def _row(cells: Sequence[str], edges: list[float], size: float, bold: bool) -> Iterator[_Band]:
    font, step = BOLD if bold else REGULAR, size * 1.2 / mm
    whole = [wrapped(cell, font, size, (edges[i + 1] - edges[i] - 2) * mm) for i, cell in enumerate(cells)]
    for first in range(0, max(map(len, whole)), _ROW_LINES):
        texts = [lines[first : first + _ROW_LINES] for lines in whole]
        height = max(max(map(len, texts)) * step + 2, 7 * bold)
        shapes: list[Shape] = [Line(edges[0], y, edges[-1], y) for y in (0, height)]
        shapes += (Line(x, 0, x, height) for x in edges)
        for x, lines in zip(edges, texts, strict=False):
            top = (height - len(lines) * step) / 2 + step * 0.78
            shapes += (Label(x + 1, top + n * step, text, size=size, bold=bold) for n, text in enumerate(lines))
        yield _Band(height, shapes)
