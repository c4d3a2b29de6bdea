"""On which days the services of a GTFS feed run."""

import re
import sqlite3
from collections.abc import Iterator
from datetime import date
from functools import lru_cache
from typing import Any

from assistant.timetable.days import day_of
from assistant.timetable.feed import Feed
from assistant.timetable.reading import Remarks
from procedures.reading.text import Unclear, shortened
from procedures.timetable.filed import Days

_WEEK = ("monday", "tuesday", "wednesday", "thursday", "friday", "saturday", "sunday")


@lru_cache(maxsize=4096)
def _ordinal(text: str) -> int:
    return day_of(text).toordinal()


class Calendar:
    """A feed may have either of the two tables, or both."""

    def __init__(self, feed: Feed, scratch: sqlite3.Connection, problems: Remarks) -> None:
        self.feed, self.scratch, self.problems = feed, scratch, problems
        self.is_given = bool({"calendar", "calendar_dates"} & feed.members.keys())
        scratch.execute("CREATE TABLE weeks (service PRIMARY KEY, week, first, last) WITHOUT ROWID")
        scratch.execute("CREATE TABLE dates (service, day, runs, PRIMARY KEY (service, day)) WITHOUT ROWID")
        scratch.executemany("REPLACE INTO weeks VALUES (?, ?, ?, ?)", self._weeks())
        scratch.executemany("REPLACE INTO dates VALUES (?, ?, ?)", self._dates())
        self.days = lru_cache(maxsize=4096)(self._days)

    def _weeks(self) -> Iterator[tuple[Any, ...]]:
        columns = ("service_id", "start_date", "end_date", *_WEEK)
        for service, first, last, *days, line in self.feed.rows("calendar", columns, (), self.problems):
            try:
                if not re.fullmatch("[01]{7}", week := "".join(map(str.strip, days))):
                    raise Unclear("Jeder Wochentag muss 0 oder 1 sein.")
                yield service.strip(), week, _ordinal(first), _ordinal(last)
            except Unclear as problem:
                self.problems.add(self.feed.where("calendar", line), str(problem))

    def _dates(self) -> Iterator[tuple[Any, ...]]:
        columns = ("service_id", "date", "exception_type")
        for service, day, kind, line in self.feed.rows("calendar_dates", columns, (), self.problems):
            try:
                if kind.strip() not in ("1", "2"):
                    raise Unclear(f"exception_type muss 1 oder 2 sein, nicht „{shortened(kind)}“.")
                yield service.strip(), _ordinal(day), kind.strip() == "1"
            except Unclear as problem:
                self.problems.add(self.feed.where("calendar_dates", line), str(problem))

    def _days(self, service: str) -> Days | None:
        """None for a service that neither table has."""
        weekly = self.scratch.execute("SELECT week, first, last FROM weeks WHERE service = ?", (service,)).fetchone()
        dates = self.scratch.execute("SELECT day, runs FROM dates WHERE service = ?", (service,)).fetchall()
        if not weekly and not dates:
            return None if self.is_given else Days()
        also, but = (tuple(date.fromordinal(day) for day, runs in dates if runs == wanted) for wanted in (1, 0))
        if not weekly:
            return Days("0000000", also=also)
        return Days(weekly[0], date.fromordinal(weekly[1]), date.fromordinal(weekly[2]), also, but)
