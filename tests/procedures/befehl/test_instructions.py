"""The Befehl that only restricts."""

import pytest

from procedures.guidance.steps import next_step
from tests.procedures.bench import befehl, late, opened, outcome, ready


@pytest.fixture
def bench():
    bench = opened()
    bench.must("defect", crossing="33,335", by="Tf")
    return bench


def instruct(bench, train="101", start="SOH", end="LAU", **more):
    return bench.do("instruct", train=train, start=start, end=end, **more)


def transmit(bench, train="101"):
    return bench.do("transmit", train=train, driver="Tf")


def test_it_claims_no_track_and_leaves_nothing_open(bench):
    for train, ends in (("101", ("SOH", "LAU")), ("102", ("LAU", "SOH"))):
        answer = instruct(bench, train, *ends)
        assert befehl(answer).crossings == ["33,335"]
        assert "darf fahren" not in answer.message + bench.must("transmit", train=train, driver="Tf").message
    assert not bench.situation.runs and not bench.situation.vehicles
    bench.must("repaired", crossing="33,335", by="Sm")
    bench.must("close")


@pytest.mark.parametrize(
    ("entry", "fields", "rule"),
    [
        ("defect", {"signal": "4A", "by": "Tf"}, "not-signalled"),
        ("extend", {"failed": ["BHR"]}, "not-signalled"),
        ("block", {"leg": "BHR-LAU", "reason": "Bau"}, "closed"),
        ("emergency", {"reason": "Unfall", "at": "BHR"}, "emergency"),
        ("emergency", {"reason": "Unfall"}, "emergency"),
    ],
)
def test_it_is_neither_drafted_nor_transmitted_where_the_signals_do_not_do(bench, entry, fields, rule):
    instruct(bench)
    bench.do(entry, **fields)
    assert outcome(transmit(bench)) == outcome(instruct(bench, "103")) == f"refused {rule}"


def test_it_is_refused_through_an_empty_station_and_in_einzugbetrieb():
    assert outcome(instruct(late("SDU", "KDA"), start="SDU", end="OLB")) == "refused not-signalled"
    assert outcome(instruct(ready("LAU", units=[]), end="BHR")) == "refused not-signalled"


def test_a_crossing_that_fails_before_it_goes_out_makes_it_outdated_and_a_new_draft_replaces_it(bench):
    instruct(bench)
    bench.must("defect", crossing="31,947", by="Tf")
    assert outcome(transmit(bench)) == "refused outdated"
    assert befehl(instruct(bench)).crossings == ["31,947", "33,335"] and transmit(bench).result == "accepted"
    assert [each.valid for each in bench.situation.befehle.values()] == [False, True]


def test_it_takes_restrictions_and_what_the_fdl_adds(bench):
    bench.must("restrict", leg="SOH-BHR", reason="Hangrutsch", by="Sm", speed=20)
    items = befehl(instruct(bench, sight=True, text="Licht an")).items
    assert [item.meaning for item in items] == ["sight", "speed", "crossing", "text"]


def test_an_attendants_confirmation_serves_one_passage(bench):
    bench.must("attend", crossing="33,335", by="Posten")
    bench.must("notify", who="Posten", crossing="33,335", train="101")
    assert [befehl(instruct(bench)).crossings for _ in range(2)] == [[], ["33,335"]]


def test_it_is_revoked_by_its_code_and_striking_that_out_restores_it(bench):
    instruct(bench)
    code = transmit(bench).record.entry.code
    assert bench.do("revoke", train="101").result == "invalid"
    revoked = bench.must("revoke", train="101", driver="Tf")
    assert code in revoked.message and not bench.situation.befehle[1].valid
    bench.void(revoked)
    assert bench.situation.befehle[1].valid


def test_a_train_with_an_open_run_gets_its_befehl_there(bench):
    bench.order("101")
    assert outcome(instruct(bench)) == "refused run-open"


def test_it_is_the_next_step_while_only_a_crossing_has_failed(bench):
    assert next_step(bench.situation).do == "instruct"
    instruct(bench)
    assert next_step(bench.situation)[::2][:2] == ("transmit", "101")
    transmit(bench)
    bench.must("defect", signal="4A", by="Tf")
    assert next_step(bench.situation).do == "order"


def test_where_no_interlocking_keeps_trains_apart_the_next_step_is_a_run():
    bench = opened("111")
    leg = bench.situation.book.leg("RAU-MRH")
    bench.must("defect", crossing=leg.crossings[0].km, at=leg.name, by="Tf")
    assert next_step(bench.situation).do == "order"
    answer = instruct(bench, start="RAU", end="MRH")
    assert answer.result == "accepted" and "belegt kein Gleis, und in RAU, MRH sichert kein" in answer.message
