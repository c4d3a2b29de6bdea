"""Entries on the incident and the desk."""

from typing import Literal

from procedures.model.entries.base import Entry, Permission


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


class Notify(Entry, frozen=True):
    """Someone has been told. With a crossing and a train: its attendant has confirmed that train."""

    who: str
    text: str = ""
    train: str = ""
    crossing: str = ""
    at: str = ""
    """The crossing's leg, where its km occurs twice."""


IncidentEntry = Open | Close | Relieve | Acknowledge | Resume | Void | Note | Finding | Notify

AFTER_CLOSE = (Note, Finding)
"""What can still be added to a closed incident."""
