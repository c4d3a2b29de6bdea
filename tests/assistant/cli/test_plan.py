from pathlib import Path

import pytest


def test_a_plan_lists_only_what_is_affected_and_stores_nothing(office):
    done = office("plan", "112", "--failed", "BHR", "--json")
    plan = done.json
    assert (done.status, plan["case"], plan["one_train"], plan["rulings"]) == (0, "partial", [["SOH", "LAU"]], [])
    assert plan["points"][0] == {"point": "301", "area": "BHR", "position": "rechts", "key": "h1"}
    assert [point["point"] for point in plan["points"]] == ["301", "401", "402"]
    assert {"from": "LAU", "to": "BHR", "crossings": ["28,2", "28,0"]} in plan["legs"]
    assert not Path("journal.db").exists()


def test_an_open_ruling_and_a_cranked_point_have_no_position(office):
    plan = office("plan", "112", "--console", "--json").json
    assert (plan["case"], plan["rulings"]) == ("total", ["point:107", "point:701", "crossing:23,9"])
    assert [point["point"] for point in plan["points"] if point["position"] is None] == ["107", "620", "701"]


def test_an_empty_station_has_its_runs_and_its_ruling(office):
    plan = office("plan", "301", "--desk", "KDA", "--unstaffed", "SDU", "--json").json
    assert (plan["case"], plan["rulings"], plan["legs"][0]["crossings"]) == ("unstaffed", ["befehl:10"], ["12,870"])


def test_the_text_shows_both_passages_of_an_open_ruling(office):
    out = office("plan", "112", "--failed", "soh").out
    assert "Weiche 107: rechts (Anh. 1, 2.2 b)" in out
    assert "Weiche 107: links (Anh. 1, Anlage 1)" in out


@pytest.mark.parametrize(
    ("arguments", "offered"),
    [
        (["113", "--console"], "112"),
        (["112", "--failed", "BHX"], "BHR"),
        (["112"], "--console"),
        (["301", "--console"], "keine Regeln für einen ESTW-Ausfall"),
        (["301", "--unstaffed", "KDA"], "--desk"),
        (["112", "--faild", "BHR"], "--failed"),
    ],
)
def test_a_bad_call_exits_with_2_and_says_what_is_possible(office, arguments, offered):
    done = office("plan", *arguments)
    assert (done.status, done.out) == (2, "")
    assert offered in done.err


def test_the_text_gives_a_befehl_the_number_that_has_been_ruled(office):
    case = ("plan", "301", "--desk", "KDA", "--unstaffed", "SDU")
    assert "Befehl 10, Signal F" in office(*case).out
    office("settle", "301", "befehl:10", "2", "--by", "EBL", "--reason", "wie die anderen")
    assert "Befehl 2, Signal F" in office(*case).out
