"""From what was typed or sent to an entry whose names are the rulebook's own."""

from collections.abc import Callable
from functools import cache
from typing import Any, get_args

from msgspec import Struct, structs

from procedures.kinds import KINDS
from procedures.model import entries as e
from procedures.model.situation import Situation
from procedures.reading.conversion import convert
from procedures.reading.text import Unclear, choose, printable
from procedures.rulebook.spelling import position

BY_NAME: dict[str, type[e.AnyEntry]] = {str(kind.__struct_config__.tag): kind for kind in get_args(e.AnyEntry)}

LONGEST_TEXT = 20_000
LONGEST_NAME = 200
MOST_ITEMS = 100
_PROSE = ("text", "reason")
_FIGURES = ("train", "point", "track", "value", "line", "unit", "with", "km")
_fields: Callable[[type[Struct]], tuple[structs.FieldInfo, ...]] = cache(structs.fields)


def read_entry(data: dict[str, Any]) -> e.AnyEntry:
    """One line of `behelf apply`, without its time."""
    if not isinstance(data.get("do"), str):
        raise Unclear('Feld „do“ fehlt. Es nennt die Art des Eintrags, etwa "do": "note".')
    kind = choose("Eintrag", data["do"], BY_NAME)
    entry: e.AnyEntry = convert(_eased(data) | {"do": kind.__struct_config__.tag}, kind)
    return entry


def _eased(data: dict[str, Any], depth: int = 0) -> dict[str, Any]:
    """Scripts write numbers without quotes, null for nothing, and `L` for links."""
    eased = {}
    for name, value in data.items():
        if name in _FIGURES and type(value) is int:
            value = str(value)
        elif name == "position" and isinstance(value, str):
            value = position(value)
        elif isinstance(value, dict) and not depth:
            value = _eased(value, 1)
        elif isinstance(value, list) and not depth:
            value = [_eased(item, 1) if isinstance(item, dict) else item for item in value]
        if value is not None:
            eased[name] = value
    return eased


def tidied(part: Any) -> Any:
    """With its texts trimmed. Refuses what is empty, endless, or no name."""
    changes = {}
    for field in _fields(type(part)):
        required = field.required and field.name != "units"
        changes[field.name] = _tidied(field.encode_name, getattr(part, field.name), required)
    return structs.replace(part, **changes)


def _tidied(name: str, value: Any, required: bool) -> Any:
    if isinstance(value, str):
        longest = LONGEST_TEXT if name in _PROSE else 2000 if name == "value" else LONGEST_NAME
        if len(value) > longest:
            raise Unclear(f"„{name}“ hat {len(value)} Zeichen; höchstens {longest} sind möglich. Bitte kürzen.")
        if name not in _PROSE and printable(value) != value:
            raise Unclear(f"„{name}“ enthält Steuerzeichen. Bitte neu eingeben.")
        value = value.strip().encode(errors="replace").decode() if name in _PROSE else " ".join(value.split())
    elif isinstance(value, tuple):
        if len(value) > MOST_ITEMS and name not in ("trains", "calls"):
            raise Unclear(f"„{name}“ hat mehr als {MOST_ITEMS} Angaben. Bitte kürzen.")
        value = tuple(_tidied(name, item, name != "name_signals") for item in value)
    elif isinstance(value, Struct):
        value = tidied(value)
    elif type(value) is int and not 0 < value < 10**9:
        raise Unclear(f"„{name}“ muss eine Zahl ab 1 sein.")
    if required and value in ("", ()):
        raise Unclear(f"„{name}“ ist leer. Bitte angeben.")
    return value


def resolved(situation: Situation, entry: e.AnyEntry) -> e.AnyEntry:
    """The entry as it is stored. Raises `Unclear` if it names something that the line does not have."""
    tidy: e.AnyEntry = tidied(entry)
    return structs.replace(tidy, **KINDS[type(tidy)].names(situation, tidy))
