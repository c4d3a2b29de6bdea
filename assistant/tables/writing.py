"""Edits into a rulebook's text, with its comments and layout left as they are."""

from collections.abc import Iterable, Mapping
from typing import Any

import tomlkit
from tomlkit.items import AoT, Array, InlineTable

from assistant.tables.edits import Edit
from procedures.reading.conversion import Where
from procedures.reading.text import folded


def written(text: str, edits: Iterable[Edit]) -> str:
    document = tomlkit.parse(text)
    for edit in edits:
        items = _list_at(document, edit.where)
        if edit.item is None:
            _append(items, edit.values)
        elif isinstance(items, AoT):
            _update(items[edit.item], edit.values)
        else:
            # Written anew: tomlkit leaves odd spacing in an inline table that gains or loses a key.
            fields = dict(items[edit.item].items())
            _update(fields, edit.values)
            items[edit.item] = _inline(fields)
    return tomlkit.dumps(document)


def _list_at(document: tomlkit.TOMLDocument, where: Where) -> Any:
    here: Any = document
    for key in where:
        if isinstance(key, str):
            name = _as_spelled(here, key)
            if name not in here:
                here[name] = _empty(here, key, last=key == where[-1])
        here = here[name if isinstance(key, str) else key]
    return here


def _empty(parent: Any, key: str, last: bool) -> Any:
    if last:
        return tomlkit.aot() if key == "legs" else tomlkit.array()
    if isinstance(parent, InlineTable):
        return tomlkit.inline_table()
    if key == "areas":
        return tomlkit.table(is_super_table=True)
    return tomlkit.table().add("source", "").add("points", tomlkit.array()).add(tomlkit.nl())


def _append(items: Any, values: Mapping[str, Any]) -> None:
    if isinstance(items, Array):
        if "\n" not in items.as_string():
            items.multiline(True)
        items.append(_inline(values))
    else:
        items.append(dict(values))


def _update(table: Any, values: Mapping[str, Any]) -> None:
    for key, value in values.items():
        if value is None:
            table.pop(_as_spelled(table, key), None)
        else:
            table[_as_spelled(table, key)] = value


def _as_spelled(table: Any, key: str) -> str:
    return next((name for name in table if folded(name) == folded(key)), key)


def _inline(values: Mapping[str, Any]) -> Any:
    pairs = (f"{tomlkit.key(name).as_string()} = {tomlkit.item(value).as_string()}" for name, value in values.items())
    return tomlkit.value(f"{{ {', '.join(pairs)} }}")
