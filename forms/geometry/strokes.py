"""A run as straight strokes between its reported times, each within one leg."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from itertools import pairwise
from typing import NamedTuple

from forms.geometry.axis import Spot, spot_on
from procedures.model.entries import Arrive, Terminate
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading.text import Unclear
from procedures.rulebook.model import Rulebook
from procedures.rulebook.track import Leg


class Call(NamedTuple):
    """A train was, or is to be, at this station or on this leg."""

    at: str
    time: datetime
    km: str = ""


class Stroke(NamedTuple):
    start: Spot
    begin: datetime
    finish: Spot
    end: datetime
    certain: bool = True
    """Both ends were reported, with place and time."""

    def at(self, moment: datetime) -> Spot:
        done = (moment - self.begin) / (self.end - self.begin)
        return Spot(self.start.leg, self.start.share + (self.finish.share - self.start.share) * done)


def calls_of(situation: Situation, run: Run) -> list[Call]:
    """With the km at which it began, ended or stands out on a leg."""
    last = situation.records[run.last].entry if run.last in situation.records else None
    kms = {last.at: last.km} if isinstance(last, Arrive | Terminate) else {}
    calls = [Call(move.at, move.time, run.km if move.kind == "depart" else kms.get(move.at, "")) for move in run.moves]
    stand = run.stand
    if stand and stand.at and calls and run.state != "ended":
        calls.append(Call(stand.at, stand.said.time, stand.km))
    elif stand and stand.at and len(calls) > 1 and calls[-2].time <= stand.said.time <= calls[-1].time:
        calls.insert(-1, Call(stand.at, stand.said.time, stand.km))
    return calls


def strokes(book: Rulebook, calls: Sequence[Call], way: Sequence[Leg] = ()) -> Iterator[Stroke]:
    """`way` is the one that the train was given, which on a triangle need not be the shortest."""
    last: Spot | None = None
    for first, second in pairwise(calls):
        end = max(first.time, second.time)
        if first.at == second.at and (first.km == second.km or first.at not in book.legs_by_name):
            if last:
                yield Stroke(last, first.time, last, end)
            continue
        steps = between(book, first, second, way)
        lengths = [(book.legs_by_name[a.leg].length or 1) * abs(b.share - a.share) for a, b in steps]
        certain = all(call.km or call.at not in book.legs_by_name for call in (first, second))
        begin, done = first.time, 0.0
        for (start, last), length in zip(steps, lengths, strict=True):
            done += length
            reached = first.time + (end - first.time) * (done / sum(lengths) if sum(lengths) else 1)
            yield Stroke(start, begin, last, reached, certain)
            begin = reached


def between(book: Rulebook, first: Call, second: Call, way: Sequence[Leg] = ()) -> list[tuple[Spot, Spot]]:
    """Where the train enters and leaves each leg from one call to the other."""
    steps = []
    for leg in _legs(book, first.at, second.at, way):
        own = book.legs_by_name[leg.name]
        forward = float(own.start == leg.start)
        start = spot_on(own, first.km) if first.at == own.name else Spot(own.name, 1 - forward)
        steps.append((start, spot_on(own, second.km) if second.at == own.name else Spot(own.name, forward)))
    return steps


def _legs(book: Rulebook, start: str, end: str, way: Sequence[Leg]) -> Sequence[Leg]:
    names = [book.legs_by_name[leg.name].name for leg in way]
    first = next((n for n, leg in enumerate(way) if start in (leg.start, names[n])), len(way))
    last = next((n for n, leg in enumerate(way) if end in (leg.end, names[n])), -1)
    if first <= last:
        return way[first : last + 1]
    try:  # The train was reported off its way.
        return book.route(start, end).legs
    except Unclear:
        return ()
