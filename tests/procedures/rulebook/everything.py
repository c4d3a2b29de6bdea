"""A rulebook with every field of the model filled in, made from the model's types. It makes no railway sense."""

from datetime import date

from msgspec import inspect

from procedures.rulebook.model import FORMAT, Rulebook

FILLED_BY_LOADING = {("Rulebook", "settled"), ("Failure", "annexes"), ("Point", "area")}
KM_FIELDS = {"km", "same_as", "jumps", "crossings", "crossing"}


def everything(last=False):
    """As plain data. With `last`, a field that may hold either of two kinds holds the second."""
    return _filled(inspect.type_info(Rulebook), "", None, last) | {"format": FORMAT}


def _filled(info, name, default, last):
    match info:
        case inspect.UnionType():
            kinds = [each for each in info.types if not isinstance(each, inspect.NoneType)]
            return _filled(kinds[-last], name, default, last)
        case inspect.StructType():
            fields = (each for each in info.fields if (info.cls.__name__, each.name) not in FILLED_BY_LOADING)
            return {each.encode_name: _filled(each.type, each.name, each.default, last) for each in fields}
        case inspect.DictType():
            key = "total" if name == "sources" else _filled(info.key_type, name, None, last)
            return {key: _filled(info.value_type, name, None, last)}
        case inspect.VarTupleType():
            return [_filled(info.item_type, name, None, last)]
        case inspect.TupleType():
            return [_filled(each, name, None, last) for each in info.item_types]
        case inspect.LiteralType():
            return [value for value in info.values if value != default][-last]
        case inspect.BoolType():
            return not default if isinstance(default, bool) else last
        case inspect.IntType():
            return 7
        case inspect.DateType():
            return date(2026, 12, 13)
        case inspect.StrType():
            return "1,500" if name in KM_FIELDS else "A"
    raise AssertionError(f"{name} has a type that this module cannot fill: {info}")


def leaves(data, where=()):
    """Each single value, with the keys that lead to it."""
    if isinstance(data, dict | list):
        for key, value in data.items() if isinstance(data, dict) else enumerate(data):
            yield from leaves(value, (*where, key))
    else:
        yield where, data
