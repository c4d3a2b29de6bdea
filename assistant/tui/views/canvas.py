"""Signs placed by row and column, for the pictures of the track."""

from functools import lru_cache
from itertools import groupby

from rich.cells import cell_len
from rich.text import Span, Text

from procedures.reading.text import printable


class Canvas:
    """It grows downward as it is drawn on."""

    def __init__(self, width: int) -> None:
        self.width = width
        self.signs: list[list[str]] = []
        self.styles: list[list[str]] = []

    @property
    def height(self) -> int:
        return len(self.signs)

    def put(self, row: int, column: int, text: str, style: str = "") -> None:
        """What would stick out at an edge is moved in."""
        while row >= len(self.signs):
            self.signs.append([" "] * self.width)
            self.styles.append([""] * self.width)
        text = text[: self.width]
        column = self.within(column, text)
        self.signs[row][column : column + len(text)] = text
        self.styles[row][column : column + len(text)] = [style] * len(text)

    def centre(self, row: int, middle: int, text: str, style: str = "") -> None:
        self.put(row, middle - len(text) // 2, text, style)

    def within(self, column: int, text: str) -> int:
        return max(0, min(column, self.width - len(text)))

    def read(self, row: int, column: int, count: int = 1) -> str:
        return "".join(self.signs[row][column : column + count]) if row < len(self.signs) else " " * count

    def text(self) -> Text:
        spans = [
            Span(row * (self.width + 1) + start, row * (self.width + 1) + end, style)
            for row, styles in enumerate(self.styles)
            for start, end, style in _runs(tuple(styles))
        ]
        return Text("\n".join(map("".join, self.signs)), spans=spans)


@lru_cache(maxsize=128)
def _runs(styles: tuple[str, ...]) -> list[tuple[int, int, str]]:
    """Each stretch of a row that has a style. Most rows are styled like many others."""
    runs, start = [], 0
    for style, run in groupby(styles):
        end = start + len(list(run))
        runs += [(start, end, style)] if style else []
        start = end
    return runs


def drawable(name: str) -> bool:
    """Whether each of its signs takes one cell. Any other name is listed beneath the picture."""
    return printable(name) == name and name.isprintable() and cell_len(name) == len(name)
