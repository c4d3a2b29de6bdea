"""The simulated railway as it really is at one moment, whatever anyone has reported."""

from dataclasses import dataclass, field
from typing import Literal

from assistant.simulation.telephone import Item
from assistant.simulation.track import Track, Way
from procedures.rulebook.base import Position
from procedures.rulebook.track import Crossing, Leg, Signal

Kind = Literal["collision", "point", "signal", "crossing", "speed", "unwarned", "stuck"]


class Mishap(Exception):
    """What a desk must never let happen."""

    def __init__(self, kind: Kind, text: str) -> None:
        super().__init__(text)
        self.kind = kind


@dataclass(eq=False)
class Vehicle:
    name: str
    place: str
    """A station, or a leg by its own name."""
    track: str = ""
    metres: int = 0
    """On a leg: from its start, as the rulebook has it."""
    powered: bool = True


@dataclass(eq=False)
class Train:
    """A vehicle with a driver who has been told, or has decided, to go somewhere."""

    number: str
    vehicle: Vehicle
    legs: list[Leg]
    """Those ahead, with the one that it is on."""
    end: str
    items: tuple[Item, ...] = ()
    """His own copy of the Befehl."""
    tracks: dict[str, str] = field(default_factory=dict)
    stop: int | None = None
    """If it ends out on its last leg: how far along."""
    permitted: bool = False
    sperrfahrt: bool = False
    foreign: bool = False
    """It has all that it needs from another desk."""
    rogue: bool = False
    """It goes without permission, and hears no call."""
    left: bool = False
    halted: bool = False
    lost: Vehicle | None = None
    """The part that it has left behind, until that is noticed."""

    def has(self, meaning: str, at: str) -> list[Item]:
        return [item for item in self.items if item.meaning == meaning and item.at in ("", at)]

    def on_sight(self, place: str) -> bool:
        return any(not item.span for item in self.has("sight", place))


@dataclass(frozen=True)
class Obstacle:
    """It may be anywhere at its place."""

    name: str
    place: str
    kind: Literal["gang", "accident", "shunting"]


@dataclass(frozen=True)
class SlowPlace:
    leg: str
    metres: tuple[int, int]
    speed: int | None
    """Without one, it can only be passed on sight."""
    entry: int = 0


@dataclass
class Railway:
    track: Track
    failed: set[str] = field(default_factory=set)
    unstaffed: set[str] = field(default_factory=set)
    elsewhere: set[str] = field(default_factory=set)
    """The stations where another desk regulates trains."""
    lying: dict[str, Position] = field(default_factory=dict)
    """The points of failed stations that someone has set. Any other may lie either way."""
    faults: list[tuple[str, Signal | Crossing]] = field(default_factory=list)
    """Each with its station or leg."""
    attended: dict[tuple[str, str], set[str]] = field(default_factory=dict)
    """Leg and km -> the trains that the attendant knows of."""
    slow: list[SlowPlace] = field(default_factory=list)
    obstacles: list[Obstacle] = field(default_factory=list)
    vehicles: list[Vehicle] = field(default_factory=list)
    trains: list[Train] = field(default_factory=list)

    def is_dead(self, station: str) -> bool:
        return station in self.failed or station in self.unstaffed

    def is_protected(self, station: str) -> bool:
        """A working interlocking lets no train into an occupied track, and neither does another desk."""
        known = self.track.stations[station]
        return (
            (known.interlocking or station in self.elsewhere) and known.divides_the_line and not self.is_dead(station)
        )

    def is_on_the_line(self, vehicle: Vehicle) -> bool:
        return vehicle.place not in self.track.stations

    def train_of(self, vehicle: Vehicle) -> Train | None:
        return next((train for train in self.trains if train.vehicle is vehicle), None)

    def idle(self) -> list[Vehicle]:
        busy = {each.name for each in self.obstacles} | {each.lost.name for each in self.trains if each.lost}
        return [each for each in self.vehicles if not self.train_of(each) and each.name not in busy]

    def standing(self, place: str, track: str) -> list[Vehicle]:
        return [each for each in self.vehicles if (each.place, each.track) == (place, track)]

    def against(self, way: Way, leaving: bool) -> list[str]:
        """The points that do not lie for it. A train that leaves pushes a spring point over."""
        points = self.track.book.points
        wrong = (name for name, position in way.points.items() if self.lying.get(name) != position)
        return [name for name in wrong if not (leaving and name in points and points[name].lock == "spring")]

    def stays_at_stop(self, leg: Leg, signal: Signal) -> bool:
        if self.is_dead(signal.station):
            return True
        name = self.track.name(leg)
        return any(
            (at == signal.station and each.name == signal.name)
            if isinstance(each, Signal)
            else (at == name and signal.name in each.covered_by)
            for at, each in self.faults
        )

    def stays_open(self, leg: Leg, crossing: Crossing, train: str) -> bool:
        """Whether road traffic goes on crossing when this train comes."""
        name = self.track.name(leg)
        if any(map(self.is_dead, self.track.fails_with(leg, crossing))):
            return True
        if self.unstaffed.intersection(self.track.closed_by(leg, crossing)):
            return True
        faulty = [each for at, each in self.faults if at == name and isinstance(each, Crossing)]
        shares = crossing.installation and any(each.installation == crossing.installation for each in faulty)
        return bool(shares or crossing in faulty) and train not in self.attended.get((name, crossing.km), ())
