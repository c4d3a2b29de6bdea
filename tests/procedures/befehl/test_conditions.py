import pytest

from tests.procedures import facts
from tests.procedures.bench import every_failure, opened, outcome, ready
from tests.support import rules


def run_in(section):
    """One that needs no cranking unless it has to."""
    return ("80501", "VT 1", *(("SOH", "LAU") if "SOH" in section else ("LAU", "ETL")))


@every_failure
@pytest.mark.parametrize("left_out", ["consent", "units", "completion"])
def test_no_befehl_without_consent_the_vehicles_places_and_completion(case, left_out):
    bench, failed = opened(**case), facts.failed_in(case)
    steps = {"consent": {"by": "Sm 1"}, "units": {"units": []}, "completion": {"by": "Sm 1"}}
    bench.rule()
    bench.lock_all()
    for kind in steps.keys() - {left_out}:
        bench.must(kind, **steps[kind])
    if "ETL" in failed:
        bench.crank()
    for section in facts.one_train(failed):
        assert set(rules(bench.order(*run_in(section)))) == {left_out}
    bench.must(left_out, **steps[left_out])
    assert outcome(bench.order(*run_in(section))) == "accepted"


@every_failure
def test_a_refusal_names_every_missing_lock_and_gives_each_reason_its_section(case):
    failed = facts.failed_in(case)
    refusal = opened(**case).order(*run_in(facts.one_train(failed)[0]))
    assert refusal.result == "refused"
    assert all(f"Weiche {point} " in refusal.message for area in failed for point in facts.POINTS[area])
    assert all("Anh. 1" in each.source for each in refusal.record.verdict.objections)


@every_failure
def test_runs_end_in_lauscha(case):
    for start, end in (("SOH", "ETL"), ("NHS", "BHR")):
        refusal = ready(units=[], **case).order(start=start, end=end)
        assert refusal.result == "refused"
        assert "Lauscha (LAU) enden. Von dort ein neuer „befehl“. (Anh. 1" in refusal.message


def test_a_run_from_a_branch_ends_where_the_section_begins():
    assert outcome(ready(units=[]).order(start="NNU", end="BHR")) == "refused run-ends"


def test_runs_pass_through_lauscha_while_nothing_has_failed():
    assert outcome(opened().order(end="NHS")) == "accepted"


def test_a_run_outside_the_affected_section_waits_for_nothing():
    assert outcome(opened(failed=["SOH"]).order(start="LAU", end="NHS")) == "accepted"


def test_a_run_to_neustadt_waits_for_the_measures_in_sonneberg():
    assert "completion" in rules(opened(failed=["SOH"]).order(end="NNU"))


def test_a_points_ruling_holds_up_every_run():
    assert "ruling" in rules(opened(failed=["BHR", "NHS"]).order())


def test_a_crossings_ruling_holds_up_only_the_runs_over_it():
    bench = opened(failed=["NHS"])
    bench.must("consent", by="Sm 1")
    bench.must("units", units=[])
    bench.must("ruling", on="point:701", value="rechts", by="EBL")
    bench.lock_all()
    bench.must("completion", by="Sm 1")
    bench.run(start="LAU", end="ETL")
    refusal = bench.order(start="ETL", end="NHS")
    assert outcome(refusal) == "refused ruling" and "23,9" in refusal.message and "B.112, 1.7" in refusal.message
    bench.must("ruling", on="crossing:23,9", value="23,9", by="EBL")
    assert bench.send(start="ETL", end="NHS").crossings == ["23,9"]


def test_a_changed_ruling_on_a_crossing_outdates_the_befehl():
    bench = ready("NHS", units=[])
    bench.clear(start="ETL", end="NHS")
    assert outcome(bench.do("ruling", on="crossing:23,9", value="23,9", by="EBL")) == "alarm stop"


def test_a_draft_lacks_the_signals_of_an_area_that_has_failed_since():
    bench = ready()
    bench.order()
    bench.do("extend", failed=["SOH", "LAU"])
    bench.must("units", units=[])
    bench.rule()
    bench.lock_all()
    bench.must("completion", by="Sm 1")
    refusal = bench.do("transmit", train="80501", driver="Tf")
    assert outcome(refusal) == "refused outdated outdated"
    assert "Asig ________ Sonneberg Hbf" in refusal.message and "Esig 5A Lauscha" in refusal.message


def test_a_signal_that_the_fdl_has_named_is_not_missing():
    bench = ready("SOH")
    assert bench.run(name_signals=["1N1"]).signals == ["1N1"]


def test_one_exit_signal_on_the_befehl_does_not_stand_for_another():
    bench = opened()
    bench.must("defect", signal="4P1", by="Tf")
    bench.clear(start="BHR", end="SOH")
    assert outcome(bench.do("defect", signal="4P2", by="Tf")) == "alarm stop"


def test_the_vehicles_are_recorded_again_when_the_failure_reaches_a_further_section():
    bench = ready()
    bench.must("extend", failed=["ETL"])
    bench.lock_all()
    bench.must("completion", by="Sm 1")
    refusal = bench.order()
    assert outcome(refusal) == "refused units" and "LAU–NHS" in refusal.message
    bench.must("units", units=[])
    assert outcome(bench.order("80503", "VT 3")) == "refused section-held"


def test_an_entry_signal_on_the_befehl_does_not_stand_for_an_unnamed_exit_signal():
    bench = opened()
    bench.order(start="BHR", end="NNU", add_signals=["1F"])
    bench.do("extend", failed=["SOH"])
    assert "fehlt Asig ________ Sonneberg Hbf" in bench.do("transmit", train="80501", driver="Tf").message
