"""A line with an ESTW and a neighbour, and a desk that regulates all of it."""

import pytest

from procedures.incident.standing import alarms
from procedures.rulebook.staffing import Ban, RunRule, Unstaffed
from tests.procedures.bench import outcome, varied


@pytest.fixture
def bench():
    run, ban = RunRule("ETL", "NHS", agree_with="Nachbar"), Ban("SOH", "MRH", "Nicht ablassen.")
    case = Unstaffed("SOH", "NHS", "Ziffer 1", (run,), (ban,))
    bench = varied("112", "SOH", {"failed": ["ETL"], "unstaffed": ["NHS"]}, unstaffed=(case,))
    bench.must("consent", by="Sm 1")
    bench.must("units", units=[])
    bench.rule()
    bench.lock_all()
    bench.must("completion", by="Sm 1")
    return bench


def test_a_failure_and_a_missing_neighbour_combine(bench):
    assert "Nicht ablassen. Hat er sich gemeldet: „besetzt“. (Ziffer 1)" in bench.order(end="MRH").message
    bench.run("80401", "VT 4")
    bench.crank()
    bench.agree("80601", "ETL", "NHS")
    assert bench.run("80601", "VT 1", "ETL", "NHS").crossings == ["23,6"]


def test_a_late_report_on_an_area_does_not_take_a_missing_neighbour_with_it(bench):
    bench.must("staffed", station="NHS", by="Fdl C")
    bench.restore("ETL", after=20)
    bench.do("extend", failed=["ETL"], unstaffed=["NHS"], time=bench.ago(5))
    assert (list(bench.situation.failed), list(bench.situation.unstaffed)) == ([], ["NHS"])


def test_a_train_from_the_other_desk_leaves_on_the_point_that_was_cranked_for_it(bench):
    bench.crank()
    bench.agree("80602", "NHS", "ETL")
    assert outcome(bench.do("depart", train="80602")) == "accepted" and not alarms(bench.situation)


@pytest.mark.parametrize("end", ["arrive", "terminate"])
def test_a_train_spends_the_cranking_though_its_departure_is_never_recorded(bench, end):
    bench.crank()
    bench.agree("80602", "NHS", "ETL")
    assert outcome(getattr(bench, end)("ETL", "80602")) == "accepted"
    answer = bench.order("80501", "VT 2", "ETL", "LAU")
    assert outcome(answer) == "refused crank section-held" and "80602" in answer.message
