"""Ten times the entries take at most twelve times the time and memory.

python -m tests.benchmarks.paper
"""

import sys
import tempfile
import time
import tracemalloc
from contextlib import closing
from pathlib import Path

from assistant.paper.export import exported
from assistant.paper.making import rendered
from assistant.settings import Settings
from tests.forms.stories import for_days
from tests.support import Shift

SIZES, LIMIT, ROUNDS = (1_000, 10_000), 12, 5
DAYS_IN_A_THOUSAND = 15


def journal_of(path, entries):
    shift = for_days(Shift(path), entries // 1_000 * DAYS_IN_A_THOUSAND)
    while len(shift.situation.records) < entries:
        shift.must("note", text="Lage unverändert.")
    shift.desk.journal.close()
    return Settings(path)


def form(name):
    return lambda settings: rendered(settings.situation(), name)


def views(settings):
    with closing(settings.open_desk().journal) as journal:
        return [journal.connection.execute(f"SELECT * FROM {view}").fetchall() for view in ("locks", "befehle", "runs")]


JOBS = {
    "report, PDF": form("report"),
    "report, HTML": form("report-html"),
    "zugmeldebuch": form("zugmeldebuch"),
    "export, CSV": lambda settings: exported(settings, "csv"),
    "export, JSON": lambda settings: exported(settings, "json"),
    "SQL views": views,
}


def seconds(job, settings, repeats):
    """The small journal is repeated until it takes as long as the large, so both meet the same noise."""
    begun = time.process_time()
    for _ in range(repeats):
        job(settings)
    return (time.process_time() - begun) / repeats


def mebibytes(job, settings):
    tracemalloc.start()
    job(settings)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def main():
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        small, large = [journal_of(Path(folder) / f"{size}.db", size) for size in SIZES]
        for name, job in JOBS.items():
            rounds = [(seconds(job, small, SIZES[1] // SIZES[0]), seconds(job, large, 1)) for _ in range(ROUNDS)]
            times = sorted(rounds, key=lambda pair: pair[1] / pair[0])[ROUNDS // 2]
            peaks = [mebibytes(job, each) for each in (small, large)]
            ratios += [times[1] / times[0], peaks[1] / peaks[0]]
            print(
                f"{name:14}{times[0]:6.2f} s{times[1]:6.2f} s{ratios[-2]:6.1f}x"
                f"{peaks[0]:8.1f} MiB{peaks[1]:7.1f} MiB{ratios[-1]:6.1f}x"
            )
    return max(ratios) > LIMIT


if __name__ == "__main__":
    sys.exit(main())
