"""Verkehrstage and dates as people write them."""

import re
from datetime import date, timedelta

from msgspec import structs

from assistant.timetable.cells import plain
from procedures.reading.text import Unclear, shortened
from procedures.timetable.filed import Days

_WEEK = ("montag", "dienstag", "mittwoch", "donnerstag", "freitag", "samstag", "sonntag")
_ALL = frozenset(range(7))
_GROUPS = {
    **dict.fromkeys(("taeglich", "taegl", "tgl", "daily"), _ALL),
    **dict.fromkeys(("w", "werktags", "werktage"), _ALL - {6}),
    **dict.fromkeys(("s", "sonn"), frozenset({6})),
    **dict.fromkeys(("wochenende", "we"), frozenset({5, 6})),
    **dict.fromkeys(
        ("f", "feiertag", "feiertags", "feiertage", "feiertagen", "nur", "und", "u", "an", "am"), frozenset()
    ),
    "sonnabend": frozenset({5}),
}
_DATE = r"\d{4}-\d\d-\d\d|\d\d?\.\d\d?\.(?:\d{4}|\d\d)(?!\d)|\d{8}"
_BUT = r"\bausser\b|\bnicht\b|\bohne\b|[\[(]"
_TO = r"\s*(?:-|–|\bbis\b)\s*"


def day_of(text: str) -> date:
    try:
        if match := re.fullmatch(r"(\d\d?)\.(\d\d?)\.(\d{4}|\d\d)", text.strip()):
            return date(int(match[3]) + 2000 * (len(match[3]) == 2), int(match[2]), int(match[1]))
        return date.fromisoformat(text.strip())
    except ValueError:
        raise Unclear(f"„{shortened(text)}“ ist kein Tag. Form: 2026-05-23 oder 23.05.2026.") from None


def validity(title: str) -> Days | None:
    """From a line such as `gültig vom 14.12.2025 bis 12.12.2026`."""
    text = plain(title).partition("gueltig")[2]
    dates = [day_of(each) for each in re.findall(_DATE, text)[:2]]
    if len(dates) == 2:
        return Days(first=dates[0], last=dates[1])
    if dates and (word := re.search(r"\b(ab|vom|bis|am)\b", text)):
        return Days(
            first=date.min if word[1] == "bis" else dates[0], last=dates[0] if word[1] in "bis am" else date.max
        )
    return None


def days_of(cell: str, within: Days) -> Days:
    """`Mo-Fr`, `Sa, So`, `W außer Sa`, `täglich, nicht 24.12.2026`, or dates. Empty is every day."""
    wanted, *rest = re.split(_BUT, plain(cell).replace("t00:00:00", ""))
    problem = Unclear(f"„{shortened(cell)}“ sind keine Verkehrstage. Form: täglich, Mo-Fr, Sa+So oder 23.05.2026.")
    (week, dates), (not_week, not_dates) = _named(wanted, problem), _named(" ".join(rest), problem)
    if not week and not dates:
        if re.search("[a-z]", wanted):
            raise problem
        week = set(_ALL)
    # `Mo-Fr 01.05.2026-31.10.2026` limits the days, whereas `So und 01.05.2026` adds one.
    if week and re.search(f"({_DATE}){_TO}({_DATE})", wanted):
        week, dates = set(), {day for day in dates if day.weekday() in week}
    days = "".join(str(int(day in week - not_week)) for day in range(7))
    also = tuple(sorted(day for day in dates - not_dates if day.weekday() not in not_week))
    return structs.replace(within, week=days, also=also, but=tuple(sorted(not_dates)))


def _named(text: str, problem: Unclear) -> tuple[set[int], set[date]]:
    week: set[int] = set()
    dates: set[date] = set()
    for first, last in re.findall(f"({_DATE})(?:{_TO}({_DATE}))?", text):
        length = (day_of(last or first) - day_of(first)).days
        if not 0 <= length <= 800:
            raise problem
        dates.update(day_of(first) + timedelta(days=n) for n in range(length + 1))
    for first, last in re.findall(
        rf"(\w+)\.?(?:{_TO}(?!und\b|u\b)(\w+))?", re.sub(f"({_DATE})({_TO}({_DATE}))?", " ", text)
    ):
        if first in _GROUPS and not last:
            week |= _GROUPS[first]
        elif re.fullmatch("[1-7]{2,7}", first) and list(first) == sorted(set(first)) and not last:
            week.update(int(digit) - 1 for digit in first)
        else:
            start, end = _weekday(first, problem), _weekday(last or first, problem)
            week.update((start + n) % 7 for n in range((end - start) % 7 + 1))
    return week, dates


def _weekday(word: str, problem: Unclear) -> int:
    for number, name in enumerate(_WEEK):
        if word in (name, f"{name}s", name[:2], str(number + 1)):
            return number
    raise problem
