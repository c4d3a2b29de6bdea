"""A procedure as numbered steps, each with room for its time and a name."""

from collections.abc import Iterable

from forms.blocks import BOX, Cell, Column, Fields, Table

COLUMNS = (
    Column("", 7, centred=True),
    Column("Nr.", 8, centred=True),
    Column("Schritt", 106),
    Column("Uhrzeit", 17, centred=True),
    Column("Name, Angabe", 37),
)


def steps_table(texts: Iterable[str]) -> Table:
    return Table(COLUMNS, [(BOX, Cell(str(n), bold=True), text) for n, text in enumerate(texts, 1)], height=9)


def begun(*more: str) -> Fields:
    return Fields(dict.fromkeys(("Datum", "Beginn, Uhrzeit", "Name", *more), ""))
