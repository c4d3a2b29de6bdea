import pytest

from tests.procedures.bench import late, opened, outcome, ready


def void_the(bench, kind):
    number = max(number for number, record in bench.situation.records.items() if record.entry.do == kind)
    return bench.do("void", entry=number, reason="Irrtum")


@pytest.mark.parametrize(
    ("kind", "lacking"),
    [
        ("consent", "consent"),
        ("units", "units"),
        ("completion", "completion"),
        ("lock", "lock completion"),
        ("ruling", "ruling lock completion"),
    ],
)
def test_what_is_voided_no_longer_permits_and_the_train_that_rests_on_it_is_named(kind, lacking):
    bench = ready("SOH")
    bench.clear()
    answer = void_the(bench, kind)
    assert outcome(answer) == "alarm stop" and "80501" in answer.message
    bench.must("revoke", train="80501", driver="Tf")
    assert outcome(bench.order()) == f"refused {lacking}"


def test_a_voided_entry_stays_legible_and_is_voided_once():
    bench = ready()
    note = bench.must("note", text="Falscher Vermerk")
    void = bench.void(note)
    assert "Falscher Vermerk" in void.message and bench.situation.records[note.record.number] == note.record
    assert outcome(bench.void(note)) == outcome(bench.void(void)) == outcome(void_the(bench, "open")) == "refused void"


def test_a_refused_entry_can_be_struck_out_and_nothing_changes():
    bench = ready()
    assert outcome(bench.void(bench.do("open", line="112", desk="SOH", fdl="Fdl B"))) == "accepted"
    assert outcome(bench.order()) == "accepted"


@pytest.mark.parametrize("kind", ["units", "order", "transmit", "depart", "arrive", "withdraw"])
def test_voiding_never_frees_a_section(kind):
    bench = ready()
    bench.run()
    if kind == "withdraw":
        bench.must("withdraw", unit="VT 1", by="Tf")
    void_the(bench, kind)
    assert "section-held" in outcome(bench.order("80503", "VT 3"))


def test_a_voided_agreement_still_holds_the_stretch_and_no_longer_permits():
    bench = late("SDU", "KDA")
    bench.void(bench.must("agree", train="80601", start="SDU", end="OLB", by="Zlr"))
    assert outcome(bench.do("agree", train="80602", start="OLB", end="SDU", by="Zlr")) == "refused stretch-held"
    assert outcome(bench.order("80601", "VT 1", "SDU", "OLB")) == "refused agree"


@pytest.mark.parametrize("kind", ["order", "transmit"])
def test_a_train_under_way_on_a_voided_befehl_is_stopped(kind):
    bench = ready()
    bench.send()
    assert outcome(void_the(bench, kind)) == "alarm stop"


def test_a_voided_befehl_is_not_transmitted_and_a_voided_transmission_is_repeated():
    bench = ready()
    bench.void(bench.clear())
    bench.must("transmit", train="80501", driver="Tf")
    void_the(bench, "transmit")
    void_the(bench, "order")
    assert outcome(bench.do("transmit", train="80501", driver="Tf")) == "refused no-befehl"


def test_a_voided_arrival_puts_the_train_under_way_again_until_the_true_one_is_entered():
    bench = ready()
    bench.run()
    void_the(bench, "arrive")
    assert bench.situation.run_of("80501").standing_at is None
    bench.arrive("LAU", after=0, time=bench.ago(10))
    assert bench.situation.vehicle("VT 1").at == "LAU"


def test_a_voided_arrival_stops_the_train_that_was_let_in_after_it():
    bench = ready()
    bench.run()
    bench.must("withdraw", unit="VT 1", by="Tf")
    bench.clear("80503", "VT 3")
    answer = void_the(bench, "arrive")
    assert "80503 (VT 3) darf nicht abfahren" in answer.message and "80501 (VT 1) ist unterwegs" in answer.message


def test_an_arrival_is_not_taken_back_once_the_vehicle_has_gone_on():
    bench = ready()
    bench.send()
    arrival = bench.arrive("LAU")
    bench.send("80502", start="LAU", end="SOH")
    assert "ändert sich nichts" in bench.void(arrival).message
    assert [run.train for run in bench.situation.open_runs] == ["80502"]


def test_a_draft_that_came_to_nothing_does_not_keep_an_arrival_from_being_taken_back():
    bench = ready()
    bench.run()
    bench.order("80502", start="LAU", end="SOH")
    bench.must("revoke", train="80502")
    void_the(bench, "arrive")
    assert [run.train for run in bench.situation.open_runs] == ["80501"]


@pytest.mark.parametrize("restored", [False, True])
def test_a_voided_removal_of_a_lock_lets_no_train_run_without_a_new_completion(restored):
    bench = ready()
    if restored:
        bench.must("restore", areas=["BHR"], by="Sm 1")
    bench.void(bench.unlock("401"))
    assert outcome(bench.order()) == "refused completion"


def test_voiding_an_older_report_leaves_the_newer_one_and_the_completion():
    bench = opened(failed=["BHR"])
    wrong = bench.lock("401", "links", "v1")
    bench.lock_all()
    bench.must("completion", by="Sm 1")
    bench.void(wrong)
    assert bench.situation.completion


def test_a_voided_removal_of_the_last_lock_brings_its_area_back():
    bench = ready()
    bench.must("restore", areas=["BHR"], by="Sm 1")
    bench.void([bench.unlock(point) for point in ("301", "401", "402")][-1])
    assert bench.situation.dismantling == ["BHR"] and outcome(bench.do("close")) == "refused close"


def test_a_voided_restoration_is_a_failure_again_with_its_vehicles():
    bench = ready()
    restoration = bench.must("restore", areas=["BHR"], by="Sm 1")
    for point in ("301", "401", "402"):
        bench.unlock(point)
    bench.void(restoration)
    assert list(bench.situation.failed) == ["BHR"] and bench.holds() == ["SOH–LAU"]


@pytest.mark.parametrize(
    ("begin", "end"),
    [
        (("defect", {"crossing": "22,474", "by": "Tf"}), ("repaired", {"crossing": "22,474", "by": "Sm 1"})),
        (("block", {"leg": "SOH-BHR", "reason": "Baum"}), ("reopen", {"leg": "SOH-BHR", "by": "Bm 1"})),
    ],
)
def test_a_restriction_outlasts_its_void_and_returns_with_the_void_of_its_end(begin, end):
    bench = opened()
    assert "gilt weiter" in bench.void(bench.must(begin[0], **begin[1])).message
    ended = bench.must(end[0], **end[1])
    bench.send()
    assert outcome(bench.void(ended)) == "alarm stop"


def test_a_voided_acknowledgement_is_given_again():
    bench = ready()
    bench.must("relieve", fdl="Fdl B")
    bench.void(bench.must("acknowledge", fdl="Fdl B"))
    assert outcome(bench.order()) == "refused handover"


def test_a_voided_arrival_is_an_alarm_if_the_train_should_not_be_under_way():
    bench = opened()
    bench.run()
    bench.must("block", leg="BHR-LAU", reason="Baum")
    assert outcome(void_the(bench, "arrive")) == "alarm stop"
