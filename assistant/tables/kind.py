"""A kind of table: what its columns are called, and where its rows belong in a rulebook."""

import re
from collections import defaultdict
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import Any

from assistant.tables.cells import TEXT, Form, Naming, shown
from procedures.reading.text import Unclear, listed, shortened

Cells = dict[str, str]
"""By field. A field that the table has no column for is absent."""
Values = dict[str, Any]
"""By the rulebook's own keys."""

NOTHING = ("", "-", "–", "—")
OWNER = "*"
"""In a path: the leg, area, checklist or the like that the row names."""
EXAMPLE = "z. B. "
"""Begins each cell of a workbook's example row."""

_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue"})


def plain(heading: str) -> str:
    return re.sub(r"[\W_]", "", heading[:200].casefold().translate(_UMLAUTS))


@dataclass(frozen=True)
class Column:
    field: str
    """The rulebook's key. `stop.text` is a key within a key, `km.0` the first of two."""
    heading: str
    example: str = ""
    form: Form = TEXT
    hint: str = ""
    required: bool = False
    """For a key within a key: as soon as any other key beside it is given."""
    also: tuple[str, ...] = ()
    """Patterns for other headings, in lower case without signs or umlauts. An earlier one wins."""
    carried: bool = False
    """An empty cell means the one above."""
    foreign: bool = False
    """Only other people's tables have it; the workbook does not."""

    @property
    def patterns(self) -> tuple[str, ...]:
        return ("|".join((plain(self.heading), *self.also[:1])), *self.also[1:])


@dataclass
class Reading:
    """What has been made of one row."""

    cells: Cells
    values: Values = field(default_factory=dict)
    problems: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)
    questions: list[str] = field(default_factory=list)
    """A workbook has to answer them; for a table from elsewhere they are doubts."""
    omitted: bool = False
    """The row says that the thing is gone."""


@dataclass(frozen=True)
class Kind:
    name: str
    """Also that of its sheet."""
    about: str
    path: tuple[str, ...]
    """The keys that lead to its list in a rulebook."""
    columns: tuple[Column, ...]
    owner: Mapping[str, str] = field(default_factory=dict)
    """The fields that name the path's `OWNER` -> the owner's own keys."""
    identity: tuple[str, ...] = ()
    """Two rows of one owner that agree in these fields are about the same thing."""
    label: str = ""
    """What a message calls such a thing, with fields in braces."""
    unique: bool = False
    """Whether the same thing twice is always a slip."""
    key: str = ""
    """Where the rulebook has a mapping instead of a list: the field that is its key."""
    value: str = ""
    """Where an item is a single value: its field."""
    refine: Callable[[Reading], None] | None = None
    """For what depends on several cells."""
    spell: Callable[[Values], Values] | None = None
    """The reverse: cells that have to be written out although the rulebook leaves their keys out."""
    header: tuple[str, ...] = ()
    """The fields by which its header is known, if not by the required ones."""

    @cached_property
    def by_field(self) -> dict[str, Column]:
        return {column.field: column for column in self.columns}

    @cached_property
    def required(self) -> dict[str, str]:
        """Field -> heading, of the columns that no such table is without."""
        needed = self.header or [each.field for each in self.columns if each.required and "." not in each.field]
        return {name: self.by_field[name].heading for name in needed}

    @cached_property
    def written(self) -> tuple[Column, ...]:
        return tuple(column for column in self.columns if not column.foreign)

    @cached_property
    def examples(self) -> frozenset[str]:
        return frozenset(EXAMPLE + column.example for column in self.columns)

    def called(self, values: Values) -> str:
        words = defaultdict(str, {name: shortened(shown(value)) for name, value in values.items()})
        return " ".join(self.label.format_map(words).split())

    def read(self, cells: Cells, station: Naming) -> Reading:
        row = Reading(cells)
        filled = {name: text for name, text in cells.items() if text not in NOTHING}
        for column in self.columns:
            if column.field in filled:
                _read_cell(row, column, station)
            elif column.required and _is_missed(column.field, cells, filled):
                row.problems.append(f"{column.heading} fehlt. {column.hint or 'Bitte eintragen.'}")
        if self.refine:
            self.refine(row)
        if left := [f"„{self.by_field[name].heading}“" for name, text in cells.items() if text in self.examples]:
            row.problems = [f"Unter {listed(left)} steht noch das Beispiel. Es überschreiben oder löschen."]
        return row


def _is_missed(name: str, cells: Cells, filled: Cells) -> bool:
    outer, dot, _ = name.rpartition(".")
    return any(other.startswith(outer + dot) for other in filled) if dot else name in cells


def _read_cell(row: Reading, column: Column, station: Naming) -> None:
    try:
        row.values[column.field] = column.form.read(row.cells[column.field], station)
    except Unclear as problem:
        row.problems.append(f"{problem} (Spalte „{column.heading}“)")


def nested(values: Values) -> Values:
    """`{"stop.text": …}` as `{"stop": {"text": …}}`, and `km.0` with `km.1` as a list."""
    if "." not in "".join(values):
        return values
    result: Values = {}
    for name in dict.fromkeys(key.partition(".")[0] for key in values):
        inner = {key.partition(".")[2]: value for key, value in values.items() if key.startswith(f"{name}.")}
        if inner.keys() & {"0", "1"}:
            result |= {name: [inner["0"], inner["1"]]} if len(inner) == 2 else {}
        else:
            result[name] = nested(inner) if inner else values[name]
    return result


def inside(item: Any, name: str) -> Any:
    """The value under a column's field; None where there is none."""
    for key in name.split("."):
        item = item[int(key)] if isinstance(item, list) else item.get(key) if isinstance(item, dict) else None
    return item
