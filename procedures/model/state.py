"""The frozen pieces that a situation is made of. `number` is always a journal entry's number."""

from datetime import datetime
from typing import Literal, NamedTuple

from msgspec import Struct

from procedures.model.entries import Completion, Lock, Unlock
from procedures.model.issued import Issued
from procedures.model.said import Said
from procedures.reading.text import listed
from procedures.rulebook.checklist import Checklist, Step
from procedures.rulebook.route import Route
from procedures.rulebook.track import Leg


class PointReport(Struct, frozen=True):
    """On a point's lock."""

    number: int
    time: datetime
    entry: Lock | Unlock
    accepted: bool


class Cranking(Struct, frozen=True):
    position: str
    asked: Said
    answered: Said | None = None
    used_by: int = 0
    """The run that this request and its answer served, or the movement that spent them."""


class Vehicle(Struct, frozen=True):
    name: str
    at: str
    time: datetime
    holds: frozenset[str] = frozenset()
    """Names of sections."""
    track: str = ""
    km: str = ""
    maybe: frozenset[str] = frozenset()
    """Other places where it, or part of it, may be."""
    coupled: tuple[str, ...] = ()
    """The vehicles that move with it."""
    came_by: str = ""
    """The leg over which it arrived."""
    in_passing: bool = False
    """Another desk's train that has come in. Its going on is not recorded here, so it is named, but claims no track."""

    def __str__(self) -> str:
        return f"{self.name} mit {listed(self.coupled)}" if self.coupled else self.name


class Stand(Struct, frozen=True):
    """A driver's word that his train stands, and where, if he has said."""

    said: Said
    at: str
    km: str


class Shunting(NamedTuple):
    unit: str
    station: str
    said: Said


class Emergency(NamedTuple):
    place: str
    """Empty while it stops everything."""
    said: Said
    """The value is the reason."""


class Move(Struct, frozen=True):
    kind: Literal["depart", "arrive"]
    at: str
    time: datetime

    def __str__(self) -> str:
        return f"{'ab' if self.kind == 'depart' else 'an'} {self.at}"


class Run(Struct, frozen=True):
    number: int
    train: str
    unit: str
    """Empty while the run is only agreed."""
    route: Route
    state: Literal["agreed", "drafted", "valid", "running", "ended", "revoked"]
    agreed_with: str = ""
    sperrfahrt: bool = False
    order: int = 0
    """Its Befehl's number."""
    moves: tuple[Move, ...] = ()
    last: int = 0
    """The entry that changed it last."""
    doubted: bool = False
    """An arrival has been reported that does not count, so the train may be anywhere ahead."""
    held: frozenset[str] = frozenset()
    """The sections that its vehicle held before it."""
    tracks: tuple[tuple[str, str], ...] = ()
    """Place and track, wherever that is settled."""
    km: str = ""
    """Where it starts, if out on a leg."""
    special: bool = False
    shunting: bool = False
    """Past a station's limit. Its train number is then the vehicle's name."""
    stand: Stand | None = None
    halted: int = 0
    """The entry since which it needs a new Befehl, having been stopped."""

    def track_in(self, place: str) -> str:
        return next((track for at, track in self.tracks if at == place), "")

    def in_order(self, time: datetime) -> datetime:
        """A typed time names a whole minute. Within that, it lies behind the move before."""
        last = self.moves[-1].time if self.moves else time
        return last if time < last and (last - time).total_seconds() < 60 and not time.second else time

    @property
    def vehicle(self) -> str:
        return self.unit or f"Zug {self.train}"

    @property
    def last_seen(self) -> str:
        return self.moves[-1].at if self.moves else self.route.start

    @property
    def standing_at(self) -> str | None:
        """Where the train is known to stand; none while it is moving."""
        if self.state != "running":
            return self.route.start
        arrived = self.moves and self.moves[-1].kind == "arrive"
        return self.last_seen if arrived and not self.doubted else None

    @property
    def legs_behind(self) -> int:
        passed = self.route.passed
        return passed.index(self.last_seen) + 1 if self.last_seen in passed else 0

    @property
    def stations_ahead(self) -> tuple[str, ...]:
        """Those that it has yet to pass before its destination."""
        return self.route.passed[self.legs_behind :]

    @property
    def legs_held(self) -> tuple[Leg, ...]:
        """Only a complete arrival frees the legs behind it, and only while nothing has put it in doubt."""
        arrivals = [move.at for move in self.moves if move.kind == "arrive" and move.at in self.route.passed]
        return self.route.legs[self.route.passed.index(arrivals[-1]) + 1 if arrivals and not self.doubted else 0 :]

    @property
    def stations_held(self) -> tuple[str, ...]:
        """The one that it stands in, and those ahead."""
        legs = self.legs_held
        has_left = self.standing_at != legs[0].start and not self.doubted and not self.shunting
        is_back = self.stand and self.stand.at in ("", legs[0].start)
        held = [*(() if has_left and not is_back else [legs[0].start]), *(leg.end for leg in legs)]
        return tuple(code for code in held if code in self.route.stations)

    def __str__(self) -> str:
        if self.shunting:
            return f"Rangierfahrt {self.unit}"
        return f"{'Sperrfahrt' if self.sperrfahrt else 'Zug'} {self.train}" + (f" ({self.unit})" if self.unit else "")


class Fault(Struct, frozen=True):
    """A single crossing or signal out of order."""

    kind: Literal["crossing", "signal"]
    name: str
    at: str

    def __str__(self) -> str:
        return f"BÜ km {self.name} ({self.at})" if self.kind == "crossing" else f"Signal {self.name} in {self.at}"


class Progress(Struct, frozen=True):
    """A checklist that has been begun."""

    begun: Said
    checklist: Checklist
    train: str
    at: str
    done: tuple[tuple[str, Said], ...] = ()

    @property
    def step(self) -> Step:
        return self.checklist.step(self.at)

    @property
    def since(self) -> Said:
        return self.done[-1][1] if self.done else self.begun

    @property
    def restrictions(self) -> list[Step]:
        """A restriction stands from the moment it is reached until the checklist ends."""
        steps = map(self.checklist.step, dict.fromkeys((*(name for name, _ in self.done), self.at)))
        return [step for step in steps if step.kind == "restriction"]

    @property
    def holds_train(self) -> bool:
        return self.checklist.before_departure and not self.step.waits

    def __str__(self) -> str:
        return self.checklist.title + (f", Zug {self.train}" if self.train else "")


class Replaced(Struct, frozen=True):
    """What stood before an entry changed it, in case that entry is voided."""

    run: Run | None = None
    issued: Issued | None = None
    vehicles: tuple[Vehicle, ...] = ()
    progress: Progress | None = None
    areas: tuple[tuple[str, Said], ...] = ()
    """Since when each had failed, or worked again."""
    since: Said | None = None
    """What began the handover, fault, closure or work on a copy that the entry ended."""
    emergencies: tuple[tuple[int, Emergency], ...] = ()
    keys: frozenset[int] | None = None
    shunting: Shunting | None = None


class Relayed(Struct, frozen=True):
    """A report from the maintainers' page."""

    number: int
    time: datetime
    invitation: int
    nonce: str
    report: Lock | Unlock | Completion
    state: Literal["waiting", "taken", "immediate", "voided"]
