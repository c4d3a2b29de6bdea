"""The way of a run: its legs in running order. It begins and ends in a station, or out on a leg."""

from collections.abc import Sequence
from functools import cached_property

from msgspec import Struct

from procedures.reading.text import listed
from procedures.rulebook.track import Leg


class Route(Struct, frozen=True, dict=True):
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

    @property
    def by(self) -> str:
        """What tells it from another way between the same ends."""
        return f"über {listed(self.passed)}" if self.passed else "direkt"

    def leads_by(self, via: Sequence[str]) -> bool:
        """Whether the train comes to these stations, in this order."""
        ahead = iter(self.stations)
        return all(station in ahead for station in via)

    @cached_property
    def track(self) -> frozenset[frozenset[str]]:
        """The legs, whatever the direction."""
        return frozenset(leg.ends for leg in self.legs)
