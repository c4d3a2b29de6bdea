"""The drills on offer, and what one of them is about."""

import tomllib
from datetime import datetime
from functools import cache
from pathlib import Path
from random import Random
from typing import Literal, get_args

import msgspec

from procedures.model import entries as e
from procedures.model.state import Fault

Slip = Literal[
    "left-out", "wrong-way", "lock-off", "read-back-train", "read-back-km",
    "second-train", "handover", "takeover", "wrong-train", "forbidden", "wrong-keys", "barred",
]  # fmt: skip
"""The kinds of mistake that callers make."""

Trouble = Literal["partial", "total", "unstaffed", "fault", "accident", "zugleiter", "keys"]

Way = tuple[str, str]
"""From one station to another."""


class Offer(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    title: str
    about: str
    line: str
    troubles: tuple[Trouble, ...]
    runs: int
    by_chance: bool = False
    failed: tuple[str, ...] = ()
    """What fails on the offer's own line. On another, that is worked out."""
    mistakes: tuple[Slip, ...] = get_args(Slip)
    guided: bool = False


class Plot(msgspec.Struct, frozen=True):
    """What is settled beforehand. The callers make up the rest as the drill goes."""

    fault: Fault | None = None
    """Reported as soon as the incident is open."""
    ways: tuple[Way, ...] = ()
    """The runs that are asked for, in this order."""
    accident: str = ""
    """The km of the crossing on the first way where it happens."""
    checklists: tuple[str, ...] = ()
    """The one that changes the key cabinet, and the one that changes it back."""


class Exercise(msgspec.Struct, frozen=True):
    """All of it follows from a rulebook and a seed."""

    kind: str
    title: str
    seed: int
    start: datetime
    """On the simulated clock."""
    opening: e.Open
    alert: str
    """The words that the drill begins with."""
    cue: str
    """The word that picks this kind of trouble when the incident is opened."""
    runs: int = msgspec.field(name="trips")
    mistakes: tuple[Slip, ...]
    guided: bool
    role: str = "Fdl"
    plot: Plot = Plot()

    def dice(self, purpose: str) -> Random:
        """Dice of their own for each purpose, so that nothing the trainee does changes a later throw."""
        return Random(f"{self.seed} {purpose}")


@cache
def offers() -> dict[str, Offer]:
    text = Path(__file__).with_name("exercises.toml").read_text(encoding="utf-8")
    return msgspec.convert(tomllib.loads(text), dict[str, Offer])
