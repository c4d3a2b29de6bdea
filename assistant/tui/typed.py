"""What the Fdl types while listening: `510 l b2`, `W510 links B2 von Sm 2 @06:41`."""

import re
from typing import NamedTuple

from procedures.reading.text import Unclear, shortened
from procedures.rulebook.base import Position
from procedures.rulebook.model import Rulebook

_REPORT = re.compile(
    r"(?P<point>.*?\d[a-z]??)\s*(?:(?P<off>ab|frei|abgenommen)|(?P<position>links|rechts|li\b|re\b|l|r)"
    r"\s*(?:(?:zungensperre|z)\b\s*)?(?P<key>[a-z]{0,2}\d\w{0,2}|\b(?![lr]\b)\w{1,4})?\s*(?P<loose>\bungesichert)?)"
    r"(?:\s+von\s+(?P<by>.+))?",
    re.IGNORECASE,
)


class TypedReport(NamedTuple):
    point: str
    position: Position | None
    """None if the lock has come off."""
    key: str | None
    secured: bool
    by: str


def split_time(text: str) -> tuple[str, str]:
    """The text, and the time that follows an `@`."""
    match = re.fullmatch(r"(.*?)\s*@\s*([\d.: abAB]+)", text.strip(), re.DOTALL) if "@" in text[-30:] else None
    return (match[1], match[2]) if match else (text.strip(), "")


def typed_report(book: Rulebook, text: str) -> TypedReport:
    match = _REPORT.fullmatch(" ".join(text.replace(",", " ").split())) if len(text) < 300 else None
    if not match:
        name = book.point(text.split()[0] if text.split() else text)
        raise Unclear(f"„{shortened(text)}“ ist keine Meldung. Form: {name}, l oder r, Schlüssel; oder: {name} ab.")
    position: Position = "links" if (match["position"] or "").lower().startswith("l") else "rechts"
    return TypedReport(
        book.point(match["point"]),
        None if match["off"] else position,
        match["key"],
        not match["loose"],
        match["by"] or "",
    )


def km_heard(text: str, decimals: int) -> str:
    """The comma may be left out: `282` is 28,2 where the Befehl writes one decimal."""
    return f"{text[:-decimals]},{text[-decimals:]}" if text.isdigit() and len(text) > decimals else text
