import itertools

import pytest

from tests.procedures.bench import opened, outcome, ready

RIGHT = {"do": "lock", "point": "401", "position": "rechts", "key": "v1", "by": "?"}
WRONG = RIGHT | {"position": "links"}
REMOVED = {"do": "unlock", "point": "401", "by": "?"}
COMPLETION = {"do": "completion", "by": "?"}


def link(bench):
    """Sends reports as the maintainers' page does."""
    invitation, nonces = bench.must("invite", name="Sm 2", digest="abc").record.number, itertools.count()

    def send(report, nonce=None, **more):
        return bench.do("relay", invitation=invitation, nonce=nonce or str(next(nonces)), report=report, **more)

    return send


def take(bench, answer):
    return bench.do("take", entry=answer.record.number)


def test_what_permits_counts_only_once_the_fdl_has_taken_it():
    bench = opened(failed=["BHR"])
    sent = link(bench)(RIGHT)
    assert outcome(sent) == "accepted" and "erst nach der Übernahme" in sent.message
    assert not bench.situation.is_locked("401") and "Meldung 3" in bench.do("close").message
    taken = take(bench, sent)
    assert outcome(taken) == "accepted" and "Meldung 3 übernommen: Sm 2 meldet" in taken.message
    assert bench.situation.is_locked("401") and bench.situation.report_on("401").time == sent.record.time
    assert outcome(take(bench, sent)) == outcome(take(bench, taken)) == "invalid"


@pytest.mark.parametrize("report", [WRONG, REMOVED])
def test_what_warns_counts_at_once(report):
    bench = ready()
    bench.send()
    answer = link(bench)(report)
    assert answer.result == "alarm" and "sofort anhalten" in answer.message and "Von draußen" in answer.message
    assert not bench.situation.completion and not bench.situation.waiting


def test_a_completion_from_outside_is_judged_when_it_is_taken():
    bench = opened(failed=["BHR"])
    sent = link(bench)(COMPLETION)
    assert outcome(sent) == "accepted"
    assert outcome(take(bench, sent)) == "alarm lock"


@pytest.mark.parametrize("minutes", [1, 0, -30], ids=["later", "same second", "clock set back"])
@pytest.mark.parametrize("report", [RIGHT, COMPLETION])
def test_a_report_that_waited_does_not_override_a_warning_that_came_after_it(report, minutes):
    bench = ready()
    sent = link(bench)(report)
    bench.unlock("401", after=minutes)
    if report is COMPLETION:
        bench.lock("401", "rechts", "v1", after=0)
    take(bench, sent)
    assert not bench.situation.completion and bench.situation.is_locked("401") == (report is COMPLETION)


def test_the_same_report_sent_again_is_stored_once():
    bench = ready()
    send, other = link(bench), link(bench)
    assert [send(RIGHT, "n").result, send(RIGHT, "n").result] == ["accepted", "invalid"]
    assert outcome(send(RIGHT, "m")) == outcome(other(RIGHT, "n")) == "accepted"


def test_a_withdrawn_link_reports_nothing():
    bench = ready()
    send = link(bench)
    number = max(bench.situation.invitations)
    assert outcome(bench.do("uninvite", entry=number)) == "accepted"
    assert outcome(bench.do("uninvite", entry=number)) == "refused invitation"
    assert outcome(send(RIGHT)) == "invalid"


@pytest.mark.parametrize("struck", [0, 1])
def test_a_taken_report_is_struck_out_through_either_of_its_entries(struck):
    bench = opened(failed=["BHR"])
    sent = link(bench)(RIGHT)
    bench.void([sent, take(bench, sent)][struck])
    assert not bench.situation.is_locked("401") and not bench.situation.waiting


def test_a_mistaken_number_is_answered_with_those_that_would_do():
    bench = ready()
    assert "Gültig: keiner." in bench.do("uninvite", entry=1).message
    assert "Es warten: keine." in bench.do("take", entry=1).message
    sent = link(bench)(RIGHT)
    assert f"Gültig: {sent.record.number - 1}." in bench.do("uninvite", entry=1).message
    assert f"Es warten: {sent.record.number}." in bench.do("take", entry=1).message


def test_a_removal_from_outside_does_not_say_that_it_waits():
    answer = link(ready())(REMOVED)
    assert outcome(answer) == "accepted" and "Übernahme" not in answer.message


def test_a_completion_from_outside_counts_from_the_time_it_names():
    bench = opened(failed=["BHR"])
    send = link(bench)
    bench.lock_all()
    assert outcome(take(bench, send(COMPLETION, time=bench.ago(2)))) == "alarm late"
