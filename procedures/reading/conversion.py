"""From plain data to typed values, with msgspec's complaints put into German."""

import re
from copy import copy
from functools import reduce
from operator import getitem
from typing import Any, TypeVar

import msgspec
from msgspec import inspect

from procedures.reading.text import Unclear, listed, shortened, unknown

T = TypeVar("T")

Where = tuple[str | int, ...]
"""The keys that lead to a value in a file."""

_KINDS = {
    "str": "Text in Anführungszeichen",
    "int": "eine ganze Zahl",
    "bool": "true oder false",
    "array": "eine Liste [ … ]",
    "object": "eine Gruppe von Feldern { … }",
    "date": "ein Datum (2026-12-31)",
}


class Misfit(Unclear):
    """Data of the wrong shape. `where` holds the keys that lead to it."""

    def __init__(self, message: str, where: Where) -> None:
        super().__init__(message)
        self.where = where


def convert(data: object, kind: type[T]) -> T:
    try:
        return msgspec.convert(data, kind)
    except msgspec.ValidationError as error:
        complaint, _, path = str(error).partition(" - at ")
        steps = re.findall(r"\.(\w+)|\[(\d+|\.\.\.)\]", path)
        where = tuple(name or (int(index) if index.isdigit() else index) for name, index in steps)
        where = _with_keys(data, kind, where, str(error))
        stranger = re.findall(r"^Object contains unknown field `(.*)`", complaint, re.DOTALL)
        raise Misfit(_in_german(complaint, where, kind), (*where, *stranger)) from None


def _with_keys(data: Any, kind: type, where: Where, error: str) -> Where:
    """msgspec writes `...` for a mapping's key. It is the first one that fails in the same way alone."""
    if "..." not in where:
        return where
    at = where.index("...")
    for key in reduce(getitem, where[:at], data):
        try:
            msgspec.convert(alone := _only(data, where[:at], key), kind)
        except msgspec.ValidationError as again:
            if str(again) == error:
                return _with_keys(alone, kind, (*where[:at], key, *where[at + 1 :]), error) if key != "..." else where
    return where


def _only(data: Any, where: Where, key: str) -> Any:
    if not where:
        return {key: data[key]}
    twin = copy(data)
    twin[where[0]] = _only(data[where[0]], where[1:], key)
    return twin


def _in_german(complaint: str, where: Where, kind: type) -> str:
    place = "".join(f"[{key + 1}]" if isinstance(key, int) else f".{key}" for key in where).lstrip(".")
    inside = f" (in {place})" if place else ""
    expected = _expected(inspect.type_info(kind), where)
    if match := re.match(r"Object contains unknown field `(.*)`", complaint, re.DOTALL):
        fields = [field.encode_name for field in getattr(expected, "fields", ())]
        return f"{unknown('Feld', match[1], fields)}{inside}"
    if match := re.match(r"Object missing required field `(.*)`", complaint):
        return f"Feld „{match[1]}“ fehlt{inside}. Bitte angeben."
    if isinstance(expected, inspect.LiteralType):
        return f"{place} hat einen unbekannten Wert. Möglich: {listed(map(str, expected.values))}."
    if match := re.match(r"Expected `(\w+)[^`]*`( of length \d+)?, got", complaint):
        length = f" mit {match[2].split()[-1]} Werten" if match[2] else ""
        return f"{place or 'Die Angabe'} muss {_KINDS.get(match[1], match[1])}{length} sein."
    return f"{place or 'Die Angabe'} ist ungültig: {shortened(complaint, 80)}."


def _expected(info: Any, where: Where) -> Any:
    """The type that belongs at this place."""
    if isinstance(info, inspect.UnionType):
        info = next((t for t in info.types if isinstance(t, inspect.StructType)), info.types[0])
    if not where:
        return info
    if isinstance(info, inspect.StructType):
        inner = next((field.type for field in info.fields if field.encode_name == where[0]), None)
    else:
        inner = getattr(info, "item_type", None) or getattr(info, "value_type", None)
    return _expected(inner, where[1:])
