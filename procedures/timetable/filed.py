"""The timetable in the operator's folder, and the days of it that an incident has yet to keep."""

from collections.abc import Iterator, Sequence
from datetime import date, datetime, timedelta
from functools import lru_cache
from pathlib import Path

import msgspec
from msgspec import Struct

from procedures.model.entries.timetable import Service, Timetable
from procedures.model.expected import scheduled
from procedures.model.situation import Situation
from procedures.reading.text import Unclear, shortened
from procedures.reading.textfile import read_lines
from procedures.rulebook.model import Rulebook
from procedures.timetable.keeping import checked

FORMAT = 1
EVERY_DAY = "1111111"
_NEAR = timedelta(hours=1)
"""Yesterday's and tomorrow's trains are kept only if one of them runs this close to now."""
_REMEDY = "Mit „behelf import timetable“ neu einlesen."


class Days(Struct, frozen=True, omit_defaults=True):
    """When a train runs."""

    week: str = EVERY_DAY
    """A 1 or 0 for each day from Monday to Sunday."""
    first: date = date.min
    last: date = date.max
    also: tuple[date, ...] = ()
    but: tuple[date, ...] = ()

    def has(self, day: date) -> bool:
        weekly = self.first <= day <= self.last and self.week[day.weekday() :].startswith("1")
        return day in self.also or (weekly and day not in self.but)

    @property
    def span(self) -> list[date]:
        """Holds the first and the last day; empty if there is none."""
        return [*self.also, *((self.first, self.last) if "1" in self.week else ())]


class FiledTrain(Struct, frozen=True):
    service: Service
    days: tuple[Days, ...]


class Filed(Struct, frozen=True):
    format: int
    source: str
    """The name of the file that was imported."""
    stations: dict[str, str]
    """The operator's answers, for the next import: a name in that file -> its station, or nothing."""
    trains: tuple[FiledTrain, ...]


def timetable_file(folder: Path, line: str, day: date | None = None) -> Path:
    """With a day: the timetable for that day alone, which wins over the line's."""
    return folder / "timetables" / f"{line}{f'.{day}' if day else ''}.json"


def read_filed(path: Path) -> Filed:
    try:
        filed = msgspec.json.decode(read_lines(path), type=Filed)
    except (msgspec.DecodeError, RecursionError):
        raise Unclear(f"{path} ist beschädigt.") from None
    if filed.format != FORMAT:
        raise Unclear(f"{path} stammt von einer anderen Version.")
    return filed


def to_keep(situation: Situation, folders: Sequence[Path], now: datetime) -> Iterator[Timetable]:
    """An entry for each day around now whose trains the incident does not have as the folder has them."""
    if not folders or situation.closed or situation.drill:
        return
    book = situation.book
    today = now.astimezone(book.tz).date()
    for day in (today - timedelta(days=1), today, today + timedelta(days=1)):
        entry, kept = _for_day(book, folders, day), situation.timetables.get(day)
        # A file that breaks takes nothing away from an incident that has the day already.
        if not entry or (kept and (kept.entry == entry or (entry.text and kept.trains and not entry.trains))):
            continue
        times = (stop.departure for each in entry.trains for stop in scheduled(each, day, book.tz).stops)
        if day == today or (not kept and any(abs(time - now) <= _NEAR for time in times)):
            yield entry


def _for_day(book: Rulebook, folders: Sequence[Path], day: date) -> Timetable | None:
    """The trains of all lines of the desk."""
    stations = frozenset(station.code for station in book.stations)
    parts = []
    for line in (book.line, *book.joins):
        paths = (timetable_file(folder, line, only) for only in (day, None) for folder in reversed(folders))
        if found := next(((path, state) for path in paths if (state := _state(path))), None):
            parts.append(_from_file(*found, day, stations))
    if not parts:
        return None
    trains = tuple(dict.fromkeys(train for part in parts for train in part.trains))
    source = shortened(", ".join(dict.fromkeys(part.source for part in parts if part.source)), 200)
    return Timetable(day, trains, source, " ".join(part.text for part in parts if part.text))


def _state(path: Path) -> tuple[int, int] | None:
    """Changes when the file does."""
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


@lru_cache(maxsize=12)
def _from_file(path: Path, state: tuple[int, int], day: date, stations: frozenset[str]) -> Timetable:
    try:
        filed = read_filed(path)
        running = (each.service for each in filed.trains if any(days.has(day) for days in each.days))
        entry = Timetable(day, checked(tuple(running), stations), filed.source)
    except Unclear as problem:
        return Timetable(day, text=f"{problem} {_REMEDY}")
    span = [end for each in filed.trains for days in each.days for end in days.span]
    if span and not min(span) <= day <= max(span):
        when = f"galt nur bis {max(span):%d.%m.%Y}" if day > max(span) else f"gilt erst ab {min(span):%d.%m.%Y}"
        return Timetable(day, (), filed.source, f"Er {when}. {_REMEDY}")
    return entry
