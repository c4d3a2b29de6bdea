import pytest

from procedures.befehl.dangers import endangered
from procedures.model.sheets import sheets
from tests.procedures.bench import DESPITE, ON_SIGHT, befehl, late, opened, outcome, ready

RESCUE = ("99001", "Lok 1", "SOH", "BHR")


@pytest.fixture
def stranded():
    bench = ready()
    bench.send()
    return bench


def test_a_deviation_takes_a_second_step(stranded):
    assert outcome(stranded.order(*RESCUE, despite=ON_SIGHT)) == "refused section-held deviation"
    assert outcome(stranded.order(*RESCUE, despite=ON_SIGHT)) == "accepted section-held"


def test_into_a_held_section_it_is_on_sight_with_a_place_to_stop(stranded):
    stranded.order(*RESCUE)
    assert outcome(stranded.order(*RESCUE, despite=DESPITE)) == "refused section-held deviation"
    answer = stranded.order(*RESCUE, despite=ON_SIGHT)
    first = sheets(befehl(answer), stranded.situation.book)[0][0]
    assert first.number == "12" and "auf Sicht: X" in first.text and "km 24,0" in first.text
    assert "ABWEICHUNG auf Weisung von EBL (Weisung)" in answer.message and "VT 1 muss stehen bleiben" in answer.message


@pytest.mark.parametrize("despite", [DESPITE, ON_SIGHT])
def test_into_a_free_section_it_is_not_on_sight_and_drops_no_crossing(despite):
    bench = opened(failed=["BHR"])
    given = befehl(bench.deviate(despite=despite))
    assert [item.value for item in given.items] == ["4A", "4N2", "28,0", "28,2"]
    bench.must("transmit", train="80501", driver="Tf")
    assert outcome(bench.do("depart", train="80501")) == "accepted"


def test_an_instruction_that_nothing_calls_for_marks_no_deviation():
    assert befehl(ready().order(despite=ON_SIGHT)).deviation is None


def test_it_covers_only_the_objections_that_were_shown(stranded):
    stranded.order(*RESCUE)
    stranded.unlock("401")
    assert stranded.order(*RESCUE, despite=ON_SIGHT).result == "refused"


def test_what_was_shown_to_one_fdl_was_not_shown_to_the_next(stranded):
    stranded.order(*RESCUE)
    stranded.must("relieve", fdl="Fdl B")
    stranded.must("acknowledge", fdl="Fdl B")
    assert outcome(stranded.order(*RESCUE, despite=ON_SIGHT)) == "refused section-held deviation"


def test_it_does_not_cover_what_comes_up_later(stranded):
    stranded.deviate(*RESCUE)
    stranded.place("VT 3", "BHR")
    refusal = stranded.do("transmit", train="99001", driver="Tf")
    assert outcome(refusal) == "refused section-held" and "VT 3" in refusal.message and "VT 1" not in refusal.message


def test_a_missing_report_that_was_set_aside_does_not_cover_a_wrong_one():
    bench = opened(failed=["BHR"])
    bench.deviate()
    bench.lock("401", "links", "v1")
    assert outcome(bench.do("transmit", train="80501", driver="Tf")) == "refused lock completion"


def test_it_holds_for_that_one_run(stranded):
    stranded.deviate(*RESCUE)
    stranded.must("revoke", train="99001")
    assert outcome(stranded.order(*RESCUE, despite=ON_SIGHT)) == "refused section-held deviation"


def test_it_never_covers_an_open_ruling():
    bench = opened(failed=["SOH"])
    bench.order()
    refusal = bench.order(despite=ON_SIGHT)
    assert refusal.result == "refused" and "Keine Weisung ersetzt das: Entscheid offen: In welcher" in refusal.message
    assert refusal.message.count("Zustimmung") == 1


@pytest.mark.parametrize(("kind", "fields"), [("relieve", {"fdl": "Fdl B"}), ("resume", {"reason": "Kopie"})])
def test_it_never_covers_a_desk_that_is_not_ready(kind, fields):
    bench = ready()
    bench.must(kind, **fields)
    bench.order()
    assert bench.order(despite=ON_SIGHT).result == "refused"


def test_it_never_moves_a_vehicle_or_gives_it_two_runs(stranded):
    for bench, run in ((ready(), ("80501", "VT 1", "BHR", "LAU")), (stranded, ("80503", "VT 1"))):
        bench.order(*run)
        assert bench.order(*run, despite=ON_SIGHT).result == "refused"


def test_a_deviation_made_on_paper_is_entered_in_one_step(stranded):
    assert befehl(stranded.order(*RESCUE, despite=ON_SIGHT, paper=True)).deviation.by == "EBL"


def test_the_rescue_engine_raises_no_alarm_for_the_train_that_it_is_sent_to(stranded):
    stranded.deviate(*RESCUE)
    stranded.must("transmit", train="99001", driver="Tf")
    stranded.must("depart", train="99001")
    assert not endangered(stranded.situation)
    assert outcome(stranded.place("VT 3", "BHR")) == "alarm stop stop section-held"


def test_a_rescue_excuses_the_engine_only_toward_that_run(stranded):
    stranded.deviate(*RESCUE)
    stranded.terminate("SOH", "99001")
    stranded.terminate("SOH")
    stranded.must("withdraw", unit="Lok 1", by="Tf")
    stranded.send("80503")
    assert outcome(stranded.place("Lok 1", "BHR")) == "alarm stop section-held"


def test_the_train_that_waits_for_a_rescue_engine_does_not_start():
    bench = ready()
    bench.clear()
    bench.deviate("99001", "Lok 1", "LAU", "SOH")
    assert outcome(bench.do("depart", train="80501")) == "alarm stop section-held"


def test_a_rescue_still_covers_the_stranded_vehicle_once_its_run_is_ended():
    bench = late("SDU", "KDA")
    bench.must("agree", train="80501", start="SDU", end="OLB", by="Zlr")
    bench.send(start="SDU", end="OLB")
    bench.deviate("99001", "Lok 1", "SDU", "KDA-OLB")
    bench.terminate("KDA-OLB")
    assert outcome(bench.do("transmit", train="99001", driver="Tf")) == "accepted"


@pytest.mark.parametrize(
    ("start", "end", "met"),
    [
        ("SDU", "BUT", ["A", "20,321", "20,760", "N3", "21,670"]),
        ("SDU", "KDA", ["A", "20,321", "20,760"]),
        ("OLB", "SDU", ["21,670", "20,760", "20,321"]),
    ],
)
def test_a_deviation_through_the_empty_station_keeps_its_crossings(start, end, met):
    answer = late("SDU", "KDA").deviate("99001", "Lok 1", start, end)
    assert [item.value for item in befehl(answer).items] == met


def test_a_deviation_beyond_the_empty_station_waits_for_the_ruling_too():
    bench = late("KDA", "SDU")
    bench.order(start="KDA", end="WSE")
    assert "Keine Weisung" in bench.order(start="KDA", end="WSE", despite=DESPITE).message


@pytest.mark.parametrize(
    ("kind", "fields"),
    [
        ("units", {"units": [{"unit": "Lok 1", "at": "BHR"}]}),
        ("depart", {"train": "99003", "unit": "Lok 1", "start": "LAU", "end": "SOH"}),
    ],
)
def test_a_rescue_engine_that_comes_back_unasked_stops_the_train_like_any_other(stranded, kind, fields):
    stranded.deviate(*RESCUE)
    stranded.must("revoke", train="99001")
    stranded.must("withdraw", unit="Lok 1", by="Tf")
    assert "80501 (VT 1) ist unterwegs" in stranded.do(kind, **fields).message


def test_a_place_to_stop_is_needed_also_where_the_other_vehicle_is_one_reason_of_several(stranded):
    stranded.unlock("401")
    stranded.order(*RESCUE)
    assert "Halteort" in stranded.order(*RESCUE, despite=DESPITE).message


def test_no_instruction_sets_aside_what_a_deviation_lacks(stranded):
    lacking = stranded.order(*RESCUE, despite=DESPITE).record.verdict.objections[1:]
    lacking += stranded.order("80503", despite=ON_SIGHT).record.verdict.objections[1:]
    assert [(each.rule, each.firm) for each in lacking] == [("deviation", True)] * 3


def test_a_paper_befehl_without_a_place_to_stop_is_not_made_out_to_be_on_sight(stranded):
    answer = stranded.order(*RESCUE, despite=DESPITE, paper=True)
    assert answer.result == "alarm" and [item.value for item in befehl(answer).items] == ["4A"]


def test_the_rescue_raises_no_alarm_whatever_else_is_recorded(stranded):
    stranded.place("Lok 1", "SOH")
    stranded.deviate(*RESCUE)
    stranded.send("80601", "VT 2", "LAU", "NHS")
    assert not endangered(stranded.situation)
    assert outcome(stranded.terminate("BHR", "99001")) == "accepted"


def test_a_later_run_of_the_stranded_vehicle_is_not_excused_by_the_rescue(stranded):
    stranded.deviate(*RESCUE)
    stranded.terminate("BHR")
    assert outcome(stranded.order("80502", start="BHR", end="SOH", paper=True)) == "alarm stop section-held"


def test_a_deviation_for_another_reason_is_no_rescue():
    bench = ready()
    bench.send()
    arrival = bench.arrive("LAU")
    bench.must("withdraw", unit="VT 1", by="Tf")
    bench.unlock("401")
    bench.deviate(*RESCUE)
    bench.lock_all()
    bench.must("completion", by="Sm 1")
    assert "80501 (VT 1) ist unterwegs" in bench.void(arrival).message


def test_an_engine_sent_to_a_standing_vehicle_is_in_the_way_once_its_arrival_is_voided(stranded):
    stranded.void(stranded.arrive("BHR"))
    note, arrival = stranded.must("note", text="Irrig"), stranded.arrive("LAU")
    stranded.deviate(*RESCUE)
    assert "80501 (VT 1) ist unterwegs" in stranded.void(arrival).message
    stranded.must("revoke", train="99001")
    stranded.deviate(*RESCUE)
    stranded.void(note)
    assert not endangered(stranded.situation)


def test_a_deviation_excuses_its_vehicle_only_toward_those_that_it_names():
    bench = opened()
    bench.send(end="BHR")
    bench.must("block", leg="BHR-LAU", reason="Baum")
    bench.deviate("99001", "Lok 1", "LAU", "BHR")
    bench.do("extend", failed=["BHR"])
    assert "Lok 1" in [each.vehicle for each in endangered(bench.situation)[bench.situation.run_of("80501").number]]


def test_a_deviation_does_not_excuse_a_befehl_that_the_other_train_gets_afterwards():
    bench = late("SDU", "KDA")
    bench.must("agree", train="801", start="SDU", end="OLB", by="Zlr")
    bench.must("order", train="801", unit="VT 1", start="SDU", end="OLB")
    bench.deviate("802", "VT 2", "SDU", "OLB")
    bench.must("revoke", train="801")
    assert outcome(bench.order("801", "VT 1", "SDU", "OLB", paper=True)) == "alarm stop stretch-held"
    assert list(endangered(bench.situation)) == [bench.situation.run_of("801").number]
