"""Memory and time to read a GTFS feed, as it grows. Run: python -m tests.benchmarks.timetable [MB unpacked]

Every trip is a train and no two are alike, which is the worst case: most of a real feed is buses.
Needs a system with `wait4`.
"""

import os
import statistics
import subprocess
import sys
import tempfile
import zipfile
from pathlib import Path

from assistant.timetable.feed import LARGEST_FEED

CALLS = 20
ROUNDS = 2
BYTES_A_TRIP = 1090


def tables(trips):
    stops = max(trips // 4, CALLS)
    yield "routes", "route_id,route_type", ["R,106"]
    yield "calendar_dates", "service_id,date,exception_type", (f"{n},20260302,1" for n in range(trips // 50 + 1))
    yield "stops", "stop_id,stop_name", (f"de:16072:{n:07},Ort {n}" for n in range(stops))
    yield (
        "trips",
        "route_id,service_id,trip_id,trip_short_name",
        (f"R,{n // 50},{scrambled(n)},{n + 1:06}" for n in range(trips)),
    )
    calls = (
        f"{scrambled(n)},{time},{time},de:16072:{(n * 7 + call) % stops:07},{call},0,0"
        for n in range(trips)
        for call in range(CALLS)
        for time in [f"{n % 23:02}:{call * 3:02}:00"]
    )
    yield "stop_times", "trip_id,arrival_time,departure_time,stop_id,stop_sequence,pickup_type,drop_off_type", calls


def scrambled(number):
    return f"{number * 2654435761 % 2**32:010}"


def write_feed(path, megabytes):
    trips = int(megabytes * 1e6 / BYTES_A_TRIP)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as archive:
        for name, header, rows in tables(trips):
            with tempfile.NamedTemporaryFile("w", dir=path.parent) as file:
                file.writelines(f"{row}\n" for part in ([header], rows) for row in part)
                file.flush()
                archive.write(file.name, f"{name}.txt")
    return trips


def measured(path):
    """Exit status, trains, seconds of CPU and peak memory in MB."""
    command = [sys.executable, "-m", "assistant", "import", "timetable", str(path), "--json"]
    process = subprocess.Popen(command, stdout=subprocess.PIPE, stderr=subprocess.DEVNULL)
    trains = sum(piece.count(b"[") for piece in iter(lambda: process.stdout.read(1 << 20), b"")) - 1
    _, status, usage = os.wait4(process.pid, 0)
    return os.waitstatus_to_exitcode(status), trains, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1000


def claim_too_much(path):
    """The limit is judged by the sizes that the zip file states."""
    write_feed(path, 0.01)
    with zipfile.ZipFile(path, "a") as archive:
        archive.writestr("calendar.txt", "")
        archive.getinfo("calendar.txt").file_size = LARGEST_FEED + 1


def main():
    large = float(sys.argv[1]) if sys.argv[1:] else 500
    with tempfile.TemporaryDirectory() as folder:
        paths = {megabytes: Path(folder) / f"{megabytes}.zip" for megabytes in (0.01, large / 10, large)}
        trips = {megabytes: write_feed(path, megabytes) for megabytes, path in paths.items()}
        runs = {megabytes: [] for megabytes in paths}
        # A machine's pace drifts. So the small feed is read for as long as the large, half before and half after it.
        half = [0.01, large / 10] * 5
        for megabytes in [*half, large, *half] * ROUNDS:
            status, trains, *figures = measured(paths[megabytes])
            assert (status, trains) == (0, trips[megabytes])
            runs[megabytes].append(figures)
        start, small, big = seconds = [statistics.mean(cpu for cpu, _ in each) for each in runs.values()]
        for (megabytes, each), cpu in zip(runs.items(), seconds, strict=True):
            memory = max(memory for _, memory in each)
            print(f"{megabytes:g} MB, {trips[megabytes] * CALLS} calls: {cpu:.1f} s of CPU, {memory:.0f} MB of memory")
        print(f"Ten times the rows take {(big - start) / (small - start):.1f} times as long, besides the start.")
        claim_too_much(path := paths[0.01])
        status, _, cpu, _ = measured(path)
        assert status == 2
        print(f"Refusing a feed past the limit takes {cpu / start:.1f} times as long as reading nine trains.")


if __name__ == "__main__":
    main()
