"""What the Fdl is told above the prompt."""

from enum import StrEnum
from typing import NamedTuple

from procedures.model.record import Verdict


class Mark(StrEnum):
    NONE = ""
    DONE = "✓ "
    NOTICE = "▸ "
    ALARM = "! "
    REFUSED = "✗ "
    """Or not understood."""
    DEVIATION = "≠ "

    @classmethod
    def of(cls, verdict: Verdict) -> "Mark":
        if verdict.befehl and verdict.befehl.deviation:
            return cls.DEVIATION
        return {"accepted": cls.DONE, "alarm": cls.ALARM, "refused": cls.REFUSED}[verdict.result]


class Message(NamedTuple):
    mark: Mark = Mark.NONE
    text: str = ""

    @property
    def is_trouble(self) -> bool:
        return self.mark in (Mark.ALARM, Mark.REFUSED)
