"""A rulebook goes into a workbook and comes back unchanged."""

from pathlib import Path

import pytest

from assistant.tables.assembling import assembled
from assistant.tables.placing import as_data
from assistant.tables.tabulating import tabulated
from assistant.tables.writing import as_toml
from assistant.tables.xlsx import as_xlsx
from procedures.reading.conversion import convert
from procedures.rulebook.load import files
from procedures.rulebook.model import Rulebook
from procedures.rulebook.parsing import from_text, parsed
from tests.procedures.rulebook.everything import everything, leaves
from tests.procedures.rulebook.invented import edited

RELEASED = sorted((Path(__file__).parents[2] / "released").glob("*/rulebooks/*.toml"))


def through_a_workbook(book, tmp_path):
    (file := tmp_path / "line.xlsx").write_bytes(as_xlsx(tabulated(as_data(book))))
    return assembled(file, files((), "befehl"))


@pytest.mark.parametrize("path", [*files().values(), *RELEASED], ids=lambda path: "/".join(path.parts[-3:]))
def test_a_real_line_comes_back_unchanged(path, tmp_path):
    book = parsed(path, Rulebook)
    again = through_a_workbook(book, tmp_path)
    assert (again.problems, again.doubts) == ([], [])
    assert as_data(from_text(as_toml(as_data(again.book)), path, Rulebook)) == as_data(book) | {"format": 2}


@pytest.mark.parametrize("last", [False, True])
def test_the_workbook_has_a_cell_for_every_field_of_the_model(last, tmp_path):
    """A new field needs a `Column` in its table under assistant/tables; a new list needs a `Kind`."""
    book = convert(everything(last), Rulebook)
    again = convert(through_a_workbook(book, tmp_path).data, Rulebook)
    assert dict(leaves(as_data(again))) == dict(leaves(as_data(book)))


@pytest.mark.parametrize(
    "change",
    [
        ('road = "L 1"', 'road = "=1+1"'),
        ('road = "L 1"', 'road = "z. B. ein Weg"'),
        ('key = "v1"', 'key = "Schlüssel 12 rot"'),
        ('key = "v1"', 'key = "HV 73"'),
        ('"2", position = "rechts", key', '"2", pair = ["2a", "2b"], position = "rechts", key'),
        ('"7"', '"Nordkopf"'),
        ('"7"', '"19/23"'),
        ('"7"', '"Gs V"'),
        ('guard = "Posten"', 'guard = "Sm 1", key = "a1"'),
        ('km = "2,050", protection = "nichttechnisch"', 'km = "2,050", protection = "am Hp Mitte"'),
        ('km = "0,412"', 'km = "0,41"'),
        ('"0,4", "3,9"', ""),
        ('CB = "2"', 'CB = "2; 3"'),
        ('source = "SbV 2.4"', 'notes = [{ text = "a | b; \\"c\\"" }, { text = "keine", source = "\\"Q\\"" }]'),
        ("desks =", 'notes = [{ text = "Erste Zeile\\nzweite" }]\ndesks ='),
        ('name = "Ceberg"', 'name = "AD"'),
    ],
    ids=lambda change: change[1],
)
def test_text_that_looks_like_something_else_stays_what_it_is(change, tmp_path):
    text = edited(("format = 1", "format = 2")).replace(*change)
    assert change[1] in text
    book = from_text(text, Path("900.toml"), Rulebook)
    again = through_a_workbook(book, tmp_path)
    assert (again.problems, again.book) == ([], book)
