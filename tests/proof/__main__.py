"""The whole of the safety evidence: `python -m tests.proof`. See docs/safety.md."""

import argparse
import sys
from collections import Counter

import pytest

from tests.proof import mutation, removal, stumbling, traffic
from tests.proof.networks import network
from tests.proof.shifts import KINDS, counter_example


def _shifts(options, seeds):
    if options.shift:
        kind, seed = options.shift.split()
        return [KINDS[kind](int(seed))]
    return (kind(seed) for seed in range(options.seeds or seeds) for kind in KINDS.values())


def railway(options):
    counts = Counter()
    for shift in _shifts(options, 1000):
        if (outcome := shift.work()).mishap:
            # All else that is printed is a comment, so the output is a scenario file.
            print(counter_example(shift))
            return False
        results = [call.answer.result for call in outcome.fdl.phone.calls]
        counts.update(results, shifts=1, arrivals=outcome.fdl.arrivals)
    print(f"# railway: no mishap; {', '.join(f'{n} {what}' for what, n in counts.items())}", flush=True)
    return True


def get_through(options):
    results = [traffic.faults(network(seed).truth) for seed in range(options.seeds or 250)]
    found = [f"# network {seed}: {fault}" for seed, (faults, _) in enumerate(results) for fault in faults]
    runs = sum(runs for _, runs in results)
    print(*found, f"# traffic: {len(results)} networks, {runs} runs, {len(found)} faults", sep="\n", flush=True)
    return not found


def remove(options):
    """With --only, also guards that are not known to be needed."""
    guards = dict(removal.guards())
    names = [name for name in guards if options.only in name] if options.only else removal.NEEDED
    missed = 0
    for name in names:
        found = removal.failing_shift(name, options.seeds or 500)
        missed += not found
        print(f"# without {name}: {f'mishap in shift {found.name}' if found else 'NOTHING HAPPENS'}", flush=True)
    print(f"# removal: {len(names) - missed} of {len(names)} noticed; there are {len(guards)} guards")
    return bool(names) and not missed


def stumble(options):
    entries = []
    for shift in _shifts(options, 100):
        try:
            entries.append(stumbling.stumble(shift))
        except Exception as problem:
            problem.add_note(f"in shift {shift.name}")
            raise
    print(f"# stumbling: {len(entries)} shifts, {sum(entries)} entries, no fault", flush=True)
    return True


def mutate(options):
    run = mutation.Mutation(options.only)
    pytest.main(mutation.arguments(options.tests), plugins=[run])
    explained = len(run.survivors) - len(run.unexplained)
    print(f"# mutation: {run.killed} killed, {explained} equivalent, {len(run.unexplained)} unexplained")
    return run.finished and bool(run.killed) and not run.unexplained


PARTS = {"railway": railway, "traffic": get_through, "removal": remove, "stumbling": stumble, "mutation": mutate}


def main():
    parser = argparse.ArgumentParser(prog="python -m tests.proof", description=__doc__)
    parser.add_argument("part", nargs="?", choices=PARTS, help="default: all but mutation")
    parser.add_argument("--seeds", type=int, help="how many shifts of each kind, or networks")
    parser.add_argument("--shift", help="railway, stumbling: only this one, such as 'line 7' or 'network 12'")
    parser.add_argument("--only", default="", help="removal, mutation: the guards or mutants with this in their name")
    parser.add_argument("--tests", nargs="+", help="mutation: only these files under tests/procedures")
    options = parser.parse_args()
    names = [options.part] if options.part else [name for name in PARTS if name != "mutation"]
    return int(not all(PARTS[name](options) for name in names))


if __name__ == "__main__":
    sys.exit(main())
