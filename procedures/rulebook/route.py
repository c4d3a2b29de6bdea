"""The way of a run: its legs in running order. It begins and ends in a station, or out on a leg."""

from collections import deque
from collections.abc import Collection, Mapping
from dataclasses import dataclass
from functools import cached_property

from procedures.reading.text import Unclear
from procedures.rulebook.track import Leg


@dataclass(frozen=True)
class Route:
    start: str
    end: str
    legs: tuple[Leg, ...]

    def __str__(self) -> str:
        return f"{self.start} → {self.end}"

    @cached_property
    def touched(self) -> tuple[str, ...]:
        """Both ends of every leg, in running order."""
        return (self.legs[0].start, *(leg.end for leg in self.legs))

    @cached_property
    def stations(self) -> tuple[str, ...]:
        """The stations that the train is in at some time."""
        first = int(self.start != self.touched[0])
        return self.touched[first:] if self.end == self.touched[-1] else self.touched[first:-1]

    @property
    def passed(self) -> tuple[str, ...]:
        return self.touched[1:-1]

    @cached_property
    def track(self) -> frozenset[frozenset[str]]:
        """The legs, whatever the direction."""
        return frozenset(leg.ends for leg in self.legs)


def shortest(legs: Mapping[str, Leg], directions: Collection[Leg], start: str, end: str) -> Route:
    if start == end:
        raise Unclear(f"Start und Ziel sind beide {start}. Ein anderes Ziel angeben.")
    on = legs.get(start)
    last = legs.get(end)
    ways: deque[tuple[Leg, ...]] = deque(
        (leg,) for leg in directions if (leg.ends == on.ends if on else leg.start == start)
    )
    while ways:
        way = ways.popleft()
        if way[-1].ends == last.ends if last else way[-1].end == end:
            return Route(start, end, way)
        seen = {leg.start for leg in way}
        ways.extend((*way, leg) for leg in directions if leg.start == way[-1].end and leg.end not in seen)
    raise Unclear(f"Von {start} nach {end} führt im Regelwerk kein Gleis. Start und Ziel prüfen.")
