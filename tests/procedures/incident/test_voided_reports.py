"""A void takes back its own entry, and nothing that another has brought."""

import pytest

from procedures.incident.standing import open_items
from tests.procedures.bench import late, opened, outcome, ready

TO_ERNSTTHAL = ("80501", "VT 2", "LAU", "ETL")
RIGHT = {"do": "lock", "point": "401", "position": "rechts", "key": "v1", "by": "?"}


def relay(bench, report):
    invitation = bench.must("invite", name="Sm 2", digest="abc").record.number
    return bench.must("relay", invitation=invitation, nonce="1", report=report)


def crank(bench):
    """The request and its answer."""
    asked = bench.must("crank", point="620", position="links")
    return asked, bench.must("cranked", point="620", position="links", by="Posten")


def test_voiding_a_refused_takeover_does_not_empty_the_station():
    bench = late("SDU", "USF")
    bench.void(bench.do("staffed", station="KDA", by="Fdl C"))
    assert list(bench.situation.unstaffed) == ["USF"]


@pytest.mark.parametrize("kind", ["consent", "completion"])
def test_what_was_given_twice_stands_until_the_newer_one_is_voided(kind):
    bench = ready()
    first, second, third = (bench.must(kind, by="Sm 1") for _ in range(3))
    bench.clear()
    assert outcome(bench.void(first)) == "accepted"
    assert outcome(bench.void(third)) == "alarm stop"
    assert outcome(bench.void(second)) == "accepted"


def test_a_report_from_outside_that_is_voided_while_it_waits_is_not_taken():
    bench = opened(failed=["BHR"])
    sent = relay(bench, RIGHT)
    bench.void(sent)
    assert outcome(bench.do("take", entry=sent.record.number)) == "invalid"


def test_a_taken_report_can_be_struck_out_through_both_of_its_entries():
    bench = opened(failed=["BHR"])
    sent = relay(bench, RIGHT)
    bench.void(bench.must("take", entry=sent.record.number))
    assert outcome(bench.void(sent)) == "accepted" and "401" in bench.situation.missing_locks


def test_a_removal_from_outside_counts_at_once_also_with_no_train_about():
    bench = ready()
    relay(bench, {"do": "unlock", "point": "401", "by": "?"})
    assert outcome(bench.order()) == "refused lock completion"


def test_a_voided_answer_leaves_its_request_open():
    bench = ready("ETL", units=[])
    bench.void(crank(bench)[1])
    assert outcome(bench.do("cranked", point="620", position="links", by="Posten")) == "accepted"


def test_voiding_an_earlier_request_and_its_answer_leaves_the_newer_ones():
    bench = ready("ETL", units=[])
    asked, answered = crank(bench)
    bench.must("crank", point="620", position="rechts")
    bench.void(asked)
    bench.must("cranked", point="620", position="rechts", by="Posten")
    bench.void(answered)
    assert outcome(bench.order(*TO_ERNSTTHAL)) == "accepted"


def test_an_answer_can_be_voided_after_its_request():
    bench = ready("ETL", units=[])
    assert [outcome(bench.void(each)) for each in crank(bench)] == ["accepted", "accepted"]
    assert outcome(bench.order(*TO_ERNSTTHAL)) == "refused crank"


def test_voiding_an_earlier_record_of_the_vehicles_does_not_confirm_them_for_a_copy_of_the_journal():
    bench = ready()
    earlier = bench.place("VT 1", "SOH")
    bench.must("resume", reason="Ersatz-PC")
    bench.void(earlier)
    assert outcome(bench.order()) == "refused resumed"


def test_voiding_the_acknowledgement_of_an_earlier_fdl_asks_nothing_of_the_present_one():
    bench = ready()
    bench.must("relieve", fdl="Fdl B")
    earlier = bench.must("acknowledge", fdl="Fdl B")
    bench.must("relieve", fdl="Fdl C")
    bench.must("acknowledge", fdl="Fdl C")
    bench.void(earlier)
    assert outcome(bench.order()) == "accepted"


def test_a_voided_withdrawal_holds_the_old_section_again_and_leaves_the_vehicle_where_it_is_now():
    bench = ready("LAU")
    withdrawal = bench.must("withdraw", unit="VT 1", by="Tf")
    bench.place("VT 1", "NHS")
    bench.void(withdrawal)
    assert bench.places() == {"VT 1": "NHS"} and bench.holds() == ["LAU–NHS", "SOH–LAU"]


def test_voiding_the_newer_of_two_right_reports_calls_for_a_new_completion():
    bench = ready()
    bench.void(bench.lock("401", "rechts", "v1"))
    assert outcome(bench.order()) == "refused completion"


def test_voiding_a_report_on_a_point_that_needs_no_lock_leaves_the_completion():
    bench = ready()
    bench.void(bench.lock("701", "links", "v1"))
    assert outcome(bench.order()) == "accepted"


def test_voiding_a_removal_in_an_area_that_is_still_leaving_leaves_the_completion_for_the_others():
    bench = ready("BHR", "NHS", units=[])
    bench.restore("BHR")
    bench.unlock("401")
    bench.void(bench.unlock("402"))
    assert outcome(bench.order(start="ETL", end="NHS")) == "accepted"


def test_an_area_that_turns_out_not_to_be_leaving_needs_a_new_completion():
    bench = ready()
    bench.restore("BHR")
    removal = bench.unlock("401")
    bench.lock("401", "rechts", "v1")
    bench.void(removal)
    assert outcome(bench.order()) == "refused completion"


def test_a_voided_removal_of_the_last_lock_brings_back_the_einzugbetrieb():
    bench = ready()
    bench.restore("BHR")
    bench.void([bench.unlock(point) for point in ("301", "401", "402")][-1])
    assert "section-held" in outcome(bench.order("80503", "VT 3"))


def test_a_voided_removal_does_not_restore_an_area_that_has_failed_again():
    bench = ready()
    bench.restore("BHR")
    removal = bench.unlock("401")
    bench.must("extend", failed=["BHR"])
    bench.void(removal)
    assert not any("Wieder in Ordnung" in item for item in open_items(bench.situation))
