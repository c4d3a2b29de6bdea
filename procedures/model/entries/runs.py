"""Entries on the course of a run or a shunting move."""

from msgspec import field

from procedures.model.entries.base import Entry, Permission


class Agree(Permission, frozen=True):
    train: str
    start: str = field(name="from")
    end: str = field(name="to")
    by: str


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
    track: str = ""
    km: str = ""


class Terminate(Entry, frozen=True):
    train: str
    at: str
    complete: bool
    by: str
    track: str = ""
    km: str = ""


class Stopped(Entry, frozen=True):
    """The train stands, and its driver will not move it. Its run stays open."""

    train: str
    by: str
    at: str = ""
    km: str = ""


class Shunt(Permission, frozen=True):
    unit: str
    at: str
    toward: str = ""
    """The neighbouring station, if it goes past the limit onto that leg."""


class Shunted(Entry, frozen=True):
    unit: str
    track: str = ""


RunEntry = Agree | Depart | Arrive | Terminate | Stopped | Shunt | Shunted
