"""What a Befehl writes into the blanks of its form. Station names are written out."""

from itertools import pairwise
from typing import NamedTuple

from procedures.model.befehl import BLANK, Befehl, Item
from procedures.reading.text import folded
from procedures.rulebook.model import Rulebook

OCCUPIED = "Gleis besetzt"


class Filling(NamedTuple):
    values: dict[str, str]
    cases: frozenset[str] = frozenset()
    """Which of the wording's alternatives apply."""


def of_head(befehl: Befehl, book: Rulebook, sheet: int, sheets: int) -> Filling:
    track = dict(befehl.tracks).get(befehl.start, "")
    location = f"{track}, {book.names[befehl.start]}" if track else book.names[befehl.start]
    if is_out := befehl.start in book.legs_by_name:
        location = "von {} nach {}".format(*(book.names[code] for code in _ends(befehl, book, befehl.start)))
    values = {
        "sheet": str(sheet),
        "sheets": str(sheets),
        "kind": befehl.kind if befehl.train else "Zug / Sperrfahrt",
        "train": befehl.train,
        "unit": befehl.unit,
        "start": book.names[befehl.start],
        "end": book.names[befehl.end],
        "spot": befehl.standing and f"km {befehl.standing}",
        "location": location,
    }
    kind = "shunting" if befehl.shunting else "sperrfahrt" if befehl.sperrfahrt else "train"
    return Filling(values, frozenset((kind, "track") if track or is_out else (kind,)))


def of_item(befehl: Befehl, book: Rulebook, item: Item) -> Filling:
    names = book.names
    ends = [names[code] for code in _stretch(befehl, book, item)]
    first, last = (f"km {figure}" for figure in item.span) if item.span else ("", "")
    if item.meaning == "sight":
        last = last or item.value
    start, end = ends if item.at in book.legs_by_name else (names[befehl.start], names[befehl.end])
    values = {
        "train": befehl.train,
        "start": first or start,
        "end": last or end,
        "place": "" if item.meaning == "crossing" else names.get(item.at, ""),
        "from": ends[0],
        "to": ends[1] if ends[1] != ends[0] else "",
        "first": first,
        "last": last,
        "reason": _reason(befehl, book, item),
        "kind": item.detail or "Signal",
        "signal": (item.value or BLANK) + (f" (aus Gleis {item.track})" if item.track else ""),
    }
    kind = next((station.kind for station in book.stations if station.code == item.at), "station")
    values |= dict.fromkeys(("km", "speed", "text"), item.value) | dict(item.blanks)
    return Filling(values, frozenset(["junction" if kind == "junction" else "station"]))


def _reason(befehl: Befehl, book: Rulebook, item: Item) -> str:
    """By its number on the form that applies there; in words where that form has none."""
    form = book.form_at(item.at or befehl.start)
    if item.meaning not in ("speed", "sight"):
        return ""
    if item.meaning == "sight" and item.value and befehl.deviation and form.format > 1:
        return form.occupied or OCCUPIED
    numbers = (number for number, text in form.reasons.items() if folded(text) == folded(item.reason))
    return item.detail or next(numbers, item.reason) or ("___" if form.format == 1 else "")


def _stretch(befehl: Befehl, book: Rulebook, item: Item) -> tuple[str, str]:
    """The two places between which the item applies."""
    way = befehl.way or (befehl.start, befehl.end)
    if item.at not in book.legs_by_name:
        return (item.at, item.at) if item.at in book.names and item.meaning != "shunt" else (way[0], way[-1])
    start, end = _ends(befehl, book, item.at)
    if item.meaning == "crossing" and start in way and end in way:
        # The form asks for Zugmeldestellen, which a halt or a siding is not.
        dividing = {station.code for station in book.stations if station.divides_the_line}
        start = next((code for code in way[way.index(start) :: -1] if code in dividing), way[0])
        end = next((code for code in way[way.index(end) :] if code in dividing), way[-1])
    return start, end


def _ends(befehl: Befehl, book: Rulebook, name: str) -> tuple[str, str]:
    """Of a leg, in running order."""
    leg = book.legs_by_name[name]
    return (leg.end, leg.start) if (leg.end, leg.start) in pairwise(befehl.way) else (leg.start, leg.end)
