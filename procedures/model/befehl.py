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


_BY_SENSE = {
    "enter": "Sie dürfen in den Bf {at} einfahren.",
    "leave": "Sie dürfen aus dem Bf {at} ausfahren.",
    "wrong_line": "Sie fahren auf dem Gegengleis: {at}.",
    "shunt": "Sie dürfen über die Rangiergrenze hinaus rangieren: {at}.",
}
"""Goes into the free text of an edition that has no field for it."""


def sheets(befehl: Befehl, book: Rulebook) -> list[list[Clause]]:
    """Items share a sheet only if the driver meets them in printed order."""
    result: list[list[Clause]] = []
    for meaning, group in groupby(befehl.items, lambda item: item.meaning):
        items = list(group)
        for each in [items] if meaning in ("signal", "crossing", "text") else [[item] for item in items]:
            clause = _clause(befehl, book, meaning, each)
            if not result or _rank(clause.number) <= _rank(result[-1][-1].number):
                result.append([])
            result[-1].append(clause)
    return result


def _rank(number: str) -> list[tuple[int, str]]:
    return [(len(part), part) for part in number.split(".")]


def _clause(befehl: Befehl, book: Rulebook, meaning: Meaning, items: list[Item]) -> Clause:
    first = items[0]
    if meaning not in book.form.fields:
        return Clause(book.form.fields["text"].number, meaning, "", (worded(first, book),), "")
    printed = book.form.fields[meaning]
    start, end = book.names[befehl.start], (meaning == "sight" and first.value) or book.names[befehl.end]
    if first.span:
        start, end = (f"km {figure}" for figure in first.span)
    elif leg := book.legs_by_name.get(first.at):
        start, end = book.names[leg.start], book.names[leg.end]
    values = {"start": start, "reason": first.detail or first.reason or "___", "speed": first.value, "end": end}
    wording = printed.wording
    for name, value in values.items():
        wording = wording.replace(f"{{{name}}}", value)
    number = befehl.signal_number if meaning == "signal" and befehl.signal_number else printed.number
    rider = f"{printed.rider_number} {printed.rider}".strip() if number == printed.number else printed.rider
    lines = () if meaning in ("speed", "sight") else tuple(worded(item, book) for item in items)
    return Clause(number, meaning, wording, lines, rider)


def worded(item: Item, book: Rulebook) -> str:
    """An item in a few words, for a message. Station names are written out."""
    place = book.names.get(item.at, item.at)
    if item.meaning == "crossing":
        return f"km {item.value}"
    if item.meaning in _BY_SENSE:
        return _BY_SENSE[item.meaning].format(at=place)
    if item.meaning in ("speed", "sight"):
        span = f"km {item.span[0]} bis {item.span[1]}" if item.span else ""
        return " ".join(filter(None, (f"{item.value} km/h" if item.meaning == "speed" else "auf Sicht", place, span)))
    if item.meaning != "signal":
        return item.value
    track = f" (aus Gleis {item.track})" if item.track else ""
    return f"{item.detail or 'Signal'} {item.value or BLANK} {place}".strip() + track
