"""From a rulebook as someone typed it to its one spelling. What cannot be put right is left for the checks."""

from contextlib import suppress
from functools import cache
from typing import Any

from msgspec import inspect

from procedures.reading.conversion import Misfit, Where
from procedures.reading.text import Unclear, folded
from procedures.rulebook import spelling
from procedures.rulebook.failure import Point

_KMS = ("km", "same_as", "crossings", "jumps")
_CODES = (
    "from", "to", "station", "stations", "area", "areas", "total", "tracks", "desk", "code", "unstaffed", "neighbour",
    "toward",
)  # fmt: skip


def respelled(data: dict[str, Any], kind: type) -> Any:
    listed = next((value for name, value in data.items() if folded(name) == "stations"), None)
    stations = [each for each in listed if isinstance(each, dict)] if isinstance(listed, list) else []
    codes = [str(value).strip() for each in stations for name, value in each.items() if folded(name) == "code"]
    return _respelled(data, _type_of(kind), (), "", {folded(code): code for code in codes})


_type_of = cache(inspect.type_info)


def _respelled(value: Any, info: Any, where: Where, name: str, codes: dict[str, str]) -> Any:
    """`name` is that of the field which the value is, or is an item of."""
    if isinstance(info, inspect.UnionType):
        tables = [each for each in info.types if isinstance(each, inspect.StructType) and isinstance(value, dict)]
        info = (tables or info.types)[0]
    if isinstance(value, dict) and isinstance(info, inspect.StructType):
        return _fields(value, info, where, codes)
    if isinstance(value, dict) and isinstance(info, inspect.DictType):
        keys = _spelled(value, codes if name in _CODES else {}, where)
        if name == "points":
            keys = {spelling.point_number(key): item for key, item in keys.items()}
        inner = "position" if name == "points" else ""
        return {key: _respelled(item, info.value_type, (*where, key), inner, codes) for key, item in keys.items()}
    if isinstance(value, list) and isinstance(info, inspect.VarTupleType | inspect.TupleType):
        item_type = info.item_type if isinstance(info, inspect.VarTupleType) else info.item_types[0]
        return [_respelled(item, item_type, (*where, i), name, codes) for i, item in enumerate(value)]
    try:
        return _single(value, info, name, codes)
    except Unclear as problem:
        raise Misfit(str(problem), where) from None


def _fields(table: dict[str, Any], info: inspect.StructType, where: Where, codes: dict[str, str]) -> dict[str, Any]:
    types = {field.encode_name: field.type for field in info.fields}
    fields = {
        name: _respelled(value, types.get(name), (*where, name), name, codes)
        for name, value in _spelled(table, {name: name for name in types}, where).items()
    }
    if info.cls is Point and isinstance(fields.get("key"), str) and (means := spelling.means(fields["key"])):
        if means.lock != "lock" and fields.setdefault("lock", means.lock) != means.lock:
            raise Misfit("key und lock widersprechen sich. In key nur die Schlüsselform nennen.", where)
        fields |= {"key": means.key, "guard": fields.get("guard", means.guard)}
    return fields


def _spelled(table: dict[str, Any], names: dict[str, str], where: Where) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for typed, value in table.items():
        name = typed if typed in names.values() else names.get(folded(typed), typed)
        if name in result:
            raise Misfit(f"„{name}“ steht zweimal da. Nur einmal angeben.", (*where, name))
        result[name] = value
    return result


def _single(value: Any, info: Any, name: str, codes: dict[str, str]) -> Any:
    if type(value) is int and isinstance(info, inspect.StrType):
        value = str(value)
    if not isinstance(value, str):
        return value
    text = value.replace("\xa0", " ").strip()
    if isinstance(info, inspect.DateType):
        return spelling.day(text)
    if isinstance(info, inspect.IntType):
        return int(text) if text.isdecimal() and len(text) < 10 else text
    if isinstance(info, inspect.BoolType):
        return {"true": True, "ja": True, "false": False, "nein": False}.get(folded(text), text)
    if name == "position":
        return spelling.position(text)
    if isinstance(info, inspect.LiteralType):
        return next((each for each in info.values if folded(str(each)) == folded(text)), text)
    if name in _KMS:
        if doubt := spelling.km_doubt(text):
            raise Unclear(f"{doubt} Den gemeinten km in der Form 12,345 schreiben.")
        with suppress(Unclear):
            return spelling.km_figure(text)
    if name in ("point", "points", "pair"):
        return spelling.point_number(text)
    return codes.get(folded(text), text) if name in _CODES else text
