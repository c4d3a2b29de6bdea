"""From a rulebook to the rows of its workbook."""

from collections.abc import Iterator
from typing import Any

from assistant.tables.head import HEAD
from assistant.tables.kind import OWNER, Cells, Kind, Values, inside
from assistant.tables.kinds import SHEETS
from assistant.tables.placing import at

Tables = dict[str, list[Cells]]
"""By the name of the sheet. That of the head has one row."""


def tabulated(data: Values) -> Tables:
    head = {HEAD.name: [_cells(HEAD, data)]}
    return head | {kind.name: [_cells(kind, values) for values in _rows(kind, data)] for kind in SHEETS}


def _rows(kind: Kind, data: Values) -> Iterator[Values]:
    if OWNER not in kind.path:
        yield from _items(kind, at(data, kind.path))
        return
    owners = at(data, kind.path[: kind.path.index(OWNER)]) or []
    for key, owner in owners.items() if isinstance(owners, dict) else enumerate(owners):
        if "leg" in kind.owner:
            named: Values = {"leg": f"{owner['from']}-{owner['to']}"}
        else:
            named = {name: owner.get(own) if own else key for name, own in kind.owner.items()}
        yield from (values | named for values in _items(kind, owner.get(kind.path[-1])))


def _items(kind: Kind, items: Any) -> Iterator[Values]:
    if not kind.key:
        yield from items or ()
    for key, item in items.items() if kind.key and items else ():
        yield {kind.key: key} | ({kind.value: item} if kind.value else item)


def _cells(kind: Kind, values: Values) -> Cells:
    values = values | (kind.spell(values) if kind.spell else {})
    found = ((column, inside(values, column.field)) for column in kind.written)
    return {column.field: column.form.write(value) for column, value in found if value is not None}
