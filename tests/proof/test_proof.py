"""The quick part of the evidence. `python -m tests.proof` runs all of it."""

import multiprocessing
import os
import subprocess
import sys

import pytest

from assistant.scripting.scenarios import play
from procedures.failure.completion import every_lock_is_reported
from procedures.kinds import KINDS
from procedures.model import entries as e
from procedures.model.objections import objection
from tests.procedures.facts import LATE_CASES
from tests.proof import mutation, removal, scopes, walks
from tests.proof.__main__ import main
from tests.proof.equivalent import EQUIVALENT
from tests.proof.search import CounterExample, explore

GUARDS = dict(removal.guards())
QUICK = [
    scopes.whole_line({"failed": ["BHR"]}),
    scopes.whole_line({"failed": ["ETL"]}),
    scopes.stretch({"failed": ["ETL"]}, "LAU-ETL"),
    *(scopes.late(*case, disturbances=0) for case in LATE_CASES),
]


@pytest.mark.parametrize("scope", QUICK, ids=lambda scope: scope.name)
def test_no_reachable_state_breaks_a_safety_property(scope):
    assert explore(scope).moves > len(scope.runs)


@pytest.mark.parametrize(
    "name",
    [
        "occupancy.section_is_free",
        "cranking.point_is_cranked",
        "sections.run_ends_where_it_must",
        "closing.nothing_is_open",
        "transmission.train_stands_for_the_revocation",
    ],
)
def test_without_a_guard_the_search_prints_a_scenario_that_holds_only_with_it(name, tmp_path):
    path = tmp_path / "found.jsonl"
    path.write_text(str(removal.counter_example(GUARDS[name], most=1)), encoding="utf-8")
    assert play(path) == []
    with removal.without(GUARDS[name]):
        assert "erwartet refused, erhalten accepted" in play(path)[0]


@pytest.mark.skipif(multiprocessing.get_start_method() != "fork", reason="the workers have to inherit the removal")
def test_the_command_prints_what_a_worker_finds_and_fails(monkeypatch, capsys):
    monkeypatch.setattr(sys, "argv", ["proof", "search", "--only", "112 BHR, whole line"])
    assert main() == 0
    with removal.without(GUARDS["occupancy.section_is_free"]):
        assert main() == 1
    assert '"expect": "refused"}' in capsys.readouterr().out.partition("# No train is let go into a hazard")[2]


def test_the_search_finds_a_dead_end(monkeypatch):
    def never(situation, entry, when):
        yield objection(situation, "restore", "Nie.", firm=True)

    monkeypatch.setitem(KINDS, e.Restore, KINDS[e.Restore]._replace(guard=never))
    with pytest.raises(CounterExample, match="can be closed"):
        explore(QUICK[0])


@pytest.mark.parametrize("seed", range(6))
def test_a_random_shift_keeps_every_property_through_desk_journal_and_restarts(seed):
    assert walks.walk(seed, 60) > 50


@pytest.mark.parametrize("seed", range(4))
def test_entries_that_fit_nothing_break_nothing(seed):
    assert walks.stumble(seed, 60) > 30


def test_a_random_shift_notices_a_missing_guard():
    with removal.without(every_lock_is_reported), pytest.raises(CounterExample):
        walks.walk(0, 60)


def test_every_exception_names_a_guard_or_mutant_that_exists():
    assert removal.NO_HAZARD.keys() <= GUARDS.keys()
    assert EQUIVALENT.keys() <= {mutant.name for path in mutation.FILES for mutant in mutation.mutants(path)}


@pytest.mark.skipif(not hasattr(os, "fork"), reason="each mutant runs in a forked process")
def test_the_rule_tests_kill_the_mutants_of_a_guard_and_of_its_fold_and_unrelated_tests_do_not():
    def mutate(tests):
        command = [sys.executable, "-m", "tests.proof", "mutation", "--only", "cranking._answer:", "--tests", tests]
        return subprocess.run(command, cwd=mutation.ROOT, capture_output=True, text=True)

    assert mutate("failure/test_cranking.py").returncode == 0
    unrelated = mutate("failure/test_relays.py").stdout
    assert "# survives: failure.cranking._answer: `del" in unrelated
