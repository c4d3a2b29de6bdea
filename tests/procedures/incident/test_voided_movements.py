"""A void takes back a run's last step, while neither train nor vehicle has gone on."""

import pytest

from tests.procedures.bench import late, outcome, ready


def open_trains(bench):
    return [run.train for run in bench.situation.open_runs]


def agreed_and_revoked():
    """Gives the bench, the transmission and the revocation."""
    bench = late("SDU", "KDA")
    bench.agree("80601", "SDU", "OLB")
    return bench, bench.clear("80601", "VT 1", "SDU", "OLB"), bench.must("revoke", train="80601", driver="Tf")


def test_a_run_whose_transmission_is_voided_is_a_draft_again():
    bench = ready()
    bench.void(bench.clear())
    assert bench.states() == ["drafted"]


def test_voiding_the_transmission_of_a_revoked_befehl_leaves_the_new_one_valid():
    bench, transmission, _ = agreed_and_revoked()
    bench.clear("80601", "VT 1", "SDU", "OLB")
    assert outcome(bench.void(transmission)) == "accepted" and bench.states() == ["valid"]


@pytest.mark.parametrize(("transmitted", "state"), [(True, "valid"), (False, "drafted")])
def test_after_a_voided_departure_the_train_may_go_unless_its_transmission_is_voided_too(transmitted, state):
    bench = ready()
    transmission, departure = bench.clear(), bench.must("depart", train="80501")
    if not transmitted:
        bench.void(transmission)
    bench.void(departure)
    assert bench.states() == [state]


def test_a_train_that_left_on_a_draft_is_under_way_again_once_its_arrival_is_voided():
    bench = ready()
    bench.order()
    bench.do("depart", train="80501")
    assert outcome(bench.void(bench.arrive("LAU"))) == "alarm stop" and bench.states() == ["running"]


def test_a_voided_departure_without_a_befehl_still_holds_its_way():
    bench = ready(units=[])
    bench.void(bench.do("depart", train="80501", unit="VT 1", start="SOH", end="LAU"))
    assert open_trains(bench) == ["80501"] and outcome(bench.order("80503", "VT 3")) == "refused section-held"


def test_a_train_from_the_other_desk_holds_the_stretch_again_once_its_arrival_is_voided():
    bench = late("SDU", "KDA")
    bench.agree("80602", "OLB", "SDU")
    bench.void(bench.arrive("SDU", "80602"))
    assert outcome(bench.do("agree", train="80601", start="SDU", end="OLB", by="Zlr")) == "refused stretch-held"


def test_the_voided_end_of_a_run_puts_its_vehicle_back():
    bench = ready()
    bench.clear()
    bench.void(bench.terminate("BHR"))
    bench.must("revoke", train="80501", driver="Tf")
    assert bench.places() == {"VT 1": "SOH"}


def test_a_revocation_is_not_taken_back_once_the_run_has_been_ended():
    bench, _, revocation = agreed_and_revoked()
    bench.terminate("SDU", "80601")
    assert "ändert sich nichts" in bench.void(revocation).message and not open_trains(bench)


def test_an_arrival_is_not_taken_back_once_the_number_has_passed_to_another_vehicle():
    bench = ready("LAU")
    bench.send()
    arrival = bench.arrive("LAU")
    bench.order(unit="VT 2", start="LAU", end="NHS")
    assert "ändert sich nichts" in bench.void(arrival).message and bench.states() == ["ended", "drafted"]


def test_an_arrival_is_not_taken_back_once_the_vehicle_has_made_another_run():
    bench = ready()
    bench.send()
    arrival = bench.arrive("LAU")
    bench.run("80502", start="LAU", end="BHR")
    assert "ändert sich nichts" in bench.void(arrival).message and bench.places() == {"VT 1": "BHR"}


def test_a_voided_revocation_does_not_bring_back_an_agreement_that_was_voided_meanwhile():
    bench = late("SDU", "KDA")
    agreement = bench.agree("80601", "SDU", "OLB")
    bench.clear("80601", "VT 1", "SDU", "OLB")
    revocation = bench.must("revoke", train="80601", driver="Tf")
    bench.void(agreement)
    answer = bench.void(revocation)
    assert outcome(answer) == "alarm stop" and "nicht mit Zlr Buttstädt vereinbart" in answer.message
