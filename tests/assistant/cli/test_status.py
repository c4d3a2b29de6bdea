"""`behelf status`."""

import json

from tests.support import behelf


def test_status_gives_the_situation_and_the_next_step(working):
    working.order()
    status = json.loads(behelf("--journal", working.path, "status", "--json").stdout)
    assert (status["incident"], status["open"], status["case"], status["missing"]) == (1, True, "partial", [])
    assert [(run["train"], run["state"]) for run in status["runs"]] == [("80501", "drafted")]
    assert status["next"]["do"] == "transmit"
    assert f"Nächster Schritt: {status['next']['text']}" in behelf("--journal", working.path, "status").stdout


def test_status_shows_an_earlier_incident_when_asked_and_names_those_there_are(working):
    working.wind_up()
    working.open(failed=["LAU"])
    earlier = json.loads(behelf("--journal", working.path, "status", "--json", "--incident", 1).stdout)
    assert (earlier["incident"], earlier["open"]) == (1, False)
    done = behelf("--journal", working.path, "--incident", 3, "status")
    assert done.returncode == 2 and "1 bis 2" in done.stderr


def test_status_without_a_journal_says_so_and_makes_none(tmp_path):
    done = behelf("--journal", tmp_path / "none.db", "status", "--json")
    assert json.loads(done.stdout)["next"]["do"] == "open" and not (tmp_path / "none.db").exists()
