"""An emergency is always stored, permits nothing, and ends only with a named person's all-clear."""

import pytest

from procedures.befehl.dangers import endangered
from procedures.guidance.steps import next_step
from procedures.rulebook.operating import Contact
from tests.procedures.bench import befehl, opened, outcome, varied


def under_way():
    bench = opened()
    bench.send("1", "VT 1", "SOH", "LAU")
    bench.clear("2", "VT 2", "NHS", "ETL")
    return bench


def test_it_names_every_train_that_is_out_wherever_it_is_and_gives_the_words():
    alarm = under_way().do("emergency", reason="Pkw", at="BHR-LAU")
    assert alarm.result == "alarm" and "Zug 1 (VT 1) SOH → LAU: ab SOH 06:04" in alarm.message
    assert "Zug 2 (VT 2) NHS → ETL: zuletzt in NHS" in alarm.message
    assert (
        "Betriebsgefahr, alle Fahrten zwischen Blechhammer und Lauscha sofort anhalten! Ich wiederhole" in alarm.message
    )


def test_without_a_place_it_stops_everything_until_it_is_narrowed():
    bench = opened()
    bench.do("emergency", reason="Notruf")
    assert outcome(bench.order("2", "VT 2", "NHS", "ETL")) == "refused emergency"
    narrowed = bench.do("emergency", reason="Pkw", at="BHR", narrows=True)
    assert outcome(bench.order(end="BHR")) == outcome(bench.do("shunt", unit="VT 3", at="BHR")) == "refused emergency"
    assert outcome(bench.order("2", "VT 2", "NHS", "ETL")) == "accepted"
    bench.void(narrowed)
    assert outcome(bench.do("transmit", train="2", driver="Tf")) == "refused emergency"


@pytest.mark.parametrize(("reason", "result"), [("Unfall 1", "accepted"), ("Unfall 2", "refused")])
def test_a_second_accident_does_not_narrow_the_first(reason, result):
    bench = opened()
    bench.do("emergency", reason="Unfall 1")
    bench.do("emergency", reason=reason, at="ETL-NHS")
    assert bench.order().result == result


def test_a_place_that_is_not_understood_stops_everything():
    bench = opened()
    assert bench.do("emergency", reason="Pkw", at="Nirgendwo").result == "alarm"
    assert outcome(bench.order("2", "VT 2", "NHS", "ETL")) == "refused emergency"


def test_only_a_rescue_on_instruction_goes_in_and_a_second_emergency_stops_that_too():
    bench = opened()
    bench.do("emergency", reason="Pkw", at="SOH-BHR")
    assert befehl(bench.deviate("9", "Lok", "SOH", "SOH-BHR")).items[0].meaning == "sight"
    bench.must("transmit", train="9", driver="Tf")
    bench.must("depart", train="9")
    assert "Zug 9 (Lok) ist unterwegs: sofort anhalten!" in bench.do("emergency", reason="Feuer").message


def test_neither_a_void_a_handover_a_late_all_clear_nor_the_close_ends_it():
    bench = opened()
    bench.void(bench.do("emergency", reason="Pkw"))
    bench.must("relieve", fdl="Fdl B")
    bench.must("acknowledge", fdl="Fdl B")
    assert outcome(bench.do("all_clear", by="EBL", time=bench.ago(30))) == "refused late"
    assert outcome(bench.do("close")) == "refused close"
    assert outcome(bench.order()) == "refused emergency"
    bench.void(bench.must("all_clear", by="EBL"))
    assert outcome(bench.order()) == "refused emergency"


def test_the_all_clear_revives_no_befehl():
    bench = under_way()
    bench.do("emergency", reason="Pkw")
    bench.must("stopped", train="1", km="24,0", by="Tf")
    assert "Zug 1 (VT 1), Zug 2 (VT 2)" in bench.must("all_clear", by="EBL").message
    assert next_step(bench.situation).do == "proceed"
    for train in "12":
        assert "halted" in outcome(bench.do("depart", train=train))
    assert len(endangered(bench.situation)) == 2


def test_a_train_elsewhere_keeps_its_befehl():
    bench = under_way()
    bench.do("emergency", reason="Pkw", at="BHR-LAU")
    bench.must("all_clear", by="EBL")
    bench.must("depart", train="2")


def test_a_key_pressed_by_mistake_is_undone_but_not_once_something_was_done():
    bench = under_way()
    bench.do("emergency", reason="Nothalt")
    bench.must("all_clear", by="Fdl A", mistake=True)
    bench.must("depart", train="2")
    bench.do("emergency", reason="Nothalt")
    bench.must("stopped", train="1", by="Tf")
    assert outcome(bench.do("all_clear", by="Fdl A", mistake=True)) == "refused emergency"


def test_undoing_a_mistake_leaves_a_real_emergency_standing():
    bench = opened()
    bench.do("emergency", reason="Pkw", at="BHR-LAU")
    bench.do("emergency", reason="Nothalt")
    bench.must("all_clear", by="Fdl A", mistake=True)
    assert outcome(bench.order()) == "refused emergency"
    assert outcome(bench.do("all_clear", by="Fdl A", mistake=True)) == "refused emergency"


def test_trains_come_first_then_each_call_then_the_all_clear():
    contacts = (Contact("Leitstelle", "0123", ("emergency",)), Contact("EBL", "0456", ("emergency", "failure")))
    bench = varied("112", "SOH", contacts=contacts)
    bench.must("notify", who="EBL")
    bench.send()
    bench.do("emergency", reason="Pkw")
    steps = []
    for kind, fields in (
        ("stopped", {"train": "80501", "by": "Tf"}),
        ("notify", {"who": "leitstelle"}),
        ("notify", {"who": "EBL"}),
    ):
        steps.append(next_step(bench.situation))
        bench.must(kind, **fields)
    assert [step.do for step in steps] == ["stopped", "notify", "notify"] and "Tel. 0456" in steps[2].text
    assert next_step(bench.situation).do == "all_clear"


def test_whom_to_tell_of_a_failure_and_its_end_is_a_step():
    contacts = (Contact("EBL", "0456", ("failure", "restored")),)
    bench = varied("112", "SOH", {"failed": ["BHR"]}, contacts=contacts)
    bench.must("consent", by="Sm")
    bench.must("units", units=[])
    for then in ("lock", "close"):
        assert next_step(bench.situation)[:3:2] == ("notify", "EBL")
        bench.must("notify", who="EBL")
        assert next_step(bench.situation).do == then
        if then == "lock":
            bench.restore("BHR")


def test_a_train_that_nobody_recorded_holds_the_place_where_it_was_stopped():
    bench = opened()
    assert bench.do("stopped", train="77", at="BHR-LAU", by="Tf").result == "alarm"
    assert "Zug 77" in bench.order().message


def test_a_train_whose_befehl_only_restricts_counts_as_out_for_an_hour():
    bench = opened()
    bench.must("defect", crossing="33,335", by="Tf")
    bench.must("instruct", train="101", start="SOH", end="LAU")
    bench.must("transmit", train="101", driver="Tf")
    assert "Zug 101 SOH → LAU" in bench.do("emergency", reason="Pkw").message
    bench.must("note", text="später", after=60)
    assert "Zug 101" not in bench.do("emergency", reason="Pkw").message
