"""Where a row belongs in a rulebook. The rulebook is plain data here, as its file has it."""

import json
from contextlib import suppress
from itertools import pairwise
from typing import Any

import msgspec

from assistant.tables.cells import Naming, chain
from assistant.tables.kind import OWNER, Kind, Values
from assistant.tables.track import SIGNALS
from procedures.reading import km
from procedures.reading.conversion import Where
from procedures.reading.text import Unclear, choose, folded, listed, unknown
from procedures.rulebook.model import Rulebook
from procedures.rulebook.track import Leg


def as_data(book: Rulebook) -> Values:
    data: Values = json.loads(msgspec.json.encode(book))
    return data | ({"valid_from": book.valid_from} if book.valid_from else {})


def naming(stations: list[Values]) -> Naming:
    codes = {each["code"]: each["code"] for each in stations}
    names = {folded(each.get("name", "")): each["code"] for each in stations}
    return lambda typed: codes.get(typed) or names.get(folded(typed)) or choose("Betriebsstelle", typed, codes)


def at(data: Any, where: Where) -> Any:
    """None where there is nothing."""
    for key in where:
        if isinstance(data, list) and isinstance(key, int):
            data = data[key]
        else:
            data = data.get(key) if isinstance(data, dict) else None
    return data


def place_of(data: Values, kind: Kind, values: Values) -> Where:
    """The keys of the list or mapping that the row goes into."""
    if OWNER not in kind.path:
        return kind.path
    if "leg" in kind.owner:
        owner: int | str = leg_of(data, values, by_station=kind is SIGNALS)
    elif "area" in kind.owner:
        owner = _area_of(data, values)
    else:
        owner = _named_owner(data.get(kind.path[0], []), kind, values)
    return tuple(owner if key == OWNER else key for key in kind.path)


def item_of(kind: Kind, values: Values) -> Any:
    """The row without the fields that only say where it belongs."""
    if kind.value:
        return values[kind.value]
    apart = {*kind.owner, kind.key, *(column.field for column in kind.columns if column.foreign)}
    return {name: value for name, value in values.items() if name not in apart}


def _named_owner(owners: list[Values], kind: Kind, values: Values) -> int:
    typed = [folded(values.get(name, "")) for name in kind.owner]
    names = [[each.get(key, "") for key in kind.owner.values()] for each in owners]
    exact = [i for i, name in enumerate(names) if list(map(folded, name)) == typed]
    fitting = exact or [i for i, name in enumerate(names) if [folded(name[0]), ""] == typed]
    if len(fitting) == 1 or exact:
        return fitting[0]
    what = "/".join(kind.by_field[name].heading for name in kind.owner)
    given = " ".join(values.get(name, "") for name in kind.owner).strip()
    raise unknown(what, given, (" ".join(name).strip() for name in names))


def _area_of(data: Values, values: Values) -> str:
    if typed := values.get("area"):
        return naming(data["stations"])(typed)
    areas = at(data, ("failure", "areas")) or {}
    known = [code for code in areas for each in areas[code].get("points", ()) if each["point"] == values["point"]]
    if len(known) != 1:
        raise Unclear(f"Zu welchem Bereich gehört Weiche {values['point']}? Eine Spalte „Bereich“ ergänzen.")
    return str(known[0])


def bare_legs(data: Values) -> list[Leg]:
    return [Leg(leg["from"], leg["to"], leg.get("km"), jumps=leg.get("jumps", ())) for leg in data.get("legs", ())]


def leg_of(data: Values, values: Values, by_station: bool = False) -> int:
    """By its name, or else by the row's km. A km alone names no place where the count starts anew."""
    legs = bare_legs(data)
    own = {values["station"]} if by_station else set()
    if typed := values.get("leg"):
        with suppress(ValueError):
            ends = frozenset(chain(typed, naming(data["stations"])))
            return [leg.ends for leg in legs].index(ends | own if len(ends) == 1 else ends)
        raise unknown("Streckengleis", typed, (leg.name for leg in legs))
    found = [leg for leg in legs if own <= leg.ends]
    # An exit signal stands within its station, on either side of the km where two legs meet.
    if not (by_station and (len(found) == 1 or values["kind"] == "Asig")) and "km" in values:
        found = [leg for leg in found if leg.has_km(values["km"])]
        if not found:
            raise Unclear(
                f"km {values['km']} liegt auf keinem Streckengleis des Regelwerks. "
                "Den km prüfen, oder in einer Spalte „Streckengleis“ eines nennen."
            )
        if len(found) > 1:
            names = " und auf ".join(leg.name for leg in found)
            raise Unclear(f"km {values['km']} gibt es auf {names}. In einer Spalte „Streckengleis“ eines nennen.")
    if len(found) != 1:
        choices = listed(leg.name for leg in found) or "noch keines, erst die Streckengleise eintragen"
        raise Unclear(f"Das Streckengleis fehlt. In einer Spalte „Streckengleis“ eines nennen: {choices}.")
    return legs.index(found[0])


def laid_legs(stations: list[Values]) -> list[Values] | None:
    """The legs between stations, if their km show that they stand in the line's order."""
    places = [km.metres(figure) for each in stations if (figure := each.get("km"))]
    if len(places) < len(stations) or sorted(set(places)) not in (places, places[::-1]):
        return None
    return [{"from": a["code"], "to": b["code"], "km": [a["km"], b["km"]], "source": ""} for a, b in pairwise(stations)]
