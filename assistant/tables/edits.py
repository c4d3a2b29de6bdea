"""What a single table changes in a rulebook. It adds and corrects; it never removes."""

from dataclasses import dataclass, field
from typing import Any, NamedTuple

from assistant.tables.annex import POINTS
from assistant.tables.cells import shown
from assistant.tables.crossings import to_the_metre
from assistant.tables.kind import Kind, Values
from assistant.tables.placing import as_data, at, bare_legs, item_of, laid_legs, leg_of, place_of
from assistant.tables.reading import Remark, Row, Table
from assistant.tables.track import CROSSINGS, LEGS, STATIONS
from procedures.reading.conversion import Where
from procedures.reading.text import Unclear, folded, listed
from procedures.rulebook.model import Rulebook
from procedures.rulebook.track import Leg

MOST_WRITTEN = 2000

_DEFAULTS = {"use": "both", "when": "order"}
"""Of the fields that tell two rows apart."""


class Edit(NamedTuple):
    where: Where
    """Of a list or mapping."""
    item: int | str | None
    """The index or key of the one to change; None to add one to a list."""
    values: Any
    """A field that is None is taken out."""


@dataclass
class Edits:
    edits: list[Edit] = field(default_factory=list)
    problems: list[Remark] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    rows: dict[Where, int] = field(default_factory=dict)
    """Where each row will stand in the rulebook -> its number in the table."""


def edits_for(book: Rulebook, table: Table, only: Leg | None = None) -> Edits:
    """With `only`, the crossings that do not lie on that leg are left out."""
    data, kind, result = as_data(book), table.kind, Edits()
    if kind.path[0] == "failure" and not book.failure:
        raise Unclear("Das Regelwerk hat keinen Teil [failure]. Ihn anlegen; „behelf new“ zeigt die Form.")
    rows = _chosen(data, table, only, result)
    seen: dict[Where, dict[str, Row]] = {}
    for row in rows:
        try:
            values = _as_stored(data, table, row.values)
            where = place_of(data, kind, values)
            _check_km(data, kind, where, values)
            earlier = seen.setdefault(where, {}).setdefault(_identity(table, values), Row(row.number, values))
            if item_of(kind, earlier.values) != item_of(kind, values):
                name = kind.called(values)
                raise Unclear(f"{name} steht mit anderen Angaben schon in Zeile {earlier.number}. Eine berichtigen.")
        except Unclear as problem:
            result.problems.append(Remark(row.number, str(problem)))
    kept = [name for where, named in seen.items() for name in _edit(result, table, where, at(data, where), named)]
    if kept:
        result.notes.append(f"Steht im Regelwerk, aber nicht in der Tabelle, und bleibt: {listed(kept)}.")
    if kind is STATIONS and seen and not book.legs:
        legs = laid_legs([row.values for row in seen[kind.path].values()])
        result.edits += (Edit(("legs",), None, leg) for leg in legs or ())
        if legs is None:
            result.notes.append(
                "Die Tabelle ist nicht nach km geordnet. Die Streckengleise mit „behelf import legs“ einlesen "
                "oder von Hand eintragen."
            )
    return result


def _chosen(data: Values, table: Table, only: Leg | None, result: Edits) -> list[Row]:
    lines = list(dict.fromkeys(line for row in table.rows if (line := row.values.get("line"))))
    if len(lines) > 1 and table.kind is CROSSINGS:
        heading = table.header.headings[table.columns["line"]]
        raise Unclear(f"Die Tabelle hat mehrere Strecken ({listed(lines[:8])}). Mit --where {heading}=… eine wählen.")
    rows = table.rows
    if only:
        named = (Row(row.number, {"leg": only.name} | row.values) for row in rows if only.has_km(row.values["km"]))
        rows = [row for row in named if bare_legs(data)[leg_of(data, row.values)].ends == only.ends]
        if len(rows) < len(table.rows):
            result.notes.append(f"Nicht auf {only.name}, daher ausgelassen: {len(table.rows) - len(rows)} BÜ.")
    if len(rows) > MOST_WRITTEN:
        raise Unclear("Ein Regelwerk nimmt höchstens 2000 Zeilen auf einmal auf. Mit --where die Strecke wählen.")
    return rows


def _as_stored(data: Values, table: Table, values: Values) -> Values:
    if table.kind is STATIONS:
        code = values["code"]
        if not code.isalnum():
            raise Unclear(f"Kürzel „{code}“: Im Regelwerk sind nur Buchstaben und Ziffern möglich. Es ändern.")
        return values | {"code": next((s["code"] for s in data["stations"] if folded(s["code"]) == folded(code)), code)}
    if table.kind is LEGS and any((leg.end, leg.start) == (values["from"], values["to"]) for leg in bare_legs(data)):
        raise Unclear(f"Im Regelwerk heißt das Gleis {values['to']}-{values['from']}. Es in dieser Richtung angeben.")
    if table.kind is POINTS and table.columns.keys() & {"key", "lock"}:
        return {**values, "lock": values.get("lock")}
    return {name: value for name, value in values.items() if (table.kind, name) != (POINTS, "key")}


def _check_km(data: Values, kind: Kind, where: Where, values: Values) -> None:
    if kind is CROSSINGS and not (leg := bare_legs(data)[int(where[1])]).has_km(values["km"]):
        raise Unclear(f"km {values['km']} liegt auf {leg.name} nicht. Den km prüfen, oder mit --leg ein Gleis wählen.")


def _identity(table: Table, values: Values) -> str:
    """Of the fields that the table has: without a column of tracks, a signal is known by its name."""
    if table.kind is CROSSINGS:
        return to_the_metre(values["km"])
    given = {name.partition(".")[0] for name in table.columns}
    fields = (name for name in table.kind.identity if name in given)
    return "|".join(folded(shown(values.get(name, _DEFAULTS.get(name)))) for name in fields)


def _edit(result: Edits, table: Table, where: Where, present: Any, rows: dict[str, Row]) -> list[str]:
    """Gives the names of what the rulebook has there and the table has not."""
    kind, count = table.kind, len(present or ())
    items = (present or {}).items() if kind.key else enumerate(present or ())
    stored = {key: {kind.value: item} if kind.value else {kind.key: key} | item for key, item in items}
    keys = {_identity(table, values): key for key, values in stored.items()}
    for identity, row in rows.items():
        key, item = keys.get(identity, row.values.get(kind.key)), item_of(kind, row.values)
        if not kind.value:
            now = stored.get(key, {})
            item = {name: value for name, value in item.items() if now.get(name) != value}
        if key not in stored or (item and not kind.value):
            result.edits.append(Edit(where, key, item))
        result.rows[(*where, count if key is None else key)] = row.number
        count += key is None
    owner = {name: value for name, value in next(iter(rows.values())).values.items() if name in kind.owner}
    return [kind.called(owner | stored[key]) for identity, key in keys.items() if identity not in rows]
