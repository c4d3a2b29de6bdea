"""The trains of a GTFS feed.

A national feed has millions of trips, in no promised order. So its tables go into a scratch database on disk,
and memory holds one trip at a time.
"""

import re
import sqlite3
from collections import Counter
from collections.abc import Collection, Iterator, Mapping
from contextlib import closing, contextmanager
from datetime import date
from functools import lru_cache
from hashlib import blake2b
from itertools import groupby, islice
from operator import itemgetter
from typing import Any

from msgspec import msgpack

from assistant.timetable.calendar import Calendar
from assistant.timetable.cells import in_running_order, tidy, train_number
from assistant.timetable.feed import Feed
from assistant.timetable.reading import Halt, Reading, Train
from procedures.reading.text import Unclear, listed, shortened

FILTERS = ("route_id", "agency_id", "route_short_name", "route_type")
"""The columns of routes.txt that `--where` may name."""

_RAIL = re.compile(r"2|1[01]\d")
_BUS = re.compile(r"(bus|sev|ev)(?![a-z])|(schienen)?ersatzverkehr", re.IGNORECASE)
"""Some feeds give a replacement bus the type of the train that it stands in for."""
_MOST_CALLS = 2000
_TRAIN = msgpack.Decoder(tuple[str, tuple[Halt, ...]])
_SCHEMA = """
    PRAGMA journal_mode = OFF; PRAGMA synchronous = OFF; PRAGMA temp_store = FILE; PRAGMA cache_size = -32000;
    CREATE TABLE routes (id PRIMARY KEY, wanted) WITHOUT ROWID;
    CREATE TABLE stops (id PRIMARY KEY, name, parent) WITHOUT ROWID;
    CREATE TABLE trips (id UNIQUE, number, service, line, wanted);
    CREATE TABLE calls (trip INTEGER, rows);
    CREATE TABLE trains (digest UNIQUE, train, services);
"""


@contextmanager
def scratch_database(feed: Feed) -> Iterator[sqlite3.Connection]:
    """A temporary file, which is gone when the block ends."""
    try:
        with closing(sqlite3.connect("")) as scratch:
            scratch.executescript(_SCHEMA)
            yield scratch
    except sqlite3.Error as error:
        text = f"Für {feed.path} reicht der Platz für Zwischendateien nicht ({error}). Platz schaffen."
        raise Unclear(text) from None


@lru_cache(maxsize=8192)
def _minutes(text: str) -> int | None:
    if not text.strip():
        return None
    if not (match := re.fullmatch(r"(\d\d?):([0-5]\d)(:[0-5]\d)?", text.strip(), re.ASCII)):
        raise Unclear(f"„{shortened(text)}“ ist keine Uhrzeit. Form: 06:55:00.")
    return int(match[1]) * 60 + int(match[2])


class Reader:
    """The trains that it has read can be gone through for as long as the scratch database is open."""

    def __init__(
        self, feed: Feed, scratch: sqlite3.Connection, day: date | None, where: Mapping[str, Collection[str]]
    ) -> None:
        self.feed, self.scratch, self.day, self.where = feed, scratch, day, where
        self.reading = Reading("GTFS", self._trains, published=True)
        self.problems, self.left_out = self.reading.problems, Counter[str]()
        self.calendar = Calendar(feed, scratch, self.problems)
        self.name = lru_cache(maxsize=300_000)(self._name)  # Asked for at each call.
        self.route = lru_cache(maxsize=50_000)(self._route)

    def read(self) -> Reading:
        put, rows, notes = self.scratch.executemany, self.feed.rows, self.reading.notes
        put("REPLACE INTO routes VALUES (?, ?)", self._routes())
        stops = rows("stops", ("stop_id", "stop_name"), ("parent_station",), self.problems)
        put("REPLACE INTO stops VALUES (trim(?), ?, trim(?))", (row[:-1] for row in stops))
        put("INSERT OR IGNORE INTO trips VALUES (?, ?, ?, ?, ?)", self._trips())
        put("INSERT INTO calls VALUES (?, ?)", self._calls())
        self.scratch.execute("CREATE INDEX by_trip ON calls (trip)")
        # Feeds list a train twice, or once for each part of the year.
        merging = "ON CONFLICT (digest) DO UPDATE SET services = services || char(10) || excluded.services"
        put(f"INSERT INTO trains VALUES (?, ?, ?) {merging}", self._assembled())
        for trip, line in rows("frequencies", ("trip_id",), (), self.problems):
            if self._trip(trip):
                text = "Takte werden nicht gelesen; von dieser Fahrt gelten nur die Zeiten in stop_times.txt."
                notes.add(self.feed.where("frequencies", line), text)
        if not self.calendar.is_given:
            notes.add(str(self.feed.path), "Der Feed hat keinen Kalender. Jeder Zug gilt als täglich.")
        if self.left_out:
            counts = listed(f"{count} {why}" for why, count in self.left_out.items())
            notes.add(str(self.feed.path), f"Übergangene Fahrten: {counts}.")
        return self.reading

    def _routes(self) -> Iterator[tuple[str, str]]:
        """Each with the reason why its trips are left out, if they are."""
        columns = (*FILTERS[1:], "route_long_name")
        for *values, long_name, _ in self.feed.rows("routes", FILTERS[:1], columns, self.problems):
            route = dict(zip(FILTERS, map(str.strip, values), strict=True))
            is_bus = _BUS.match(route["route_short_name"]) or _BUS.match(long_name)
            if any(route[column] not in wanted for column, wanted in self.where.items()):
                yield route["route_id"], "wegen --where"
            elif "route_type" not in self.where and (is_bus or not _RAIL.fullmatch(route["route_type"] or "2")):
                yield route["route_id"], "mit Bus oder anderem Verkehrsmittel"
            else:
                yield route["route_id"], ""

    def _route(self, route: str) -> str | None:
        found = self.scratch.execute("SELECT wanted FROM routes WHERE id = ?", (route.strip(),)).fetchone()
        return found[0] if found else None if "routes" in self.feed.members else ""

    def _trips(self) -> Iterator[tuple[Any, ...]]:
        columns = ("trip_id", "route_id", "service_id"), ("trip_short_name",)
        for trip, route, service, name, line in self.feed.rows("trips", *columns, self.problems):
            why_not = self.route(route)
            days = self.calendar.days(service.strip()) if why_not == "" else None
            if why_not is None or (not why_not and not days):
                what = f"route_id „{shortened(route)}“" if why_not is None else f"service_id „{shortened(service)}“"
                self.problems.add(self.feed.where("trips", line), f"{what} gibt es im Feed nicht.")
            elif why_not or (days and self.day and not days.has(self.day)):
                self.left_out[why_not or "an anderen Tagen"] += 1
            else:
                number = train_number(tidy(name)) or shortened(name).lstrip("0")
                yield trip.strip(), number, service.strip(), line, True
                continue
            yield trip.strip(), None, None, None, False

    def _trip(self, trip: str) -> int | None:
        """Its row; 0 if it is left out, and None if the feed does not have it."""
        found = self.scratch.execute("SELECT rowid * wanted FROM trips WHERE id = ?", (trip.strip(),)).fetchone()
        return found[0] if found else None

    def _calls(self) -> Iterator[tuple[int, bytes]]:
        columns = ("trip_id", "stop_id", "stop_sequence"), ("arrival_time", "departure_time")
        for trip, rows in groupby(self.feed.rows("stop_times", *columns, self.problems), itemgetter(0)):
            if found := self._trip(trip):
                yield found, msgpack.encode([row[1:] for row in islice(rows, _MOST_CALLS + 1)])
            elif found is None:
                for row in rows:
                    text = f"trip_id „{shortened(trip)}“ gibt es im Feed nicht."
                    self.problems.add(self.feed.where("stop_times", row[-1]), text)

    def _name(self, stop: str) -> str:
        """A parent may be called just Hauptbahnhof, and a platform just Gleis 1: the name that says where."""
        query = "SELECT stop.name, parent.name FROM stops stop LEFT JOIN stops parent ON parent.id = stop.parent"
        if not (found := self.scratch.execute(f"{query} WHERE stop.id = ?", (stop.strip(),)).fetchone()):
            raise Unclear(f"stop_id „{shortened(stop)}“ gibt es im Feed nicht.")
        own = re.sub(r"(^|,? |\()(Gleis|Gl\.|Bahnsteig|Bstg\.?|Steig) ?\d+\w?\)?$|^\d*$", "", tidy(found[0])).strip()
        parent = tidy(found[1] or "")
        return parent if own in parent and parent else own or tidy(found[0]) or stop

    def _assembled(self) -> Iterator[tuple[bytes, bytes, str]]:
        query = "SELECT trips.rowid, number, service, line, rows FROM trips LEFT JOIN calls ON trip = trips.rowid"
        trips = self.scratch.execute(f"{query} WHERE wanted ORDER BY trips.rowid")
        for (_, number, service, line), parts in groupby(trips, itemgetter(0, 1, 2, 3)):
            rows = (row for part in parts if part[-1] for row in msgpack.decode(part[-1]))
            try:
                train = msgpack.encode((number, self._halts(list(islice(rows, _MOST_CALLS + 1)))))
                yield blake2b(train, digest_size=16).digest(), train, service
            except Unclear as problem:
                self.problems.add(self.feed.where("trips", line), str(problem))

    def _halts(self, rows: list[Any]) -> tuple[Halt, ...]:
        if len(rows) > _MOST_CALLS:
            raise Unclear(f"Die Fahrt hat mehr als {_MOST_CALLS} Halte.")
        found: dict[tuple[int, Halt], None] = {}
        for stop, sequence, arrival, departure, line in rows:
            try:
                if not (sequence.strip().isdecimal() and len(sequence) < 20):
                    raise Unclear(f"stop_sequence „{shortened(sequence)}“ ist keine Zahl.")
                found[int(sequence), Halt(self.name(stop), _minutes(arrival), _minutes(departure))] = None
            except Unclear as problem:
                self.problems.add(self.feed.where("stop_times", line), str(problem))
        if len(found) < 2:
            raise Unclear("Die Fahrt hat weniger als zwei lesbare Halte.")
        return in_running_order([halt for _, halt in sorted(found, key=itemgetter(0))])

    def _trains(self) -> Iterator[Train]:
        for train, services in self.scratch.execute("SELECT train, services FROM trains ORDER BY rowid"):
            days = dict.fromkeys(days for each in services.split("\n") if (days := self.calendar.days(each)))
            yield Train(*_TRAIN.decode(train), tuple(days))
