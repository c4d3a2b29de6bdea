"""The UI and the journal against their floors, as ratios taken side by side in real pseudo-terminals.

python -m tests.benchmarks.speed

posting and harlequin are measured too if they are on PATH. Linux only: memory is read from /proc.
"""

import compileall
import itertools
import os
import re
import shutil
import statistics
import sys
import tempfile
import time
from pathlib import Path

from tests.support import Shift, behelf
from tests.terminal import BEHELF, Terminal

STARTS, ENTRIES = 41, 100
SMALL, WIDE = (80, 24), (160, 45)
BARE = ([sys.executable, Path(__file__).with_name("bare.py")], b"row9")
RIVALS = {"posting": b"Collection", "harlequin": b"Catalog"}


def journal(path, *incidents):
    """Incidents of about these sizes, nearly all of it runs. The last stays open."""
    shift = Shift(path)
    shift.now = shift.now.replace(year=2020)
    for index, size in enumerate(incidents):
        with shift.desk.journal.writing():
            if index:
                shift.wind_up()
            shift.prepare(console=True)
            for number, (start, end) in enumerate(itertools.cycle([("SOH", "LAU"), ("LAU", "SOH")])):
                if len(shift.situation.records) >= size - (27 if index < len(incidents) - 1 else 0):
                    break
                shift.run(str(80000 + number % 100), "VT 1", start, end)
    shift.desk.journal.close()
    return path


def until(terminal, marker):
    seen, deadline = b"", time.monotonic() + 60
    while marker not in seen:
        assert time.monotonic() < deadline, f"{marker} never came: {seen[-500:]}"
        seen += terminal.read(1)


def settle(terminal, quiet=0.15):
    while terminal.read(quiet):
        pass


def start(command, marker):
    """Seconds to the first frame with content, and peak memory in MiB once it has settled."""
    began = time.perf_counter()
    with Terminal(command) as terminal:
        until(terminal, marker)
        took = time.perf_counter() - began
        settle(terminal, 0.4)
        peak = re.search(r"VmHWM:\s*(\d+)", Path(f"/proc/{terminal.process.pid}/status").read_text())
        return took, int(peak[1]) / 1024


def reaction(terminal, key, marker):
    settle(terminal)
    began = time.perf_counter()
    terminal.send(key)
    until(terminal, marker.encode())
    return time.perf_counter() - began


def repaints(path, size):
    """A keystroke in the bare app and a stored lock report in behelf, turn about: their 95th percentiles."""
    keys, entries = [], []
    with Terminal(BARE[0], size) as bare, Terminal([*BEHELF, "--journal", path], size) as ours:
        until(bare, BARE[1])
        until(ours, b"Ende")
        for number in range(ENTRIES):
            keys.append(reaction(bare, "§", "§"))
            bare.send("\x7f")
            settle(bare)
            ours.send(f"401 r v1 von Sm {number}")
            entries.append(reaction(ours, "\r", f"Sm {number} meldet"))
    return [statistics.quantiles(times, n=20)[-1] for times in (entries, keys)]


def command_time(path, *arguments):
    times = []
    for _ in range(3):
        began = time.perf_counter()
        done = behelf("--journal", path, *arguments)
        assert done.returncode == 0, done.stderr
        times.append(time.perf_counter() - began)
    return statistics.median(times)


def rows(folder):
    large = journal(folder / "large.db", *[1000] * 97, 3000)
    programs = {"behelf": ([*BEHELF, "--journal", large], b"Betrieb"), "bare": BARE}
    programs |= {name: ([name], marker) for name, marker in RIVALS.items() if shutil.which(name)}
    rounds = [{name: start(*program) for name, program in programs.items()} for _ in range(STARTS)]
    took, memory = ({name: statistics.median(each[name][i] for each in rounds) for name in programs} for i in (0, 1))
    yield "Start, against the bare app", took["behelf"] * 1000, took["bare"] * 1000, "ms", 1.4
    if rivals := RIVALS.keys() & programs.keys():
        name = min(rivals, key=took.get)
        yield f"Start, against {name}", took["behelf"] * 1000, took[name] * 1000, "ms", 0.5
    else:
        print("Neither posting nor harlequin is on PATH: that ratio is not measured.")
    yield "Peak memory, against the bare app", memory["behelf"], memory["bare"], "MiB", 2
    small, tenfold = journal(folder / "small.db", 100), journal(folder / "tenfold.db", 10_000)
    for count, path, size in (("100", small, SMALL), ("10,000", tenfold, SMALL), ("10,000", tenfold, WIDE)):
        entry, key = repaints(path, size)
        yield f"Enter at {count} entries, {size[0]}x{size[1]}, against a key", entry * 1000, key * 1000, "ms", 2.5
    yield "verify, 100,000 against 10,000", command_time(large, "verify"), command_time(tenfold, "verify"), "s", 12
    export = ("export", "--format", "csv", "-o", folder / "export.csv")
    tenth = journal(folder / "tenth.db", 1000)
    yield "export, 10,000 against 1,000", command_time(tenfold, *export), command_time(tenth, *export), "s", 12


def main():
    missed = False
    for package in ("assistant", "forms", "procedures"):  # As installing does, and as the others have it.
        compileall.compile_dir(Path(__file__).parents[2] / package, quiet=1)
    with tempfile.TemporaryDirectory() as folder:
        os.environ.update({f"XDG_{kind}_HOME": folder for kind in ("DATA", "CONFIG", "STATE", "CACHE")})
        for name, ours, floor, unit, target in rows(Path(folder)):
            verdict = "holds" if ours / floor <= target else "MISSED"
            missed |= verdict == "MISSED"
            print(f"{name:<50}{ours:8.2f} /{floor:8.2f} {unit:<4}= {ours / floor:5.2f}  (at most {target}: {verdict})")
    return int(missed)


if __name__ == "__main__":
    sys.exit(main())
