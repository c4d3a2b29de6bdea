from tests.procedures import facts
from tests.procedures.bench import befehl, every_failure, opened, outcome, ready


def restore(bench, *areas, **more):
    return bench.do("restore", areas=list(areas), by="Sm 1", **more)


@every_failure
def test_areas_come_back_one_by_one_and_the_incident_closes_with_the_last_lock(case):
    bench, failed = ready(**case), facts.failed_in(case)
    for index, area in enumerate(failed):
        assert outcome(restore(bench, area)) == "accepted"
        for point in facts.POINTS[area]:
            assert bench.situation.plan.area_codes == failed[index:]
            assert bench.situation.completion
            refusal = bench.do("close")
            assert refusal.result == "refused" and point in refusal.message
            assert outcome(bench.unlock(point)) == "accepted"
    assert outcome(bench.do("close")) == "accepted"


def test_the_measures_go_on_until_the_first_lock_comes_off():
    bench = ready()
    assert "301, 401, 402" in restore(bench, "BHR").message
    assert bench.run().crossings == ["28,0", "28,2"]
    assert outcome(bench.order("80503", "VT 3")) == "refused section-held"


def test_no_run_touches_an_area_between_its_first_lock_and_its_last():
    bench = ready("BHR", "NHS")
    restore(bench, "BHR")
    bench.unlock("401")
    refusal = bench.order(end="BHR")
    assert outcome(refusal) == "refused restore" and "Weiche 301, 402 " in refusal.message
    assert outcome(bench.order("80601", "VT 2", "LAU", "NHS")) == "accepted"
    assert outcome(bench.unlock("301")) == outcome(bench.unlock("402")) == "accepted"
    assert befehl(bench.order()).items == ()


def test_a_lock_taken_off_a_restored_area_under_a_train_stops_it():
    bench = ready()
    bench.send()
    restore(bench, "BHR")
    assert outcome(bench.unlock("401")) == "alarm stop lock"


def test_a_completion_can_be_reported_while_another_area_is_half_unlocked():
    bench = ready("BHR", "NHS")
    restore(bench, "BHR")
    unlocked = bench.unlock("401", after=10)
    assert outcome(bench.do("completion", by="Sm 1", time=unlocked.record.time.replace(minute=15))) == "accepted"


def test_an_area_that_fails_again_needs_its_removed_locks_and_a_new_completion():
    bench = ready()
    restore(bench, "BHR")
    bench.unlock("401")
    bench.must("extend", failed=["BHR"])
    assert outcome(bench.order()) == "refused lock completion"


def test_a_new_failure_after_the_last_has_ended_starts_from_the_beginning():
    bench = ready()
    restore(bench, "BHR")
    for point in facts.POINTS["BHR"]:
        bench.unlock(point)
    bench.must("extend", failed=["BHR"])
    assert outcome(bench.order()) == "refused consent lock lock lock completion units"


def test_an_area_without_locks_leaves_the_plan_at_once():
    bench = opened(failed=["BHR"])
    restore(bench, "BHR")
    assert outcome(bench.do("close")) == "accepted"


def test_an_area_that_has_not_failed_is_not_restored():
    answer = restore(ready(), "LAU")
    assert outcome(answer) == "alarm restore" and "Ausgefallen: BHR" in answer.message
    assert not answer.record.verdict.has_effect
