"""Ten times the entries take at most twelve times the time and memory.

python -m tests.benchmarks.paper
"""

import sys
import tempfile
import time
import tracemalloc
from contextlib import closing
from pathlib import Path

from assistant.export import exported
from assistant.paper import rendered
from assistant.settings import Settings
from tests.forms.stories import for_days
from tests.support import Shift

SIZES, LIMIT, ROUNDS = (1_000, 10_000), 12, 5
ENTRIES_A_DAY = 66


def journal_of(path, entries):
    shift = for_days(Shift(path), entries // ENTRIES_A_DAY - 1)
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


def seconds(job, settings):
    begun = time.process_time()
    job(settings)
    return time.process_time() - begun


def mebibytes(job, settings):
    tracemalloc.start()
    job(settings)
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    return peak / 2**20


def main():
    ratios = []
    with tempfile.TemporaryDirectory() as folder:
        journals = [journal_of(Path(folder) / f"{size}.db", size) for size in SIZES]
        for name, job in JOBS.items():
            rounds = [[seconds(job, each) for each in journals] for _ in range(ROUNDS)]
            times = [min(column) for column in zip(*rounds, strict=True)]
            peaks = [mebibytes(job, each) for each in journals]
            ratios += [times[1] / times[0], peaks[1] / peaks[0]]
            print(
                f"{name:14}{times[0]:6.2f} s{times[1]:6.2f} s{ratios[-2]:6.1f}x"
                f"{peaks[0]:8.1f} MiB{peaks[1]:7.1f} MiB{ratios[-1]:6.1f}x"
            )
    return max(ratios) > LIMIT


if __name__ == "__main__":
    sys.exit(main())
