import pytest
from msgspec import structs

from procedures.befehl.dangers import endangered
from tests.procedures.bench import befehl, book, late, opened, outcome, ready, varied


def transmit(bench, train="80501", **more):
    return bench.do("transmit", train=train, driver="Tf", **more)


def test_a_vehicle_starts_where_it_stands():
    refusal = ready().order(start="BHR")
    assert outcome(refusal) == "refused place" and "steht in SOH" in refusal.message


def test_a_vehicle_that_holds_a_section_starts_nowhere_else_either():
    assert outcome(ready().order(start="LAU", end="NHS")) == "refused place"


def test_a_vehicle_last_seen_outside_the_sections_is_recorded_anew_before_it_enters_one():
    bench = ready(units=[{"unit": "VT 1", "at": "NHS"}])
    assert outcome(bench.order(start="LAU", end="SOH")) == "refused place"


def test_in_ordinary_working_a_vehicle_may_have_moved_unrecorded():
    bench = opened()
    bench.run()
    assert outcome(bench.order(start="NHS", end="LAU")) == "accepted"


@pytest.mark.parametrize("second", [("80501", "VT 2"), ("80502", "VT 1"), ("80501", "VT 1")])
def test_a_train_and_a_vehicle_have_one_open_run(second):
    bench = opened()
    bench.order()
    assert outcome(bench.order(*second)).startswith("refused run-open")


@pytest.mark.parametrize(
    ("heard", "expected"),
    [
        ({"crossings": ["28,0", "28,2"]}, "accepted"),
        ({"crossings": ["km 28.0", "28.2"], "signals": ["4a", "4N2"]}, "accepted"),
        ({"crossings": ["28,2", "28,0"]}, "refused read-back"),
        ({"crossings": ["28,0"]}, "refused read-back"),
        ({"crossings": ["28,0", "28,2", "28,4"]}, "refused read-back"),
        ({"crossings": ["28,0", "28,2"], "signals": ["4A"]}, "refused read-back"),
        ({"crossings": ["28,0", "28,2"], "train": "80510"}, "refused read-back"),
    ],
)
def test_a_befehl_is_valid_only_after_a_right_read_back(heard, expected):
    bench = ready()
    bench.order()
    assert outcome(transmit(bench, heard={"train": "80501"} | heard)) == expected
    assert bench.situation.befehle[1].valid == (expected == "accepted")


def test_a_befehl_can_be_handed_over_in_person():
    bench = ready()
    bench.order()
    assert "Aushändigung" in transmit(bench, in_person=True).message
    assert bench.situation.befehle[1].manner == "in_person"


def test_the_guards_run_again_at_transmission():
    bench = ready()
    bench.order()
    bench.lock("401", "links", "v1")
    bench.place("VT 3", "BHR")
    assert outcome(transmit(bench)) == "refused lock completion section-held"


def test_a_befehl_is_transmitted_once_and_only_if_there_is_one():
    bench = ready()
    assert outcome(transmit(bench)) == "refused no-run"
    bench.clear()
    assert outcome(transmit(bench)) == "refused no-befehl"


def test_a_befehl_is_transmitted_only_to_a_train_that_stands():
    bench = ready()
    bench.order()
    bench.do("depart", train="80501")
    assert outcome(transmit(bench)) == "refused standstill"
    bench.arrive("BHR")
    assert outcome(transmit(bench)) == "accepted"


def test_a_befehl_is_revoked_only_while_the_train_stands():
    bench = ready()
    assert outcome(bench.do("revoke", train="80501", driver="Tf")) == "refused no-run"
    bench.send()
    assert outcome(bench.do("revoke", train="80501", driver="Tf")) == "refused standstill"
    bench.arrive("BHR")
    assert outcome(bench.do("revoke", train="80501", driver="Tf")) == "accepted"
    assert bench.situation.vehicle("VT 1").at == "BHR" and not bench.situation.befehle[1].valid


def test_the_driver_confirms_the_revocation_of_what_he_has_been_given():
    bench = ready()
    order = bench.order()
    transmit(bench)
    assert outcome(bench.do("revoke", train="80501")) == "invalid"
    bench.void(order)
    assert outcome(bench.do("revoke", train="80501")) == "invalid"


def test_a_run_without_a_befehl_has_none_to_transmit_or_revoke():
    bench = late("SDU", "KDA")
    bench.must("agree", train="80501", start="SDU", end="OLB", by="Zlr")
    assert outcome(transmit(bench)) == outcome(bench.do("revoke", train="80501")) == "refused no-befehl"


def test_a_befehl_given_on_paper_is_valid_at_once():
    bench = ready()
    answer = bench.order(paper=True)
    assert outcome(answer) == "accepted" and "Schon erteilt" in answer.message
    assert outcome(bench.do("depart", train="80501")) == "accepted"


def test_a_paper_befehl_that_breaks_a_rule_is_an_alarm_and_holds_the_way_all_the_same():
    bench = opened(failed=["NHS"])
    answer = bench.order(start="LAU", end="NHS", paper=True)
    assert answer.result == "alarm" and "80501 (VT 1) darf nicht abfahren" in answer.message
    assert bench.situation.befehle[1].valid and bench.holds() == ["LAU–NHS"] and endangered(bench.situation)
    bench.void(answer)
    assert not bench.situation.befehle[1].valid


def test_a_paper_befehl_takes_the_place_of_its_draft():
    bench = ready("ETL", units=[])
    bench.crank()
    bench.order(start="LAU", end="ETL")
    assert outcome(bench.order(start="LAU", end="ETL", paper=True)) == "accepted"
    assert [(bool(each.revoked), each.valid) for each in bench.situation.befehle.values()] == [
        (True, False),
        (False, True),
    ]


def test_a_paper_befehl_entered_after_the_departure_covers_the_run():
    bench = ready()
    bench.do("depart", train="80501", unit="VT 1", start="SOH", end="LAU")
    assert outcome(bench.order(paper=True)) == "accepted"
    run = bench.situation.run_of("80501")
    assert run.state == "running" and bench.situation.is_cleared(run)


@pytest.mark.parametrize("other", [{"end": "NHS"}, {"unit": "VT 2"}])
def test_a_paper_befehl_for_a_train_with_another_open_run_holds_its_way_and_no_more(other):
    bench = opened()
    bench.order()
    answer = bench.order(paper=True, **other)
    assert outcome(answer) == ("alarm run-open" if "end" in other else "alarm stop run-open leg-held")
    assert len(bench.situation.befehle) == 1
    assert bench.holds(other.get("unit", "VT 1"))[0] == ("LAU–NHS" if "end" in other else "SOH–LAU")


def test_a_second_paper_befehl_does_not_replace_a_valid_one():
    bench = ready()
    bench.clear()
    assert outcome(bench.order(paper=True)) == "alarm run-open"


def test_no_befehl_is_given_until_the_new_fdl_has_acknowledged_the_open_items():
    bench = ready()
    bench.order()
    answer = bench.must("relieve", fdl="Fdl B")
    assert all(item in answer.message for item in ("80501", "BHR", "301, 401, 402"))
    assert outcome(transmit(bench)) == outcome(bench.order("80601", "VT 2", "LAU", "NHS")) == "refused handover"
    assert outcome(bench.do("acknowledge", fdl="Fdl A")) == "refused handover"
    assert outcome(bench.do("acknowledge", fdl="fdl b")) == outcome(transmit(bench)) == "accepted"
    assert outcome(bench.do("acknowledge", fdl="Fdl B")) == "refused handover"


def test_reports_and_paper_befehle_are_taken_during_a_handover():
    bench = ready()
    bench.must("relieve", fdl="Fdl B")
    assert befehl(bench.must("order", train="80501", unit="VT 1", start="SOH", end="LAU", paper=True)).number == 1


def test_work_from_a_copy_of_the_journal_begins_with_the_vehicles():
    bench = ready()
    bench.must("resume", reason="PC defekt")
    assert outcome(bench.order()) == "refused resumed"
    bench.void(bench.place("VT 1", "SOH"))
    assert outcome(bench.order()) == "refused resumed"
    bench.place("VT 1", "SOH")
    assert outcome(bench.order()) == "accepted"


def test_a_vehicle_under_way_is_refused_for_that_and_not_for_its_place():
    bench = ready()
    bench.send()
    assert outcome(bench.order("80502", start="LAU", end="SOH")) == "refused run-open"


def test_a_paper_befehl_is_judged_by_what_it_holds_and_not_by_the_draft():
    bench = ready()
    bench.order()
    bench.must("defect", signal="5A", by="Tf")
    bench.unlock("401")
    answer = bench.order(paper=True)
    assert outcome(answer) == "alarm stop lock completion" and befehl(answer).number == 2


def test_a_paper_befehl_that_cannot_be_listed_still_stops_the_train_in_its_way():
    bench = ready()
    bench.send()
    bench.order("80601", "VT 2", "LAU", "NHS")
    assert "80501 (VT 1) ist unterwegs" in bench.order("80601", "VT 2", "LAU", "SOH", paper=True).message


@pytest.mark.parametrize(
    ("failed", "run", "said"),
    [
        ("BHR", ("SOH", "BHR"), "Befehl 2: 4A."),
        ("LAU", ("BHR", "SOH"), None),
        ("NHS", ("ETL", "NHS"), "Befehl 8: km 23,6. Befehl 2: 7A."),
    ],
)
def test_the_answer_names_only_the_items_that_apply(failed, run, said):
    remarks = ready(failed, units=[]).order("80501", "VT 1", *run).record.verdict.remarks
    assert remarks[0] == (f"Noch nicht gültig. {said}" if said else "Nichts zu diktieren.")


def test_a_befehl_that_another_desk_gives_is_confirmed_though_this_desk_knows_no_signal_of_it():
    failure = book("112").failure
    securing = tuple(structs.replace(each, crossings=()) for each in failure.securing)
    legs = tuple(structs.replace(leg, signals=()) for leg in book("112").legs)
    bench = varied("112", "SOH", {"failed": ["SOH"]}, failure=structs.replace(failure, securing=securing), legs=legs)
    remarks = bench.order(start="NNU", end="SOH", paper=True).record.verdict.remarks
    assert remarks[0].startswith("Schon erteilt.")
    assert remarks[0].endswith("Diesen Befehl erteilt Fdl Neustadt; das bestätigen lassen.")
