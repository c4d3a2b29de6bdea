"""A late entry never overrides a newer report on the same thing."""

from datetime import timedelta

import pytest

from tests.procedures.bench import opened, outcome, ready


def test_a_late_right_report_does_not_override_a_newer_wrong_one():
    bench = ready()
    bench.lock("401", "links", "v1", after=20)
    assert "neuere Meldung" in bench.lock("401", "rechts", "v1", time=bench.ago(5)).message
    assert bench.situation.missing_locks == ["401"]


@pytest.mark.parametrize("restored", [False, True])
def test_a_late_warning_does_not_override_a_newer_right_report(restored):
    bench = ready()
    if restored:
        bench.must("restore", areas=["BHR"], by="Sm 1")
    bench.send()
    assert outcome(bench.lock("401", "links", "v1", time=bench.ago(60))) == "alarm position"
    assert outcome(bench.unlock("401", time=bench.ago(60))) == "accepted"
    assert bench.situation.completion and not bench.situation.dismantling


@pytest.mark.parametrize("kind", ["lock", "unlock"])
def test_a_warning_typed_with_the_minute_of_the_last_report_is_the_newer_one(kind):
    bench = ready()
    minute = bench.now + timedelta(minutes=1)
    bench.lock("401", "rechts", "v1", after=1.5)
    bench.order()
    answer = bench.lock("401", "links", "v1", time=minute) if kind == "lock" else bench.unlock("401", time=minute)
    assert answer.result == "alarm" and "neuere" not in answer.message and bench.situation.missing_locks == ["401"]


def test_a_right_report_typed_with_the_minute_of_a_warning_is_the_older_one():
    bench = ready()
    minute = bench.now + timedelta(minutes=1)
    bench.unlock("401", after=1.5)
    assert "neuere" in bench.lock("401", "rechts", "v1", time=minute).message


def test_order_comes_from_the_journal_when_the_clock_is_set_back():
    bench = ready()
    bench.lock("401", "links", "v1", after=-120)
    assert bench.situation.missing_locks == ["401"]


def test_a_completion_from_before_it_lapsed_does_not_count():
    bench = ready()
    bench.must("restore", areas=["BHR"], by="Sm 1")
    bench.must("extend", failed=["BHR"], after=20)
    assert outcome(bench.do("completion", by="Sm 1", time=bench.ago(5))) == "alarm late"
    assert not bench.situation.completion


def test_a_completion_from_before_the_last_lock_report_does_not_count():
    bench = opened(failed=["BHR"])
    bench.lock("402", "rechts", "n0")
    bench.lock_all()
    for minutes, points in ((1.5, "401, 402"), (1.5, "402")):
        answer = bench.do("completion", by="Sm 1", time=bench.ago(minutes))
        assert outcome(answer) == "alarm late" and f"Weiche {points}." in answer.message
    assert not bench.situation.completion


def test_a_late_completion_counts_though_a_lock_was_confirmed_again_since():
    bench = opened(failed=["BHR"])
    bench.lock_all()
    bench.lock("401", "rechts", "v1", after=20)
    assert outcome(bench.do("completion", by="Sm 1", time=bench.ago(5))) == "accepted"


def test_a_late_ruling_does_not_override_a_newer_one():
    bench = ready("SOH")
    bench.must("ruling", on="point:107", value="links", by="EBL", time=bench.ago(60))
    assert bench.situation.plan.points["107"].position == "rechts"


@pytest.mark.parametrize(
    ("begin", "end", "stands"),
    [
        (("extend", {"failed": ["BHR"]}), ("restore", {"areas": ["BHR"], "by": "Sm 1"}), "failed"),
        (("defect", {"signal": "4A", "by": "Tf"}), ("repaired", {"signal": "4A", "by": "Sm 1"}), "faults"),
    ],
)
def test_the_newest_word_on_an_area_or_a_fault_counts(begin, end, stands):
    bench = opened()
    bench.must(begin[0], **begin[1])
    bench.must(begin[0], after=20, **begin[1])
    bench.must(begin[0], time=bench.ago(10), **begin[1])
    assert outcome(bench.do(end[0], time=bench.ago(5), **end[1])) == "alarm late"
    assert getattr(bench.situation, stands)
    bench.must(end[0], after=20, **end[1])
    answer = bench.do(begin[0], time=bench.ago(5), **begin[1])
    assert outcome(answer) == "alarm late" and not answer.record.verdict.has_effect
    assert not getattr(bench.situation, stands)


def test_track_is_not_reopened_before_it_was_closed():
    bench = opened()
    bench.must("block", leg="SOH-BHR", reason="Baum")
    assert outcome(bench.do("reopen", leg="SOH-BHR", by="Bm 1", time=bench.ago(5))) == "refused late"


def test_a_late_report_neither_moves_nor_withdraws_a_vehicle():
    bench = ready()
    bench.run()
    assert "neuere Meldung" in bench.place("VT 1", "BHR", time=bench.ago(20)).message
    assert outcome(bench.do("withdraw", unit="VT 1", by="Tf", time=bench.ago(20))) == "alarm late"
    assert bench.situation.vehicle("VT 1").at == "LAU"


def test_a_late_report_does_not_bring_back_a_withdrawn_vehicle():
    bench = ready()
    bench.must("withdraw", unit="VT 1", by="Tf", after=20)
    bench.send("80503", "VT 3")
    assert outcome(bench.place("VT 1", "BHR", time=bench.ago(10))) == "accepted"
    assert not bench.situation.vehicle("VT 1")


@pytest.mark.parametrize("withdrawn", [False, True])
def test_a_run_entered_from_paper_leaves_its_vehicle_as_a_newer_report_has_it(withdrawn):
    bench = ready()
    bench.place("VT 1", "BHR", after=200)
    if withdrawn:
        bench.must("withdraw", unit="VT 1", by="Tf")
    bench.order(paper=True, time=bench.ago(100))
    bench.do("depart", train="80501", time=bench.ago(100))
    assert "neuere Meldung" in bench.arrive("LAU", after=1, time=bench.ago(50)).message
    assert [unit.at for unit in bench.situation.vehicles.values()] == ([] if withdrawn else ["BHR"])


def test_a_late_report_does_not_rewrite_a_run():
    bench = ready()
    bench.send()
    bench.arrive("BHR")
    assert outcome(bench.do("depart", train="80501", time=bench.ago(20))) == "alarm late"
    assert outcome(bench.terminate("SOH", time=bench.ago(20))) == "alarm late"
    assert bench.situation.run_of("80501").standing_at == "BHR"
    assert outcome(bench.arrive("LAU", confirmed=True, time=bench.ago(20))) == "alarm late"


def test_a_completion_from_while_a_lock_was_off_does_not_count():
    bench = ready()
    bench.unlock("401")
    bench.lock("401", "rechts", "v1", after=20)
    assert outcome(bench.do("completion", by="Sm 1", time=bench.ago(5))) == "alarm late"


def test_a_late_completion_does_not_wait_for_the_locks_of_an_area_that_is_leaving():
    bench = ready("BHR", "NHS")
    bench.must("restore", areas=["BHR"], by="Sm 1")
    bench.unlock("401")
    bench.unlock("401", after=20)
    assert outcome(bench.do("completion", by="Sm 1", time=bench.ago(5))) == "accepted"


def test_a_late_restoration_asks_for_no_lock_to_come_off_unless_the_area_works():
    bench = ready()
    assert "abzunehmen" not in bench.do("restore", areas=["BHR"], by="Sm 1", time=bench.ago(60)).message
    bench.must("restore", areas=["BHR"], by="Sm 1", after=20)
    assert outcome(bench.do("restore", areas=["BHR"], by="Sm 1", time=bench.ago(5))) == "accepted"


def test_a_repair_from_before_the_fault_does_not_count_after_a_void_either():
    bench = opened()
    bench.must("defect", signal="4A", by="Tf")
    bench.void(bench.must("repaired", signal="4A", by="Sm 1"))
    assert outcome(bench.do("repaired", signal="4A", by="Sm 1", time=bench.ago(60))) == "alarm late"


def test_a_vehicles_place_typed_with_the_minute_of_the_last_report_is_the_older_one():
    bench = ready()
    minute = bench.now + timedelta(minutes=1)
    bench.place("VT 3", "BHR", after=1.5)
    assert "neuere Meldung" in bench.place("VT 3", "SOH", time=minute).message


def test_a_voided_restoration_is_entered_again_with_its_true_time_but_not_from_before_the_failure():
    bench = ready()
    bench.void(bench.must("restore", areas=["BHR"], by="Sm 1", after=20))
    assert outcome(bench.do("restore", areas=["BHR"], by="Sm 1", time=bench.ago(60))) == "alarm late"
    assert outcome(bench.do("restore", areas=["BHR"], by="Sm 1", time=bench.ago(10))) == "accepted"


def test_a_failure_that_was_voided_and_stays_is_not_ended_before_it_began():
    bench = ready()
    bench.void(bench.must("extend", failed=["LAU"], after=20))
    assert outcome(bench.do("restore", areas=["LAU"], by="Sm 1", time=bench.ago(10))) == "alarm late"
