"""Does the time to read a table grow in step with its rows? Run: python -m tests.benchmarks.tables"""

import statistics
import tempfile
import time
from contextlib import suppress
from pathlib import Path

import openpyxl

from assistant.tables.annex import POINTS
from assistant.tables.reading import read_table
from assistant.tables.track import CROSSINGS
from procedures.reading.text import Unclear

SMALL, LARGE, BEYOND = 20_000, 200_000, 210_000


def crossings(count):
    yield ["KM_L", "TECHN_SICHERUNG", "STRASSENART"]
    yield from ([f"{i // 1000},{i // 100 % 10} + {i % 100}", "Lz-Hp", "Straße"] for i in range(count))


def points(count):
    yield ["Bereich", "Weiche", "Lage", "Verschluss"]
    yield from (["" if i % 50 else f"B{i}", f"W {i % 50}", "L", "Zungensperre c0"] for i in range(count))


def as_csv(path, rows):
    path.write_bytes("".join(";".join(row) + "\r\n" for row in rows).encode("cp1252"))


def as_xlsx(path, rows):
    book = openpyxl.Workbook(write_only=True)
    sheet = book.create_sheet()
    for row in rows:
        sheet.append(row)
    book.save(path)


def seconds(path, kind, count):
    start, read = time.process_time(), 0
    with suppress(Unclear):
        read = len(read_table(path, kind).rows)
    assert read == (0 if count == BEYOND else count)
    return time.process_time() - start


def main():
    with tempfile.TemporaryDirectory() as folder:
        paths = {count: Path(folder) / str(count) for count in (SMALL, LARGE, BEYOND)}
        for kind, rows, save in (
            (CROSSINGS, crossings, as_csv),
            (POINTS, points, as_csv),
            (CROSSINGS, crossings, as_xlsx),
        ):
            for count, path in paths.items():
                save(path, rows(count))
            # A machine's pace drifts. So the small table is read for as long as the large, half before and half after.
            order = [*[SMALL] * 5, LARGE, *[SMALL] * 5] * 2 + [BEYOND]
            runs = [(count, seconds(paths[count], kind, count)) for count in order]
            times = {count: statistics.mean(took for each, took in runs if each == count) for count in paths}
            print(
                f"{rows.__name__} {save.__name__}: ten times the rows take {times[LARGE] / times[SMALL]:.1f} times as "
                f"long ({times[LARGE]:.1f} s of CPU); refusing takes {times[BEYOND] / times[LARGE]:.2f} of that"
            )


if __name__ == "__main__":
    main()
