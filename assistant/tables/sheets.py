"""Rows of text, whatever file they came from."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field

HEAD = 100
"""The header is within so many rows of the top."""

DATE = "#DATUM!"
"""Stands for a cell that the spreadsheet has made a date of, in the manner of its own error values."""

Rows = Iterator[tuple[int, list[str]]]
"""Each with the number that an editor or a spreadsheet shows for it."""


@dataclass
class Marks:
    """Rows count from 1, as in `Rows`; columns from 0."""

    hidden: set[int] = field(default_factory=set)
    struck: dict[int, dict[int, bool]] = field(default_factory=dict)
    """Row -> column -> whether all of the cell's text is struck out, and not just a part."""
    merged: dict[tuple[int, int], int] = field(default_factory=dict)
    """A cell that is merged with those above -> the row that has their text."""


@dataclass(frozen=True)
class Sheet:
    rows: Callable[[int | None], Rows]
    """From the top, as often as asked. A workbook leaves out the columns beyond the width given."""
    name: str = ""
    delimiter: str = ""
    marks: Callable[[], Marks] = Marks
    hidden: bool = False
