import json
from pathlib import Path

import pytest

from assistant.scripting.scenarios import play
from procedures.rulebook.load import files, read

SCENARIOS = sorted(Path(__file__).parent.glob("*.jsonl"))


@pytest.mark.parametrize("path", SCENARIOS, ids=lambda path: path.stem)
def test_a_scenario_goes_as_written(path):
    assert play(path) == []


@pytest.mark.parametrize("line", files())
def test_every_checklist_has_a_scenario_at_its_desk(line):
    begun = set()
    for path in (path for path in SCENARIOS if path.name.startswith(f"{line}-")):
        steps = [json.loads(text) for text in path.read_text(encoding="utf-8").splitlines() if text.startswith("{")]
        desks = ("", steps[0].get("desk"))
        begun |= {(step["checklist"], desk) for step in steps if step.get("do") == "begin" for desk in desks}
    assert {(each.id, each.desk) for each in read(files()[line]).checklists} <= begun
