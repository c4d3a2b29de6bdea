"""Comparing, choosing among and showing what people type."""

import difflib
import re
import unicodedata
from collections.abc import Iterable, Mapping
from functools import lru_cache
from typing import TypeVar

T = TypeVar("T")

# Control characters but tab and line feed, and the marks that turn the direction of writing.
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")

YES = ("j", "ja", "jo", "jup", "jep", "jawohl", "jawoll", "richtig", "stimmt", "genau", "ok", "okay")
NO = ("n", "nein", "ne", "nee", "nö", "falsch")


class Unclear(ValueError):
    """Input that is not understood. The message is German and names the cause and the remedy."""


@lru_cache(maxsize=512)
def folded(text: str) -> str:
    """What is left of a name once case and spacing are ignored: `VT 1` and `vt1` are one vehicle."""
    return "".join(unicodedata.normalize("NFC", text).casefold().split())


def printable(text: str) -> str:
    """The text without anything that a terminal would obey."""
    return _UNPRINTABLE.sub("\ufffd", text.replace("\r\n", "\n"))


def shortened(text: str, length: int = 40) -> str:
    line = printable(" ".join(text[: length * 4].split()))
    return line if len(line) <= length else f"{line[: length - 1]}…"


def listed(names: Iterable[str]) -> str:
    return ", ".join(names)


def nearest(typed: str, choices: Iterable[str], most: int = 12) -> list[str]:
    """All choices if they are few, else those most like the typed text."""
    names = list(dict.fromkeys(choices))
    if len(names) <= most:
        return names
    word = folded(typed[:80])

    def distance(name: str) -> tuple[bool, float]:
        """Signs that are merely swapped come first."""
        return sorted(word) != sorted(folded(name)), -difflib.SequenceMatcher(None, word, folded(name)).ratio()

    return sorted(names, key=distance)[:6]


def unknown(kind: str, typed: str, choices: Iterable[str]) -> Unclear:
    names = list(dict.fromkeys(choices))
    near = nearest(typed, names)
    label = "Möglich" if len(near) == len(names) else "Am ähnlichsten"
    remedy = f"{label}: {listed(near)}." if near else "Es steht nichts zur Wahl."
    return Unclear(f"{kind} „{shortened(typed)}“ ist nicht bekannt. {remedy}")


def choose(kind: str, typed: str, choices: Mapping[str, T]) -> T:
    """The choice with this name, whatever the case and spacing."""
    if typed in choices:
        return choices[typed]
    word = folded(typed)
    for name, choice in choices.items():
        if folded(name) == word:
            return choice
    raise unknown(kind, typed, choices)


def is_yes(typed: str) -> bool:
    if folded(typed) not in (*YES, *NO):
        raise Unclear(f"„{shortened(typed)}“ ist keine Antwort darauf. Möglich: ja (j), nein (n).")
    return folded(typed) in YES
