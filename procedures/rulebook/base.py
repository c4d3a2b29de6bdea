"""What all parts of a rulebook share."""

from typing import Literal

from msgspec import Struct

DERIVED = "abgeleitet"
"""Begins the source of a rule that the operator's text does not spell out."""

AS_IN_RIL_408 = f"{DERIVED} aus DB Ril 408; die FV-NE kann abweichen"
"""The source of a rule for trouble, unless the rulebook names its own."""

NO_LINE = "?"
"""Line and desk of an incident that had to be opened before anyone could name them."""

LOADING = "Regelwerk"
"""The source of a note that loading adds: something that the Fdl expects to apply does not."""

Rule = Literal[
    "attendant", "checklist", "close", "closed", "closure-consent", "completion", "consent", "coupled", "crank",
    "defect", "deviation", "emergency", "fahrweg", "halted", "handover", "incident-open", "incomplete", "invitation",
    "late", "leg-held", "lock", "no-befehl", "no-run", "not-covered", "other-way", "outdated", "partial", "place",
    "restore", "restriction", "resumed", "run-open", "shunting", "siding", "speed", "sperrfahrt", "spread",
    "standstill", "stop", "stretch-held", "takeover", "too-early", "too-soon", "total", "track-held", "under-way",
    "units", "void",
]  # fmt: skip
"""Those whose section a rulebook can name under `sources`. Any other rule has its section in its own table."""

Position = Literal["links", "rechts", "aufliegend", "abgelegt", "Grundstellung"]
"""Of a point, or of a derailer."""


class Data(Struct, frozen=True, forbid_unknown_fields=True, omit_defaults=True, dict=True):
    pass


class Note(Data, frozen=True):
    """Something to keep in mind, with the section that says so."""

    text: str
    source: str = ""

    def __str__(self) -> str:
        return f"{self.text} ({self.source or DERIVED})"
