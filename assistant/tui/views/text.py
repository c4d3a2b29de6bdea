"""Lines and paragraphs."""

import textwrap
from collections.abc import Iterable
from functools import lru_cache

from rich.style import Style
from rich.text import Text

from procedures.reading.text import printable

ALARM = "bold bright_red"
DONE = "green"
MARKED = "bold bright_yellow"
KEY = "bold bright_cyan"
QUIET = "grey70"


def plain(text: str, style: str = "") -> Text:
    line = Text(printable(text).expandtabs(4))
    line.stylize(style)
    return line


def paragraph(text: str, width: int, mark: str = "", style: str = "") -> Text:
    """Wrapped, and indented under its mark."""
    rows = [row for line in printable(text).split("\n") for row in _wrapped(line, max(width - len(mark), 10))]
    return plain(mark + f"\n{' ' * len(mark)}".join(rows), style)


@lru_cache(maxsize=512)
def _wrapped(line: str, width: int) -> list[str]:
    """Most of a frame's lines were on the frame before."""
    return textwrap.wrap(line, width) or [""]


def stacked(parts: Iterable[Text]) -> Text:
    return Text("\n").join(parts)


def height_of(*parts: Text) -> int:
    return sum(part.plain.count("\n") + 1 for part in parts if part)


def bullets(texts: Iterable[str], width: int, mark: str = "· ") -> Text:
    return stacked(paragraph(text, width, mark) for text in texts)


def cut(text: Text, width: int, pad: bool = False) -> Text:
    line = text.copy()
    line.truncate(width, overflow="ellipsis", pad=pad)
    return line


def clickable(text: Text, kind: str, what: str) -> Text:
    """A click presses that key (`key`) or enters that text (`text`)."""
    text.stylize(Style(meta={kind: what}))
    return text


def side_by_side(blocks: list[Text], width: int, columns: int) -> Text:
    each = width // columns
    rows = []
    for first in range(0, len(blocks), columns):
        cells = [block.split("\n", allow_blank=True) for block in blocks[first : first + columns]]
        for row in range(max(map(len, cells))):
            parts = (
                cut(cell[row], each - 1, pad=True) if row < len(cell) else Text(" " * (each - 1)) for cell in cells
            )
            rows.append(Text(" ").join(parts))
    return stacked(rows)


Keys = list[tuple[str, str, str]]
"""Sign, label, and the key that a click presses."""


def key_bar(keys: Keys) -> Text:
    return _key_bar(tuple(keys)).copy()


@lru_cache(maxsize=32)
def _key_bar(keys: tuple[tuple[str, str, str], ...]) -> Text:
    return Text("  ").join(clickable(plain(sign, KEY) + plain(f" {label}"), "key", key) for sign, label, key in keys)
