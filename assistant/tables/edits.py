"""What a table changes in a rulebook. It adds and corrects; it never removes."""

from dataclasses import dataclass, field
from itertools import pairwise
from typing import Any, NamedTuple

from msgspec import Struct

from assistant.tables.kinds import CROSSINGS, STATIONS, Values
from assistant.tables.reading import Remark, Row, Table
from procedures.reading import km
from procedures.reading.conversion import Where
from procedures.reading.text import Unclear, listed
from procedures.rulebook.model import Rulebook
from procedures.rulebook.track import Leg

MOST_WRITTEN = 2000


class Edit(NamedTuple):
    where: Where
    """Of a list."""
    item: int | None
    """The index of the one to change; None to add one."""
    values: dict[str, Any]
    """A field that is None is taken out."""


@dataclass
class Edits:
    edits: list[Edit] = field(default_factory=list)
    problems: list[Remark] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)


class _Target(NamedTuple):
    """Where a row belongs, and what the rulebook has there: name -> index in the list, and item."""

    where: Where
    name: str
    values: Values
    present: dict[str, tuple[int, Struct]]


def edits_for(book: Rulebook, table: Table, only: Leg | None = None) -> Edits:
    """With `only`, the crossings that do not lie on that leg are left out."""
    lines = list(dict.fromkeys(line for row in table.rows if (line := row.values.get("line"))))
    if len(lines) > 1 and table.kind is CROSSINGS:
        heading = table.header.headings[table.columns["line"]]
        raise Unclear(f"Die Tabelle hat mehrere Strecken ({listed(lines[:8])}). Mit --where {heading}=… eine wählen.")
    rows = [row for row in table.rows if not only or _lies_on(book, row, only)]
    if len(rows) > MOST_WRITTEN:
        raise Unclear("Ein Regelwerk nimmt höchstens 2000 Zeilen auf einmal auf. Mit --where die Strecke wählen.")
    result = Edits()
    if only and len(rows) < len(table.rows):
        result.notes.append(f"Nicht auf {only.name}, daher ausgelassen: {len(table.rows) - len(rows)} BÜ.")
    seen: dict[tuple[Where, str], tuple[int, Values]] = {}
    present: dict[tuple[Where, str], None] = {}
    for row in rows:
        try:
            target = _target(book, table, row, only)
            number, values = seen.setdefault((target.where, target.name), (row.number, target.values))
            if values != target.values:
                raise Unclear(f"{target.name} steht mit anderen Angaben schon in Zeile {number}. Eine berichtigen.")
        except Unclear as problem:
            result.problems.append(Remark(row.number, str(problem)))
            continue
        present |= dict.fromkeys((target.where, name) for name in target.present)
        if number == row.number:
            _edit(result, target)
    if kept := [name for where, name in present if (where, name) not in seen]:
        result.notes.append(f"Steht im Regelwerk, aber nicht in der Tabelle, und bleibt: {listed(kept)}.")
    if table.kind is STATIONS and not book.legs:
        _lay_legs(result, [values for _, values in seen.values()])
    return result


def _edit(result: Edits, target: _Target) -> None:
    index, item = target.present.get(target.name, (None, None))
    unset = (None, "", "lock")
    values = {
        name: value
        for name, value in target.values.items()
        if (now := getattr(item, name, None)) != value and not (value is None and now in unset)
    }
    if values:
        result.edits.append(Edit(target.where, index, values))


def _target(book: Rulebook, table: Table, row: Row, only: Leg | None) -> _Target:
    values = {name: value for name, value in row.values.items() if name not in ("line", "leg", "area")}
    if table.kind is STATIONS:
        return _station(book, values)
    if table.kind is CROSSINGS:
        leg = only or _leg_of(book, row)
        present = {f"BÜ km {_to_the_metre(each.km)}": (i, each) for i, each in enumerate(leg.crossings)}
        return _Target(("legs", book.legs.index(leg), "crossings"), f"BÜ km {values['km']}", values, dict(present))
    if table.columns.keys() & {"key", "lock"}:
        values.setdefault("lock", None)
    else:
        del values["key"]
    return _point(book, row, values)


def _station(book: Rulebook, values: Values) -> _Target:
    code = str(values["code"])
    if not code.isalnum():
        raise Unclear(f"Kürzel „{code}“: Im Regelwerk sind nur Buchstaben und Ziffern möglich. Es ändern.")
    code = next((each.code for each in book.stations if each.code.casefold() == code.casefold()), code)
    present = {each.code: (i, each) for i, each in enumerate(book.stations)}
    return _Target(("stations",), code, values | {"code": code}, dict(present))


def _point(book: Rulebook, row: Row, values: Values) -> _Target:
    if not book.failure:
        raise Unclear("Das Regelwerk hat keinen Teil [failure]. Ihn anlegen; „behelf new“ zeigt die Form.")
    if typed := row.values.get("area"):
        code = book.station(typed)
    elif known := book.points.get(str(values["point"])):
        code = known.area
    else:
        raise Unclear(f"Zu welchem Bereich gehört Weiche {values['point']}? Eine Spalte „Bereich“ ergänzen.")
    points = book.failure.areas[code].points if code in book.failure.areas else ()
    present = {f"Weiche {code} {each.point}": (i, each) for i, each in enumerate(points)}
    return _Target(("failure", "areas", code, "points"), f"Weiche {code} {values['point']}", values, dict(present))


def _to_the_metre(figure: str) -> str:
    whole, decimals = km.written(figure).split(",")
    return f"{whole},{decimals:0<3}"


def _lies_on(book: Rulebook, row: Row, leg: Leg) -> bool:
    named = row.values.get("leg")
    within = bool(leg.km) and 0 <= leg.metres_to(str(row.values["km"])) <= leg.length
    return within and (not named or book.leg(named) == leg)


def _leg_of(book: Rulebook, row: Row) -> Leg:
    """A km alone names no place where the count starts anew."""
    legs = [leg for leg in book.legs if _lies_on(book, row, leg)]
    if len(legs) == 1:
        return legs[0]
    if legs:
        names = " und auf ".join(leg.name for leg in legs)
        raise Unclear(f"km {row.values['km']} gibt es auf {names}. In einer Spalte „Streckengleis“ eines nennen.")
    raise Unclear(
        f"km {row.values['km']} liegt auf {row.values.get('leg') or 'keinem Streckengleis des Regelwerks'}"
        f"{' nicht' if row.values.get('leg') else ''}. Den km prüfen, oder mit --leg ein Gleis wählen."
    )


def _lay_legs(result: Edits, stations: list[Values]) -> None:
    """Only where the km show that the table is in the line's order."""
    places = [km.metres(figure) for each in stations if (figure := each.get("km"))]
    if len(places) < len(stations) or sorted(set(places)) not in (places, places[::-1]):
        result.notes.append("Die Tabelle ist nicht nach km geordnet. Die Streckengleise ([[legs]]) von Hand eintragen.")
        return
    for one, other in pairwise(stations):
        values = {"from": one["code"], "to": other["code"], "km": [one["km"], other["km"]], "source": ""}
        result.edits.append(Edit(("legs",), None, values))
