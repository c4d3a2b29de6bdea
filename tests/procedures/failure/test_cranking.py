import pytest

from procedures.incident.standing import alarms
from tests.procedures.bench import outcome, ready

TO_ERNSTTHAL = ("80501", "VT 2", "LAU", "ETL")


@pytest.fixture
def bench():
    return ready("ETL", units=[{"unit": "VT 2", "at": "LAU"}])


def ask(bench, position="links", **more):
    return bench.do("crank", point="620", position=position, **more)


def answer(bench, position="links", **more):
    return bench.do("cranked", point="620", position=position, by="Posten", **more)


def test_a_run_into_ernstthal_needs_the_request_and_its_answer(bench):
    assert outcome(bench.order(*TO_ERNSTTHAL)) == "refused crank"
    ask(bench)
    assert outcome(bench.order(*TO_ERNSTTHAL)) == "refused crank"
    answer(bench)
    assert outcome(bench.order(*TO_ERNSTTHAL)) == "accepted"


def test_each_run_needs_a_request_of_its_own(bench):
    bench.crank()
    bench.run(*TO_ERNSTTHAL)
    assert outcome(bench.order("80501", "VT 2", "ETL", "NHS")) == "refused crank"


def test_an_answer_that_differs_leaves_the_request_open(bench):
    ask(bench)
    assert outcome(answer(bench, "rechts")) == "alarm crank"
    assert outcome(bench.order(*TO_ERNSTTHAL)) == "refused crank"
    assert outcome(answer(bench)) == "accepted"


def test_an_answer_that_nobody_asked_for_leaves_the_position_unknown(bench):
    assert outcome(answer(bench)) == "alarm crank"
    bench.crank()
    bench.clear(*TO_ERNSTTHAL)
    assert outcome(answer(bench)) == "alarm stop crank"


def test_the_point_is_not_moved_while_a_run_over_it_is_open(bench):
    bench.crank()
    bench.order(*TO_ERNSTTHAL)
    refusal = ask(bench, "rechts")
    assert outcome(refusal) == "refused crank" and "80501" in refusal.message


def test_a_run_elsewhere_does_not_hold_the_point(bench):
    bench.send("80401", "VT 1", "SOH", "LAU")
    assert outcome(ask(bench)) == "accepted"


def test_the_point_is_cranked_only_while_its_area_has_failed():
    assert outcome(ask(ready())) == "refused crank"


def test_a_befehl_brought_back_by_a_void_does_not_rest_on_a_later_cranking(bench):
    bench.crank("links")
    bench.clear(*TO_ERNSTTHAL)
    revocation = bench.must("revoke", train="80501", driver="Tf")
    bench.crank("rechts")
    assert outcome(bench.void(revocation)) == "alarm stop"


@pytest.mark.parametrize("struck", [0, 1])
def test_a_voided_request_or_answer_permits_nothing(bench, struck):
    bench.void([ask(bench), answer(bench)][struck])
    assert outcome(bench.order(*TO_ERNSTTHAL)) == "refused crank"


def test_a_late_request_or_answer_does_not_override_a_newer_one(bench):
    ask(bench)
    assert outcome(ask(bench, "rechts", time=bench.ago(5))) == "refused late"
    assert outcome(answer(bench, time=bench.ago(5))) == "alarm late"
    answer(bench, after=10)
    assert outcome(ask(bench, "rechts", time=bench.ago(5))) == "refused late"
    assert outcome(answer(bench, "rechts", time=bench.ago(5))) == "alarm late"
    assert outcome(bench.order(*TO_ERNSTTHAL)) == "accepted"


def test_a_request_from_before_the_last_run_arrived_serves_no_further_run(bench):
    bench.crank()
    bench.send(*TO_ERNSTTHAL)
    bench.arrive("ETL")
    assert outcome(ask(bench, "rechts", time=bench.ago(5))) == "refused late"


def test_a_point_cranked_after_the_befehl_is_not_made_its_own_by_departing(bench):
    bench.crank("links")
    bench.clear(*TO_ERNSTTHAL)
    revoked = bench.must("revoke", train="80501", driver="Tf")
    bench.crank("rechts")
    bench.void(revoked)
    assert outcome(bench.do("depart", train="80501")) == "alarm stop crank"
    assert "Weiche 620 ist für diese Fahrt nicht angefordert" in alarms(bench.situation)[0]
    bench.terminate("LAU")
    assert outcome(bench.order("80503", "VT 2", "LAU", "ETL")) == "refused crank"
