"""What is out there, whatever has failed: places, the legs between them, and the Fahrwege that join the two."""

from functools import cached_property
from typing import Literal

from msgspec import field, structs

from procedures.reading import km
from procedures.rulebook.base import Data, Note, Position
from procedures.rulebook.spelling import interlocked


class RunsEnd(Note, frozen=True):
    """A run that comes into a station from this neighbour ends there."""

    neighbour: str = field(name="from", default="")


class Station(Data, frozen=True):
    """A Betriebsstelle."""

    code: str
    name: str
    km: str = ""
    branch: bool = False
    """Lies off the line itself: a neighbour that trains run to and from."""
    kind: Literal["station", "halt", "junction", "siding"] = "station"
    tracks: tuple[str, ...] = ()
    """All tracks that a vehicle can stand on; empty where they are not all known. Of a siding: those off the line."""
    interlocking: bool = True
    """Whether, while nothing has failed, an interlocking or another desk keeps trains off its occupied tracks."""
    points: tuple[str, ...] = ()
    """Of a siding: the points and derailers of the annex that are opened to serve it."""
    one_train: Note | None = None
    """Trains neither cross nor overtake here."""
    no_overtaking: Note | None = None
    runs_end: tuple[RunsEnd, ...] = ()
    source: str = ""

    @property
    def divides_the_line(self) -> bool:
        """At a halt or a siding a train stands on the open line."""
        return self.kind in ("station", "junction")


class Fahrweg(Data, frozen=True):
    """Joins the leg from a neighbouring station to a track. Through a junction, two that share a track make a way."""

    station: str
    neighbour: str
    track: str
    use: Literal["both", "in", "out"] = "both"
    signals: tuple[str, ...] | None = None
    """All of its main signals, by their names on the leg. Left out, they are not known; empty, it has none."""
    points: dict[str, Position] = {}  # noqa: RUF012  (msgspec copies it)
    """Each point and derailer by its number, with the position that the Fahrweg needs."""
    source: str = ""
    over: tuple[str, ...] = ()
    """Other tracks of the station that it runs over."""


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
    interlocked: bool | None = None
    """Whether it fails with the interlocking. Left out, that is read from `protection`."""
    installation: str = ""
    """Crossings of one leg with the same name here share their equipment, and fail together."""
    covered_by: tuple[str, ...] = ()
    """The signals of its leg that cannot clear while it has failed."""
    toward: str = ""
    """The end of the leg that trains run toward, if it depends on the interlocking in that direction only."""

    @property
    def signal_monitored(self) -> bool:
        return bool(interlocked(self.protection) if self.interlocked is None else self.interlocked)

    @property
    def is_in_doubt(self) -> bool:
        """Its protection is named in words that leave open whether it fails with the interlocking."""
        return self.interlocked is None and bool(self.protection) and interlocked(self.protection) is None

    def fails_for(self, leg: "Leg") -> bool:
        """Whether it fails with the interlocking for a train in this direction."""
        return self.signal_monitored and self.toward in ("", leg.end)


class Signal(Data, frozen=True):
    kind: Literal["Esig", "Asig"]
    """Which way it faces: toward trains that enter its station, or that leave it."""
    station: str
    name: str = ""
    """Empty where the operator's text does not name it."""
    km: str = ""
    track: str = ""
    called: str = ""
    """What a Befehl calls it, if not by its kind: Sig, Zsig, Bksig."""


class Speed(Data, frozen=True):
    """A row of the line's speed table."""

    km: tuple[str, str]
    speed: int
    toward: str = ""
    """The end of the leg that trains run toward, if it holds for one direction only."""
    source: str = ""


class Leg(Data, frozen=True):
    """The line between two neighbouring places. The rulebook gives one direction of it."""

    start: str = field(name="from")
    end: str = field(name="to")
    km: tuple[str, str] | None = None
    source: str = ""
    crossings: tuple[Crossing, ...] = ()
    signals: tuple[Signal, ...] = ()
    reminders: tuple[Note, ...] = ()
    speed: int = 0
    """Where it is not the line's."""
    tracks: tuple[str, str] | None = None
    """Of a double track: the names of the track for this direction and of the one for the other."""
    jumps: tuple[tuple[str, str], ...] = ()
    """Where the count jumps: the km before and after, in running order."""
    places: tuple[Station, ...] = ()
    """Halts and sidings along it, each with its km."""
    speeds: tuple[Speed, ...] = ()
    closure_consent: str = ""
    """Who has to consent to a closure of it."""

    @cached_property
    def name(self) -> str:
        return f"{self.start}-{self.end}"

    @cached_property
    def ends(self) -> frozenset[str]:
        return frozenset((self.start, self.end))

    @cached_property
    def stretches(self) -> tuple[tuple[str, str], ...]:
        """The first and last km of each part that is counted without a jump."""
        marks = (self.km[0], *(figure for jump in self.jumps for figure in jump), self.km[1]) if self.km else ()
        return tuple(zip(marks[::2], marks[1::2], strict=True))

    @cached_property
    def length(self) -> int:
        """In metres; 0 where the rulebook does not know."""
        return sum(abs(km.metres(last) - km.metres(first)) for first, last in self.stretches)

    def reversed(self) -> "Leg":
        return structs.replace(
            self,
            start=self.end,
            end=self.start,
            km=self.km and self.km[::-1],
            tracks=self.tracks and self.tracks[::-1],
            jumps=tuple(jump[::-1] for jump in self.jumps[::-1]),
        )

    def metres_to(self, place: str) -> int:
        """How far from the start this km lies; below 0 or past the length, it is off the leg."""
        return self._nearest(place)[1]

    def has_km(self, place: str) -> bool:
        return bool(self.km) and not self._nearest(place)[0]

    def _nearest(self, place: str) -> tuple[int, int]:
        """How far the km lies outside the nearest stretch, and how far from the start that makes it."""
        found, before = [], 0
        for first, last in ((km.metres(first), km.metres(last)) for first, last in self.stretches):
            along, length = (km.metres(place) - first) * (1 if last >= first else -1), abs(last - first)
            found.append((max(-along, along - length, 0), before + along))
            before += length
        return min(found, default=(0, 0))

    def facing(self) -> tuple[Signal, ...]:
        """The signals that a train in this direction has to obey."""
        return tuple(
            signal for signal in self.signals if signal.station == (self.start if signal.kind == "Asig" else self.end)
        )
