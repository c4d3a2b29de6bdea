"""What all parts of a rulebook share."""

from typing import Literal

from msgspec import Struct

DERIVED = "abgeleitet"
"""Begins the source of a rule that the operator's text does not spell out."""

Rule = Literal[
    "checklist", "close", "closed", "completion", "consent", "crank", "defect", "deviation", "handover",
    "incident-open", "incomplete", "invitation", "late", "leg-held", "lock", "no-befehl", "no-run", "not-covered",
    "other-way", "outdated", "partial", "place", "restore", "resumed", "run-open", "speed", "sperrfahrt", "spread",
    "standstill", "stop", "stretch-held", "takeover", "too-early", "too-soon", "total", "under-way", "units", "void",
]  # fmt: skip
"""Those whose section a rulebook can name under `sources`. Any other rule has its section in its own table."""

Position = Literal["links", "rechts"]


class Data(Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True, dict=True):
    pass


class Note(Data, frozen=True):
    """Something to keep in mind, with the section that says so."""

    text: str
    source: str = ""

    def __str__(self) -> str:
        return f"{self.text} ({self.source or DERIVED})"
