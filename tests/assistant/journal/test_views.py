import re
from pathlib import Path

import pytest
from sqlite_utils import Database

from assistant.scripting import scenarios
from tests.forms.stories import eventful, late_koelleda

SCENARIOS = Path(__file__).parents[2] / "scenarios"


def rows(shift, view, *columns):
    return [tuple(row[name] for name in columns) for row in Database(shift.desk.journal.connection)[view].rows]


def with_mishaps(shift):
    shift.prepare(failed=["BHR"]).order()
    shift.must("void", entry=shift.must("transmit", train="80501", driver="Tf").record.number, reason="Irrtum")
    shift.must("revoke", train="80501", driver="Tf")
    shift.must("order", train="80501", unit="VT 1", start="SOH", end="LAU", paper=True)
    shift.must("depart", train="80501")
    shift.do("arrive", train="80501", at="LAU", complete=False)
    shift.must("void", entry=shift.must("arrive", train="80501", at="LAU", complete=True).record.number, reason="x")
    shift.do("depart", train="99", unit="Skl 1", start="LAU", end="ETL")
    return shift


def with_a_second_befehl_for_one_agreement(shift):
    shift.open("301", "SDU", unstaffed=["KDA"])
    shift.must("agree", train="1", start="SDU", end="OLB", by="Zlr")
    shift.order("1", "VT 1", "SDU", "OLB")
    shift.must("revoke", train="1")
    shift.run("1", "VT 2", "SDU", "OLB")
    return shift


def with_shunting(shift):
    shift.prepare(failed=["BHR"]).run(end="BHR")
    shift.must("shunt", unit="VT 1", at="BHR")
    shift.must("shunted", unit="VT 1")
    shift.must("shunt", unit="VT 1", at="BHR", toward="LAU")
    shift.must("transmit", train="VT 1", driver="Tf")
    shift.must("void", entry=shift.must("shunted", unit="VT 1").record.number, reason="zu früh")
    shift.must("shunted", unit="VT 1")
    return shift


def with_everyday_befehle(shift):
    """Train 7 runs on signals, and later gets a run as well."""
    shift.prepare(failed=["NHS"])
    for _ in range(2):
        shift.must("instruct", train="7", start="SOH", end="BHR", speed=20, speed_reason="Tiere")
        shift.must("transmit", train="7", driver="Tf")
    shift.must("revoke", train="7", driver="Tf")
    shift.must("void", entry=shift.must("revoke", train="7", driver="Tf").record.number, reason="Irrtum")
    shift.send("7", "VT 1", "SOH", "BHR")
    return shift


def with_a_signal_named_at_the_transmission(shift):
    shift.prepare(failed=["SOH"])
    assert "" in [item.value for item in shift.order().record.verdict.befehl.items if item.meaning == "signal"]
    shift.must("transmit", train="80501", driver="Tf", name_signals=["1P2"])
    return shift


def assert_views_agree(shift, situation):
    def time(said):
        return said and said.time.isoformat()

    def listed(view, *columns):
        return [row[1:] for row in rows(shift, view, "incident", *columns) if row[0] == situation.incident]

    assert listed("befehle", "befehl", "train", "crossings", "transmitted", "revoked") == [
        (n, i.befehl.train, "; ".join(i.befehl.crossings) or None, time(i.transmitted), time(i.revoked))
        for n, i in situation.befehle.items()
    ]
    assert [(signals or "", code or "") for signals, code in listed("befehle", "signals", "code")] == [
        ("; ".join(item.value for item in i.befehl.items if item.meaning == "signal"), i.code)
        for i in situation.befehle.values()
    ]
    runs = listed("runs", "entry", "train", "unit", "origin", "destination", "befehl", "departed", "ended")
    assert [(*run[:-1], bool(run[-1])) for run in runs] == [
        (
            run.number,
            run.train,
            run.unit or None,
            run.route.start,
            run.route.end,
            run.order or None,
            next((time(move) for move in run.moves if move.kind == "depart"), None),
            run.state in ("ended", "revoked"),
        )
        for run in situation.runs.values()
    ]
    ends = dict(listed("runs", "entry", "ended_at"))
    for run in situation.runs.values():
        if run.state == "ended" and situation.records[run.last].entry.do == "arrive":
            assert ends[run.number] == run.moves[-1].at


STORIES = (
    eventful,
    late_koelleda,
    with_mishaps,
    with_a_second_befehl_for_one_agreement,
    with_shunting,
    with_everyday_befehle,
    with_a_signal_named_at_the_transmission,
)


@pytest.mark.parametrize("story", STORIES)
def test_the_views_agree_with_the_situation(shift, story):
    assert_views_agree(shift, story(shift).situation)


@pytest.mark.parametrize("path", sorted(SCENARIOS.glob("*.jsonl")), ids=lambda path: path.stem)
def test_the_views_agree_with_every_scenario(shift, path):
    scenarios._played(list(scenarios._steps(path, ())), shift.path, ())
    for incident in range(1, shift.desk.journal.latest_incident() + 1):
        assert_views_agree(shift, shift.desk.situation(incident))


def test_locks_lists_wrong_and_voided_reports_as_such(shift):
    shift.open(failed=["BHR"])
    shift.must("consent", by="Sm 1")
    wrong = shift.do("lock", point="401", position="links", key="v1", by="Sm 1").record.number
    shift.do("void", entry=wrong, reason="verhört")
    shift.must("lock", point="401", position="rechts", key="v1", by="Sm 2")
    shift.do("unlock", point="401", by="Sm 1")
    assert rows(shift, "locks", "action", "position", "reporter", "voided") == [
        ("lock", "links", "Sm 1", 1),
        ("lock", "rechts", "Sm 2", 0),
        ("unlock", None, "Sm 1", 0),
    ]
    assert rows(shift, "locks", "result")[:2] == [("alarm",), ("accepted",)]


def test_a_lock_from_the_maintainers_page_appears_once_it_is_taken(shift):
    shift.open(failed=["BHR"])
    shift.must("consent", by="Sm 1")
    invitation = shift.must("invite", name="Sm 1", digest="0" * 64).record.number
    report = {"do": "lock", "point": "401", "position": "rechts", "key": "v1", "by": "Sm 1"}
    relayed = shift.must("relay", invitation=invitation, nonce="a", report=report).record.number
    assert rows(shift, "locks") == []
    shift.must("take", entry=relayed)
    assert rows(shift, "locks", "entry", "point") == [(relayed, "401")]


@pytest.mark.parametrize("view", ["locks", "befehle", "runs"])
def test_the_manual_names_each_column(shift, view):
    manual = (Path(__file__).parents[3] / "docs" / "paper.md").read_text(encoding="utf-8")
    (line,) = [line for line in manual.splitlines() if line.startswith(f"| `{view}` |")]
    columns = list(Database(shift.desk.journal.connection)[view].columns_dict)
    assert re.findall(r"`(\w+)`", line.split("|")[3]) == columns
