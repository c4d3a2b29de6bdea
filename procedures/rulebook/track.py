"""What is out there: stations, and the legs between them with their crossings and signals."""

import re
from functools import cached_property
from typing import Literal

from msgspec import field, structs

from procedures.reading import km
from procedures.rulebook.base import Data, Note


class Station(Data, frozen=True):
    code: str
    name: str
    km: str = ""
    branch: bool = False
    """Lies off the line itself: a neighbour that trains run to and from."""


class Crossing(Data, frozen=True):
    km: str
    road: str = ""
    protection: str = ""
    same_as: str = ""
    """The km under which the same crossing stands on a neighbouring leg."""
    stop: Note | None = None
    """Every train stops here anyway."""
    remark: str = ""
    uncertain: str = ""
    """What could not be read with certainty in the operator's text."""

    @property
    def signal_monitored(self) -> bool:
        return bool(re.search(r"\bhp\b|(?<!nicht )\bsignal(überwacht|abhängig)", self.protection, re.IGNORECASE))


class Signal(Data, frozen=True):
    kind: Literal["Esig", "Asig"]
    station: str
    name: str = ""
    """Empty where the operator's text does not name it."""
    km: str = ""
    track: str = ""


class Leg(Data, frozen=True):
    """The track between two neighbouring stations. The rulebook gives one direction of it."""

    start: str = field(name="from")
    end: str = field(name="to")
    km: tuple[str, str] | None = None
    source: str = ""
    crossings: tuple[Crossing, ...] = ()
    signals: tuple[Signal, ...] = ()
    reminders: tuple[Note, ...] = ()
    speed: int = 0
    """Where it is not the line's."""

    @property
    def name(self) -> str:
        return f"{self.start}-{self.end}"

    @cached_property
    def ends(self) -> frozenset[str]:
        return frozenset((self.start, self.end))

    @property
    def length(self) -> int:
        """In metres; 0 where the rulebook does not know."""
        return self.metres_to(self.km[1]) if self.km else 0

    def reversed(self) -> "Leg":
        return structs.replace(self, start=self.end, end=self.start, km=self.km and self.km[::-1])

    def metres_to(self, place: str) -> int:
        """How far from the start this km lies; below 0 or past the length, it is off the leg."""
        if not self.km:
            return 0
        first, last = map(km.metres, self.km)
        return km.metres(place) - first if last >= first else first - km.metres(place)

    def facing(self) -> tuple[Signal, ...]:
        """The signals that a train in this direction has to obey."""
        return tuple(
            signal for signal in self.signals if signal.station == (self.start if signal.kind == "Asig" else self.end)
        )
