"""The seeded part of the evidence. `python -m tests.proof` runs all of it."""

import os
import re
import subprocess
import sys

import pytest

from assistant.scripting.scenarios import play
from assistant.simulation.people import ORDINARY
from assistant.simulation.preparing import Case
from assistant.simulation.shift import steps
from procedures.rulebook.load import read
from tests.proof import mutation, released, removal, stumbling
from tests.proof.__main__ import main
from tests.proof.networks import Network
from tests.proof.shifts import KINDS, Shift, counter_example, on_a_line

QUICK = ("claims.way_is_free", "fahrwege.fahrweg_is_usable")
every_kind = pytest.mark.parametrize("kind", KINDS)


@every_kind
def test_nothing_happens_to_a_train_in_a_shift_and_every_vehicle_gets_home(kind):
    said, arrivals = set(), 0
    for shift in map(KINDS[kind], range(24)):
        outcome = shift.work()
        assert not outcome.mishap, counter_example(shift)
        said |= {call.entry["do"] for call in outcome.fdl.phone.calls if call.answer.stands}
        arrivals += outcome.fdl.arrivals
    # A desk that refused everything, or people who did nothing, would also meet no mishap.
    assert arrivals > 48
    assert said >= {"couple", "block", "shunt", "emergency", "restrict", "defect", "void", "crank", "close"}


def test_the_guards_of_the_first_release_let_two_trains_run_head_on(tmp_path):
    if not released.unpack(tmp_path):
        pytest.skip(f"commit {released.RELEASE} is not in this copy's git history")
    book = read(tmp_path / "procedures/rulebooks/301.toml")
    shift = Shift("released", Network(book, book, ""), Case("BUT"), steps(0, 120, ORDINARY))
    with released.desk(tmp_path, tmp_path / "journal.db") as desk:
        outcome = shift.work(to_the_end=False, desk=desk)
    legs = {train.legs[0].name for train in outcome.fdl.railway.trains if train.permitted and not train.halted}
    assert outcome.mishap.kind == "collision"
    assert any("-".join(name.split("-")[::-1]) in legs and name in str(outcome.mishap) for name in legs)
    assert not shift.work().mishap


@pytest.mark.parametrize("name", QUICK)
def test_without_a_guard_a_shift_goes_wrong_and_prints_as_a_scenario_that_the_guard_breaks(name, tmp_path):
    with removal.without(name):
        shift = next(each for each in map(on_a_line, range(40)) if each.work(to_the_end=False).mishap)
        (path := tmp_path / "found.jsonl").write_text(counter_example(shift), encoding="utf-8")
        assert play(path) == []
    assert "erwartet accepted" in play(path)[0]


def test_the_command_fails_with_a_counter_example(monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["proof", "railway", "--seeds", "2"])
    assert main() == 0
    assert "no mishap" in capsys.readouterr().out
    with removal.without(QUICK[0]):
        assert main() == 1
    assert '{"do": "order"' in capsys.readouterr().out


@every_kind
@pytest.mark.parametrize("seed", range(2))
def test_garbled_entries_raise_nothing_free_no_track_outlast_a_restart_and_leave_no_dead_end(kind, seed):
    assert stumbling.stumble(KINDS[kind](seed)) > 30


def test_every_guard_that_is_said_to_be_needed_exists():
    assert set(" ".join(removal.NEEDED).split()) <= dict(removal.guards()).keys()


@pytest.mark.skipif(not hasattr(os, "fork"), reason="each mutant runs in a forked process")
def test_the_rule_tests_kill_the_mutants_of_a_guard_and_of_its_fold_and_unrelated_tests_do_not():
    def mutate(tests):
        command = [sys.executable, "-m", "tests.proof", "mutation", "--only", "cranking._answer:", "--tests", tests]
        return subprocess.run(command, cwd=mutation.ROOT, capture_output=True, text=True)

    assert mutate("failure/test_cranking.py").returncode == 0
    unrelated = mutate("failure/test_relays.py").stdout
    assert "# survives: failure.cranking._answer: `del" in unrelated


def test_each_test_that_the_safety_page_names_exists():
    source = "".join(path.read_text(encoding="utf-8") for path in (mutation.ROOT / "tests").rglob("test_*.py"))
    named = re.findall(r"`(test_\w+)`", (mutation.ROOT / "docs/safety.md").read_text(encoding="utf-8"))
    assert named and [name for name in named if f"def {name}(" not in source] == []
