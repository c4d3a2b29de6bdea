"""An entry is tried on a situation that shares its history with the real one."""

from procedures.fold import apply, fold
from tests.procedures.bench import Bench, book


def test_a_trial_comes_to_what_the_entry_does_and_leaves_the_original_alone():
    bench = Bench(book("112"))
    bench.prepare(console=True)
    bench.run()
    bench.void(bench.clear("80502", start="LAU", end="SOH"))
    bench.void(bench.unlock("401"))
    records = list(bench.situation.records.values())
    for count in range(1, len(records)):
        original = fold(book("112"), records[:count])
        apply(trial := original.trial(), records[count])
        assert original == fold(book("112"), records[:count])
        assert trial == fold(book("112"), records[: count + 1])
        assert list(trial.newest_first()) == records[count::-1]
