"""Marks and arrows for the old Windows console, whose fonts have only the signs of Microsoft's list WGL4.

Windows Terminal borrows a missing sign from another font; the old console shows an empty box. Everything that
the program writes to such a console passes through `legible`, which keeps each sign's width.
"""

import os
import sys
from typing import TextIO

_SUBSTITUTES = {
    "√": "✓✔☑",
    "×": "✗✘✕✖☒╳",
    "□": "☐◻▢",
    "■": "◼▮▣",
    "►": "▶▸▷▹➤",
    "◄": "◀◂◁◃",
    "▲": "△▴",
    "▼": "▽▾",
    "♦": "◆",
    "◊": "◇",
    "○": "◯◌◎",
    "●": "◉⬤",
    "!": "⚠",
    "*": "★☆✱",
    "-": "‐‑‒",
    " ": "\u2009\u202f",
    "→": "⇒⇨➔➜↦↳↪",
    "←": "⇐⇦↤↩↵⏎",
    "↔": "⇔⇄⇆",
    "↑": "⇑⇧↗↖",
    "↓": "⇓⇩↘↙",
    '" ': "〃",
    "/": "╱",
    "\\": "╲",
    "║": "┃",
    "─": "━╌┄┈╍┅┉╴╶╸╺",
    "│": "╎┆┊╏┇┋╵╷",
    "┌": "╭┏",
    "┐": "╮┓",
    "└": "╰┗",
    "┘": "╯┛",
    "├": "┣┝┠",
    "┤": "┫┥┨",
    "┬": "┳┯┰",
    "┴": "┻┷┸",
    "┼": "╋┿╂",
    "▄": "▁▂▃▅",
    "█": "▆▇▉▊",
    "▌": "▏▎▍▋",
    "▐": "▕",
    "▀": "▔",
}
_TABLE = {ord(sign): substitute for substitute, signs in _SUBSTITUTES.items() for sign in signs}


def is_old_console() -> bool:
    """`BEHELF_CONSOLE=old` or `new` overrules the guess."""
    guess = "old" if sys.platform == "win32" and "WT_SESSION" not in os.environ else "new"
    return os.environ.get("BEHELF_CONSOLE", guess) == "old"


def legible(text: str) -> str:
    return text.translate(_TABLE)


def fit_to_console() -> None:
    """From now on. A pipe or a file gets the true signs."""
    for stream in {sys.stdout, sys.stderr, sys.__stdout__, sys.__stderr__}:
        if stream and stream.isatty() and is_old_console():
            _filter(stream)


def _filter(stream: TextIO) -> None:
    write = stream.write
    vars(stream)["write"] = lambda text: write(legible(text))
