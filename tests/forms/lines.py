"""Invented lines of shapes that the bundled ones lack."""

from procedures.rulebook.load import read
from tests.procedures.bench import Bench

HEAD = 'format = 2\nline = "900"\nname = "Gabelbahn (erfunden)"\ndocument = "SbV"\nedition = "1"\n'

JUNCTION = """
desks = [{ code = "AD", role = "Zlr" }]
terms = { maintainer = "LST", area = "Stellbezirk", interlocking = "Stellwerk", emergency = "Mayday" }
contacts = [
  { who = "Notfallleitstelle", number = "0000 111", when = ["emergency"] },
  { who = "Betriebsleiter", when = ["emergency", "failure"] },
  { who = "Kantine", number = "0000 222" },
]
stations = [
  { code = "AD", name = "Adorf", km = "0,0", tracks = ["1", "2"] },
  { code = "BH", name = "Böheim", km = "6,0", tracks = ["1", "2", "3"] },
  { code = "CB", name = "Ceberg", km = "15,0" },
  { code = "DT", name = "Detal", km = "4,0" },
  { code = "EW", name = "Ewald", km = "9,0" },
]
legs = [
  { from = "AD", to = "BH", km = ["0,0", "6,0"], tracks = ["AD1", "AD2"] },
  { from = "BH", to = "CB", km = ["6,0", "15,0"] },
  { from = "BH", to = "DT", km = ["0,0", "4,0"] },
  { from = "DT", to = "EW", km = ["4,0", "9,0"] },
  #more
]
fahrwege = [
  { station = "BH", neighbour = "AD", track = "1", signals = [], points = { 1 = "links" } },
  { station = "BH", neighbour = "AD", track = "2", signals = [], points = { 1 = "rechts", 2 = "links" } },
  { station = "BH", neighbour = "CB", track = "1", signals = [], points = { 5 = "links", 6 = "rechts" } },
  { station = "BH", neighbour = "DT", track = "1", signals = [], points = { 5 = "rechts", 6 = "rechts" } },
  { station = "BH", neighbour = "DT", track = "2", use = "out", signals = [], points = { 6 = "links" } },
]

[failure]
consent_by = "LST"
total = ["BH"]

[failure.areas.BH]
points = [
  { point = "1", position = "links", key = "v1" },
  { point = "2", position = "links", key = "a1" },
  { point = "5", lock = "crank", guard = "Posten" },
  { point = "6", position = "rechts", key = "b2" },
]
"""
TRIANGLE = JUNCTION.replace("#more", '{ from = "CB", to = "DT", km = ["0,0", "3,0"] },')


def long_line(count):
    stations = ", ".join(f'{{ code = "S{n:02}", name = "Ort {n}", km = "{3 * n},0" }}' for n in range(count))
    legs = ", ".join(
        f'{{ from = "S{n:02}", to = "S{n + 1:02}", km = ["{3 * n},0", "{3 * n + 3},0"] }}' for n in range(count - 1)
    )
    return f'desks = [{{ code = "S00" }}]\nstations = [{stations}]\nlegs = [{legs}]\n'


def invented(folder, text):
    (folder / "900.toml").write_text(HEAD + text, encoding="utf-8")
    return read(folder / "900.toml")


def opened_on(folder, text, **trouble):
    bench = Bench(invented(folder, text))
    bench.open("900", bench.situation.book.desks[0].code, **trouble or {"subject": "Störung"})
    return bench
