"""What has been read of a timetable, whatever its file, and before any line is known."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, field
from datetime import date
from functools import cache
from typing import NamedTuple

from procedures.timetable.filed import Days

DAY = 24 * 60
MOST_REMARKS = 200


class Halt(NamedTuple):
    """Times are minutes since the midnight that begins the train's day."""

    station: str
    arrival: int | None
    departure: int | None

    @property
    def times(self) -> list[int]:
        return [time for time in (self.arrival, self.departure) if time is not None]


class Train(NamedTuple):
    number: str
    halts: tuple[Halt, ...]
    days: tuple[Days, ...] = (Days(),)
    unit: str = ""

    def runs_on(self, day: date) -> bool:
        return any(days.has(day) for days in self.days)


@dataclass
class Remarks:
    """Each names its place in the file. Past the first few hundred they are only counted."""

    texts: list[str] = field(default_factory=list)
    count: int = 0

    def add(self, where: str, text: str) -> None:
        self.count += 1
        if self.count <= MOST_REMARKS:
            self.texts.append(f"{where}: {text}")

    def __iter__(self) -> Iterator[str]:
        yield from self.texts
        if self.count > MOST_REMARKS:
            yield f"… und {self.count - MOST_REMARKS} weitere."


@dataclass
class Reading:
    form: str = ""
    """How the file is laid out, in words."""
    trains: Callable[[], Iterator[Train]] = lambda: iter(())
    """As often as asked. A feed has more of them than fit into memory."""
    problems: Remarks = field(default_factory=Remarks)
    """Rows that could not be read."""
    notes: Remarks = field(default_factory=Remarks)
    """What was left out on purpose, or is worth a look."""
    published: bool = False
    """A feed, whose rows the operator cannot mend."""


def written(minutes: int | None) -> str:
    """`24:10` after midnight."""
    return "" if minutes is None else f"{minutes // 60:02}:{minutes % 60:02}"


@cache
def on_the_clock(minutes: int | None) -> str | None:
    return None if minutes is None else written(minutes % DAY)
