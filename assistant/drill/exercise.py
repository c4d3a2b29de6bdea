"""What a drill is about. All of it follows from a rulebook and a seed."""

import tomllib
from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta
from functools import cache
from pathlib import Path
from random import Random
from typing import Literal, get_args

import msgspec

from procedures.model import entries as e
from procedures.model.state import Fault
from procedures.reading.text import Unclear
from procedures.rulebook.load import load
from procedures.rulebook.model import Rulebook
from procedures.traffic.register import crossing_fault

Slip = Literal[
    "left-out", "wrong-way", "lock-off", "read-back-train", "read-back-km",
    "second-train", "handover", "takeover", "wrong-train", "forbidden",
]  # fmt: skip
"""The kinds of mistake that callers make."""

TRAINEE = "Fdl A"
"""Who sits at the desk when a drill plays itself."""


class Offer(msgspec.Struct, frozen=True, forbid_unknown_fields=True):
    title: str
    about: str
    line: str
    trouble: Literal["failure", "unstaffed", "any"]
    runs: int
    failed: tuple[str, ...] = ()
    mistakes: tuple[Slip, ...] = get_args(Slip)
    guided: bool = False


class Exercise(msgspec.Struct, frozen=True):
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

    def dice(self, purpose: str) -> Random:
        """Dice of their own for each purpose, so that nothing the trainee does changes a later throw."""
        return Random(f"{self.seed} {purpose}")


@cache
def offers() -> dict[str, Offer]:
    text = Path(__file__).with_name("exercises.toml").read_text(encoding="utf-8")
    return msgspec.convert(tomllib.loads(text), dict[str, Offer])


def fitting_line(kind: str, own: str, folders: Sequence[Path]) -> str:
    """The PC's own line, if it has what this drill needs."""
    offer = offers()[kind]
    if not own or offer.failed:
        return offer.line
    book = load(own, folders)
    return own if {"failure": book.failure, "unstaffed": book.unstaffed, "any": True}[offer.trouble] else offer.line


def devise(kind: str, book: Rulebook, seed: int, day: date) -> Exercise:
    offer, dice = offers()[kind], Random(f"{seed} {kind}")
    start = datetime.combine(day, time(4), book.tz).astimezone(UTC) + timedelta(minutes=dice.randrange(120))
    trouble = _trouble(offer, book, dice)
    if trouble == "failure":
        opening, alert, cue = _failure(offer, book, dice)
    elif trouble == "unstaffed":
        opening, alert, cue = _unstaffed(offer, book, dice)
    else:
        fault = fault_of(book, seed)
        assert fault
        opening = e.Open(book.line, book.desks[0].code, TRAINEE)
        alert, cue = f"{fault} ist gestört.", "BÜ" if fault.kind == "crossing" else "Signal"
    mistakes = offer.mistakes
    if offer.trouble == "any":
        # Who knows that every mistake comes once could count them off. A ban may be all there is to practise.
        mistakes = tuple(each for each in mistakes if dice.random() < 0.75 or each == "forbidden")
    alert = f"Strecke {book.line}, Sie sitzen in {book.names[opening.desk]}. {alert}"
    return Exercise(kind, offer.title, seed, start, opening, alert, cue, offer.runs, mistakes, offer.guided)


def _trouble(offer: Offer, book: Rulebook, dice: Random) -> str:
    weights = {"failure": 3 * bool(book.failure), "unstaffed": 3 * bool(book.unstaffed), "fault": bool(_faults(book))}
    if offer.trouble == "any" and any(weights.values()):
        return dice.choices(list(weights), list(weights.values()))[0]
    if weights.get(offer.trouble):
        return offer.trouble
    lacking = {
        "failure": "keine Regeln für einen ESTW-Ausfall",
        "unstaffed": "keine Regeln für eine unbesetzte Stelle",
        "any": "weder Ausfallregeln noch Signale oder BÜ",
    }[offer.trouble]
    raise Unclear(f"Strecke {book.line} hat {lacking}. Eine andere Strecke oder Übung wählen.")


def _failure(offer: Offer, book: Rulebook, dice: Random) -> tuple[e.Open, str, str]:
    desk, codes = book.desks[0].code, list(book.areas)
    failed = tuple(map(book.area, offer.failed))
    if offer.trouble == "any":
        first = dice.randrange(len(codes))
        failed = tuple(codes[first : first + dice.randint(1, 2)])
    if not failed:
        return e.Open(book.line, desk, TRAINEE, console=True), "Der ESTW-Bedienplatz ist ausgefallen.", "ESTW"
    names = " und ".join(book.names[code] for code in failed)
    return e.Open(book.line, desk, TRAINEE, failed), f"Das ESTW ist in {names} ausgefallen.", "ESTW"


def _unstaffed(offer: Offer, book: Rulebook, dice: Random) -> tuple[e.Open, str, str]:
    # Where runs are agreed with another desk, there is most to practise.
    agreeing = [case for case in book.unstaffed if any(run.agree_with for run in case.runs)]
    case = dice.choice(agreeing if agreeing and offer.trouble != "any" else book.unstaffed)
    alert = f"Die Dienstruhe ist zu Ende, aber in {book.names[case.station]} meldet sich niemand."
    return e.Open(book.line, case.desk, TRAINEE, unstaffed=(case.station,)), alert, "Nachbar"


def _faults(book: Rulebook) -> list[Fault]:
    """Of the line itself: the crossings that have something that can fail, and the signals that have a name."""
    branches = {station.code for station in book.stations if station.branch}
    own = set(book.desks[0].stations or book.names) - branches
    legs = [leg for leg in book.legs if leg.ends <= own]
    return [
        *(crossing_fault(book, leg, each) for leg in legs for each in leg.crossings if each.signal_monitored),
        *(Fault("signal", each.name, each.station) for leg in legs for each in leg.signals if each.name),
    ]


def fault_of(book: Rulebook, seed: int) -> Fault | None:
    """What is out of order in a drill that has neither a failure nor a missing neighbour."""
    faults = _faults(book)
    return Random(f"{seed} fault").choice(faults) if faults else None
