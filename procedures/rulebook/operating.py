"""The operator's rules for everyday working: whom to call, what to keep in mind when, and what was left out."""

from typing import Literal

from procedures.rulebook.base import Data, Note

Occasion = Literal["emergency", "failure", "restored"]

Moment = Literal[
    "order", "arrive", "stable", "shunt", "block", "reopen", "defect", "failure", "restored", "emergency", "handover"
]  # fmt: skip
"""`stable`: a vehicle is left standing. `failure`, `restored`: an ESTW failure begins or ends."""


class Contact(Data, frozen=True):
    who: str
    number: str = ""
    when: tuple[Occasion, ...] = ()
    """When he has to be called. Without any, the number is only shown where he is named."""
    source: str = ""


class Reminder(Note, frozen=True):
    """Shown with the answer to an entry."""

    when: Moment = "order"
    at: str = ""
    """The station or leg; anywhere, if left out."""
    toward: str = ""
    """order: only for a run that comes to this station after it."""
    crossing: str = ""
    """defect: only for the crossing at this km."""


class Special(Note, frozen=True):
    """While a passenger special runs between these stations, no other train does."""

    stations: tuple[str, ...] = ()


class Terms(Data, frozen=True):
    """The operator's own words."""

    maintainer: str = "Sm"
    area: str = "EAM"
    interlocking: str = "ESTW"
    emergency: str = "Betriebsgefahr"
    """What a Nothaltauftrag opens with."""


class LeftOut(Data, frozen=True):
    """A section of the operator's text that this rulebook does not carry."""

    section: str
    reason: str
