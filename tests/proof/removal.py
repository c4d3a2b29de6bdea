"""Takes out one guard at a time, to show that the search would notice."""

import importlib
import inspect
import pkgutil
from collections.abc import Iterator
from contextlib import contextmanager
from itertools import islice

import procedures
from procedures.model.record import Objection
from tests.proof import scopes
from tests.proof.search import CounterExample, explore

NO_HAZARD = {
    "walking.checklist_is_not_open": "keeps a checklist from being begun twice",
    "answers.answer_is_right": "compares what is typed into a checklist; no permission rests on it",
    "answers._befehl_is_valid": "the same",
    "opening.no_incident_is_open": "keeps one incident open at a time",
    "relays.invitation_stands": "concerns the links to the maintainers' page",
    "voids.entry_can_be_struck": "keeps the journal legible; without it a void still frees nothing",
    "faults.fault_is_news": "only keeps a late report from bringing back a repaired fault",
    "consent.something_has_failed": "objects to a consent that permits nothing anyway",
}
"""Guards that no safety property rests on. The rule tests and mutation testing cover them."""


def guards():
    """Every function among the rules that yields objections, so that a new one cannot be forgotten."""
    for found in pkgutil.walk_packages(procedures.__path__, "procedures."):
        module = importlib.import_module(found.name)
        for name, function in inspect.getmembers(module, inspect.isfunction):
            if function.__module__ == module.__name__ and function.__annotations__.get("return") == Iterator[Objection]:
                yield f"{found.name.rpartition('.')[2]}.{name}", function


def _no_objection(*arguments, **named):
    yield from ()


@contextmanager
def without(guard):
    code, guard.__code__ = guard.__code__, _no_objection.__code__
    try:
        yield
    finally:
        guard.__code__ = code


def searches():
    """Small ones first."""
    lauscha, neuhaus = {"failed": ["LAU"]}, {"failed": ["ETL", "NHS"]}
    yield scopes.whole_line(neuhaus)
    yield scopes.late("SDU", "KDA", disturbances=0)
    yield scopes.late("KDA", "BUT", disturbances=0)
    yield scopes.stretch({"failed": ["SOH"]}, "SOH-NNU", disturbances=0)
    yield scopes.line_1b()
    yield scopes.stretch(neuhaus, "ETL-NHS")
    yield scopes.stretch(lauscha, "SOH-LAU")
    yield scopes.late("SDU", "KDA")


def counter_example(guard, most=None):
    """The first that a search finds without this guard, or None."""
    with without(guard):
        for scope in islice(searches(), most):
            try:
                explore(scope)
            except CounterExample as found:
                return found
    return None
