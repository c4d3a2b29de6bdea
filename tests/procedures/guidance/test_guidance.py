import pytest

from procedures.guidance.steps import next_step, phases
from procedures.incident.standing import alarms, open_items
from tests.support import EXAMPLE_RULINGS, FAILURE_CASES


def step(shift):
    return next_step(shift.situation)


@pytest.mark.parametrize("case", FAILURE_CASES, ids=str)
def test_following_the_next_step_leads_to_the_first_train_and_on_to_the_close(shift, case):
    shift.open(**case)
    while (now := step(shift)).do != "order":
        point = shift.situation.plan.points.get(now.subject)
        fields = {
            "units": {"units": []},
            "ruling": {"on": now.subject, "value": EXAMPLE_RULINGS.get(now.subject), "by": "EBL"},
            "lock": point and {"point": now.subject, "position": point.position, "key": point.key, "by": "Sm 1"},
        }
        shift.must(now.do, **fields.get(now.do, {"by": "Sm 1"}))
    assert [phase.done for phase in phases(shift.situation)] == [True] * 4 + [False] * 2
    shift.must("order", train="80501", unit="VT 1", start="SOH", end="BHR")
    shift.must("revoke", train="80501")
    shift.must("restore", areas=list(shift.situation.failed), by="Sm 1")
    while (now := step(shift)).do == "unlock":
        shift.must("unlock", point=now.subject, by="Sm 1")
    shift.must(now.do)
    assert shift.situation.closed


def test_a_run_is_led_from_its_befehl_to_its_arrival(working):
    working.order()
    assert step(working).do == "transmit"
    working.must("transmit", train="80501", driver="Tf")
    assert step(working).do == "depart"
    working.must("depart", train="80501")
    assert (step(working).do, step(working).subject) == ("arrive", "80501")


def test_stopping_an_endangered_train_comes_before_everything(working):
    working.send()
    working.must("relieve", fdl="Fdl B")
    working.do("unlock", point="401", by="Sm 1")
    assert step(working).do == "terminate"
    assert "80501" in alarms(working.situation)[0]


def test_an_alarm_stands_for_as_long_as_its_cause(working):
    working.do("lock", point="401", position="links", key="v1", by="Sm 1")
    working.must("note", text="später")
    assert ["401" in alarm for alarm in alarms(working.situation)] == [True]
    working.lock_all()
    assert alarms(working.situation) == []


def test_a_checklist_that_waits_for_a_repair_does_not_hide_the_failure(shift):
    shift.open(failed=["BHR"])
    shift.must("begin", checklist="zugfunk-112")
    shift.must("step", checklist="zugfunk-112", step="verweis")
    assert step(shift).do == "step"
    shift.must("step", checklist="zugfunk-112", step="massnahme", value="Mobiltelefon")
    assert step(shift).do == "consent"
    assert any("Zugfunk gestört" in item for item in open_items(shift.situation))


def test_a_deadline_is_named(shift):
    shift.open(line="111", subject="Zuglauf")
    shift.must("begin", checklist="eisfeld", train="80701")
    assert step(shift).say == "Zug 80701 bis Rauenstein ja."
    shift.must("step", checklist="eisfeld", train="80701", step="annahme", value="Fdl Eisfeld")
    shift.must("step", checklist="eisfeld", train="80701", step="ankunft", value="80701")
    assert step(shift).text.startswith("Bis 06:09:")


def test_a_train_without_a_befehl_is_a_standing_alarm_and_the_most_urgent_step(working):
    working.do("depart", train="80501", unit="VT 1", start="SOH", end="LAU")
    working.must("note", text="danach")
    assert alarms(working.situation) == ["Zug 80501 (VT 1) ist ohne gültigen Befehl unterwegs: sofort anhalten!"]
    step = next_step(working.situation)
    assert (step.do, step.subject, step.urgent) == ("terminate", "80501", True)


def test_a_draft_that_has_lost_its_footing_is_to_be_revoked_not_dictated(working):
    working.order()
    working.must("defect", crossing="33,335", by="Tf")
    step = next_step(working.situation)
    assert (step.do, step.subject, step.urgent) == ("revoke", "80501", False)
