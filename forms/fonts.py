"""The typeface, and text that fits it. Helvetica would print ł and ř as black boxes."""

import unicodedata
from collections.abc import Iterator
from functools import lru_cache

from font_source_sans_pro import font_files_ttf
from reportlab.pdfbase import pdfmetrics
from reportlab.pdfbase.ttfonts import TTFont

from procedures.reading.text import printable

REGULAR, BOLD = "SourceSansPro", "SourceSansProBold"


def _registered(name: str) -> frozenset[str]:
    """Gives the signs that the font has."""
    font = TTFont(name, font_files_ttf[name])
    pdfmetrics.registerFont(font)
    return frozenset(map(chr, font.face.charToGlyph))


_GLYPHS = _registered(REGULAR) & _registered(BOLD) | {"\n"}


def legible(text: str) -> str:
    """A sign that the typeface lacks is written as its code point, so that nothing vanishes."""
    text = unicodedata.normalize("NFC", printable(text)).replace("\t", " ")
    if _GLYPHS.issuperset(text):
        return text
    return "".join(sign if sign in _GLYPHS else f"[U+{ord(sign):04X}]" for sign in text)


@lru_cache(maxsize=4096)
def width_of(text: str, font: str, size: float) -> float:
    return float(pdfmetrics.stringWidth(text, font, size))


def wrapped(text: str, font: str, size: float, width: float) -> list[str]:
    """ReportLab's own `simpleSplit` lets a long word run over the edge."""
    lines, space = [], width_of(" ", font, size)
    for paragraph in legible(text).split("\n"):
        words: list[str] = []
        used = 0.0
        for word in (piece for whole in paragraph.split(" ") for piece in _pieces(whole, font, size, width)):
            needed = width_of(word, font, size)
            if words and used + needed > width:
                lines.append(" ".join(words))
                words, used = [], 0.0
            words.append(word)
            used += needed + space
        lines.append(" ".join(words))
    return lines


def _pieces(word: str, font: str, size: float, width: float) -> Iterator[str]:
    start, used = 0, 0.0
    for index, sign in enumerate(word if width_of(word, font, size) > width else ""):
        used += width_of(sign, font, size)
        if used > width and index > start:
            yield word[start:index]
            start, used = index, width_of(sign, font, size)
    yield word[start:]


def fitted(text: str, font: str, size: float, width: float) -> str:
    """One line, for a place that cannot grow."""
    first, *more = wrapped(" ".join(text[:400].split()), font, size, width - size)
    return f"{first}…" if more else first
