"""The whole of the safety evidence: `python -m tests.proof`. See docs/safety.md."""

import argparse
import gc
import multiprocessing
import sys

import pytest

from tests.proof import mutation, removal, scopes, walks
from tests.proof.search import CounterExample, explore


def _explored(scope):
    gc.disable()  # The process ends with its scope, and collecting among so many states takes longer than the search.
    return explore(scope)


def search(options):
    chosen = [scope for scope in scopes.every_scope(options.disturbances) if options.only in scope.name]
    results = []
    with multiprocessing.Pool(options.jobs, maxtasksperchild=1) as pool:
        for scope, result in zip(chosen, pool.imap(_explored, chosen), strict=True):
            results.append(result)
            bounds = f"vehicles {scope.vehicles}, disturbances {scope.disturbances}"
            print(f"# {scope.name} ({bounds}): {result.states} states, {result.moves} moves", flush=True)
    states, moves = sum(each.states for each in results), sum(each.moves for each in results)
    print(f"# search: {len(results)} scopes, {states} states, {moves} moves, no counter-example")
    return bool(results)


def remove(options):
    tried = {name: guard for name, guard in removal.guards() if options.only in name and name not in removal.NO_HAZARD}
    missed = 0
    for name, guard in tried.items():
        found = removal.counter_example(guard)
        missed += not found
        print(f"# without {name}: {found.broken if found else 'NOTHING FOUND'}", flush=True)
    print(f"# removal: {len(tried) - missed} of {len(tried)} found")
    return bool(tried) and not missed


def walk(options):
    for shift in (walks.walk, walks.stumble):
        entries = sum(shift(seed, 100) for seed in range(options.seeds))
        print(f"# {shift.__name__}: {options.seeds} shifts, {entries} entries, no counter-example", flush=True)
    return True


def mutate(options):
    run = mutation.Mutation(lambda name: options.only in name)
    pytest.main(mutation.arguments(options.tests), plugins=[run])
    explained = len(run.survivors) - len(run.unexplained)
    print(f"# mutation: {run.killed} killed, {explained} equivalent, {len(run.unexplained)} unexplained")
    return run.finished and bool(run.killed) and not run.unexplained


PARTS = {"search": search, "removal": remove, "shifts": walk, "mutation": mutate}


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.proof", description=__doc__)
    parser.add_argument("part", nargs="?", choices=PARTS, help="default: all")
    parser.add_argument("--only", default="", help="only the scopes, guards or mutants with this in their name")
    parser.add_argument("--disturbances", type=int, help="search: so many in one history, instead of each scope's own")
    parser.add_argument("--jobs", type=int, help="search: how many processes; default: one for each core")
    parser.add_argument("--seeds", type=int, default=256, help="shifts: how many of each kind")
    parser.add_argument("--tests", nargs="+", help="mutation: only these files under tests/procedures")
    options = parser.parse_args()
    try:
        held = [PARTS[name](options) for name in ([options.part] if options.part else PARTS)]
    except CounterExample as found:
        # All else that is printed is a comment, so the output is a scenario file.
        print(found)
        return 1
    return int(not all(held))


if __name__ == "__main__":
    sys.exit(main())
