"""How a failure begins, spreads and ends, and what becomes of its measures."""

from datetime import timedelta

import pytest

from procedures.incident.standing import alarms
from tests.procedures.bench import DESPITE, opened, outcome, ready, values


def give_up(bench, area):
    bench.restore(area)
    for point in bench.situation.fitted:
        bench.unlock(point)


def test_a_failure_forgets_where_vehicles_last_arrived_in_ordinary_working_but_not_one_out_on_the_line():
    bench = opened()
    bench.run()
    bench.send("80503", "VT 3", "LAU", "NHS")
    bench.terminate("ETL-NHS", "80503")
    bench.must("extend", failed=["BHR"])
    assert bench.places() == {"VT 3": "ETL-NHS"}


def test_trains_run_without_any_measure_once_an_area_without_locks_works_again():
    bench = opened(failed=["BHR"])
    bench.restore("BHR")
    assert values(bench.order()) == []


def test_the_completion_of_an_ended_failure_is_not_said_to_lapse_with_the_next():
    bench = ready()
    give_up(bench, "BHR")
    assert "erloschen" not in bench.must("extend", failed=["BHR"]).message


def test_a_cranking_outlasts_a_spread_elsewhere():
    bench = ready("ETL", units=[])
    bench.crank()
    bench.must("extend", failed=["NHS"])
    bench.rule()
    bench.lock_all()
    bench.must("completion", by="Sm 1")
    assert outcome(bench.order(start="LAU", end="ETL")) == "accepted"


def test_a_cranking_does_not_outlast_the_failure_of_its_area():
    bench = ready("ETL", units=[])
    bench.crank()
    give_up(bench, "ETL")
    bench.must("extend", failed=["ETL"])
    assert "crank" in outcome(bench.order(start="LAU", end="ETL"))


def test_only_the_area_whose_lock_has_come_off_is_closed_to_trains():
    bench = ready("BHR", "NHS")
    bench.restore("BHR", "NHS")
    bench.unlock("702")
    assert outcome(bench.order()) == "accepted"


def test_neither_a_lock_put_back_nor_one_confirmed_begins_the_taking_off():
    bench = ready()
    bench.unlock("401")
    bench.restore("BHR")
    bench.lock("401", "rechts", "v1")
    bench.must("completion", by="Sm 1")
    assert outcome(bench.order()) == "accepted"


def test_a_lock_that_turns_out_to_be_still_on_after_its_area_has_left_is_an_alarm():
    bench = ready()
    removals = [bench.unlock(point) for point in ("301", "401", "402")]
    bench.restore("BHR")
    bench.void(removals[1])
    assert ["401" in alarm and "Abnehmen" in alarm for alarm in alarms(bench.situation)] == [True]


def test_a_spread_entered_late_does_not_date_the_lapse_of_the_completion_back():
    bench = ready("BHR", "NHS")
    bench.restore("BHR", "NHS")
    bench.must("extend", failed=["BHR"], after=20)
    bench.must("extend", failed=["NHS"], time=bench.ago(10))
    assert outcome(bench.do("completion", by="Sm 1", time=bench.ago(5))) == "alarm late"


def test_an_overtaken_report_does_not_stop_a_train_that_runs_on_an_instruction():
    bench = ready()
    bench.unlock("401", after=20)
    bench.deviate(despite=DESPITE)
    bench.must("transmit", train="80501", driver="Tf")
    assert outcome(bench.lock("401", "rechts", "v1", time=bench.ago(10))) == "accepted"


@pytest.mark.parametrize("first", ["lock", "unlock"])
def test_of_a_lock_and_its_removal_within_one_minute_the_removal_counts(first):
    bench = ready()
    minute = bench.now + timedelta(minutes=1)
    if first == "lock":
        bench.lock("401", "rechts", "v1", after=1.5)
        bench.unlock("401", time=minute)
    else:
        bench.unlock("401", after=1.5)
        bench.lock("401", "rechts", "v1", time=minute)
    assert outcome(bench.order()) == "refused lock completion"


def test_a_warning_timed_to_the_second_gets_no_benefit_of_the_doubt():
    bench = ready()
    bench.lock("401", "rechts", "v1", after=1.5)
    assert "neuere Meldung" in bench.unlock("401", time=bench.ago(0.25)).message


def test_a_report_with_the_very_time_of_the_last_one_is_not_late():
    bench = opened(failed=["BHR"])
    bench.lock_all()
    assert outcome(bench.do("completion", by="Sm 1", time=bench.now)) == "accepted"
