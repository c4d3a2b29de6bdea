"""Stories that between them lead to every question of every dialogue.

A story yields at each state whose dialogues are all to be tried. What it types itself is tried on the way.
"""

from dataclasses import replace

from procedures.model import entries as e
from procedures.runs.breakdowns import STRANDED
from tests.procedures.timetable.plans import UP, with_timetable

ESC = "\x1b"
TWO = [{"unit": "VT 1", "at": "SOH"}, {"unit": "VT 2", "at": "NHS"}]


def a_failure_begins(shift, fdl):
    yield
    shift.open(console=True)
    shift.must("invite", name="Sm 1", digest="0" * 64)
    yield


def a_signal_is_renamed(shift, fdl):
    shift.prepare([{"unit": "VT 1", "at": "SOH", "track": "101"}], failed=["SOH"])
    fdl.workplace.refresh()
    fdl("befehl 80501 bhr", "1N1", "u", "1P1", ESC)
    yield from ()


def a_run(shift, fdl):
    shift.prepare(failed=["BHR"]).order(text="Vorsicht")
    yield
    shift.must("transmit", train="80501", driver="Tf")
    yield
    shift.must("depart", train="80501")
    fdl("80501 lau j")
    yield
    shift.do("emergency", reason="Unfall")
    yield


def an_awkward_day(shift, fdl):
    shift.prepare(units=TWO, console=True)
    shift.must("defect", crossing="33,335", by="Tf")
    yield
    shift.must("attend", crossing="33,335", by="Posten")
    shift.must("shunt", unit="VT 2", at="NHS")
    shift.must("block", leg="LAU-ETL", reason="Bau", holder="Trupp")
    shift.must("block", leg="BHR-LAU", reason="Bau")
    shift.must("restrict", leg="SOH-BHR", reason="Gleislage", by="EBL", speed=20)
    shift.must("relieve", fdl="Fdl B")
    yield


def a_rescue(shift, fdl):
    shift.prepare(failed=["BHR"]).send()
    shift.must("stopped", train="80501", by="Tf", at="SOH-BHR", km="24,0")
    yield
    fdl("panne 80501 j")
    yield
    rescue = {"train": "90001", "unit": "Lok", "start": "SOH", "end": "SOH-BHR", "sperrfahrt": True}
    shift.order(**rescue)
    fdl.workplace.ui.refused = shift.situation.last.entry
    yield
    shift.send(**rescue, despite={"by": "EBL", "reason": "Hilfe", "stop": "km 23,8"})
    yield
    shift.do("terminate", train="90001", at="SOH-BHR", complete=True, by="Tf", km="23,8")
    yield
    shift.must("couple", **{"unit": "Lok", "with": "VT 1"})
    yield
    shift.run("90002", "Lok", "SOH-BHR", "SOH", sperrfahrt=True)
    yield


def a_neighbour_is_late(shift, fdl):
    shift.open("301", "SDU", unstaffed=["KDA"])
    shift.must("agree", train="80601", start="SDU", end="OLB", by="Zlr")
    yield


def another_desk_gives_the_befehl(shift, fdl):
    shift.prepare(units=(), failed=["SOH"]).order("80501", "VT 9", "NNU", "SOH")
    yield


def checklists(shift, fdl):
    shift.open("1b", "STO", subject="Störung")
    shift.must("block", leg="DCAC-DBAR", reason="Bau")
    yield
    for checklist in shift.situation.book.checklists_at("STO").values():
        shift.must("begin", checklist=checklist.id, train="80501" * checklist.per_train)
    yield


def a_key_cabinet(shift, fdl):
    shift.open("4751", "TRUO", subject="Schlüsselwerk")
    fdl("checkliste", "ausfahrt", "3664")
    yield
    fdl("", "Tf", "j", "j", "Fdl A")
    yield


def three_ways_to_the_driver(shift, fdl):
    fdl.workplace.ui.settings = replace(fdl.workplace.ui.settings, driver_page=True)
    shift.prepare(failed=["BHR"])
    fdl("befehl 80501 lau", "w", "8", "29,574", "z", ESC, "befehl 80501 soh-bhr", "w", "5", ESC)
    fdl("befehl 80501 lau", "t", "Vorsicht", "", "soh", "80501", "4A", "4N2", "40", "28,0", "28,2", "j", ESC)
    fdl("diktat 80501 p", ESC, "diktat 80501", ESC, "widerruf 80501", "Tf")
    fdl("VT 1 steht in lau", "", "befehl 80502 soh", "", "p", ESC)
    fdl("diktat 80502 h", ESC)
    for step in ("opened", "stated", "acknowledged"):
        shift.desk.submit(e.Receive(max(shift.situation.befehle), step, step, "80502", "LAU"))
    fdl("diktat 80502", ESC)
    yield


def a_timetable(shift, fdl):
    with_timetable(shift.prepare(units=(), failed=["BHR"]), UP, "80701 SOH 06:10 MRH 06:20")
    fdl("^b", "80510", ESC, "^b", "80701", ESC)
    shift.must("units", units=[{"unit": "VT 1", "at": "BHR-LAU", "km": "31,2"}])
    fdl("", "80599", "j", ESC, "^b", "80501", ESC)
    shift.do("emergency", reason="Unfall", at="MRH-SOH")
    fdl("befehl 80701", ESC)
    fdl.workplace.ui.refused = e.Order("80701", "VT 7", "SOH", "MRH")
    fdl("abweichung", "EBL", "Hilfe", ESC)
    yield


def a_cranked_point(shift, fdl):
    shift.prepare(units=[{"unit": "VT 2", "at": "NHS"}], failed=["ETL"])
    fdl("befehl 80502 etl", "", "l", ESC)
    yield


TRIANGLE = """format = 2
line = "900"
name = "Dreieck"
document = "SbV"
edition = "1"
desks = [{ code = "AST" }]
stations = [
  { code = "AST", name = "Astadt" }, { code = "BDO", name = "Bedorf" },
  { code = "CEH", name = "Ceheim" }, { code = "DEL", name = "Delingen" },
]
legs = [
  { from = "AST", to = "BDO" }, { from = "BDO", to = "CEH" }, { from = "CEH", to = "AST" },
  { from = "CEH", to = "DEL" },
]
fahrwege = [
  { station = "DEL", neighbour = "CEH", track = "1", signals = [], points = { 1 = "links" } },
  { station = "DEL", neighbour = "CEH", track = "2", signals = [], points = { 1 = "rechts" } },
]
[failure]
consent_by = "Sm"
total = ["DEL"]
areas.DEL.points = [{ point = "1", lock = "crank", guard = "Posten" }]
"""


def a_triangle(shift, fdl):
    shift.open("900", "AST", subject="Störung")
    shift.must("units", units=[{"unit": "VT 1", "at": "CEH-DEL"}, {"unit": "VT 2", "at": "BDO"}])
    fdl("befehl 80501 bdo", "VT 3", "ast", "1", "", ESC)
    shift.do("block", leg="CEH-DEL", reason=STRANDED)
    yield


def a_station_with_two_tracks(shift, fdl):
    shift.open("900", "AST", failed=["DEL"])
    shift.must("consent", by="Sm 1")
    shift.must("units", units=[])
    shift.must("completion", by="Sm 1")
    fdl("befehl 80501 ceh", "VT 1", "del", ESC, "befehl 80502 del", "VT 1", "ceh", ESC)
    with_timetable(shift, "80503 CEH 06:10 DEL 06:20")
    fdl("befehl 80503", ESC)
    yield


STORIES = [
    *[a_failure_begins, a_signal_is_renamed, a_run, an_awkward_day, a_rescue],
    *[a_neighbour_is_late, another_desk_gives_the_befehl, checklists, a_key_cabinet, a_triangle],
    *[three_ways_to_the_driver, a_timetable, a_cranked_point, a_station_with_two_tracks],
]
