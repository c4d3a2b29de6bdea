"""What a departure waits for, besides its Befehl's footing."""

from datetime import timedelta

from tests.support import rules


def at_signal_n(shift, train="3664"):
    shift.open("4751", "TRUO", subject="Ausfahrt")
    shift.must("begin", checklist="signal-n", train=train)
    shift.must("order", train="3664", unit="VT 1", start="TRUO", end="WELZ")


def test_a_train_that_leaves_before_its_checklist_allows_it_is_an_alarm(shift):
    at_signal_n(shift)
    answer = shift.do("depart", train="3664")
    assert (answer.result, rules(answer)) == ("alarm", ["checklist"])
    assert "(BA 5.1.1)" in answer.message
    assert shift.situation.run_of("3664").state == "running"


def asking_for_fahrerlaubnis(shift, *steps):
    shift.open("111", subject="Zuglauf")
    shift.must("begin", checklist="soh-mrh", train="29902")
    shift.must("order", train="29902", unit="VT 7", start="SOH", end="MRH")
    for step, value in (("fahranfrage", "29902"), ("bedingungen", "ja"), *steps):
        shift.must("step", checklist="soh-mrh", train="29902", step=step, value=value)


def test_a_departure_before_the_fahrerlaubnis_cites_the_step_that_is_open(shift):
    asking_for_fahrerlaubnis(shift)
    assert shift.do("depart", train="29902").message.endswith("sofort anhalten! (abgeleitet)")


def test_after_the_fahrerlaubnis_the_open_checklist_holds_the_train_no_longer(shift):
    asking_for_fahrerlaubnis(shift, ("befehl", ""), ("fahrerlaubnis", "Tf"))
    assert shift.do("depart", train="29902").result == "accepted"
    assert shift.situation.checklists


def test_another_trains_checklist_does_not_stand_in_for_one_that_was_never_begun(shift):
    at_signal_n(shift, train="3666")
    answer = shift.do("depart", train="3664")
    assert answer.result == "alarm" and "ohne „Ausfahrt am Signal N“" in answer.message


def test_a_departure_timed_before_its_befehl_is_an_alarm(working):
    working.order()
    given = working.must("transmit", train="80501", driver="Tf").record.time
    answer = working.do("depart", train="80501", time=given - timedelta(minutes=1))
    assert rules(answer) == ["too-early"]
    assert working.situation.run_of("80501").state == "running"


def test_a_read_back_does_not_validate_the_befehl_that_has_replaced_its_own(working):
    working.order()
    working.must("revoke", train="80501")
    working.order(speed=20)
    assert working.do("transmit", train="80501", driver="Tf", order=1).result == "refused"
    assert working.do("transmit", train="80501", driver="Tf", order=2).result == "accepted"
