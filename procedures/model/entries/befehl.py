"""Entries that ask for a Befehl, transmit it or revoke it."""

from typing import Literal

from msgspec import field

from procedures.model.entries.base import Entry, Part, Permission
from procedures.reading.text import folded


class Despite(Part, frozen=True):
    by: str
    reason: str
    stop: str = ""


class Added(Part, frozen=True):
    """A Befehl of the form that the Fdl adds."""

    befehl: str
    """Its number on the form, or the name of its field."""
    at: str = ""
    values: tuple[str, ...] = ()
    """For its blanks, in their order."""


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
    track: str = ""
    """Where the run ends."""
    via: tuple[str, ...] = ()
    """Stations that tell its way from another."""
    sight: bool = False
    special: bool = False
    """A passenger special, where the rulebook keeps other trains away from one."""
    add: tuple[Added, ...] = ()

    @property
    def key(self) -> str:
        """The same for each request of this run."""
        return folded(f"{self.train}|{self.unit}|{self.start}|{self.end}|{'|'.join(self.via)}")


class Instruct(Permission, frozen=True):
    """Asks for a Befehl that only restricts a train which runs on signals."""

    train: str
    start: str = field(name="from")
    end: str = field(name="to")
    speed: int | None = None
    speed_reason: str = ""
    sight: bool = False
    text: str = ""
    via: tuple[str, ...] = ()


class Heard(Part, frozen=True):
    """What the driver has said and repeated. Signals, speeds, place and track are compared only if they are given."""

    train: str
    crossings: tuple[str, ...] = ()
    signals: tuple[str, ...] | None = None
    speeds: tuple[int, ...] | None = None
    place: str = ""
    track: str = ""


class Transmit(Permission, frozen=True):
    train: str
    driver: str
    heard: Heard | None = None
    in_person: bool = False
    order: int | None = None
    """The number of the Befehl that was dictated, in case another has taken its place meanwhile."""
    code: str = ""
    """The Übermittlungscode. The desk fills it in if none is given."""
    carrier: str = ""
    """Who has brought the sheet to a train that does not stand at the desk."""
    phone: bool = False
    """The driver has acknowledged it on his phone."""
    name_signals: tuple[str, ...] = ()


class Revoke(Permission, frozen=True):
    train: str
    driver: str = ""
    order: int | None = None


class Handout(Permission, frozen=True):
    """The sheet is printed and goes to the driver, to be signed."""

    train: str
    carrier: str = ""


class Offer(Permission, frozen=True):
    """The driver may fetch the Befehl on his phone."""

    train: str
    digest: str
    """Of the access code."""


class Receive(Entry, frozen=True):
    """What has happened on the driver's page."""

    order: int
    step: Literal["guessed", "opened", "stated", "acknowledged"]
    nonce: str
    """The same for a form that is sent twice. Of `opened`: the digest of the address that the phone was given."""
    train: str = ""
    place: str = ""
    by: str = "Tf"


BefehlEntry = Order | Instruct | Transmit | Revoke | Handout | Offer | Receive
