"""Rows of text, whatever file they came from."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass

HEAD = 100
"""The header is within so many rows of the top."""

DATE = "#DATUM!"
"""Stands for a cell that the spreadsheet has made a date of, in the manner of its own error values."""

Rows = Iterator[tuple[int, list[str]]]
"""Each with the number that an editor or a spreadsheet shows for it."""


@dataclass(frozen=True)
class Sheet:
    rows: Callable[[int | None], Rows]
    """From the top, as often as asked. A workbook leaves out the columns beyond the width given."""
    name: str = ""
    delimiter: str = ""
