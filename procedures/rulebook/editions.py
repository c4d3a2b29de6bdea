"""Reading an edition of the Befehl form. An operator's file may give only what differs from a bundled one."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from procedures.reading.conversion import Misfit, convert
from procedures.reading.text import Unclear, choose
from procedures.reading.textfile import read_lines
from procedures.rulebook.line_numbers import Lines
from procedures.rulebook.paper import BefehlForm
from procedures.rulebook.parsing import parsed
from procedures.rulebook.respelling import respelled

_WORDS = {"wording", "columns", "lines", "boxes"}


def edition_in(path: Path, bundled: Mapping[str, Path]) -> BefehlForm:
    data: dict[str, Any] = parsed(path, dict)
    try:
        if "based_on" in data:
            data = _amended(parsed(_base(str(data.pop("based_on")), bundled), dict), data)
        return convert(respelled(data, BefehlForm), BefehlForm)
    except Misfit as problem:
        raise Unclear(f"{path}, Zeile {Lines(read_lines(path)).of(problem.where)}: {problem}") from None


def _base(name: str, bundled: Mapping[str, Path]) -> Path:
    try:
        return choose("Mitgelieferter Befehlsvordruck", name, bundled)
    except Unclear as problem:
        raise Misfit(str(problem), ("based_on",)) from None


def _amended(base: dict[str, Any], own: dict[str, Any]) -> dict[str, Any]:
    """Words that the operator has written himself are confirmed, unless he says otherwise."""
    result = base | ({"confirmed": True} if _WORDS & own.keys() else {})
    for name, value in own.items():
        goes_deeper = isinstance(value, dict) and isinstance(base.get(name), dict) and name not in (*_WORDS, "asks")
        result[name] = _amended(base[name], value) if goes_deeper else value
    return result
