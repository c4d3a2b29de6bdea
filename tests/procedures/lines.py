"""Small invented lines, each with one shape that line 112 lacks."""

from pathlib import Path

from msgspec import structs

from procedures.rulebook.flaws import flaws
from procedures.rulebook.model import Rulebook
from procedures.rulebook.parsing import from_text
from tests.procedures.bench import Bench, book

HEAD = """
format = 2
line = "900"
name = "Erfunden"
document = "SbV"
edition = "1"
speed = 60
desks = [{ code = "A" }]
"""

LOOP = """
stations = [
  { code = "A", name = "Adorf" },
  { code = "B", name = "Bdorf", tracks = ["1", "2", "3"] },
  { code = "C", name = "Cdorf" },
]
fahrwege = [
  { station = "B", neighbour = "A", track = "1", signals = ["A", "P1"], points = { 1 = "links", GsI = "aufliegend" } },
  { station = "B", neighbour = "A", track = "2", signals = ["A", "P2"], points = { 1 = "rechts", 3 = "links" } },
  { station = "B", neighbour = "A", track = "3", signals = ["A"], points = { 1 = "rechts", 3 = "rechts" } },
  { station = "B", neighbour = "C", track = "1", signals = ["F", "N1"], points = { 2 = "rechts" } },
  { station = "B", neighbour = "C", track = "2", signals = ["F"], points = { 2 = "links" } },
]
[failure]
consent_by = "Sm"
total = ["B"]
sections = [{ stations = ["A", "B"], source = "1" }, { stations = ["B", "C"], source = "1" }]
[failure.areas.B]
source = "2"
points = [
  { point = "1", lock = "crank", guard = "Posten" },
  { point = "2", lock = "crank", guard = "Posten" },
  { point = "3/4", pair = ["3", "4"], position = "links", key = "v1" },
  { point = "GsI", position = "aufliegend", key = "k0" },
]
[[legs]]
from = "A"
to = "B"
km = ["0,0", "5,0"]
signals = [
  { kind = "Esig", station = "B", name = "A" },
  { kind = "Asig", station = "B", name = "P1", track = "1" },
  { kind = "Asig", station = "B", name = "P2", track = "2" },
]
[[legs]]
from = "B"
to = "C"
km = ["5,0", "9,0"]
signals = [{ kind = "Esig", station = "B", name = "F" }, { kind = "Asig", station = "B", name = "N1", track = "1" }]
"""

SPRING = (
    LOOP.replace('"1", lock = "crank", guard = "Posten"', '"1", position = "links", lock = "spring"')
    .replace('"2", lock = "crank", guard = "Posten"', '"2", position = "links", lock = "spring"')
)  # fmt: skip

WITHOUT_SECTIONS = LOOP.replace("sections = [", "# ")

DOUBLE = """
stations = [
  { code = "A", name = "Adorf" },
  { code = "H", name = "Halt", kind = "halt" },
  { code = "B", name = "Bdorf" },
  { code = "C", name = "Cdorf" },
]
[[legs]]
from = "A"
to = "H"
[[legs]]
from = "H"
to = "B"
[[legs]]
from = "B"
to = "C"
tracks = ["1", "2"]
km = ["10,0", "3,0"]
jumps = [["12,0", "1,0"]]
crossings = [{ km = "11,0" }, { km = "2,0" }]
"""

JUNCTION = """
stations = [
  { code = "A", name = "Adorf" }, { code = "J", name = "Abzw", kind = "junction" }, { code = "C", name = "Cdorf" },
  { code = "D", name = "Ddorf" },
]
legs = [{ from = "A", to = "J" }, { from = "J", to = "C" }, { from = "J", to = "D" }]
fahrwege = [
  { station = "J", neighbour = "A", track = "1" }, { station = "J", neighbour = "A", track = "2" },
  { station = "J", neighbour = "C", track = "1" }, { station = "J", neighbour = "D", track = "2" },
]
"""

TRIANGLE = """
stations = [
  { code = "A", name = "Adorf" }, { code = "B", name = "Bdorf" }, { code = "C", name = "Cdorf" },
  { code = "D", name = "Ddorf" },
]
legs = [{ from = "A", to = "B" }, { from = "B", to = "C" }, { from = "A", to = "C" }, { from = "C", to = "D" }]
"""


def rulebook(text):
    found = from_text(HEAD + text, Path("900.toml"), Rulebook)
    found = structs.replace(found, befehl=book("112").befehl)
    assert flaws(found) == []
    return found


def working(text):
    bench = Bench(rulebook(text))
    bench.open("900", "A", subject="Störung")
    return bench


def failed(text, *units):
    """Bdorf has failed, and all is ready. Each vehicle is a name, a place and perhaps a track."""
    bench = Bench(rulebook(text))
    bench.open("900", "A", failed=["B"])
    bench.must("consent", by="Sm")
    bench.do("units", units=[dict(zip(("unit", "at", "track"), each, strict=False)) for each in units])
    bench.lock_all()
    bench.must("completion", by="Sm")
    return bench


def crank(bench, point, position):
    bench.must("crank", point=point, position=position)
    bench.must("cranked", point=point, position=position, by="Posten")
