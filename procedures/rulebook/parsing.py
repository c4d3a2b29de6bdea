"""Reading a TOML file into typed data."""

import re
import tomllib
from pathlib import Path
from typing import Any, TypeVar

from procedures.reading.conversion import Misfit, convert
from procedures.reading.text import Unclear, shortened
from procedures.reading.textfile import read_lines
from procedures.rulebook.line_numbers import Lines
from procedures.rulebook.model import FORMAT
from procedures.rulebook.respelling import respelled

T = TypeVar("T")


def parsed(path: Path, kind: type[T]) -> T:
    return from_text(read_lines(path), path, kind)


def from_text(text: str, path: Path, kind: type[T]) -> T:
    data = _toml(text, path)
    if type(data.get("format")) is int and data["format"] > FORMAT:
        raise Unclear(f"{path} stammt von einer neueren Version. behelf aktualisieren.")
    try:
        return convert(respelled(data, kind), kind)
    except Misfit as problem:
        raise Unclear(f"{path}, Zeile {Lines(text).of(problem.where)}: {problem}") from None


def _toml(text: str, path: Path) -> dict[str, Any]:
    try:
        # As text, km = 28.090 keeps its last digit.
        return tomllib.loads(text, parse_float=str)
    except (ValueError, RecursionError) as error:
        found = re.search(r"at line (\d+)", str(error))
        rows = text.rstrip().split("\n")
        number = min(int(found[1]), len(rows)) if found else len(rows)
        row = rows[number - 1]
        raise Unclear(
            f"{path}, Zeile {number}: kein gültiges TOML in „{shortened(row, 60)}“. {_remedy(str(error), row)}"
        ) from None


def _remedy(complaint: str, row: str) -> str:
    if re.search("overwrite|twice|Duplicate|redefine", complaint):
        return "Der Name steht zweimal da. Nur einmal angeben."
    if re.search(r"[=\[,]\s*[„“”‚‘’»«]", row):
        return 'Gerade Anführungszeichen (") verwenden.'
    if "\xa0" in row:
        return "Die Zeile enthält ein geschütztes Leerzeichen. Ein gewöhnliches setzen."
    return 'Anführungszeichen, Kommas und Klammern prüfen, auch in der Zeile davor. Form: km = "12,3"'
