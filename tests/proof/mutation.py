"""Mutation testing of the guards and the plan, as a pytest plugin.

The rule tests run once, to learn which of them reach which line. Each mutant then gets a forked process, in which
its function's code is swapped and only the tests that reach it run, until one fails. Needs `fork`, so not Windows.
"""

import gc
import importlib
import os
import signal
import sys
import time
from collections import Counter, defaultdict
from pathlib import Path

import pytest
from _pytest.runner import runtestprotocol

from tests.proof.equivalent import EQUIVALENT
from tests.proof.mutants import mutants

ROOT = Path(__file__).parents[2]
FILES = [
    *sorted((ROOT / "procedures/guards").glob("[a-z]*.py")),
    ROOT / "procedures/judge.py",
    ROOT / "procedures/plan.py",
]
TESTS = ["guards", "fold", "test_plan.py", "test_drafting.py", "test_faults.py", "test_reading.py"]
PATIENCE = 120
"""Seconds of CPU, after which a mutant is taken to loop for ever."""


def arguments(tests):
    return [
        "-qq",
        "--tb=no",
        "-p",
        "no:cacheprovider",
        *(str(ROOT / "tests/procedures" / name) for name in tests or TESTS),
    ]


def _passes(item):
    return not any(report.failed for report in runtestprotocol(item, log=False))


def _install(path, mutant):
    target = module = importlib.import_module(".".join(path.relative_to(ROOT).with_suffix("").parts))
    for name in mutant.function.split("."):
        target = vars(target)[name]
    function = getattr(target, "fget", None) or getattr(target, "func", target)
    compiled = {}
    exec(compile(mutant.tree, str(path), "exec"), vars(module), compiled)
    function.__code__ = compiled[name].__code__


class Mutation:
    def __init__(self, wanted):
        self.wanted, self.killed, self.survivors = wanted, 0, []
        self.reached, self.seconds, self.finished = defaultdict(set), {}, False

    def pytest_runtestloop(self, session):
        for index, item in enumerate(session.items):
            assert self._traced(index, item), f"{item.nodeid} fails without any mutant"
        gc.freeze()  # Else each fork copies the whole heap at its first collection.
        for path in FILES:
            kills = Counter()
            for mutant in (each for each in mutants(path) if self.wanted(each.name)):
                reaching = {index for line in mutant.lines for index in self.reached[str(path), line]}
                likeliest = sorted(reaching, key=lambda i: (-kills[mutant.function, i], self.seconds[i]))
                if (killer := self._killer(path, mutant, [(i, session.items[i]) for i in likeliest])) is None:
                    self.survivors.append(mutant.name)
                    if mutant.name not in EQUIVALENT:
                        print(f"# survives: {mutant.name}", flush=True)
                else:
                    kills[mutant.function, killer] += 1
                    self.killed += 1
        self.finished = True
        return True

    def _traced(self, index, item):
        files = set(map(str, FILES))

        def line(frame, event, _):
            self.reached[frame.f_code.co_filename, frame.f_lineno].add(index)
            return line

        began = time.process_time()
        sys.settrace(lambda frame, *_: line if frame.f_code.co_filename in files else None)
        try:
            return _passes(item)
        finally:
            sys.settrace(None)
            self.seconds[index] = time.process_time() - began

    def _killer(self, path, mutant, items):
        """The test that fails with this mutant, or None."""
        reading, writing = os.pipe()
        if not (child := os.fork()):
            try:
                signal.setitimer(signal.ITIMER_VIRTUAL, PATIENCE)
                _install(path, mutant)
                # Only that a test fails is of interest, and putting its traceback into words is slow.
                pytest.Function.repr_failure = lambda *_: ""
                os.write(writing, next((b"%d" % i for i, item in items if not _passes(item)), b"survived"))
            finally:
                os._exit(0)
        os.close(writing)
        with os.fdopen(reading, "rb") as pipe:
            answer = pipe.read()
        _, status = os.waitpid(child, 0)
        if os.WIFSIGNALED(status) and os.WTERMSIG(status) == signal.SIGVTALRM:
            return -1
        assert answer, f"{mutant.name} could not be tried"
        return None if answer == b"survived" else int(answer)

    @property
    def unexplained(self):
        return [name for name in self.survivors if name not in EQUIVALENT]
