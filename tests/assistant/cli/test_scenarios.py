import json
from pathlib import Path

import pytest

from tests.procedures.rulebook.invented import edited

OPEN = {"do": "open", "line": "112", "desk": "SOH", "fdl": "Fdl A", "failed": ["BHR"]}
NOTE = {"do": "note", "text": "Probe"}


def scenario(name, *steps):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text("# Kommentar\n" + "\n".join(map(json.dumps, steps)))
    return name


def test_a_scenario_includes_parts_restarts_and_refers_to_entries_without_touching_the_journal(office):
    scenario("all/parts/open.jsonl", OPEN)
    scenario(
        "all/story.jsonl",
        {"include": "parts/open.jsonl"},
        NOTE | {"as": "remark", "answer": {"entry": 2}},
        {"restart": True},
        {"do": "void", "entry": "$remark", "reason": "Irrtum"},
        {"do": "void", "entry": 2, "reason": "Irrtum", "expect": ["alarm", "refused"], "mentions": "schon gestrichen"},
    )
    done = office("scenarios", "all")
    assert (done.status, done.out.splitlines()[-1]) == (0, "1 von 1 Szenarien halten.")
    assert not Path("journal.db").exists()


@pytest.mark.parametrize(
    ("step", "said"),
    [
        ({"do": "close"}, "erwartet accepted, erhalten refused"),
        (NOTE | {"expect": "alarm"}, "erwartet alarm, erhalten accepted"),
        (NOTE | {"answer": {"entry": 7}}, "„entry“ erwartet 7, erhalten 2"),
        (NOTE | {"mentions": ["Probe", "Ernst"]}, "„Ernst“ wird nicht genannt"),
        (NOTE | {"expcet": "alarm"}, "„expcet“ ist nicht bekannt"),
    ],
)
def test_a_step_that_goes_otherwise_is_named_with_its_line(office, step, said):
    done = office("scenarios", scenario("s.jsonl", OPEN, step))
    assert (done.status, "s.jsonl, Zeile 3" in done.out, said in done.out) == (1, True, True)


def test_time_passes_as_the_scenario_says(office):
    ready = [OPEN, {"do": "depart", "train": "1", "unit": "VT 1", "from": "SOH", "to": "BHR", "expect": "alarm"}]
    arrive = {"do": "arrive", "train": "1", "at": "BHR", "complete": True}
    assert (
        office("scenarios", scenario("s.jsonl", *ready, arrive | {"after": 1, "expect": "alarm"}, arrive)).status == 0
    )


@pytest.mark.parametrize(
    ("steps", "cause"),
    [
        ([], "keinen Eintrag"),
        ([{"include": "bad.jsonl"}], "bindet sich selbst ein"),
        ([{"include": "gone.jsonl"}], "Zeile 2: gone.jsonl ist nicht lesbar"),
        ([OPEN | {"expect": "fine"}], "Zeile 2: expect"),
        ([{"restart": False}], "Zeile 2: Erwartet ist"),
    ],
)
def test_a_file_that_is_no_scenario_exits_with_2_and_the_others_are_played(office, steps, cause):
    done = office("scenarios", scenario("bad.jsonl", *steps), scenario("good.jsonl", OPEN))
    assert (done.status, cause in done.err, "good.jsonl: hält" in done.out) == (2, True, True)


def test_a_scenario_tries_the_coming_edition_while_the_desk_still_has_the_old_one(office):
    office("new", "112", "--copy")
    copy = office.folder / "112.toml"
    coming = [('edition = "B 7"', 'edition = "B 8"\nvalid_from = 2999-01-01'), ('"h1"', '"h2"')]
    copy.write_text(edited(*coming, text=copy.read_text("utf-8")), "utf-8")
    lock = {"do": "lock", "point": "301", "position": "rechts", "key": "h2", "by": "Sm 1"}
    steps = [OPEN, {"do": "consent", "by": "Sm 1"}, lock]
    assert office("scenarios", scenario("s.jsonl", *steps)).status == 0
    assert office.apply(*steps).answers[-1]["result"] == "alarm"
