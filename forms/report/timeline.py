"""The phases as bars over time. Each has its figures too: an hour within weeks is only a stroke."""

from collections.abc import Iterable, Iterator
from datetime import UTC, datetime, timedelta
from typing import get_args
from zoneinfo import ZoneInfo

from forms.blocks import WIDTH, Bar, Block, Heading, Label, Line, Picture, Shape
from forms.heads import moment
from forms.history import Kind, Span
from forms.report.words import duration
from procedures.model.situation import Situation
from procedures.reading.text import listed, shortened
from procedures.reading.times import clock

LEFT, RIGHT, TOP, ROW = 52, WIDTH - 3, 6, 7
ROWS_IN_A_PICTURE = 30
TITLES: dict[Kind, tuple[str, float]] = {
    "emergency": ("NOTFALL: {}", 0),
    "attendant": ("Posten am {}", 0.6),
    "restriction": ("Langsamfahrstelle {}", 0.35),
    "shunting": ("Rangieren in {}", 0.35),
    "failed": ("{} ausgefallen", 0),
    "restored": ("{} in Ordnung, noch verschlossen", 0.6),
    "unstaffed": ("{} nicht besetzt", 0),
    "phase": ("{}", 0.35),
    "fault": ("{} gestört", 0),
    "closure": ("Gleis {} gesperrt", 0),
    "checklist": ("{}", 0.35),
    "duty": ("Dienst: {}", 0.6),
}
"""With the grey of the bar."""
STEPS = (1, 2, 5, 10, 15, 30, 60, 120, 180, 360, 720)
"""Minutes between two marks; beyond these, whole days."""


def timeline(situation: Situation, lasted: list[Span]) -> Iterator[Block]:
    rows: dict[tuple[Kind, str], list[Span]] = {}
    for span in sorted(lasted, key=lambda span: get_args(Kind).index(span.kind)):
        rows.setdefault((span.kind, span.name), []).append(span)
    last = situation.closed.time if situation.closed else situation.last.time
    begin = min(span.begin for span in lasted)
    end = max(last, begin + timedelta(minutes=1), *(span.end or span.begin for span in lasted))
    yield Heading("Zeitleiste")
    groups = _merged(rows.values())
    for first in range(0, len(groups), ROWS_IN_A_PICTURE):
        part = groups[first : first + ROWS_IN_A_PICTURE]
        yield Picture("Zeitleiste der Phasen", TOP + ROW * len(part) + 1, list(_shapes(situation, part, begin, end)))


def _merged(rows: Iterable[list[Span]]) -> list[list[Span]]:
    """Areas that failed and came back together share a row."""
    alike: dict[object, list[list[Span]]] = {}
    for row in rows:
        areas = row[0].kind in ("failed", "restored")
        alike.setdefault(tuple(span._replace(name="") if areas else span for span in row), []).append(row)
    return [[span._replace(name=listed(row[0].name for row in same)) for span in same[0]] for same in alike.values()]


def _shapes(situation: Situation, rows: list[list[Span]], begin: datetime, end: datetime) -> Iterator[Shape]:
    def x(time: datetime) -> float:
        return LEFT + (RIGHT - LEFT) * ((time - begin) / (end - begin))

    bottom = TOP + ROW * len(rows)
    for time, text in _marks(begin, end, situation.book.tz):
        yield Line(x(time), TOP - 1, x(time), bottom, 0.1, 0.7)
        yield Label(min(x(time), WIDTH - 4), TOP - 2, text, "middle", 7)
    for index, row in enumerate(rows):
        top, (title, grey) = TOP + index * ROW, TITLES[row[0].kind]
        total = sum(((span.end or end) - span.begin for span in row), timedelta())
        until = moment(situation, row[-1].end) if row[-1].end else "offen"
        figures = f"{moment(situation, row[0].begin)} – {until}" if len(row) == 1 else f"{len(row)}-mal"
        yield Line(0, top, WIDTH, top, 0.1, 0.7)
        yield Label(0, top + 3, shortened(title.format(row[0].name), 39), bold=True)
        yield Label(0, top + 6, f"{figures} · {duration(total)}", size=6.5)
        for span in row:
            yield Bar(x(span.begin), top + 1.7, max(0.5, x(span.end or end) - x(span.begin)), ROW - 3.4, grey)
    yield Line(0, bottom, WIDTH, bottom, 0.1, 0.7)


def _marks(begin: datetime, end: datetime, zone: ZoneInfo) -> Iterator[tuple[datetime, str]]:
    """At most ten, on round local times."""
    minutes = (end - begin) / timedelta(minutes=1)
    step = next((each for each in STEPS if minutes / each < 10), (int(minutes / 1440 / 10) + 1) * 1440)
    local = begin.astimezone(zone).replace(hour=0, minute=0, second=0)
    while (time := local.astimezone(UTC)) <= end:
        if time >= begin:
            yield time, clock(time, zone) if local.hour or local.minute else f"{local:%d.%m.}"
        local += timedelta(minutes=step)
