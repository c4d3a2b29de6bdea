"""Phrases made of figures: a train's number, a km, a time, a speed."""

import re
from collections.abc import Hashable, Iterable, Iterator
from functools import cache

from assistant.tui.grammar.line import Line, Slot, after, any_of, either, key_of, named
from assistant.tui.grammar.words import CATEGORIES
from procedures.reading.km import written

_CATEGORY = any_of(CATEGORIES)
_CLOCK = r"(?:\d{1,2}\.\d{1,2}\.(?:\d{4})?\s*)?\d{1,2}[ab]?"
_KM = r"-?\d{1,4}(?:[.,]\d{1,3})?"


def matching(pattern: str) -> Slot:
    """Its value is the pattern's first group."""
    compiled = re.compile(pattern, re.IGNORECASE)
    return lambda line, at: line.match(at, compiled)


def number_of(train: str) -> str:
    """`RB 8449` is train 8449."""
    return re.sub(r"^[^\W\d]+ ?(?=\d)", "", train)


def train(known: Iterable[str], figures: str = r"\d{1,6}") -> Slot:
    """One of the known trains, as the journal spells it; else a number that fits the pattern."""
    spellings: dict[str, set[str]] = {}
    for name in known:
        for spelling in (name, number_of(name)):
            spellings.setdefault(key_of(spelling), set()).add(name)

    def bare(pattern: str) -> Slot:
        number = matching(f"({pattern})")

        def slot(line: Line, at: int) -> Iterator[tuple[int, Hashable]]:
            found = [(end, name) for end, key in line.phrases(at) for name in spellings.get(key, ())]
            yield from found or number(line, at)

        return slot

    announced = after(_CATEGORY, bare(r"\d{1,6}"))
    return either(bare(figures), announced, after(_CATEGORY, announced))


@cache
def km(bare: str = r"\d{1,4}[.,]\d{1,3}") -> Slot:
    """With the word km before or behind it, or `bare` without."""
    spelled = either(
        matching(rf"(?:(?:bei|in|am)\s+)?(?:km|kilometer)\.?\s*({_KM})"),
        matching(rf"({_KM})\s*km(?!\s*[-/\d])"),
        matching(rf"(?:bei\s+)?({bare})"),
    )
    return lambda line, at: ((end, written(str(figure))) for end, figure in spelled(line, at))


@cache
def time(bare: str = ":.") -> Slot:
    """Without `@`, `um` or `Uhr`, its hour and minute need one of the `bare` signs between them."""
    ways = either(
        matching(rf"(?:@|um\b|seit\b)\s*({_CLOCK}[:.]?\d\d)(?:\s*(?:uhr|h)\b)?"),
        matching(rf"(?:(?:@|um\b|seit\b)\s*)?({_CLOCK}\s*uhr\s*\d\d(?![\d.,:])|{_CLOCK}(?:[:.]?\d\d)?\s*uhr)"),
        matching(rf"({_CLOCK}[{bare}]\d\d)(?!\s*uhr)"),
    )
    return lambda line, at: sorted(ways(line, at), key=lambda phrase: -phrase[0])[:1]


_TENS = "zehn zwanzig dreissig vierzig fuenfzig sechzig siebzig achtzig neunzig hundert"
speed = either(
    matching(r"(?:(?:höchstens|hoechstens|max\.?|maximal)\s*)?(\d{1,3})(?:\s*km\s*/?\s*h)?"),
    named({word + unit: str(10 * tens) for tens, word in enumerate(_TENS.split(), 1) for unit in ("", " km/h")}),
)
