import itertools

import pytest

from procedures.model.sheets import sheets
from tests.procedures import facts
from tests.procedures.bench import befehl, late, outcome, values
from tests.support import rules

through_koelleda = pytest.mark.parametrize(
    ("desk", "out", "back"), [("SDU", ("SDU", "OLB"), ("OLB", "SDU")), ("BUT", ("OLB", "SDU"), ("SDU", "OLB"))]
)


def agree(bench, train, start, end, **more):
    return bench.do("agree", train=train, start=start, end=end, by="Nachbar", **more)


def staffed(bench, station):
    return bench.do("staffed", station=station, by="Fdl C")


@pytest.mark.parametrize("case", facts.LATE_CASES, ids="-".join)
def test_every_run_is_either_described_or_clear_of_the_empty_station_or_refused(case):
    desk, station = case
    described, signals, crossings = facts.LATE_RUNS.get(case, (None, [], []))
    for run in itertools.permutations(facts.LINE_301, 2):
        bench, way = late(*case), facts.stations(*run, facts.LINE_301)
        bench.rule()
        agree(bench, "80601", *run)
        answer = bench.order("80601", "VT 1", *run)
        forbidden = set(itertools.pairwise(way)) & set(facts.FORBIDDEN_LEGS.get(case, ()))
        covered = run == described or (station not in way and set(way) <= set(facts.OWN_STATIONS[desk]))
        assert ("forbidden" in rules(answer), "not-covered" in rules(answer)) == (bool(forbidden), not covered), run
        through_weissensee = ("SDU", "WSE", "USF") in zip(way, way[1:], way[2:], strict=False)
        assert (answer.result == "accepted") == (covered and not forbidden and not through_weissensee), run
        if run == described:
            assert (befehl(answer).signals, befehl(answer).crossings) == (signals, crossings)


def test_a_refusal_cites_the_rule_and_marks_what_is_derived():
    stated = late("SDU", "USF").order(start="WSE", end="USF").record.verdict.objections[0]
    assert "Straußfurt abgelassen werden." in stated.text and stated.source == "B.301, 2.24"
    assert late("KDA", "BUT").order(start="KDA", end="SDU").record.verdict.objections[0].source.startswith("abgeleitet")
    uncovered = late("SDU", "KDA").order(start="SDU", end="BUT")
    assert "Geregelt: SDU → OLB. Sonst warten („besetzt“). (B.301, 2.24)" in uncovered.message


@through_koelleda
def test_the_sequence_is_agreed_before_the_befehl(desk, out, back):
    bench = late(desk, "KDA")
    assert outcome(bench.order("80601", "VT 1", *out)) == "refused agree"
    agree(bench, "80601", *out)
    assert outcome(bench.order("80601", "VT 1", *out)) == "accepted"


def test_the_befehl_is_in_running_order_and_is_no_fahranfrage():
    bench = late("SDU", "KDA")
    agree(bench, "80601", "SDU", "OLB")
    answer = bench.order("80601", "VT 1", "SDU", "OLB")
    assert values(answer) == ["A", "20,321", "20,760", "N3", "21,670"] and "keine Fahranfrage" in answer.message


@through_koelleda
def test_the_stretch_holds_one_train_from_agreement_to_arrival_whichever_way(desk, out, back):
    for first, second in itertools.product((out, back), repeat=2):
        bench = late(desk, "KDA")
        assert outcome(agree(bench, "80601", *first)) == "accepted"
        refusal = agree(bench, "80602", *second)
        assert outcome(refusal) == "refused stretch-held" and "80601" in refusal.message
        if first == out:
            bench.clear("80601", "VT 1", *out)
        bench.must("depart", train="80601")
        assert outcome(agree(bench, "80602", *second)) == "refused stretch-held"
        assert outcome(bench.arrive(first[1], "80601")) == outcome(agree(bench, "80602", *second)) == "accepted"


def test_a_train_from_the_other_desk_needs_no_departure_here_and_is_told_of_faults():
    bench = late("SDU", "KDA")
    bench.must("defect", crossing="22,820", by="Tf")
    assert "aufnehmen: BÜ km 22,820" in agree(bench, "80602", "OLB", "SDU").message
    assert outcome(bench.arrive("SDU", "80602")) == "accepted"


def test_no_train_from_the_other_desk_is_agreed_over_closed_track():
    bench = late("SDU", "KDA")
    bench.must("block", leg="SDU-KDA", reason="Baum")
    assert outcome(agree(bench, "80602", "OLB", "SDU")) == "refused closed"
    assert outcome(agree(bench, "99001", "SDU", "OLB")) == "accepted"


def test_an_agreed_train_from_the_other_desk_is_held_back_when_its_way_gives_way():
    bench = late("SDU", "KDA")
    agree(bench, "80602", "OLB", "SDU")
    assert "80602 darf nicht abfahren: Nachbar verständigen" in bench.place("VT 3", "KDA-OLB").message


def test_a_run_clear_of_the_stretch_goes_beside_the_one_in_it():
    bench = late("SDU", "KDA")
    bench.send("80701", "VT 7", "SDU", "WSE")
    assert outcome(agree(bench, "80601", "SDU", "OLB")) == "accepted"
    bench.arrive("WSE", "80701")
    assert outcome(bench.order("80702", "VT 7", "WSE", "SDU")) == "accepted"


@pytest.mark.parametrize(
    ("case", "run", "expected"),
    [
        (("SDU", "KDA"), ("SDU", "WSE"), "refused not-covered"),
        (("SDU", "KDA"), ("SDU", "BUT"), "refused not-covered"),
        (("KDA", "SDU"), ("SDU", "KDA"), "refused not-covered"),
        (("KDA", "BUT"), ("KDA", "OLB"), "refused forbidden"),
    ],
)
def test_only_a_run_that_the_text_describes_is_agreed(case, run, expected):
    assert outcome(agree(late(*case), "80601", *run)) == expected


def test_a_train_number_is_agreed_once():
    bench = late("SDU", "KDA")
    bench.order("80601", "VT 1", "SDU", "WSE")
    assert outcome(agree(bench, "80601", "SDU", "OLB")) == "refused run-open"


def test_the_agreement_outlasts_a_revoked_befehl_and_ends_with_the_run():
    bench = late("SDU", "KDA")
    agree(bench, "80601", "SDU", "OLB")
    bench.clear("80601", "VT 1", "SDU", "OLB")
    bench.must("revoke", train="80601", driver="Tf")
    assert outcome(agree(bench, "80602", "OLB", "SDU")) == "refused stretch-held"
    assert outcome(bench.terminate("SDU", "80601")) == outcome(agree(bench, "80602", "OLB", "SDU")) == "accepted"


@pytest.mark.parametrize(("at", "rule"), [("KDA", "stretch-held"), ("SDU-KDA", "leg-held")])
def test_a_train_that_ends_in_the_stretch_holds_it_until_it_is_withdrawn(at, rule):
    bench = late("SDU", "KDA")
    agree(bench, "80602", "OLB", "SDU")
    bench.terminate(at, "80602")
    assert outcome(agree(bench, "80602", "SDU", "OLB")) == f"refused {rule}"
    bench.must("withdraw", unit="Zug 80602", by="Tf")
    assert outcome(agree(bench, "80602", "SDU", "OLB")) == "accepted"


@pytest.mark.parametrize("number", ["2", "10"])
def test_the_run_into_soemmerda_waits_for_the_ruling_and_uses_its_number(number):
    bench = late("KDA", "SDU")
    assert outcome(bench.order(start="KDA", end="SDU")) == "refused ruling"
    bench.must("ruling", on="befehl:10", value=number, by="EBL")
    answer = bench.order(start="KDA", end="SDU")
    first = sheets(befehl(answer), bench.situation.book)[0][0]
    # The form's own number 10 means something else, so that ruling goes into the free text.
    begins = {"2": "2 Sie dürfen vorbeifahren", "10": "14 Laut Entscheid Befehl 10:"}[number]
    assert f"{first.number} {first.text}".startswith(begins) and f"Befehl {first.number}: F." in answer.message


def test_a_train_that_ends_in_the_empty_station_holds_it_until_that_is_staffed():
    bench = late("KDA", "SDU")
    bench.rule()
    bench.run(start="KDA", end="SDU")
    assert outcome(bench.order("80503", "VT 3", "KDA", "SDU")) == "refused stretch-held"
    assert outcome(bench.order(start="KDA", end="SDU")) == "refused place"
    takeover = staffed(bench, "SDU")
    assert "Im Bahnhof steht VT 1" in takeover.message
    bench.void(takeover)
    assert outcome(bench.order("80503", "VT 3", "KDA", "SDU")) == "refused stretch-held"
    staffed(bench, "SDU")
    assert outcome(bench.order("80503", "VT 3", "KDA", "SDU")) == "accepted"


def test_with_two_neighbours_missing_both_rules_apply():
    bench = late("KDA", "SDU", "BUT")
    bench.rule()
    assert outcome(bench.order(start="KDA", end="SDU")) == "refused forbidden"
    staffed(bench, "BUT")
    assert befehl(bench.order(start="KDA", end="SDU")).crossings == ["12,870"]


@through_koelleda
def test_the_late_fdl_takes_over_once_agreed_runs_have_finished_and_learns_what_ran(desk, out, back):
    bench = late(desk, "KDA")
    agree(bench, "80601", *out)
    refusal = staffed(bench, "KDA")
    assert outcome(refusal) == "refused takeover" and "80601" in refusal.message and "B.301, 2.24" in refusal.message
    bench.run("80601", "VT 1", *out)
    assert (
        f"Zug 80601 (VT 1) {out[0]} → {out[1]}, ab {out[0]} 06:06, an {out[1]} 06:46" in staffed(bench, "KDA").message
    )
    assert outcome(staffed(bench, "KDA")) == "refused takeover"


def test_a_run_elsewhere_does_not_hold_up_the_takeover():
    bench = late("SDU", "KDA")
    bench.send(start="SDU", end="WSE")
    assert outcome(staffed(bench, "KDA")) == "accepted"


def test_a_neighbour_found_missing_stops_a_train_on_its_way_there():
    bench = late("SDU", "KDA")
    bench.send(start="SDU", end="WSE")
    bench.arrive("WSE")
    bench.clear(start="WSE", end="USF")
    assert outcome(bench.do("extend", unstaffed=["USF"])) == "alarm stop spread"


def test_only_the_fdl_who_was_missing_takes_over():
    bench = late("SDU", "USF")
    bench.send(start="SDU", end="KDA")
    assert outcome(staffed(bench, "KDA")) == "refused takeover" and "Unbesetzt: USF" in staffed(bench, "KDA").message


def test_where_the_text_is_silent_on_the_takeover_the_rule_is_marked_as_derived():
    bench = late("SDU", "USF")
    assert "Geregelt: keine Fahrt." in bench.order(start="USF", end="WSE").message
    bench.order(start="USF", end="WSE", paper=True)
    assert staffed(bench, "USF").record.verdict.objections[0].source == "abgeleitet"


def test_the_other_desk_may_name_the_vehicle_of_its_train():
    bench = late("SDU", "KDA")
    agree(bench, "80602", "OLB", "SDU")
    assert outcome(bench.do("depart", train="80602", unit="VT 2")) == "accepted"


def test_only_the_legs_through_the_empty_station_have_unattended_crossings():
    plan = late("KDA", "SDU").situation.plan
    assert [plan.unattended(plan.book.leg(name)) for name in ("SDU-KDA", "KDA-OLB")] == [["12,870"], []]
