"""A rulebook's text: written anew, or edited with its comments and layout left as they are."""

from collections.abc import Iterable, Iterator, Mapping
from typing import Any

import tomlkit
from tomlkit.items import AoT, Array, InlineTable

from assistant.tables.edits import Edit
from procedures.reading.conversion import Where
from procedures.reading.text import folded


def as_toml(data: Mapping[str, Any]) -> str:
    return "\n".join(_table(data, "")) + "\n"


def _table(data: Mapping[str, Any], path: str) -> Iterator[str]:
    """A row of a list takes one line, unless it has rows of its own."""
    later = {}
    for name, value in data.items():
        key = tomlkit.key(name).as_string()
        if isinstance(value, dict) or (_are_rows(value) and any(_are_rows(v) for row in value for v in row.values())):
            later[path + key] = value
        elif _are_rows(value):
            yield from (f"{key} = [", *(f"  {_text(row)}," for row in value), "]")
        else:
            yield f"{key} = {_text(value)}"
    for key, value in later.items():
        for each in value if isinstance(value, list) else [value]:
            yield from ("", f"[[{key}]]" if isinstance(value, list) else f"[{key}]", *_table(each, f"{key}."))


def _are_rows(value: Any) -> bool:
    return isinstance(value, list) and any(isinstance(each, dict) for each in value)


def _text(value: Any) -> str:
    if isinstance(value, Mapping):
        pairs = (f"{tomlkit.key(name).as_string()} = {_text(item)}" for name, item in value.items())
        return f"{{ {', '.join(pairs)} }}"
    if isinstance(value, list) and not isinstance(value, Array):
        return f"[{', '.join(map(_text, value))}]"
    return str(tomlkit.item(value).as_string())


def written(text: str, edits: Iterable[Edit]) -> str:
    document = tomlkit.parse(text)
    for edit in edits:
        if isinstance(edit.item, str):
            _update(_at(document, (*edit.where, edit.item), is_list=False), edit.values)
            continue
        items = _at(document, edit.where, is_list=True)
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


def _at(document: tomlkit.TOMLDocument, where: Where, is_list: bool) -> Any:
    here: Any = document
    for key in where:
        if isinstance(key, str):
            name = _as_spelled(here, key)
            if name not in here:
                here[name] = _empty(here, key, last=is_list and key == where[-1])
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


def _append(items: Any, values: Any) -> None:
    if not isinstance(values, dict):
        items.append(values)
    elif isinstance(items, Array):
        if "\n" not in items.as_string():
            items.multiline(True)
        items.append(_inline(values))
    else:
        items.append({name: _inline(value) for name, value in values.items()})


def _update(table: Any, values: Mapping[str, Any]) -> None:
    for key, value in values.items():
        if value is None:
            table.pop(_as_spelled(table, key), None)
        else:
            table[_as_spelled(table, key)] = _inline(value)


def _as_spelled(table: Any, key: str) -> str:
    return next((name for name in table if folded(name) == folded(key)), key)


def _inline(value: Any) -> Any:
    return tomlkit.value(_text(value))
