"""Entries that ask for a Befehl, transmit it or revoke it."""

from msgspec import field

from procedures.model.entries.base import Part, Permission
from procedures.reading.text import folded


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
    track: str = ""
    """Where the run ends."""
    via: tuple[str, ...] = ()
    """Stations that tell its way from another."""
    sight: bool = False
    special: bool = False
    """A passenger special, where the rulebook keeps other trains away from one."""

    @property
    def key(self) -> str:
        """The same for each request of this run."""
        return folded(f"{self.train}|{self.unit}|{self.start}|{self.end}|{'|'.join(self.via)}")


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


BefehlEntry = Order | Transmit | Revoke
