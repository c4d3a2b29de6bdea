"""The Bildfahrplan: distance across, time downward, one panel a day.

Distance is summed leg by leg, so a km count that jumps or starts anew bends no line.
"""

import math
from collections.abc import Iterator
from datetime import UTC, date, datetime, time, timedelta
from itertools import pairwise
from typing import NamedTuple
from zoneinfo import ZoneInfo

from forms.blocks import WIDTH, Block, Heading, Label, Line, Picture, Shape, Text
from procedures.model.situation import Situation
from procedures.model.state import Move, Run
from procedures.reading.text import shortened
from procedures.reading.times import clock
from procedures.rulebook.model import Rulebook

LEFT, RIGHT, TOP = 24, WIDTH - 13, 13
STUB = 11
"""The length of a branch line."""
PER_HOUR, TALLEST = 24, 200
HOUR = timedelta(hours=1)


class Stroke(NamedTuple):
    x1: float
    begin: datetime
    x2: float
    end: datetime
    label: str
    certain: bool
    deviation: bool

    def x(self, moment: datetime) -> float:
        share = (moment - self.begin) / (self.end - self.begin)
        return self.x1 + (self.x2 - self.x1) * share


def diagram(situation: Situation) -> Iterator[Block]:
    axis, zone = places(situation.book), situation.book.tz
    days: dict[date, list[Stroke]] = {}
    for run in situation.runs.values():
        for stroke in strokes(situation, axis, run):
            for day, part in _by_day(stroke, zone):
                days.setdefault(day, []).append(part)
    for day in sorted(days):
        yield Heading(f"Bildfahrplan {day:%d.%m.%Y}")
        yield _panel(situation.book, axis, day, days[day])
    if days:
        legend = (
            "Gerade zwischen den gemeldeten Zeiten. Gestrichelt: Ort oder Zeit nicht maßstäblich oder nicht gemeldet."
        )
        yield Text(f"{legend} Fett: Abweichung. Fahrten ganz abseits der Strecke stehen nur unter „Fahrten“.", True)


def places(book: Rulebook) -> dict[str, float]:
    """Where each station of the line stands across the page. Without km, the legs are equally long."""
    line = [station.code for station in book.stations if not station.branch]
    legs = [book.directions.get(pair) for pair in pairwise(line)]
    lengths = [abs(leg.length) if leg else 0 for leg in legs]
    lengths = [length or max(lengths) or 1 for length in lengths]
    return {code: LEFT + (RIGHT - LEFT) * sum(lengths[:n]) / (sum(lengths) or 1) for n, code in enumerate(line)}


def _x(book: Rulebook, axis: dict[str, float], run: Run, place: str) -> float | None:
    """Out on a leg is drawn at its middle, and a branch as a stub at its junction."""
    if place in axis:
        return axis[place]
    leg = book.legs_by_name.get(place)
    if leg and leg.ends <= axis.keys():
        return (axis[leg.start] + axis[leg.end]) / 2
    on_line = [axis[code] for code in run.route.touched if code in axis]
    if not on_line:
        return None
    junction = on_line[0] if place == run.route.start else on_line[-1]
    return junction - STUB if junction < (LEFT + RIGHT) / 2 else junction + STUB


def strokes(situation: Situation, axis: dict[str, float], run: Run) -> Iterator[Stroke]:
    issued, moves = situation.befehle.get(run.order), list(run.moves)
    deviation = bool(issued and issued.befehl.deviation)
    away = [place for place in (run.route.start, run.route.end) if place not in axis]
    label = " ".join((shortened(run.train, 12), *away))
    guessed = []
    if moves and moves[0].kind == "arrive":
        guessed.append(Move("depart", run.route.start, moves[0].time))
        moves.insert(0, guessed[-1])
    if moves and moves[-1].kind == "depart":
        guessed.append(Move("arrive", run.route.end, moves[-1].time))
        moves.append(guessed[-1])
    for first, second in pairwise(moves):
        x1, x2 = (_x(situation.book, axis, run, move.at) for move in (first, second))
        if x1 is None or x2 is None:
            continue
        if second in guessed:
            x2, label = x1 + (x2 - x1) / 3, label and f"{label} …"
        elif first in guessed:
            x1, label = x2 - (x2 - x1) / 3, f"… {label}"
        certain = all(move.at in axis and move not in guessed for move in (first, second))
        yield Stroke(x1, first.time, x2, max(first.time, second.time), label, certain, deviation)
        label = ""


def _midnight(day: date, zone: ZoneInfo) -> datetime:
    return datetime.combine(day, time(), zone).astimezone(UTC)


def _by_day(stroke: Stroke, zone: ZoneInfo) -> Iterator[tuple[date, Stroke]]:
    """A run over midnight is cut there. Days on which it neither begins nor ends get no panel for it."""
    first, last = (moment.astimezone(zone).date() for moment in (stroke.begin, stroke.end))
    if first == last:
        yield first, stroke
        return
    evening, morning = _midnight(first + timedelta(days=1), zone), _midnight(last, zone)
    yield first, stroke._replace(x2=stroke.x(evening), end=evening)
    yield last, stroke._replace(x1=stroke.x(morning), begin=morning)


def _panel(book: Rulebook, axis: dict[str, float], day: date, drawn: list[Stroke]) -> Picture:
    midnight = _midnight(day, book.tz)
    begin = midnight + (min(stroke.begin for stroke in drawn) - midnight) // HOUR * HOUR
    hours = max(1, math.ceil((max(stroke.end for stroke in drawn) - begin) / HOUR))
    scale = min(PER_HOUR, TALLEST / hours)
    bottom = TOP + hours * scale
    shapes: list[Shape] = []
    parts = 6 if scale >= 15 else 2
    for step in range(hours * parts + 1):
        y, full = TOP + step * scale / parts, step % parts == 0
        shapes.append(Line(LEFT - STUB, y, RIGHT + STUB, y, 0.15 if full else 0.08, 0.6 if full else 0.85))
        if full:
            shapes.append(Label(LEFT - STUB - 1.5, y + 0.9, clock(begin + step // parts * HOUR, book.tz), "end"))
    for code, x in axis.items():
        shapes += [Line(x, TOP - 1, x, bottom, 0.25, 0.3), Label(x, 3.5, code, "middle", 9, bold=True)]
        shapes += [Label(x, 6.6 + 2.6 * n, km, "middle", 6.5) for n, km in enumerate(_kms(book, axis, code))]
    for stroke in drawn:
        y1, y2 = (TOP + (moment - begin) / HOUR * scale for moment in (stroke.begin, stroke.end))
        shapes.append(Line(stroke.x1, y1, stroke.x2, y2, 0.9 if stroke.deviation else 0.35, 0, not stroke.certain))
        if stroke.label:
            angle = math.degrees(math.atan((y2 - y1) / (stroke.x2 - stroke.x1))) if stroke.x1 != stroke.x2 else 0
            x, y = (stroke.x1 + stroke.x2) / 2, (y1 + y2) / 2 - 0.8 / max(0.4, math.cos(math.radians(angle)))
            shapes.append(Label(x, y, stroke.label, "middle", 7, stroke.deviation, angle))
    return Picture(f"Bildfahrplan vom {day:%d.%m.%Y}", bottom + 2, shapes)


def _kms(book: Rulebook, axis: dict[str, float], code: str) -> list[str]:
    """Two, where the count changes in the station."""
    legs = [leg for pair in pairwise(axis) if code in pair and (leg := book.directions.get(pair))]
    figures = dict.fromkeys(leg.km[leg.end == code] for leg in legs if leg.km)
    return [f"{'= ' if n else 'km '}{figure}" for n, figure in enumerate(figures)]
