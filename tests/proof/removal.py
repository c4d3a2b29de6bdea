"""Takes out one guard at a time, to show that the simulated railway notices."""

import importlib
import inspect
import pkgutil
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache

import procedures
from procedures.model.record import Objection
from tests.proof.shifts import KINDS

NEEDED = (
    "claims.way_is_free",
    "fahrwege.fahrweg_is_usable",
    "conditions.befehl_is_complete",
    "conditions.run_is_covered",
    "cranking.point_is_cranked",
    "transmission.befehl_may_become_valid",
    "read_back.read_back_is_right",
    "revocation.train_stands_for_the_revocation",
    "arrivals.arrival_is_possible",
    "arrivals.train_is_complete",
    "judge._stop_calls",
    "locks.points_are_locked completion.completion_is_reported",
)
"""Without any one of these, something happens to a train. The others keep order, or back up one of these."""


@cache
def guards():
    return list(_guards())


def _guards():
    """Every function among the rules that yields objections."""
    for found in pkgutil.walk_packages(procedures.__path__, "procedures."):
        module = importlib.import_module(found.name)
        for name, function in inspect.getmembers(module, inspect.isfunction):
            if function.__module__ == module.__name__ and function.__annotations__.get("return") == Iterator[Objection]:
                yield f"{found.name.rpartition('.')[2]}.{name}", function


def _no_objection(*arguments, **named):
    yield from ()


@contextmanager
def without(names):
    """Guards that back each other up are named together, with spaces between."""
    codes = {guard: guard.__code__ for name, guard in guards() if name in names.split()}
    assert len(codes) == len(names.split()), f"no such guard: {names}"
    for guard in codes:
        guard.__code__ = _no_objection.__code__
    try:
        yield
    finally:
        for guard, code in codes.items():
            guard.__code__ = code


def failing_shift(names, seeds):
    """The first that ends in a mishap without these guards and in none with them, or None."""
    for shift in (kind(seed) for seed in range(seeds) for kind in KINDS.values()):
        mishap = None
        # The rules may trip over what a guard would have kept from them. That is not the railway noticing.
        with without(names), suppress(AssertionError, KeyError):
            mishap = shift.work(to_the_end=False).mishap
        if mishap and not shift.work(to_the_end=False).mishap:
            return shift
    return None
