"""An invented line without findings, for tests to break in one place each."""

TALBAHN = """\
format = 1
line = "900"
name = "Talbahn (erfunden)"
document = "SbV Talbahn"
edition = "B 1"
valid_from = 2025-12-14
desks = [{ code = "AD" }]
stations = [
  { code = "AD", name = "Adorf", km = "0,0" },
  { code = "BH", name = "Böheim", km = "4,2" },  # Grüße aus der Tabelle
  { code = "CB", name = "Ceberg", km = "9,6" },
]

[failure]
consent_by = "Signalmeisterei"
total = ["BH", "CB"]
sections = [
  { stations = ["AD", "BH"], source = "Anh. 2.1" },
  { stations = ["BH", "CB"], source = "Anh. 2.2" },
]
securing = [
  { from = "AD", to = "BH", crossings = ["0,4", "3,9"], source = "Anh. 3.1" },
  { from = "BH", to = "AD", crossings = ["3,9", "0,4"], source = "Anh. 3.2" },
]

[failure.areas.BH]
source = "Anh. 4"
tracks = { AD = "1", CB = "2" }
points = [
  { point = "1", position = "links", key = "v1" },
  { point = "2", position = "rechts", key = "c0", lock = "blade" },
]

[failure.areas.CB]
source = "Anh. 5"
points = [
  { point = "1", position = "rechts", key = "k0" },
  { point = "7", position = "links", lock = "guard", guard = "Posten" },
]

[failure.form]
name = "Anlage 1"
title = "Verschlüsse"
source = "Anh. 9"
rows = [
  { area = "BH", point = "1", position = "links" },
  { area = "BH", point = "2", position = "rechts" },
  { area = "CB", point = "1", position = "rechts" },
  { area = "CB", point = "7", position = "links" },
]

[[legs]]
from = "AD"
to = "BH"
km = ["0,0", "4,2"]
source = "SbV 1.7"
signals = [{ kind = "Esig", station = "BH", name = "A", km = "3,800" }, { kind = "Asig", station = "BH", name = "P" }]
crossings = [
  { km = "0,412", road = "L 1", protection = "LzH-Hp" },
  { km = "2,050", protection = "nichttechnisch" },
  { km = "3,980", protection = "Lz-Hp" },
]

[[legs]]
from = "BH"
to = "CB"
signals = [
  { kind = "Asig", station = "BH", name = "N" }, { kind = "Esig", station = "BH", name = "F" },
  { kind = "Asig", station = "CB", name = "P" }, { kind = "Esig", station = "CB", name = "E" },
]
km = ["4,2", "9,6"]

[[unstaffed]]
desk = "AD"
station = "BH"
source = "SbV 2.4"
runs = [
  { from = "AD", to = "CB", signals = ["A", "N"], signals_on = "2", crossings = ["2,050", "3,980"] },
  { from = "CB", to = "AD", signals = ["F", "P"], crossings = ["3,980", "2,050"] },
]

[[checklists]]
id = "funk"
title = "Funk gestört"
source = "SbV 1.1"

[[checklists.steps]]
id = "frage"
kind = "question"
text = "Geht das Telefon?"
no = "melden"

[[checklists.steps]]
id = "anrufen"
text = "Anrufen."
next = "end"

[[checklists.steps]]
id = "melden"
text = "Melden."
"""

CONTRADICTION = ('{ area = "BH", point = "2", position = "rechts"', '{ area = "BH", point = "2", position = "links"')


def edited(*changes, text=TALBAHN):
    for old, new in changes:
        assert old in text, old
        text = text.replace(old, new)
    return text


def saved(folder, *changes, name="900.toml"):
    folder.mkdir(exist_ok=True)
    (folder / name).write_text(edited(*changes), encoding="utf-8")
    return folder / name


def line_at(path, number):
    return path.read_text(encoding="utf-8").split("\n")[number - 1]
