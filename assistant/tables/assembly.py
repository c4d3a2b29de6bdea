"""A rulebook in the making: its data, the sheet and row of each part, and what is wrong with it."""

from collections.abc import Collection, Iterator
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from msgspec import inspect

from assistant.tables.head import HEAD
from assistant.tables.kind import Values
from assistant.tables.placing import at
from procedures.reading.conversion import Misfit, Where, convert
from procedures.reading.text import folded, unknown
from procedures.rulebook.flaws import flaws
from procedures.rulebook.model import FORMAT, Rulebook
from procedures.rulebook.respelling import respelled


class Cited(NamedTuple):
    sheet: str
    row: int
    """0 for the sheet as a whole."""
    text: str

    def __str__(self) -> str:
        return f"Blatt „{self.sheet}“{f', Zeile {self.row}' if self.row else ''}: {self.text}"


@dataclass
class Assembly:
    path: Path
    data: Values = field(default_factory=lambda: {"format": FORMAT})
    book: Rulebook | None = None
    """None while there are problems."""
    problems: list[Cited] = field(default_factory=list)
    doubts: list[Cited] = field(default_factory=list)
    counts: dict[str, int] = field(default_factory=dict)
    """Sheet -> the rows read from it."""
    origins: dict[Where, tuple[str, int]] = field(default_factory=dict)
    """A place in the rulebook -> the sheet and row that it came from."""

    def cite(self, where: Where, text: str) -> Cited:
        known = (self.origins.get(where[:length]) for length in range(len(where), 0, -1))
        return Cited(*next(filter(None, known), (HEAD.name, 0)), text)


def finish(result: Assembly, forms: Collection[str]) -> None:
    """Makes the rulebook and puts it through its own checks. A row that has been reported is not reported again."""
    for where in [("befehl",), *(("editions", i, "befehl") for i in range(len(result.data.get("editions", ()))))]:
        if isinstance(name := at(result.data, where), str) and folded(name) not in map(folded, forms):
            result.problems.append(result.cite(where, str(unknown("Befehlsvordruck", name, forms))))
    reported = {problem[:2] for problem in result.problems}
    result.problems += (each for each in _missing_in_the_head(result) if each[:2] not in reported)
    reported = {problem[:2] for problem in result.problems}
    result.data = _completed(result.data, inspect.type_info(Rulebook))
    try:
        book = convert(respelled(result.data, Rulebook), Rulebook)
    except Misfit as misfit:
        found = [result.cite(misfit.where, str(misfit))]
    else:
        found = [result.cite(flaw.where, flaw.text) for flaw in flaws(book)]
        result.book = None if found or result.problems else book
    result.problems += (each for each in dict.fromkeys(found) if each[:2] not in reported)


def _missing_in_the_head(result: Assembly) -> Iterator[Cited]:
    """Other sheets can make a row necessary: with a table of points, somebody has to consent."""
    for column in HEAD.columns:
        where = tuple(column.field.split("."))
        if column.required and at(result.data, where[:-1]) and not at(result.data, where):
            row = result.origins.get(where, (HEAD.name, 0))[1]
            remedy = (column.hint or "Bitte eintragen.") if row else "Die Zeile mit dieser Angabe wieder einfügen."
            yield Cited(HEAD.name, row, f"{column.heading} fehlt. {remedy}")


def _completed(value: Any, info: Any) -> Any:
    """With an empty value for each key that the rulebook demands and no cell has given."""
    for each in info.types if isinstance(info, inspect.UnionType) else [info]:
        if isinstance(value, dict) and isinstance(each, inspect.StructType):
            return {
                f.encode_name: _completed(value[f.encode_name], f.type) if f.encode_name in value else _empty(f.type)
                for f in each.fields
                if f.required or f.encode_name in value
            }
        if isinstance(value, dict) and isinstance(each, inspect.DictType):
            return {key: _completed(item, each.value_type) for key, item in value.items()}
        if isinstance(value, list) and isinstance(each, inspect.VarTupleType):
            return [_completed(item, each.item_type) for item in value]
    return value


def _empty(info: Any) -> Any:
    if isinstance(info, inspect.TupleType):
        return [""] * len(info.item_types)
    return [] if isinstance(info, inspect.VarTupleType) else {} if isinstance(info, inspect.DictType) else ""
