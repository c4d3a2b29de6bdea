"""The code of a transmission, the read-back, and the sheet that is handed over."""

import pytest
from msgspec import structs

from assistant.scripting.lines import as_data
from tests.procedures.bench import book, opened, outcome, ready, ready_on


def transmit(bench, **more):
    return bench.do("transmit", train="80501", driver="Tf", **more)


def test_each_transmission_has_its_own_code_also_after_one_was_struck_out():
    bench = ready()
    entry = bench.order().record.number
    first = transmit(bench)
    bench.void(first)
    assert outcome(transmit(bench, code=as_data(first)["code"].lower())) == "refused code"
    assert [as_data(each)["code"] for each in (first, transmit(bench))] == [f"SOH-{entry:03}", f"SOH-{entry:03}/2"]


def test_the_operator_sets_the_pattern():
    bench = ready_on("BHR", befehl=structs.replace(book("112").form, code="{line}/{date}/{train}/{entry}"))
    entry = bench.order().record.number
    assert transmit(bench).record.entry.code == f"112/020326/80501/{entry:03}"


def test_a_code_of_an_earlier_incident_is_not_given_again(shift):
    for expected in ("accepted", "invalid"):
        shift.open(subject="Störung")
        shift.must("instruct", train="80501", start="SOH", end="LAU", sight=True)
        assert transmit(shift, code="X 1").result == expected
        shift.must("close")


@pytest.mark.parametrize(
    ("heard", "result"),
    [
        ({"train": "Zug 80501", "crossings": ["28", "28,200"], "speeds": [40], "place": "Sonneberg Hbf"}, "accepted"),
        ({"signals": ["Esig 4a", "vier November zwei"]}, "accepted"),
        ({"signals": ["Asig 4A", "4N2"]}, "refused"),
        ({"train": "180501"}, "refused"),
        ({"speeds": [50]}, "refused"),
        ({"speeds": []}, "refused"),
        ({"place": "BHR"}, "refused"),
        ({"place": "km 20,0"}, "refused"),
    ],
)
def test_the_read_back_is_compared_by_what_it_means(heard, result):
    bench = ready()
    bench.order()
    assert transmit(bench, heard={"train": "80501", "crossings": ["28,0", "28,2"]} | heard).result == result


@pytest.mark.parametrize(("place", "result"), [("31,25", "accepted"), ("BHR-LAU", "accepted"), ("30,0", "refused")])
def test_on_the_line_the_drivers_km_is_compared(place, result):
    bench = ready(units=[{"unit": "VT 1", "at": "BHR-LAU", "km": "31,2"}])
    crossings = bench.order(start="BHR-LAU", end="BHR").record.verdict.befehl.crossings
    assert transmit(bench, heard={"train": "80501", "crossings": crossings, "place": place}).result == result


def test_a_befehl_is_not_handed_to_a_train_out_on_the_line_unless_somebody_carries_it():
    bench = ready(units=[{"unit": "VT 1", "at": "BHR-LAU"}])
    bench.order(start="BHR-LAU")
    assert outcome(transmit(bench, in_person=True)) == outcome(bench.do("handout", train="80501")) == "refused carrier"
    assert "durch Bote" in transmit(bench, in_person=True, carrier="Bote").message and bench.situation.befehle[1].valid


def test_a_sheet_that_has_gone_out_is_not_thrown_away_without_the_driver():
    bench = ready()
    bench.order()
    bench.must("handout", train="80501")
    assert bench.do("revoke", train="80501").result == "invalid" and bench.situation.run_of("80501")


def test_a_sheet_with_a_nameless_signal_does_not_go_out():
    bench = ready("SOH")
    bench.order(end="BHR")
    assert outcome(bench.do("handout", train="80501")) == "refused nameless"


def test_nobody_claims_an_acknowledgement_that_the_phone_has_not_sent():
    bench = ready()
    bench.order()
    assert outcome(transmit(bench, phone=True)) == "refused phone"


def test_striking_out_the_transmission_does_not_spare_the_drivers_word_for_a_revocation():
    bench = ready()
    bench.void(bench.clear())
    assert bench.do("revoke", train="80501").result == "invalid" and bench.situation.run_of("80501")


def test_a_run_that_has_moved_is_not_revoked_without_its_driver_though_nothing_was_dictated():
    bench = opened()
    bench.order()
    bench.must("depart", train="80501")
    bench.arrive("BHR")
    assert bench.do("revoke", train="80501").result == "invalid"
    assert bench.do("revoke", train="80501", driver="Tf").result == "accepted"
