"""What a form is made of. Every string is plain text: `forms.pdf` and `forms.html` never read it as markup.

    pdf(Form("Titel", [Heading("Teil 1"), Table([Column("Weiche"), Column("Lage", 2)], [["1", "links"]])]))

Lengths are in millimetres, type sizes in points.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Literal, NamedTuple

WIDTH = 175
"""Of the type area of an upright page."""

BOX, TICKED = "☐", "☑"


class Heading(NamedTuple):
    text: str


class Text(NamedTuple):
    text: str
    small: bool = False


class Notice(NamedTuple):
    """In a heavy frame: what nobody may overlook."""

    text: str


class Column(NamedTuple):
    heading: str = ""
    share: float = 1
    """Of the table's width."""
    centred: bool = False


class Cell(NamedTuple):
    text: str = ""
    bold: bool = False
    struck: bool = False
    shaded: bool = False
    span: int = 1
    joined: bool = False
    """No line parts it from the cell above."""
    heavy: str = ""
    """The edges that are drawn heavy: any of `t`, `b`, `l` and `r`."""


Row = Sequence[Cell | str]


@dataclass(frozen=True)
class Table:
    """Its headings are repeated on each page; without any it has no head. A short row is filled up with blanks."""

    columns: Sequence[Column]
    rows: Sequence[Row]
    size: float = 9
    height: float = 0
    """Of a row, at least: room for handwriting."""
    ruled: bool = False
    """Empty rows of that height follow, down to the foot of the page."""

    @property
    def head(self) -> list[Cell]:
        named = any(column.heading for column in self.columns)
        return [Cell(column.heading, bold=True, shaded=True) for column in self.columns if named]

    def cells(self, row: Row) -> list[Cell]:
        cells = [Cell(cell) if isinstance(cell, str) else cell for cell in row]
        return cells + [Cell()] * (len(self.columns) - sum(cell.span for cell in cells))


class Fields(NamedTuple):
    """A row of boxes, each with a small label and a value or room for one."""

    values: dict[str, str]


class Line(NamedTuple):
    x1: float
    y1: float
    x2: float
    y2: float
    weight: float = 0.2
    grey: float = 0
    dashed: bool = False


class Bar(NamedTuple):
    x: float
    y: float
    width: float
    height: float
    grey: float = 0


class Label(NamedTuple):
    x: float
    y: float
    text: str
    anchor: Literal["start", "middle", "end"] = "start"
    size: float = 7.5
    bold: bool = False
    angle: float = 0
    """Clockwise, in degrees."""


Shape = Line | Bar | Label


class Picture(NamedTuple):
    """As wide as `WIDTH`, with the origin at the top left."""

    description: str
    height: float
    shapes: Sequence[Shape]


class NewPage:
    pass


Block = Heading | Text | Notice | Table | Fields | Picture | NewPage


@dataclass(frozen=True)
class Form:
    title: str
    blocks: Sequence[Block]
    issuer: str = ""
    """Above the title, on the left."""
    subject: str = ""
    """Above the title, on the right."""
    footer: str = ""
    stamps: Sequence[str] = ()
    """Words that stand across every page."""
    landscape: bool = False


def facts(pairs: Iterable[tuple[str, str]], height: float = 0) -> Table:
    """Questions on the left, their answers on the right."""
    rows = [(Cell(question, bold=True, shaded=True), answer) for question, answer in pairs]
    return Table((Column(share=1), Column(share=2.9)), rows, height=height)


def signatures(*roles: str) -> Fields:
    return Fields({"Ort, Datum": ""} | {f"Unterschrift {role}": "" for role in roles})
