"""What can be reported or asked for. The field names are those of `behelf apply`."""

from typing import ClassVar, Literal

from msgspec import Struct, field

from procedures.reading.text import folded
from procedures.rulebook.base import Position


class Part(Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True):
    pass


class Entry(Part, frozen=True, tag_field="do", tag=str.lower):
    permission: ClassVar[bool] = False
    """A permission can be refused. Anything else is a report: at worst it raises an alarm."""

    @property
    def do(self) -> str:
        return type(self).__name__.lower()


class Permission(Entry, frozen=True):
    permission: ClassVar[bool] = True


# The incident and the desk


class Open(Permission, frozen=True):
    line: str
    desk: str
    fdl: str
    failed: tuple[str, ...] = ()
    console: bool = False
    unstaffed: tuple[str, ...] = ()
    subject: str = ""
    """What it is about, where it is neither a failure nor a late staffing."""
    drill: bool = False


class Close(Permission, frozen=True):
    pass


class Relieve(Entry, frozen=True):
    fdl: str


class Acknowledge(Permission, frozen=True):
    fdl: str


class Resume(Entry, frozen=True):
    """Work goes on from a copy of the journal, which may lack the last entries."""

    reason: str


class Void(Permission, frozen=True):
    entry: int
    reason: str


class Note(Entry, frozen=True):
    text: str


class Finding(Entry, frozen=True):
    topic: Literal["cause", "consequence", "measure"]
    text: str
    by: str


# An ESTW failure


class Extend(Entry, frozen=True):
    failed: tuple[str, ...] = ()
    console: bool = False
    unstaffed: tuple[str, ...] = ()


class Restore(Entry, frozen=True):
    areas: tuple[str, ...]
    by: str


class Consent(Entry, frozen=True):
    by: str


class Ruling(Entry, frozen=True):
    on: str
    value: str
    by: str


class Lock(Entry, frozen=True):
    point: str
    position: Position
    by: str
    key: str | None = None
    secured: bool = True

    @property
    def as_reported(self) -> str:
        return " ".join(filter(None, (self.position, self.key, "" if self.secured else "ungesichert")))


class Unlock(Entry, frozen=True):
    point: str
    by: str


class Completion(Entry, frozen=True):
    by: str


class Crank(Permission, frozen=True):
    point: str
    position: Position


class Cranked(Entry, frozen=True):
    point: str
    position: Position
    by: str


# Vehicles and runs


class Standing(Part, frozen=True):
    unit: str
    at: str
    track: str | None = None


class Units(Entry, frozen=True):
    units: tuple[Standing, ...]


class Withdraw(Entry, frozen=True):
    unit: str
    by: str


class Agree(Permission, frozen=True):
    train: str
    start: str = field(name="from")
    end: str = field(name="to")
    by: str


class Despite(Part, frozen=True):
    by: str
    reason: str
    stop: str = ""


class Order(Permission, frozen=True):
    train: str
    unit: str
    start: str = field(name="from")
    end: str = field(name="to")
    add_signals: tuple[str, ...] = ()
    name_signals: tuple[str, ...] = ()
    """Names for the signals that the rulebook leaves unnamed, in running order."""
    speed: int | None = None
    speed_reason: str = ""
    text: str = ""
    sperrfahrt: bool = False
    despite: Despite | None = None
    paper: bool = False

    @property
    def key(self) -> str:
        """The same for each request of this run."""
        return folded(f"{self.train}|{self.unit}|{self.start}|{self.end}")


class Heard(Part, frozen=True):
    train: str
    crossings: tuple[str, ...] = ()
    signals: tuple[str, ...] | None = None


class Transmit(Permission, frozen=True):
    train: str
    driver: str
    heard: Heard | None = None
    in_person: bool = False
    order: int | None = None
    """The number of the Befehl that was dictated, in case another has taken its place meanwhile."""


class Revoke(Permission, frozen=True):
    train: str
    driver: str = ""


class Depart(Entry, frozen=True):
    train: str
    unit: str = ""
    start: str = field(name="from", default="")
    end: str = field(name="to", default="")


class Arrive(Entry, frozen=True):
    train: str
    at: str
    complete: bool
    confirmed: bool = False


class Terminate(Entry, frozen=True):
    train: str
    at: str
    complete: bool
    by: str


class Staffed(Permission, frozen=True):
    station: str
    by: str


# Single faults and closed track


class Defect(Entry, frozen=True):
    by: str
    crossing: str = ""
    signal: str = ""
    at: str = ""
    """The crossing's leg or the signal's station; needed where the km or name occurs twice."""


class Repaired(Entry, frozen=True):
    by: str
    crossing: str = ""
    signal: str = ""
    at: str = ""


class Block(Permission, frozen=True):
    leg: str
    reason: str


class Reopen(Permission, frozen=True):
    leg: str
    by: str


# Checklists


class Begin(Permission, frozen=True):
    checklist: str
    train: str = ""


class Step(Entry, frozen=True):
    checklist: str
    step: str
    value: str = ""
    train: str = ""


class Abandon(Entry, frozen=True):
    checklist: str
    reason: str
    train: str = ""


def checklist_key(entry: Begin | Step | Abandon) -> tuple[str, str]:
    """A checklist can be open once for each train."""
    return entry.checklist, folded(entry.train)


# Reports from the maintainers' page


class Invite(Permission, frozen=True):
    name: str
    digest: str
    """Of the link's secret, which is never stored."""


class Uninvite(Permission, frozen=True):
    entry: int


class Relay(Entry, frozen=True):
    invitation: int
    nonce: str
    """The same report sent again has the same nonce."""
    report: Lock | Unlock | Completion


class Take(Entry, frozen=True):
    entry: int


AnyEntry = (
    Open | Close | Relieve | Acknowledge | Resume | Void | Note | Finding
    | Extend | Restore | Consent | Ruling | Lock | Unlock | Completion | Crank | Cranked
    | Units | Withdraw | Agree | Order | Transmit | Revoke | Depart | Arrive | Terminate | Staffed
    | Defect | Repaired | Block | Reopen
    | Begin | Step | Abandon
    | Invite | Uninvite | Relay | Take
)  # fmt: skip

AFTER_CLOSE = (Note, Finding)
"""What can still be added to a closed incident."""
