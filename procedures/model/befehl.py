"""A Befehl as it is stored, and how it falls onto numbered sheets."""

from itertools import groupby
from typing import NamedTuple

from msgspec import Struct

from procedures.rulebook.model import Rulebook
from procedures.rulebook.paper import Meaning

BLANK = "________"


class Item(Struct, frozen=True, omit_defaults=True):
    meaning: Meaning
    value: str = ""
    """A signal's name (empty: to be filled in by hand), a km, a speed, the end of running on sight, or text."""
    at: str = ""
    """A signal's station, or a crossing's leg. Of any other item, the station or leg that it concerns."""
    detail: str = ""
    """A signal's kind, or the number of the reason for a speed."""
    track: str = ""
    """Of a signal that only trains from this track meet."""
    span: tuple[str, str] | None = None
    """Of a speed or running on sight that holds on the leg `at` only: from km and to km, in running order."""
    reason: str = ""
    """Why the track is restricted there."""


class Deviation(Struct, frozen=True):
    by: str
    reason: str
    waived: tuple[str, ...]
    """The keys of the objections that were shown. It covers no other."""
    vehicles: tuple[str, ...] = ()
    """Those in the way, toward which the train runs on sight."""


class Befehl(Struct, frozen=True, omit_defaults=True):
    number: int
    train: str
    unit: str
    start: str
    end: str
    items: tuple[Item, ...] = ()
    """In running order."""
    sperrfahrt: bool = False
    issued_by: str = ""
    signal_number: str = ""
    """Where a ruling gives signals another number than the form does."""
    deviation: Deviation | None = None
    tracks: tuple[tuple[str, str], ...] = ()
    """Station and track, wherever the run's track is settled."""
    standing: str = ""
    """The km at which the train stands, if it starts out on a leg."""
    shunting: bool = False
    """For a shunting move; `train` is then the vehicle's name."""

    @property
    def crossings(self) -> list[str]:
        return [item.value for item in self.items if item.meaning == "crossing"]

    @property
    def signals(self) -> list[str]:
        return [item.value for item in self.items if item.meaning == "signal" and item.value]


class Clause(NamedTuple):
    """One numbered item of a sheet, in the form's wording."""

    number: str
    meaning: Meaning
    wording: str
    lines: tuple[str, ...]
    rider: str


def sheets(befehl: Befehl, book: Rulebook) -> list[list[Clause]]:
    """Items share a sheet only if the driver meets them in printed order."""
    result: list[list[Clause]] = []
    for meaning, items in groupby(befehl.items, lambda item: item.meaning):
        clause = _clause(befehl, book, meaning, list(items))
        if not result or _rank(clause.number) <= _rank(result[-1][-1].number):
            result.append([])
        result[-1].append(clause)
    return result


def _rank(number: str) -> list[tuple[int, str]]:
    return [(len(part), part) for part in number.split(".")]


def _clause(befehl: Befehl, book: Rulebook, meaning: Meaning, items: list[Item]) -> Clause:
    printed = book.form.fields[meaning]
    first = items[0]
    values = {
        "start": book.names[befehl.start],
        "reason": first.detail or "___",
        "speed": first.value,
        "end": first.value if meaning == "sight" else book.names[befehl.end],
    }
    wording = printed.wording
    for name, value in values.items():
        wording = wording.replace(f"{{{name}}}", value)
    number = befehl.signal_number if meaning == "signal" and befehl.signal_number else printed.number
    rider = f"{printed.rider_number} {printed.rider}".strip() if number == printed.number else printed.rider
    lines = () if meaning in ("speed", "sight") else tuple(worded(item, book) for item in items)
    return Clause(number, meaning, wording, lines, rider)


def worded(item: Item, book: Rulebook) -> str:
    """Station names are written out."""
    if item.meaning == "crossing":
        return f"km {item.value}"
    if item.meaning != "signal":
        return item.value
    track = f" (aus Gleis {item.track})" if item.track else ""
    return f"{item.detail or 'Signal'} {item.value or BLANK} {book.names.get(item.at, '')}".strip() + track
