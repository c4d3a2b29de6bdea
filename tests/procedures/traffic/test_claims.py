"""No permission over another's claim, on every line; a report that makes two overlap names both sides."""

import pytest

from procedures.befehl.dangers import endangered
from procedures.incident.standing import alarms, standing_notes
from tests.procedures import lines
from tests.procedures.bench import befehl, late, opened, outcome, ready, varied


@pytest.mark.parametrize(
    ("line", "desk", "start", "end"),
    [
        ("112", "SOH", "SOH", "BHR"),
        ("111", "SOH", "UED", "RAU"),
        ("301", "SDU", "SDU", "KDA"),
        ("4751", "TRUO", "SCHO", "RUD"),
    ],
)
def test_where_no_annex_speaks_a_leg_still_takes_one_train(line, desk, start, end):
    bench = varied(line, desk, checklists=())
    bench.send("1", "VT 1", start, end)
    for way in ((start, end), (end, start)):
        refusal = bench.order("2", "VT 2", *way)
        assert outcome(refusal) == "refused leg-held" and "Zug 1 (VT 1)" in refusal.message
    bench.must("arrive", train="1", at=end, complete=True)
    assert bench.order("2", "VT 2", end, start).result == "accepted"


def test_a_complete_arrival_on_the_way_frees_the_legs_behind_and_a_correction_takes_them_back():
    bench = opened()
    bench.send(end="LAU")
    assert outcome(bench.order("2", "VT 2", "SOH", "BHR")) == "refused leg-held"
    bench.must("arrive", train="80501", at="BHR", complete=True)
    bench.send("2", "VT 2", "SOH", "BHR")
    correction = bench.arrive("BHR", complete=False)
    assert correction.result == "alarm" and "Zug 2 (VT 2) ist unterwegs: sofort anhalten!" in correction.message


def test_a_train_that_leaves_without_permission_stops_the_one_coming_toward_it():
    bench = opened()
    bench.send(end="LAU")
    alarm = bench.do("depart", train="2", unit="VT 2", start="LAU", end="BHR")
    assert "Zug 80501 (VT 1) ist unterwegs: sofort anhalten!" in alarm.message
    assert "Zug 2 (VT 2) fährt ohne gültigen Befehl" in alarm.message
    assert len(endangered(bench.situation)) == 2


def test_a_runaway_wagon_stops_the_train_coming_toward_it():
    bench = opened()
    bench.send(end="LAU")
    alarm = bench.place("Wagen 7", "BHR-LAU")
    assert outcome(alarm) == "alarm stop" and "80501" in alarm.message and "Wagen 7" in alarm.message


def test_two_vehicles_reported_on_one_leg_are_an_alarm_that_stands():
    bench = opened()
    bench.place("VT 1", "BHR-LAU")
    assert "VT 1 und VT 2" in bench.place("VT 2", "BHR-LAU").message
    assert "VT 1 und VT 2" in alarms(bench.situation)[0]
    bench.must("withdraw", unit="VT 2", by="Tf")
    assert alarms(bench.situation) == []


def test_a_train_beyond_the_end_of_its_befehl_holds_everything_between():
    bench = opened()
    bench.send(end="BHR")
    assert bench.arrive("LAU-ETL").result == "alarm"
    for way in (("ETL", "LAU"), ("LAU", "BHR")):
        refusal = bench.order("2", "VT 2", *way)
        assert refusal.result == "refused" and "VT 1" in refusal.message
    assert bench.order("2", "VT 2", "NHS", "ETL").result == "accepted"
    bench.terminate("LAU")
    assert bench.order("3", "VT 3", "SOH", "BHR").result == "accepted"


def test_an_arrival_corrected_to_incomplete_holds_the_way_again():
    bench = opened()
    bench.run(end="LAU")
    bench.send("2", "VT 2", "SOH", "BHR")
    alarm = bench.arrive("LAU", complete=False)
    assert "Zug 2 (VT 2) ist unterwegs" in alarm.message and "Zugteil 80501" in alarm.message
    assert outcome(bench.order("3", "VT 3", "LAU", "BHR")) == "refused leg-held"
    bench.must("withdraw", unit="Zugteil 80501", by="Tf")
    assert outcome(bench.order("3", "VT 3", "LAU", "BHR")) == "accepted"


def test_striking_out_a_vehicles_new_place_makes_it_hold_the_old_one_too():
    bench = opened()
    bench.place("VT 2", "BHR-LAU")
    bench.void(bench.place("VT 2", "LAU"))
    assert outcome(bench.order()) == "refused leg-held"


def test_a_halt_is_no_place_to_cross():
    bench = lines.working(lines.DOUBLE)
    bench.run("1", "VT 1", "A", "H")
    assert outcome(bench.order("2", "VT 2", "B", "H")) == "refused leg-held"
    bench.run("1", "VT 1", "H", "B")
    assert outcome(bench.order("2", "VT 2", "B", "A")) == "accepted"


def test_a_double_track_takes_a_train_each_way_but_not_two_the_same_way():
    bench = lines.working(lines.DOUBLE)
    bench.send("1", "VT 1", "B", "C")
    assert outcome(bench.order("3", "VT 3", "B", "C")) == "refused leg-held"
    assert outcome(bench.order("2", "VT 2", "C", "B")) == "accepted"


def test_a_train_on_a_double_track_sets_back_on_its_own_and_needs_the_befehl_for_it():
    bench = lines.working(lines.DOUBLE)
    bench.send("1", "VT 1", "B", "C")
    bench.terminate("B-C", "1")
    assert [item.meaning for item in befehl(bench.order("1", "VT 1", "B-C", "B")).items] == ["wrong_line"]
    assert outcome(bench.order("2", "VT 2", "C", "B")) == "accepted"


def test_a_vehicle_on_a_double_track_whose_track_nobody_named_holds_both_and_cannot_leave():
    bench = lines.working(lines.DOUBLE)
    bench.place("VT 1", "B-C")
    assert outcome(bench.order("2", "VT 2", "C", "B")) == "refused leg-held"
    assert outcome(bench.order("1", "VT 1", "B-C", "C")) == "refused fahrweg"
    assert "Möglich: 1, 2" in bench.place("VT 1", "B-C", "3").message
    bench.place("VT 1", "B-C", "1")
    assert outcome(bench.order("2", "VT 2", "C", "B")) == "accepted"


def test_a_km_counts_across_a_jump():
    bench = lines.working(lines.DOUBLE)
    for km in ("11,0", "2,0"):
        bench.must("defect", crossing=km, by="Tf")
    assert (
        "km 10,0 bis 12,0 und km 1,0 bis 3,0"
        in bench.do("units", units=[{"unit": "X", "at": "B-C", "km": "5,0"}]).message
    )
    bench.must("units", units=[{"unit": "VT 1", "at": "B-C", "km": "1,2", "track": "1"}])
    assert befehl(bench.order("1", "VT 1", "B-C", "C")).crossings == ["2,0"]
    assert befehl(bench.order("2", "VT 2", "C", "B")).crossings == ["2,0", "11,0"]


@pytest.mark.parametrize(
    ("km", "crossings"), [("31,2", []), ("28,6", ["28,2"]), ("28,1", ["28,0", "28,2"]), (None, ["28,0", "28,2"])]
)
def test_a_stranded_train_gets_the_crossings_ahead_and_those_just_behind(km, crossings):
    bench = ready(units=[{"unit": "VT 1", "at": "BHR-LAU", "km": km}])
    assert befehl(bench.order(start="BHR-LAU")).crossings == crossings


@pytest.mark.parametrize(
    ("place", "choices"),
    [
        ({"at": "BHR-LAU", "km": "51,2"}, "27,8 bis 38,5"),
        ({"at": "BHR", "track": "9"}, "401, 402"),
        ({"at": "BHR", "km": "27,8"}, "BHR-LAU"),
    ],
)
def test_a_km_or_track_that_is_not_there_gets_the_choices_and_is_not_stored(place, choices):
    bench = opened()
    answer = bench.do("units", units=[{"unit": "VT 1", **place}])
    assert answer.result == "invalid" and choices in answer.message and not bench.situation.vehicles


def test_of_two_ways_somebody_chooses_one():
    bench = lines.working(lines.TRIANGLE)
    asked = bench.order("1", "VT 1", "A", "D")
    assert asked.result == "invalid" and "über C; über B, C" in asked.message
    assert "Möglich" in bench.order("1", "VT 1", "A", "C", via=["D"]).message
    bench.send("1", "VT 1", "A", "D", via=["B"])
    assert outcome(bench.order("2", "VT 2", "B", "A")) == "refused leg-held"
    direct = bench.order("2", "VT 2", "C", "A")
    assert direct.result == "accepted" and "Weg: direkt." in direct.message


def test_a_vehicle_in_a_station_without_known_tracks_is_named():
    bench = lines.working(lines.TRIANGLE)
    bench.run("1", "VT 1", "A", "C")
    answer = bench.order("2", "VT 2", "D", "C")
    assert answer.result == "accepted" and "In C steht VT 1. Prüfen" in answer.message


def test_trains_neither_cross_nor_overtake_in_weissensee_and_runs_from_soemmerda_end_there():
    bench = varied("301", "SDU", checklists=())
    assert outcome(bench.order("1", "VT 1", "SDU", "USF")) == "refused run-ends"
    bench.run("1", "VT 1", "SDU", "WSE")
    assert outcome(bench.order("2", "VT 2", "USF", "WSE")) == "refused track-held"


def test_no_other_train_runs_while_a_passenger_special_does():
    bench = varied("301", "SDU", checklists=())
    bench.send("1", "VT 1", "USF", "WSE", special=True)
    assert "special" in outcome(bench.order("2", "VT 2", "WSE", "SDU"))
    bench.terminate("USF", "1")
    bench.send("3", "VT 1", "USF", "WSE")
    assert "special" not in outcome(bench.order("2", "VT 2", "WSE", "SDU"))
    assert "special" in outcome(bench.order("4", "VT 4", "WSE", "SDU", special=True))


def test_no_train_overtakes_in_mengersgereuth_but_two_may_cross():
    bench = varied("111", "SOH", checklists=())
    bench.run("1", "VT 1", "RAU", "MRH")
    assert "overtaking" in outcome(bench.order("3", "VT 3", "RAU", "SOH"))
    assert outcome(bench.order("2", "VT 2", "SOH", "RAU")) == "accepted"


def test_a_closure_of_line_1b_needs_the_neighbours_consent_before_a_sperrfahrt():
    bench = opened("1b", "STO")
    assert "Chemnitz Süd" in bench.must("block", leg="DCAC-DBAR", reason="Bau").message
    assert outcome(bench.order("1", "Skl", "DCAC", "DBAR", sperrfahrt=True)) == "refused closure-consent"
    bench.must("block", leg="DCAC-DBAR", reason="Bau", consent="Fdl Chemnitz Süd")
    assert outcome(bench.order("1", "Skl", "DCAC", "DBAR", sperrfahrt=True)) == "accepted"


def test_the_key_cabinet_bars_the_line_until_the_key_is_back():
    bench = opened("4751", "TRUO")
    assert "Stellung ist nicht gemeldet" in bench.order("1", "VT 1", "WELZ", "TRUO").message
    assert outcome(bench.do("keys", value="1356", by="Tf")) == "alarm stop"
    assert "Weiche 1" in " ".join(standing_notes(bench.situation))
    back = bench.must("keys", value="3456", by="Tf")
    bench.must("transmit", train="1", driver="Tf")
    assert outcome(bench.void(back)) == "alarm stop"


def test_a_failure_elsewhere_forgets_no_vehicle_in_a_station_without_an_interlocking():
    bench = varied("111", "SOH", checklists=())
    bench.must("units", units=[{"unit": "VT 2", "at": "MRH", "track": "1"}])
    bench.must("extend", failed=["ETL"])
    assert "track-held" in outcome(bench.order("1", "VT 1", "RAU", "MRH", track="1"))


def test_a_failed_station_outside_any_section_has_its_vehicles_recorded_too():
    bench = lines.working(lines.WITHOUT_SECTIONS)
    bench.must("extend", failed=["B"])
    assert "Fahrzeuge in B sind nicht erfasst" in bench.order("1", "VT 1", "A", "B").message


def test_a_run_may_end_on_the_other_track_of_a_double_track_and_then_claims_that_one():
    bench = lines.working(lines.DOUBLE)
    assert befehl(bench.order("1", "Lok", "C", "B-C", track="1")).items[0].meaning == "wrong_line"
    assert outcome(bench.order("2", "VT 2", "B", "C")) == "refused leg-held"


@pytest.mark.parametrize("struck", ["order", "transmit"])
def test_a_driver_whose_befehl_is_struck_out_is_still_warned(struck):
    bench = opened()
    answers = {"order": bench.order(end="BHR"), "transmit": bench.must("transmit", train="80501", driver="Tf")}
    bench.void(answers[struck])
    assert "80501 (VT 1) darf nicht abfahren" in bench.do("block", leg="SOH-BHR", reason="Bau").message


def test_of_two_trains_that_may_not_overtake_the_first_leaves_first():
    bench = lines.working(lines.TRIANGLE.replace('"Cdorf"', '"Cdorf", no_overtaking = { text = "Nicht überholen." }'))
    bench.run("1", "VT 1", "D", "C")
    bench.run("3", "VT 3", "D", "C")
    assert outcome(bench.order("3", "VT 3", "C", "A")) == "refused overtaking"
    assert outcome(bench.order("1", "VT 1", "C", "A")) == "accepted"


def test_no_way_leads_from_one_branch_of_a_junction_to_the_other():
    bench = lines.working(lines.JUNCTION)
    assert outcome(bench.order("1", "VT 1", "C", "D")) == "refused fahrweg"
    assert outcome(bench.order("1", "VT 1", "A", "D")) == "accepted"


def test_an_agreed_train_in_a_station_without_an_interlocking_is_named_until_it_goes_on():
    bench = late("BUT", "KDA")
    bench.agree("1", "SDU", "OLB")
    bench.must("arrive", train="1", at="OLB", complete=True)
    assert "In OLB steht Zug 1 in Gleis 2. Prüfen" in bench.agree("2", "SDU", "OLB").message
    bench.terminate("SDU", "2")
    assert "Zug 1 in" not in bench.order("1", "VT 1", "OLB", "BUT").message
    assert list(bench.places()) == ["VT 1"]
