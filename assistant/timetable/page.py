"""One sheet of a timetable while it is read."""

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from assistant.timetable.cells import in_running_order, joined, minutes
from assistant.timetable.reading import Halt, Reading, Train
from procedures.reading.text import Unclear, shortened
from procedures.timetable.filed import Days

Row = tuple[int, list[str]]


def cell(cells: Sequence[str], column: int | None) -> str:
    return cells[column] if column is not None and column < len(cells) else ""


@dataclass
class Page:
    reading: Reading
    file: str
    name: str
    """Of a workbook's sheet."""
    valid: Days

    def where(self, row: int) -> str:
        return f"{self.file}{f', Blatt „{self.name}“' if self.name else ''}, Zeile {row}"

    @contextmanager
    def naming(self, row: int, train: str = "") -> Iterator[None]:
        """What is not understood within is noted as a problem of this row, and reading goes on."""
        try:
            yield
        except Unclear as problem:
            self.reading.problems.add(self.where(row), f"Zug {train}: {problem}" if train else str(problem))

    def passes_over(self, row: int, cells: Sequence[str]) -> None:
        self.reading.notes.add(self.where(row), f"„{shortened(' '.join(cells), 60)}“ ist kein Halt: nicht gelesen.")

    def minutes(self, text: str) -> int | None:
        return minutes(text, of_workbook=bool(self.name))

    def train(self, row: int, number: str, halts: Sequence[Halt], days: Days, unit: str) -> Iterator[Train]:
        """The train, unless its times make no sense."""
        found = None
        with self.naming(row, number):
            found = Train(number, in_running_order(joined(halts)), (days,), unit)
        if found and len(found.halts) < 2:
            text = f"Zug {number} hat {'nur einen' if halts else 'keinen'} Halt mit Zeit."
            self.reading.notes.add(self.where(row), text)
        if found and halts:
            yield found
