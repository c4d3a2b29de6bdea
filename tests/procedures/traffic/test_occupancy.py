import pytest

from tests.procedures import facts
from tests.procedures.bench import every_failure, opened, outcome, ready
from tests.support import rules

BOTH = [{"unit": "VT 1", "at": "LAU", "track": "502"}, {"unit": "VT 2", "at": "LAU", "track": "501"}]


@every_failure
def test_a_section_holds_one_vehicle_from_its_befehl_until_it_is_withdrawn(case):
    failed = facts.failed_in(case)
    for section in facts.SECTIONS:
        bench, (start, end) = ready(units=[], **case), section[:2]
        if "ETL" in failed:
            bench.crank()
        steps = [
            ("order", {"train": "80501", "unit": "VT 1", "start": start, "end": end}),
            ("transmit", {"train": "80501", "driver": "Tf"}),
            ("depart", {"train": "80501"}),
            ("arrive", {"train": "80501", "at": end, "complete": True}),
            ("withdraw", {"unit": "VT 1", "by": "Tf"}),
        ]
        for kind, fields in steps:
            bench.must(kind, **fields)
            second = bench.order("80503", "VT 3", section[2], section[1])
            held = kind != "withdraw" and section in facts.one_train(failed)
            assert ("section-held" in rules(second)) == held
            if second.result == "accepted":
                bench.must("revoke", train="80503")


def test_the_refusal_names_the_vehicle_and_where_it_is():
    bench = ready()
    assert "SOH–LAU ist mit VT 1 in SOH besetzt. Wegfahren lassen" in bench.order("80503", "VT 3").message
    bench.send()
    assert "mit VT 1 als Zug 80501 besetzt" in bench.order("80503", "VT 3").message


def test_in_lauscha_the_number_passes_to_the_other_vehicle():
    bench = ready("LAU", units=[{"unit": "VT 1", "at": "SOH"}, BOTH[1]])
    bench.run()
    assert outcome(bench.order(start="LAU", end="NHS")) == "refused other-section section-held fahrweg"
    assert outcome(bench.order(unit="VT 2", start="LAU", end="NHS")) == "accepted"


def test_a_vehicle_changes_section_only_after_it_is_withdrawn_from_its_own():
    bench = ready("LAU", units=BOTH[:1])
    assert outcome(bench.order(start="LAU", end="ETL")) == "refused other-section fahrweg"
    bench.must("withdraw", unit="VT 1", by="Tf")
    assert outcome(bench.order(start="LAU", end="ETL")) == "accepted"


def test_where_two_sections_meet_the_track_says_which_is_held():
    bench = opened(failed=["LAU"])
    assert "502 (Richtung BHR), 501 (Richtung ETL)" in bench.place("VT 1", "LAU").message
    assert outcome(bench.do("units", units=BOTH)) == "accepted"
    assert (bench.holds("VT 1"), bench.holds("VT 2")) == (["SOH–LAU"], ["LAU–NHS"])


def test_two_vehicles_in_one_section_are_an_alarm_and_both_hold_it():
    bench = ready()
    answer = bench.place("VT 3", "BHR")
    assert outcome(answer) == "alarm section-held" and "VT 1, VT 3" in answer.message
    assert outcome(bench.order()) == outcome(bench.order("80503", "VT 3", "BHR")) == "refused section-held"
    bench.must("withdraw", unit="VT 3", by="Tf")
    assert outcome(bench.order()) == "accepted"


def test_recording_the_vehicles_again_frees_nothing():
    bench = ready("LAU")
    assert outcome(bench.place("vt1", "SOH")) == "accepted"
    bench.must("units", units=[])
    bench.place("VT 1", "NHS")
    assert bench.holds() == ["LAU–NHS", "SOH–LAU"]


@pytest.mark.parametrize(
    ("kind", "fields"),
    [
        ("units", {"units": [{"unit": "VT 3", "at": "BHR"}]}),
        ("depart", {"train": "80502", "unit": "VT 3", "start": "LAU", "end": "SOH"}),
        ("order", {"train": "80502", "unit": "VT 3", "start": "LAU", "end": "SOH", "paper": True}),
    ],
)
def test_a_vehicle_that_turns_up_in_the_section_stops_the_train_in_it(kind, fields):
    bench = ready()
    bench.send()
    answer = bench.do(kind, **fields)
    assert answer.result == "alarm" and "Zug 80501 (VT 1) ist unterwegs: sofort anhalten!" in answer.message


def test_a_revoked_befehl_frees_neither_the_vehicles_own_section_nor_keeps_the_other():
    bench = ready("LAU", units=BOTH)
    bench.order(start="LAU", end="ETL", paper=True)
    assert bench.holds() == ["LAU–NHS", "SOH–LAU"]
    bench.must("revoke", train="80501", driver="Tf")
    assert bench.holds() == ["SOH–LAU"]


def test_a_vehicle_let_in_by_a_befehl_holds_the_section_though_that_is_revoked():
    bench = ready(units=[])
    bench.order()
    bench.must("revoke", train="80501")
    assert outcome(bench.order("80503", "VT 3")) == "refused section-held"


@pytest.mark.parametrize("branch", ["NNU", "MRH"])
def test_runs_to_and_from_the_branches_hold_no_section(branch):
    bench = ready("SOH")
    bench.run("80701", "VT 7", branch, "SOH")
    bench.clear("80702", "VT 7", "SOH", branch)
    assert outcome(bench.order()) == "accepted"


def test_no_train_is_sent_against_another_on_a_branch_out_of_the_failed_station():
    bench = ready("SOH")
    bench.order("80701", "VT 7", "MRH", "SOH")
    refusal = bench.order("80702", "VT 8", "SOH", "MRH")
    assert outcome(refusal) == "refused leg-held" and "80701" in refusal.message and "abgeleitet" in refusal.message


def test_without_einzugbetrieb_too_no_train_is_sent_onto_a_vehicle_out_on_the_line():
    bench = opened()
    bench.send()
    bench.terminate("BHR-LAU")
    assert outcome(bench.order("80503", "VT 3")) == "refused leg-held"
    assert outcome(bench.order("80503", "VT 3", end="BHR")) == "accepted"
    assert outcome(bench.order(start="SOH", end="BHR")) == "refused place leg-held"
    assert outcome(bench.order(start="BHR-LAU", end="LAU")) == "accepted"


def test_a_train_caught_between_two_stations_holds_its_section_and_is_brought_in():
    bench = ready(units=[{"unit": "VT 1", "at": "BHR-LAU"}])
    assert outcome(bench.order("80503", "VT 3")) == "refused section-held"
    bench.run(start="BHR-LAU", end="SOH")
    assert bench.situation.vehicle("VT 1").at == "SOH"


@pytest.mark.parametrize(("start", "end"), [("DCAC", "DBAR"), ("DCS", "DBAR")])
def test_on_line_1b_no_train_follows_or_meets_another(start, end):
    bench = opened("1b", "STO")
    bench.send(start="DCAC", end="DCS")
    refusal = bench.order("80503", "VT 3", start, end)
    assert (
        outcome(refusal) == "refused leg-held" and "Nachfahren ist auf der ganzen Strecke verboten." in refusal.message
    )


def test_in_a_section_an_oncoming_train_is_one_reason_and_not_two():
    bench = ready()
    bench.send()
    assert outcome(bench.order("80502", "VT 3", "LAU", "SOH")) == "refused section-held"


def test_a_run_that_goes_beyond_a_held_section_is_refused_for_that_too():
    assert outcome(ready().order("80503", "VT 3", end="NHS")) == "refused run-ends section-held"


def test_a_vehicle_stands_in_a_station_but_on_a_leg():
    assert "VT 2 in BHR besetzt" in ready(units=[{"unit": "VT 2", "at": "BHR"}]).order().message
    assert "VT 2 auf BHR-LAU besetzt" in ready(units=[{"unit": "VT 2", "at": "BHR-LAU"}]).order().message
