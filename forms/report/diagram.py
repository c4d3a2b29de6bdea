"""The Bildfahrplan: distance across, time downward, one panel a day. A branch stands beside the line."""

import math
from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta
from itertools import pairwise
from typing import NamedTuple
from zoneinfo import ZoneInfo

from forms.blocks import WIDTH, Bar, Block, Heading, Label, Line, Picture, Shape, Text
from forms.geometry.axis import Axis, Spot, axis
from forms.geometry.strands import cropped, legs_of, strands
from forms.geometry.strokes import Call, Stroke, between, calls_of, strokes
from forms.history import Span
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading.text import shortened
from procedures.reading.times import clock
from procedures.rulebook.model import Rulebook

LEFT, RIGHT, TOP, GAP = 17, WIDTH - 6, 17, 14
LEAST = 12
"""The width that a station's code and km need."""
PER_HOUR, TALLEST = 24, 200
HOUR = timedelta(hours=1)
LEGEND = (
    "Gerade zwischen den gemeldeten Zeiten. Gestrichelt: Ort oder Zeit nicht gemeldet. Fett: Abweichung. Grau: Gleis "
    "gesperrt. Doppelstrich im Kopf: zweigleisig. Ein Abzweig steht neben der Strecke, sein Bahnhof dort noch einmal."
)


class Drawn(NamedTuple):
    stroke: Stroke
    run: Run
    deviation: bool


def diagram(situation: Situation, lasted: list[Span]) -> Iterator[Block]:
    book = situation.book
    days: dict[date, list[Drawn]] = {}
    for run in situation.runs.values():
        issued = situation.befehle.get(run.order)
        for stroke in _strokes(situation, run):
            for day, part in _by_day(stroke, book.tz):
                days.setdefault(day, []).append(Drawn(part, run, bool(issued and issued.befehl.deviation)))
    closures = [span._replace(end=span.end or situation.last.time) for span in lasted if span.kind == "closure"]
    for day in sorted(days):
        yield Heading(f"Bildfahrplan {day:%d.%m.%Y}")
        yield _panel(book, day, days[day], closures)
    if days:
        yield Text(LEGEND, True)


def places(book: Rulebook, used: set[str]) -> Axis:
    """The line itself, and of its branches the legs that were used."""
    whole = strands(book)
    legs = used | {leg.name for leg in legs_of(book, whole[0])}
    return axis(book, cropped(book, whole, legs), LEFT, RIGHT, GAP, LEAST)


def _strokes(situation: Situation, run: Run) -> Iterator[Stroke]:
    """Where a departure or the last arrival was not reported, a stub shows the direction."""
    book, calls, route = situation.book, calls_of(situation, run), run.route
    if calls and run.moves[0].kind == "arrive":
        for start, end in between(book, Call(route.start, calls[0].time), calls[0], route.legs)[-1:]:
            yield Stroke(_third(end, start), calls[0].time, end, calls[0].time, certain=False)
    yield from strokes(book, calls, route.legs)
    if calls and run.moves[-1].kind == "depart" and len(calls) == len(run.moves):
        for start, end in between(book, calls[-1], Call(route.end, calls[-1].time), route.legs)[:1]:
            yield Stroke(start, calls[-1].time, _third(start, end), calls[-1].time, certain=False)


def _third(start: Spot, end: Spot) -> Spot:
    return Spot(start.leg, start.share + (end.share - start.share) / 3)


def _midnight(day: date, zone: ZoneInfo) -> datetime:
    return datetime.combine(day, time(), zone).astimezone(UTC)


def _by_day(stroke: Stroke, zone: ZoneInfo) -> Iterator[tuple[date, Stroke]]:
    """A run over midnight is cut there. Days on which it neither begins nor ends get no panel for it."""
    first, last = (moment.astimezone(zone).date() for moment in (stroke.begin, stroke.end))
    if first == last:
        yield first, stroke
        return
    evening, morning = _midnight(first + timedelta(days=1), zone), _midnight(last, zone)
    yield first, stroke._replace(finish=stroke.at(evening), end=evening)
    yield last, stroke._replace(start=stroke.at(morning), begin=morning)


def _panel(book: Rulebook, day: date, drawn: list[Drawn], closures: list[Span]) -> Picture:
    across = places(book, {each.stroke.start.leg for each in drawn})
    midnight = _midnight(day, book.tz)
    begin = midnight + (min(each.stroke.begin for each in drawn) - midnight) // HOUR * HOUR
    hours = max(1, math.ceil((max(each.stroke.end for each in drawn) - begin) / HOUR))
    scale = min(PER_HOUR, TALLEST / hours)
    bottom = TOP + hours * scale

    def y(moment: datetime) -> float:
        return min(max(TOP + (moment - begin) / HOUR * scale, TOP), bottom)

    shapes: list[Shape] = []
    for span in closures:
        if span.end and span.name in across.legs and y(span.end) > y(span.begin):
            left, right = sorted(across.legs[span.name])
            shapes.append(Bar(left, y(span.begin), right - left, y(span.end) - y(span.begin), 0.85))
    parts = 6 if scale >= 15 else 2
    for step in range(hours * parts + 1):
        level, full = TOP + step * scale / parts, step % parts == 0
        weight, grey = (0.15, 0.6) if full else (0.08, 0.85)
        shapes += [Line(left, level, right, level, weight, grey) for left, right in _lines(across)]
        if full:
            shapes.append(Label(LEFT - 6, level + 0.9, clock(begin + step // parts * HOUR, book.tz), "end"))
    shapes += _head(book, across, bottom)
    longest: dict[int, tuple[float, Label]] = {}
    for stroke, run, deviation in drawn:
        x1, x2 = (across.x(spot) or 0 for spot in (stroke.start, stroke.finish))
        line = Line(x1, y(stroke.begin), x2, y(stroke.end), 0.9 if deviation else 0.35, 0, not stroke.certain)
        shapes.append(line)
        if abs(x2 - x1) > longest.get(run.number, (-1,))[0]:
            longest[run.number] = abs(x2 - x1), _along(line, shortened(run.train, 12), deviation)
    shapes += [label for _, label in longest.values()]
    return Picture(f"Bildfahrplan vom {day:%d.%m.%Y}", bottom + 2, shapes)


def _along(line: Line, text: str, bold: bool) -> Label:
    angle = math.atan((line.y2 - line.y1) / (line.x2 - line.x1)) if line.x1 != line.x2 else 0
    x, y = (line.x1 + line.x2) / 2, (line.y1 + line.y2) / 2
    return Label(x + 0.8 * math.sin(angle), y - 0.8 * math.cos(angle), text, "middle", 7, bold, math.degrees(angle))


def _lines(across: Axis) -> list[tuple[float, float]]:
    """From where to where there is track."""
    found: list[tuple[float, float]] = []
    for left, right in sorted(map(sorted, across.legs.values())):
        found.append((found.pop()[0] if found and found[-1][1] == left else left, right))
    return found


def _head(book: Rulebook, across: Axis, bottom: float) -> Iterator[Shape]:
    crowded = any(right - left < LEAST - 0.1 for (_, left), (_, right) in pairwise(across.stations))
    for name, (start, end) in across.legs.items():
        for level in (TOP - 3.2, TOP - 2.2) if book.legs_by_name[name].tracks else (TOP - 2.7,):
            yield Line(start, level, end, level, 0.45)
    for code, x in across.stations:
        yield Line(x, TOP - 4.2, x, bottom, 0.25, 0.3)
        if crowded:
            yield Label(x + 0.9, TOP - 5, code, "start", 7, bold=True, angle=-90)
        else:
            yield Label(x, 4.5, code, "middle", 9, bold=True)
            yield from (Label(x, 7.8 + 2.6 * n, km, "middle", 6.5) for n, km in enumerate(_kms(book, across, x)))


def _kms(book: Rulebook, across: Axis, x: float) -> list[str]:
    """Two, where the count changes in the station."""
    meeting = ((book.legs_by_name[name], ends.index(x)) for name, ends in across.legs.items() if x in ends)
    figures = dict.fromkeys(leg.km[end] for leg, end in meeting if leg.km)
    return [f"{'= ' if n else 'km '}{figure}" for n, figure in enumerate(figures)]
