"""A failed or divided train, gangs, restrictions, an attendant and shunting."""

import pytest

from procedures.incident.standing import alarms
from procedures.runs.breakdowns import STRANDED, rescues
from tests.procedures.bench import befehl, opened, outcome, ready, values


def stranded():
    bench = ready()
    bench.send()
    bench.must("stopped", train="80501", km="31,2", by="Tf")
    bench.must("block", leg="BHR-LAU", reason=f"{STRANDED}: Zug 80501")
    return bench


def rescue(bench, stop, start="SOH"):
    run = ("9", "Lok", start, "BHR-LAU")
    bench.order(*run, sperrfahrt=True)
    return bench.order(*run, sperrfahrt=True, despite={"by": "EBL", "reason": "Hilfe", "stop": stop})


def stage(bench):
    return [each.stage for each in rescues(bench.situation)]


def test_a_failed_train_is_brought_home_in_one_run_and_the_track_reopened():
    bench = stranded()
    assert stage(bench) == ["send"] and alarms(bench.situation) == []
    assert rescue(bench, "km 31,0").result == "accepted"
    bench.must("transmit", train="9", driver="Tf")
    bench.must("depart", train="9")
    assert stage(bench) == ["arrive"]
    bench.must("arrive", train="9", at="BHR-LAU", km="31,0", complete=True)
    assert stage(bench) == ["couple"]
    bench.must("couple", unit="Lok", **{"with": "VT 1"})
    assert stage(bench) == ["home"] and "coupled" in outcome(bench.order("3", "VT 1", "BHR-LAU", "SOH"))
    assert outcome(bench.do("reopen", leg="BHR-LAU", by="Tf")) == "refused closed"
    assert bench.run("10", "Lok", "BHR-LAU", "SOH", sperrfahrt=True).crossings == ["28,2", "28,0"]
    assert stage(bench) == ["reopen"]
    bench.must("reopen", leg="BHR-LAU", by="Tf")
    bench.do("uncouple", unit="VT 1")
    assert bench.places() == {"Lok": "SOH", "VT 1": "SOH"}


@pytest.mark.parametrize(
    ("start", "stop", "result"),
    [
        ("SOH", "km 24,0", "accepted"), ("SOH", "BHR", "accepted"), ("SOH", "km 31,2", "refused"),
        ("SOH", "km 33,0", "refused"), ("SOH", "km 44,0", "invalid"), ("SOH", "NHS", "invalid"),
        ("LAU", "33,0", "accepted"), ("LAU", "km 31,0", "refused"), ("LAU", "km 24,0", "invalid"),
    ],
)  # fmt: skip
def test_a_rescue_engine_stops_on_its_way_and_short_of_the_train(start, stop, result):
    assert rescue(stranded(), stop, start).result == result


def test_a_stranded_train_that_moves_after_all_stops_the_rescue_engine():
    bench = stranded()
    rescue(bench, "km 31,0")
    bench.must("transmit", train="9", driver="Tf")
    bench.must("depart", train="9")
    assert "Sperrfahrt 9 (Lok) ist unterwegs: sofort anhalten!" in bench.do("depart", train="80501").message


def test_only_vehicles_that_stand_together_are_coupled():
    bench = stranded()
    bench.do("units", units=[{"unit": "Lok", "at": "SOH"}, {"unit": "Wagen", "at": "SOH"}])
    answer = bench.do("couple", unit="Lok", **{"with": "VT 1"})
    assert answer.result == "invalid" and "Dort steht: Wagen" in answer.message


def test_striking_out_a_coupling_frees_nothing():
    bench = opened()
    bench.do("units", units=[{"unit": "Lok", "at": "BHR-LAU"}, {"unit": "VT 1", "at": "BHR-LAU"}])
    coupled = bench.must("couple", unit="Lok", **{"with": "VT 1"})
    bench.run("1", "Lok", "BHR-LAU", "SOH")
    bench.void(coupled)
    assert "VT 1" in bench.order("2", "VT 2", "LAU", "BHR").message


def test_a_divided_trains_run_ends_only_once_the_lost_part_holds_the_track():
    bench = ready()
    bench.send()
    assert bench.terminate("LAU", complete=False).result == "alarm" and bench.situation.run_of("80501")
    bench.place("Wagen", "BHR-LAU")
    assert bench.terminate("LAU", complete=False).result == "alarm" and not bench.situation.run_of("80501")
    assert "Wagen" in bench.order("2", "VT 1", "LAU", "SOH").message


def test_a_track_opens_when_the_last_gang_hands_it_back_and_never_for_a_wrong_name():
    bench = opened()
    for holder in ("Rotte 1", "Rotte 2"):
        bench.must("block", leg="SOH-BHR", reason="Bau", holder=holder)
    for wrong in ({"holder": "Rotte 3"}, {}):
        answer = bench.do("reopen", leg="SOH-BHR", by="Fdl", **wrong)
        assert answer.result == "invalid" and "Rotte 1, Rotte 2" in answer.message
    bench.must("reopen", leg="SOH-BHR", by="rotte 1")
    assert outcome(bench.order()) == "refused closed"
    last = bench.must("reopen", leg="SOH-BHR", by="Polier", holder="Rotte 2")
    bench.void(last)
    assert "Rotte 2" in bench.order().message


def slow(bench, **more):
    return bench.do("restrict", **{"leg": "BHR-LAU", "reason": "Bruch", "by": "Bauleiter", "speed": 20, **more})


def test_a_restriction_goes_on_each_befehl_in_running_order_until_it_is_lifted():
    bench = opened()
    number = slow(bench, km=["31,1", "30,9"], sight=True).record.number
    assert [(each.meaning, each.span) for each in bench.run().items] == [
        (m, ("30,9", "31,1")) for m in ("speed", "sight")
    ]
    assert bench.run(start="LAU", end="SOH").items[0].span == ("31,1", "30,9")
    assert bench.run(end="BHR").items == ()
    assert f"{number}: 20 km/h" in bench.do("lift", entry=1, by="Bauleiter").message
    lifted = bench.must("lift", entry=number, by="Bauleiter")
    bench.send(start="BHR", end="LAU")
    assert "Im Befehl fehlt 20 km/h" in bench.void(lifted).message


@pytest.mark.parametrize("wrong", [{"km": ["30,9", "51,1"]}, {"speed": None}, {"speed": 200}])
def test_a_restriction_that_cannot_be_is_not_stored(wrong):
    assert slow(opened(), **wrong).result == "invalid"


def attended(km, bench):
    bench.must("defect", crossing=km, by="Tf")
    bench.must("attend", crossing=km, by="Posten")
    bench.must("notify", who="Posten", crossing=km, train="80501")
    return bench


def test_an_attendant_takes_a_crossing_off_the_befehl_only_for_the_run_that_he_confirmed():
    bench = attended("33,335", opened())
    assert bench.run().crossings == []
    assert bench.run(start="LAU", end="SOH").crossings == ["33,335"]


def test_a_train_is_stopped_when_the_attendant_has_gone():
    bench = attended("33,335", opened())
    bench.send()
    assert outcome(bench.do("unattend", crossing="33,335", by="Fdl")) == "alarm stop"


def test_a_crossing_that_the_annex_prescribes_stays_on_the_befehl():
    assert attended("28,092", ready()).run().crossings == ["28,0", "28,2"]


def test_shunting_holds_even_a_working_station():
    bench = opened()
    bench.must("shunt", unit="Lok", at="BHR")
    assert outcome(bench.order()) == outcome(bench.do("shunt", unit="Skl", at="BHR")) == "refused shunting"
    assert "shunting" in outcome(bench.order("2", "Lok", "BHR", "LAU"))
    bench.must("shunted", unit="Lok", track="401")
    bench.send()
    assert outcome(bench.do("shunt", unit="Lok", at="BHR")) == "refused track-held"


def test_shunting_past_the_limit_needs_its_befehl_and_holds_the_leg():
    bench = ready(units=[{"unit": "VT 1", "at": "BHR"}])
    answer = bench.must("shunt", unit="VT 1", at="BHR", toward="LAU")
    assert values(answer) == ["LAU", "28,0", "28,2"] and befehl(answer).shunting
    assert "VT 1" in bench.order("2", "VT 2", "LAU", "BHR-LAU").message
    bench.must("transmit", train="VT 1", driver="Tf")
    assert outcome(bench.do("shunted", unit="VT 1", track="401")) == "alarm fahrweg"
    assert not bench.situation.trains and bench.situation.vehicle("VT 1").track == "401"


def test_only_a_vehicle_that_is_there_shunts():
    answer = ready().do("shunt", unit="VT 1", at="BHR")
    assert answer.result == "invalid" and "steht in SOH" in answer.message


def test_so_does_a_run_that_was_to_end_on_the_leg_where_it_divided():
    bench = opened()
    bench.send(end="SOH-BHR")
    bench.place("Wagen", "SOH-BHR")
    bench.terminate("SOH-BHR", complete=False)
    assert not bench.situation.trains


def test_striking_out_a_restriction_does_not_lift_it():
    bench = opened()
    bench.void(slow(bench))
    assert values(bench.order()) == ["20"]


def test_a_run_that_ends_on_the_leg_where_it_was_to_start_takes_the_reported_km():
    bench = opened()
    bench.must("units", units=[{"unit": "VT 1", "at": "SOH-BHR", "km": "20,5"}])
    bench.clear(start="SOH-BHR", end="BHR")
    bench.terminate("SOH-BHR", km="25,0")
    assert bench.situation.vehicle("VT 1").km == "25,0"
