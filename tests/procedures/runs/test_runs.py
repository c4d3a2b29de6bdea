"""What becomes of a run and its Befehl."""

import pytest

from procedures.guidance.steps import next_step
from procedures.rulebook.failure import Securing
from tests.procedures.bench import late, opened, outcome, ready, ready_on, with_leg, with_securing


def moves(bench):
    return [str(move) for run in bench.situation.runs.values() for move in run.moves]


@pytest.mark.parametrize(("paper", "state"), [(False, "drafted"), (True, "valid")])
def test_a_run_may_go_at_once_only_on_a_befehl_given_on_paper(paper, state):
    bench = ready()
    bench.order(paper=paper)
    assert bench.states() == [state]


def test_a_befehl_counts_as_dictated_unless_it_was_handed_over():
    bench = ready()
    bench.clear()
    assert bench.situation.befehle[1].manner == "dictated"


def test_a_train_that_gets_its_befehl_on_the_way_goes_on_from_there():
    bench = ready()
    bench.order()
    bench.do("depart", train="80501")
    bench.arrive("BHR")
    bench.must("transmit", train="80501", driver="Tf")
    assert "Zug 80501 ab BHR" in bench.must("depart", train="80501").message


def test_a_run_whose_befehl_is_revoked_counts_as_made_only_if_the_train_has_moved():
    bench = ready()
    bench.order()
    bench.must("revoke", train="80501")
    bench.send()
    bench.arrive("BHR")
    bench.must("revoke", train="80501", driver="Tf")
    assert bench.states() == ["revoked", "ended"]


def test_an_agreed_run_whose_befehl_is_revoked_waits_for_a_new_one_for_any_vehicle():
    bench = late("SDU", "KDA")
    bench.agree("80601", "SDU", "OLB")
    bench.clear("80601", "VT 1", "SDU", "OLB")
    bench.must("revoke", train="80601", driver="Tf")
    assert next_step(bench.situation).do == "order"
    assert outcome(bench.order("80601", "VT 2", "SDU", "OLB")) == "accepted"
    assert str(bench.situation.run_of("80601")) == "Zug 80601 (VT 2)"


def test_an_agreement_does_not_outlast_a_befehl_revoked_on_the_way():
    bench = late("SDU", "KDA")
    bench.agree("80601", "SDU", "OLB")
    bench.send("80601", "VT 1", "SDU", "OLB")
    bench.arrive("KDA", "80601")
    bench.must("revoke", train="80601", driver="Tf")
    assert not bench.situation.open_runs and bench.places() == {"VT 1": "KDA"}


def test_a_departure_reported_again_with_another_destination_is_not_a_second_one():
    bench = ready()
    bench.send()
    bench.do("depart", train="80501", end="NHS")
    assert moves(bench) == ["ab SOH"]


def test_a_train_that_comes_back_to_its_start_has_arrived_there():
    bench = ready()
    bench.send()
    bench.terminate("SOH")
    assert moves(bench) == ["ab SOH", "an SOH"]


def test_a_paper_befehl_over_a_point_that_nobody_has_cranked_is_an_alarm():
    assert outcome(ready("ETL", units=[]).order(start="LAU", end="ETL", paper=True)) == "alarm stop crank"


def test_after_an_arrival_that_does_not_count_the_train_is_not_taken_to_stand_at_its_start():
    bench = ready()
    bench.clear()
    assert outcome(bench.arrive("LAU")) == "alarm too-soon"
    assert outcome(bench.do("revoke", train="80501", driver="Tf")) == "refused standstill"


def test_a_train_from_the_other_desk_needs_its_departure_here_once_this_desk_has_given_it_a_befehl():
    bench = late("SDU", "KDA")
    bench.agree("80602", "OLB", "SDU")
    bench.order("80602", "VT 2", "OLB", "SDU", paper=True)
    assert "too-soon" in outcome(bench.arrive("SDU", "80602"))


def test_a_run_with_nothing_to_dictate_may_not_go_once_it_is_voided():
    bench = opened()
    bench.void(bench.order())
    assert outcome(bench.do("depart", train="80501")) == "alarm no-befehl"


def test_a_run_with_nothing_to_dictate_here_may_not_go_before_the_other_desk_has_given_its_befehl():
    annex = with_securing(Securing("LAU", "BHR", issued_by="Fdl C"))
    bench = ready_on("LAU", failure=annex, legs=with_leg("BHR-LAU", signals=()))
    bench.order(start="LAU", end="BHR")
    assert outcome(bench.do("depart", train="80501")) == "alarm no-befehl"


def test_no_train_is_sent_against_one_that_runs_without_a_befehl():
    bench = ready("SOH")
    bench.do("depart", train="80701", unit="VT 7", start="MRH", end="SOH")
    assert outcome(bench.order("80702", "VT 8", "SOH", "MRH")) == "refused leg-held"


def test_the_rescue_of_a_train_that_left_without_a_befehl_is_no_new_reason_to_stop_it():
    bench = ready()
    bench.do("depart", train="80501", unit="VT 1", start="SOH", end="LAU")
    assert "anhalten!" not in bench.deviate("99001", "Lok 1", "SOH", "BHR").message


def test_a_befehl_names_the_driver_who_got_it_and_the_one_who_gave_it_up():
    bench = ready()
    bench.order()
    bench.must("transmit", train="80501", driver="Tf A")
    bench.must("revoke", train="80501", driver="Tf B")
    issued = bench.situation.befehle[1]
    assert (issued.transmitted.value, issued.revoked.value) == ("Tf A", "Tf B")


@pytest.mark.parametrize("doubted", [False, True])
def test_a_train_never_seen_to_leave_stands_at_the_station_on_its_way_where_it_is_confirmed(doubted):
    bench = ready()
    bench.clear()
    if doubted:
        bench.arrive("BHR")
    bench.arrive("BHR", confirmed=True)
    assert "hält in BHR" in next_step(bench.situation).text


def test_an_agreed_run_may_become_a_sperrfahrt_only_on_closed_track():
    bench = late("SDU", "KDA")
    bench.agree("80601", "SDU", "OLB")
    assert "sperrfahrt" in outcome(bench.order("80601", "Skl 1", "SDU", "OLB", sperrfahrt=True))
