"""The desks of a line, and what each does while a neighbour is not staffed."""

from msgspec import field

from procedures.rulebook.base import Data, Note


class DeskRule(Data, frozen=True):
    code: str
    role: str = "Fdl"
    stations: tuple[str, ...] = ()
    """Between these it regulates trains in ordinary working."""
    source: str = ""


class RunRule(Data, frozen=True):
    """A run that the operator's text allows, and on what terms."""

    start: str = field(name="from")
    end: str = field(name="to")
    agree_with: str = ""
    signals: tuple[str, ...] = ()
    """Of the empty station."""
    signals_on: str = ""
    """The number of the Befehl that the text gives for the signals."""
    crossings: tuple[str, ...] = ()
    reminders: tuple[Note, ...] = ()


class Ban(Data, frozen=True):
    """No run may include this leg in this direction."""

    start: str = field(name="from")
    end: str = field(name="to")
    text: str
    source: str = ""


class Unstaffed(Data, frozen=True):
    desk: str
    station: str
    source: str = ""
    runs: tuple[RunRule, ...] = ()
    forbidden: tuple[Ban, ...] = ()
    notes: tuple[Note, ...] = ()
    takeover: str = ""
    """The source of the rule that agreed runs finish before the late Fdl takes over."""
