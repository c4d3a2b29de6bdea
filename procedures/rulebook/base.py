"""What all parts of a rulebook share."""

from typing import Literal

from msgspec import Struct

DERIVED = "abgeleitet"
"""Begins the source of a rule that the operator's text does not spell out."""

Position = Literal["links", "rechts"]


class Data(Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True, dict=True):
    pass


class Note(Data, frozen=True):
    """Something to keep in mind, with the section that says so."""

    text: str
    source: str = ""

    def __str__(self) -> str:
        return f"{self.text} ({self.source or DERIVED})"
