"""Mutation testing of the guards and of the state that they read, as a pytest plugin.

The rule tests run once, to learn which of them reach which line. Each mutant then gets a forked process, in which
its function's code is swapped and only the tests that reach it run, until one fails. Needs `fork`, so not Windows.
"""

import gc
import importlib
import inspect
import os
import signal
import sys
import time
from collections import Counter, defaultdict
from functools import cached_property
from itertools import groupby

import pytest
from _pytest.runner import runtestprotocol

from procedures.rulebook.model import Rulebook
from tests.proof.equivalent import EQUIVALENT
from tests.proof.mutants import PACKAGE, mutants

ROOT = PACKAGE.parent
_SUBJECTS = ("model", "traffic", "failure", "staffing", "befehl", "runs", "checklists", "incident")
FILES = [
    *(path for subject in _SUBJECTS for path in sorted(PACKAGE.glob(f"{subject}/[a-z]*.py"))),
    *(PACKAGE / f"{name}.py" for name in ("judge", "fold", "rulebook/route")),
]
PATIENCE = 5
"""Seconds of CPU for one test, after which a mutant is taken to loop for ever."""


def arguments(tests):
    folder = ROOT / "tests/procedures"
    chosen = [folder / name for name in tests] if tests else [folder, f"--ignore={folder / 'rulebook'}"]
    return ["-qq", "--tb=no", "-p", "no:cacheprovider", *map(str, chosen)]


def _passes(item):
    """A test that needs no fixture is simply called: pytest's way round it takes longer than the test."""
    given = item.callspec.params if hasattr(item, "callspec") else {}
    if inspect.signature(item.obj).parameters.keys() != given.keys():
        return not any(report.failed for report in runtestprotocol(item, log=False))
    try:
        item.obj(**given)
    except (Exception, pytest.fail.Exception):
        return False
    return True


def _fresh_route(book, start, end, via=(), route=Rulebook.route):
    """A route kept from an earlier test would hide both the lines that made it and their mutants."""
    book.layout._routes.clear()
    return route(book, start, end, via)


def _function(path, name):
    """The plain function behind whatever decorates it."""
    target = importlib.import_module(".".join(path.relative_to(ROOT).with_suffix("").parts))
    for part in name.split("."):
        target = vars(target)[part]
    match target:
        case property():
            target = target.fget
        case cached_property():
            target = target.func
    function = inspect.unwrap(target)
    assert (function.__code__.co_filename, function.__qualname__) == (str(path), name), f"{name} cannot be swapped"
    return function


def _install(path, name, tree):
    function = _function(path, name)
    module = compile(tree, str(path), "exec")
    (function.__code__,) = (c for c in module.co_consts if inspect.iscode(c) and c.co_name == function.__name__)


class Mutation:
    def __init__(self, only):
        self.only, self.killed, self.survivors = only, 0, []
        self.unexplained, self.misexplained = [], []
        self.reached, self.seconds, self.finished = defaultdict(set), {}, False

    def pytest_runtestloop(self, session):
        self.items = session.items
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(Rulebook, "route", _fresh_route)
            for index, item in enumerate(self.items):
                assert self._traced(index, item), f"{item.nodeid} fails without any mutant"
            gc.freeze()  # Else each fork copies the whole heap at its first collection.
            # Listing a file's mutants takes a while, so a name that has its module spares the other files.
            for path in [path for path in FILES if f"{path.stem}." in self.only] or FILES:
                self._try_file(path)
        existing = {mutant.name for path in FILES for mutant in mutants(path)} if not self.only else EQUIVALENT
        for name in EQUIVALENT.keys() - existing:
            self.misexplained.append(name)
            print(f"# said to be equivalent, but gone: {name}", flush=True)
        self.finished = not self.misexplained
        return True

    def _try_file(self, path):
        if not (wanted := [each for each in mutants(path) if self.only in each.name]):
            return
        before, kills = self.killed, Counter()
        for function, group in groupby(wanted, lambda each: each.function):
            for count, mutant in enumerate(group):
                reaching = {index for line in mutant.lines for index in self.reached[str(path), line]}
                likeliest = sorted(reaching, key=lambda i: (-kills[function, i], self.seconds[i]))
                if not count:
                    killer = self._killer(path, function, mutant.original, likeliest[:3])
                    assert killer is None, f"swapping {function} for itself fails a test"
                killer = self._killer(path, function, mutant.tree, likeliest)
                kills[function, killer] += 1
                self._count(mutant.name, killer is not None)
        print(f"# {path.relative_to(PACKAGE)}: {self.killed - before} of {len(wanted)} killed", flush=True)

    def _count(self, name, killed):
        if killed:
            self.killed += 1
        else:
            self.survivors.append(name)
        if not killed and name not in EQUIVALENT:
            self.unexplained.append(name)
            print(f"# survives: {name}", flush=True)
        elif killed and name in EQUIVALENT:
            self.misexplained.append(name)
            print(f"# killed, but said to be equivalent: {name}", flush=True)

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

    def _killer(self, path, function, tree, tests):
        """The first of these tests that fails with the function swapped, or None."""
        reading, writing = os.pipe()
        if not (child := os.fork()):
            try:
                _install(path, function, tree)
                # Only that a test fails is of interest, and putting its traceback into words is slow.
                pytest.Function.repr_failure = lambda *_: ""
                os.write(writing, next((b"%d" % index for index in tests if self._fails(index)), b"survived"))
            finally:
                os._exit(0)
        os.close(writing)
        with os.fdopen(reading, "rb") as pipe:
            answer = pipe.read()
        _, status = os.waitpid(child, 0)
        if os.WIFSIGNALED(status) and os.WTERMSIG(status) == signal.SIGVTALRM:
            return -1
        assert answer, f"a mutant of {function} could not be tried"
        return None if answer == b"survived" else int(answer)

    def _fails(self, index):
        signal.setitimer(signal.ITIMER_VIRTUAL, PATIENCE)
        return not _passes(self.items[index])
