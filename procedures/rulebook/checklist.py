"""Procedures that are walked step by step, and the key cabinet that a step can ask about."""

from typing import Literal

from msgspec import field

from procedures.rulebook.base import Data

END = "end"
"""As a step's target: the checklist is done."""


class Step(Data, frozen=True):
    id: str
    text: str
    """`{train}` stands for the checklist's train, here and in `say` and `expect`."""
    kind: Literal["confirm", "value", "question", "notify", "restriction", "befehl", "keys"] = "confirm"
    source: str = ""
    say: str = ""
    """The prescribed wording."""
    expect: str = ""
    """value: what must be reported (anything, if empty); keys: the cabinet's position."""
    also: tuple[str, ...] = ()
    """value: other answers that are right too."""
    next: str = ""
    """The step that follows (for a question: on yes), if not the one below."""
    no: str = ""
    """question: the step that follows on no, if not the one below."""
    unstaffed: str = ""
    """question: on no, this station counts as not staffed."""
    stops_traffic: bool = False
    """restriction: no run is granted while it stands."""
    signal: str = ""
    """befehl, restriction: this signal (`STATION name`) goes on the Befehl."""
    crossing: str = ""
    """restriction: this crossing (`A-B km`) goes on the Befehl."""
    waits: bool = False
    """It may take long, like a repair: other work comes first."""
    within: int = 0
    """Minutes allowed since the step before."""

    def for_train(self, text: str, train: str) -> str:
        return text.replace("{train}", train)


class Departure(Data, frozen=True):
    start: str = field(name="from")
    end: str = field(name="to")


class Checklist(Data, frozen=True):
    id: str
    title: str
    steps: tuple[Step, ...]
    source: str = ""
    desk: str = ""
    """Only at this desk."""
    per_train: bool = False
    before_departure: bool = False
    """Its train may not leave until it is done, or has reached a step that waits."""
    departures: tuple[Departure, ...] = ()
    """No train leaves over these legs, in these directions, without it."""

    def step(self, name: str) -> Step:
        return next(step for step in self.steps if step.id == name)

    def after(self, step: Step, yes: bool = True) -> str:
        ids = [each.id for each in self.steps] + [END]
        return (step.next if yes else step.no) or ids[ids.index(step.id) + 1]


class KeysOut(Data, frozen=True):
    """What it means for trains while certain keys are out of the cabinet."""

    out: tuple[int, ...]
    """The locks that are all empty."""
    stations: tuple[str, ...]
    """The part of the line that it concerns, station by station."""
    admits: Literal["no_train", "one_vehicle"]
    text: str
    source: str = ""


class Cabinet(Data, frozen=True):
    """A key cabinet (Schlüsselwerk). Its locks are numbered row by row, from 1."""

    name: str
    rows: tuple[tuple[str, ...], ...]
    positions: dict[str, tuple[int, ...]]
    """Position -> the locks that hold a key."""
    source: str = ""
    effects: tuple[KeysOut, ...] = ()

    @property
    def locks(self) -> dict[int, str]:
        return dict(enumerate((lock for row in self.rows for lock in row), 1))
