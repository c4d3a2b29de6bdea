import pytest
from msgspec import structs

from tests.procedures.bench import book, opened, outcome, ready, varied


@pytest.fixture
def running():
    bench = ready()
    bench.send()
    return bench


def moves(bench):
    return [f"{move.kind} {move.at}" for move in next(iter(bench.situation.runs.values())).moves]


def depart(bench, train="80501", **more):
    return bench.do("depart", train=train, **more)


def test_a_train_that_leaves_on_a_draft_is_an_alarm_and_under_way_all_the_same():
    bench = ready()
    bench.order()
    assert outcome(depart(bench)) == "alarm no-befehl"
    assert bench.situation.run_of("80501").standing_at is None


def test_a_train_that_leaves_without_any_befehl_holds_its_section():
    bench = ready(units=[])
    for known in ({}, {"start": "SOH", "end": "LAU"}, {"unit": "VT 1", "start": "SOH"}, {"unit": "VT 1", "end": "LAU"}):
        assert "unit, from, to" in depart(bench, **known).message
    assert outcome(depart(bench, unit="VT 1", start="SOH", end="LAU")) == "alarm no-befehl"
    assert outcome(bench.order("80503", "VT 3")) == "refused section-held"
    assert outcome(bench.arrive("LAU")) == "accepted"


def test_a_vehicle_that_leaves_under_another_number_is_under_way_though_its_befehl_is_revoked():
    bench = ready("LAU", units=[{"unit": "VT 1", "at": "LAU", "track": "502"}])
    bench.order(start="LAU", end="SOH")
    assert outcome(depart(bench, "80599", unit="VT 1", start="LAU", end="ETL")) == "alarm run-open no-befehl"
    bench.must("revoke", train="80501")
    assert bench.holds() == ["LAU–NHS", "SOH–LAU"]
    assert outcome(bench.do("withdraw", unit="VT 1", by="Tf")) == "alarm run-open"


@pytest.mark.parametrize(
    ("named", "unit", "holds"),
    [
        ({"end": "ETL"}, "VT 1", ["LAU–NHS", "SOH–LAU"]),
        ({"start": "NHS"}, "VT 1", ["LAU–NHS", "SOH–LAU"]),
        ({"start": "LAU"}, "VT 1", ["SOH–LAU"]),
        ({"unit": "VT 3"}, "VT 3", ["SOH–LAU"]),
    ],
)
def test_a_departure_that_names_another_way_or_vehicle_is_an_alarm_and_holds_that_too(named, unit, holds):
    bench = ready()
    bench.clear()
    assert outcome(depart(bench, **named)) == "alarm other-way"
    assert bench.holds(unit) == holds


def test_a_departure_may_repeat_what_the_befehl_says():
    bench = ready()
    bench.clear()
    assert outcome(depart(bench, unit="vt 1", start="SOH", end="LAU")) == "accepted"


def test_a_departure_to_where_no_track_leads_is_not_understood():
    bench = opened("1b", "STO")
    bench.order(start="DCAC", end="DCS")
    assert outcome(depart(bench, end="STO")) == "invalid"


def test_a_train_departs_once(running):
    running.unlock("401")
    assert outcome(depart(running)) == outcome(depart(running, start="SOH")) == "alarm under-way"
    assert moves(running) == ["depart SOH"]


def test_at_a_station_on_the_way_only_the_times_are_recorded(running):
    assert outcome(running.arrive("BHR")) == outcome(depart(running)) == outcome(running.arrive("LAU")) == "accepted"
    assert moves(running) == ["depart SOH", "arrive BHR", "depart BHR", "arrive LAU"]


def test_a_train_that_runs_through_has_only_its_departure_there(running):
    assert outcome(depart(running, start="BHR", after=12)) == "accepted"
    assert moves(running) == ["depart SOH", "depart BHR"]


@pytest.mark.parametrize("at", ["SOH", "BHR", "ETL"])
def test_an_arrival_that_is_not_ahead_of_the_train_ends_nothing(running, at):
    running.arrive("BHR")
    depart(running)
    assert outcome(running.arrive(at)) == "alarm other-way"
    assert running.situation.run_of("80501").standing_at is None


def test_an_incomplete_train_is_still_under_way_and_keeps_its_earlier_times(running):
    running.arrive("BHR")
    assert outcome(running.arrive("LAU", complete=False)) == "alarm incomplete"
    assert running.situation.run_of("80501").standing_at is None
    assert outcome(running.do("withdraw", unit="VT 1", by="Tf")) == "alarm run-open"
    assert outcome(running.arrive("LAU")) == "accepted"
    assert moves(running) == ["depart SOH", "arrive BHR", "arrive LAU"]


@pytest.mark.parametrize(("at", "minutes"), [("BHR", 9), ("LAU", 19)])
def test_an_arrival_sooner_than_line_speed_allows_is_an_alarm(running, at, minutes):
    answer = running.arrive(at, after=minutes - 1)
    assert outcome(answer) == "alarm too-soon" and f"mindestens {minutes} min" in answer.message
    assert outcome(running.arrive(at, after=1)) == "accepted"


def test_the_running_time_counts_from_the_last_report(running):
    running.arrive("BHR")
    depart(running)
    assert "Ab BHR braucht er mindestens 11 min" in running.arrive("LAU", after=10).message


def test_a_leg_that_was_run_only_in_part_does_not_count_toward_the_running_time():
    bench = ready(units=[{"unit": "VT 1", "at": "SOH-BHR"}])
    bench.send(start="SOH-BHR")
    assert outcome(bench.arrive("LAU", after=11)) == "accepted"


def test_an_early_arrival_counts_once_it_is_confirmed(running):
    assert outcome(running.arrive("LAU", after=2, confirmed=True)) == "accepted"
    assert not running.situation.open_runs


def test_an_arrival_without_a_departure_is_asked_about():
    bench = ready()
    bench.clear()
    assert outcome(bench.arrive("LAU")) == "alarm too-soon"
    assert (
        outcome(depart(bench, start="SOH", time=bench.ago(39))) == outcome(bench.arrive("LAU", after=0)) == "accepted"
    )


def test_a_confirmed_arrival_on_a_mere_draft_says_so():
    bench = ready()
    bench.order()
    assert (
        "ohne gültigen Befehl gefahren"
        in bench.must("arrive", train="80501", at="LAU", complete=True, confirmed=True).message
    )


def test_a_report_on_an_unknown_train_is_stored_and_lists_the_open_ones(running):
    for answer in (running.arrive("LAU", "80510"), running.terminate("LAU", "80510")):
        assert outcome(answer) == "alarm no-run" and "Offen: 80501" in answer.message


@pytest.mark.parametrize("at", ["SOH", "BHR", "BHR-LAU"])
def test_a_run_ended_elsewhere_leaves_its_vehicle_there_holding_the_section(running, at):
    assert outcome(running.terminate(at)) == "accepted"
    assert (running.situation.vehicle("VT 1").at, running.holds(), running.situation.open_runs) == (at, ["SOH–LAU"], [])


def test_a_run_is_not_ended_while_the_train_is_incomplete(running):
    assert outcome(running.terminate("BHR", complete=False)) == "alarm incomplete"
    assert running.situation.open_runs


@pytest.mark.parametrize(("at", "holds"), [("LAU", ["SOH–LAU"]), ("LAU-ETL", ["LAU–NHS", "SOH–LAU"])])
def test_a_run_that_ends_off_its_way_is_an_alarm_that_frees_nothing_and_holds_the_section_there(at, holds):
    bench = ready()
    bench.send(end="BHR")
    assert outcome(bench.terminate(at)) == "alarm other-way"
    assert bench.holds() == holds


def test_a_train_that_leaves_on_an_outdated_befehl_or_an_open_ruling_is_under_way_all_the_same():
    outdated, unruled = ready(), opened(failed=["SOH"])
    outdated.clear()
    outdated.do("defect", crossing="33,335", by="Tf")
    assert outcome(depart(outdated)) == "alarm stop outdated"
    assert "ruling" in outcome(depart(unruled, unit="VT 1", start="SOH", end="LAU"))
    assert [bench.situation.run_of("80501").state for bench in (outdated, unruled)] == ["running", "running"]


def test_a_train_without_a_befehl_is_not_blamed_for_a_point_that_was_cranked():
    bench = ready("ETL", units=[])
    bench.crank()
    assert outcome(depart(bench, unit="VT 1", start="LAU", end="ETL")) == "alarm no-befehl"


def test_a_vehicle_under_way_is_not_withdrawn(running):
    running.do("withdraw", unit="VT 1", by="Tf")
    assert running.holds() == ["SOH–LAU"]


def test_the_running_time_is_exact_to_the_second(running):
    assert outcome(running.arrive("LAU", after=19 - 1 / 60)) == "alarm too-soon"


def test_a_leg_may_have_a_speed_of_its_own():
    bench = varied("112", "SOH", legs=tuple(structs.replace(leg, speed=30) for leg in book("112").legs))
    bench.send()
    assert "mindestens 38 min" in bench.arrive("LAU", after=20).message


def test_where_the_rulebook_has_no_speed_none_is_checked():
    bench = opened("4751", "TRUO")
    bench.send(start="WELZ", end="TRUO", speed=100)
    assert outcome(bench.arrive("TRUO", after=0)) == "accepted"
    assert "Offen: keine." in bench.arrive("TRUO").message


def test_a_departure_that_names_the_wrong_vehicle_does_not_take_that_off_the_line():
    bench = opened()
    bench.place("VT 3", "LAU-ETL")
    bench.clear()
    depart(bench, unit="VT 3")
    assert outcome(bench.order("80601", "VT 2", "LAU", "ETL")) == "refused leg-held"
