"""Someone who hears every entry and its answer, and keeps notes of his own. He never asks a guard or the plan."""

import copy
from typing import NamedTuple

from procedures.model import entries as e
from tests.proof.lines import way, within


class Report(NamedTuple):
    time: object
    number: int
    position: str | None
    """None: the lock is off."""
    right: bool


class Crank(NamedTuple):
    position: str
    asked: int
    answered: int = 0
    served: int = 0
    """The run that it was for."""


NOT_ASKED = Crank("", 0)


class Vehicle(NamedTuple):
    at: str
    holds: frozenset


class Trip(NamedTuple):
    number: int
    train: str
    unit: str
    start: str
    end: str
    agreed: bool = False
    befehl: object = None
    ordered: int = 0
    valid: int = 0
    """The entry that made its Befehl valid."""
    left: bool = False
    moving: bool = False
    legs_behind: int = 0
    excused: frozenset = frozenset()
    """The hazards that a deviation has set aside."""
    awaited: frozenset = frozenset()
    """Those of vehicles that were sent toward it while it was only agreed. They are set aside as long as it is."""

    @property
    def vehicle(self):
        return self.unit or f"Zug {self.train}"


def is_believed(record):
    return all(each.rule == "stop" for each in record.verdict.objections)


class Witness:
    def __init__(self, line):
        self.line = line
        self.given = {}  # consent, completion, a surveyed section -> the entry
        self.failed, self.restored, self.unstaffed = {}, {}, {}
        self.rulings, self.reports = {}, {}  # oldest first
        self.cranks = {}
        self.vehicles, self.trips = {}, {}
        self.standing = {}  # a handover, a fault, a closure, a stop of all traffic
        self.past = {}  # entry -> the record, and what it ended

    def copy(self):
        twin = copy.copy(self)
        vars(twin).update({name: dict(value) for name, value in vars(self).items() if isinstance(value, dict)})
        return twin

    def digest(self):
        """His notes without the entries' numbers."""
        trains = {trip.number: trip.train for trip in self.trips.values()}
        return (
            *map(frozenset, (self.given, self.failed, self.restored, self.unstaffed, self.standing)),
            frozenset((on, given[-1][1]) for on, given in self.rulings.items() if given),
            frozenset((point, reports[-1][2:]) for point, reports in self.reports.items() if reports),
            frozenset(
                (p, c.position, bool(c.answered), c.served and trains.get(c.served, "spent"))
                for p, c in self.cranks.items()
            ),
            frozenset(self.vehicles.items()),
            frozenset(t._replace(number=0, befehl=None, ordered=0, valid=bool(t.valid)) for t in self.trips.values()),
        )

    @property
    def areas(self):
        return {*self.failed, *self.restored}

    @property
    def sections(self):
        return [section for section in self.line.sections if self.areas.intersection(section)]

    def ruled(self, on):
        given = self.rulings.get(on)
        return given[-1][1] if given else None

    def required(self, point):
        position, key = self.line.points[self.line.area_of[point]][point]
        return position or self.ruled(f"point:{point}"), key

    def is_fitted(self, point):
        return bool(self.reports.get(point)) and self.reports[point][-1].position is not None

    def is_locked(self, point):
        return self.is_fitted(point) and self.reports[point][-1][2:] == (self.required(point)[0], True)

    def is_half_unlocked(self, area):
        reports = (report for point in self.line.points[area] for report in self.reports.get(point, ()))
        return area in self.restored and any(r.number > self.restored[area] and not r.position for r in reports)

    @property
    def missing(self):
        areas = (area for area in self.line.points if area in self.areas and not self.is_half_unlocked(area))
        return [point for area in areas for point in self.line.points[area] if not self.is_locked(point)]

    def legs(self, trip):
        return way(self.line, trip.start, trip.end)

    def cranked_by(self, trip):
        inside = {trip.start, trip.end, *(leg[1] for leg in self.legs(trip)[:-1])}
        return [point for area, point in self.line.cranked.items() if area in inside and area in self.areas]

    def hear(self, record, situation):
        """He looks at the situation only to learn whether a void has taken a run's last step back."""
        entry, ended = record.entry, None
        if isinstance(entry, e.Order):
            self._order(record)
        elif not record.verdict.has_effect:
            return
        elif isinstance(entry, e.Void):
            self._void(entry.entry, record.number, situation)
        elif hasattr(entry, "train") and not hasattr(entry, "checklist"):
            ended = self._movement(record)
        else:
            ended = self._failure(record) or self._other(record)
        self.past[record.number] = (record, ended)
        self._tidy()

    def _tidy(self):
        self.restored = {a: n for a, n in self.restored.items() if any(map(self.is_fitted, self.line.points[a]))}
        kept = (*self.sections, *(("consent", "completion") if self.areas else ()))
        self.given = {what: number for what, number in self.given.items() if what in kept}
        self.cranks = {p: self.cranks[p] for a, p in self.line.cranked.items() if a in self.areas and p in self.cranks}
        if "completion" in self.given and self.missing:
            del self.given["completion"]

    def _fail(self, areas, number):
        if new := [area for area in areas if area not in self.failed]:
            self.failed |= dict.fromkeys(new, number)
            self.restored = {area: since for area, since in self.restored.items() if area not in new}
            self.given.pop("completion", None)

    def _failure(self, record):
        entry, number = record.entry, record.number
        match entry:
            case e.Open() | e.Extend():
                if not self.areas and (entry.failed or entry.console):
                    self.vehicles = {name: each for name, each in self.vehicles.items() if "-" in each.at}
                self._fail(self.line.points if entry.console else entry.failed, number)
                self.unstaffed |= dict.fromkeys(entry.unstaffed, number)
            case e.Restore():
                back = [area for area in entry.areas if self.failed.pop(area, None)]
                self.restored |= dict.fromkeys(back, number)
                return back
            case e.Consent() | e.Completion():
                self.given[entry.do] = number
            case e.Ruling():
                self.rulings[entry.on] = (*self.rulings.get(entry.on, ()), (number, entry.value))
            case e.Lock() | e.Unlock():
                report = Report(record.time, number, getattr(entry, "position", None), is_believed(record))
                self.reports[entry.point] = tuple(sorted((*self.reports.get(entry.point, ()), report)))
            case e.Crank():
                self.cranks[entry.point] = Crank(entry.position, number)
            case e.Cranked() if crank := self.cranks.get(entry.point):
                if is_believed(record):
                    self.cranks[entry.point] = crank._replace(answered=number)
                elif crank.answered:
                    del self.cranks[entry.point]
        return None

    def _other(self, record):
        entry = record.entry
        match entry:
            case e.Units():
                for each in entry.units:
                    known = self.vehicles.get(each.unit, Vehicle(each.at, frozenset()))
                    is_busy = any(trip.unit == each.unit for trip in self.trips.values())
                    self.vehicles[each.unit] = Vehicle(
                        known.at if is_busy else each.at, known.holds | self.held_by(each)
                    )
                self.given = dict.fromkeys(self.sections, record.number) | self.given
            case e.Withdraw():
                return self.vehicles.pop(entry.unit, None)
            case e.Staffed():
                del self.unstaffed[entry.station]
                self.vehicles = {name: each for name, each in self.vehicles.items() if each.at != entry.station}
            case e.Relieve() | e.Defect() | e.Block() | e.Begin():
                self.standing[_what(entry)] = record.number
            case e.Acknowledge() | e.Repaired() | e.Reopen() | e.Abandon():
                return self.standing.pop(_what(entry), None)
        return None

    def held_by(self, standing):
        here = [section for section in self.line.sections if within(standing.at, section)]
        on_track = [s for s in here if any(self.line.track(standing.at, other) == standing.track for other in s)]
        return frozenset(on_track or [section for section in here if section in self.sections])

    def _enter(self, trip):
        """A vehicle that held nothing holds the section in which it starts."""
        first = frozenset(s for s in self.line.sections if within(self.legs(trip)[0], s))
        holds = self.vehicles[trip.unit].holds if trip.unit in self.vehicles else None
        if not any(other.unit == trip.unit for other in self.trips.values()):
            self.vehicles[trip.unit] = Vehicle(trip.start, holds or first)
        for point in self.cranked_by(trip):
            if (crank := self.cranks.get(point)) and not crank.served:
                self.cranks[point] = crank._replace(served=trip.number)
        self.trips[trip.train] = trip

    def _order(self, record):
        entry, befehl = record.entry, record.verdict.befehl
        if befehl:
            trip = self.trips.get(entry.train) or Trip(record.number, entry.train, "", entry.start, entry.end)
            valid = record.number if entry.paper or not befehl.items else 0
            self._enter(trip._replace(unit=entry.unit, befehl=befehl, ordered=record.number, valid=valid))

    def _movement(self, record):
        entry, trip = record.entry, self.trips.get(record.entry.train)
        match entry:
            case e.Agree():
                self.trips[entry.train] = Trip(record.number, entry.train, "", entry.start, entry.end, agreed=True)
            case e.Transmit():
                self.trips[entry.train] = trip._replace(valid=trip.valid or record.number)
            case e.Depart() if not trip:
                self._enter(
                    Trip(record.number, entry.train, entry.unit, entry.start, entry.end, left=True, moving=True)
                )
            case e.Depart():
                self.trips[entry.train] = trip._replace(left=True, moving=True)
            case e.Arrive() if not is_believed(record):
                self.trips[entry.train] = trip._replace(left=True, moving=True)
            case e.Arrive() if entry.at != trip.end:
                behind = [leg[1] for leg in self.legs(trip)].index(entry.at) + 1
                self.trips[entry.train] = trip._replace(left=True, moving=False, legs_behind=behind)
            case e.Arrive() | e.Terminate():
                self._end(trip, entry.at)
            case e.Revoke():
                self._end(trip, self.legs(trip)[trip.legs_behind][0] if trip.left else trip.start)
                if trip.agreed and not trip.left:
                    self.trips[trip.train] = Trip(
                        trip.number, trip.train, "", trip.start, trip.end, agreed=True, awaited=trip.awaited
                    )
        return trip

    def _end(self, trip, place):
        del self.trips[trip.train]
        if (trip.left or place != trip.start) and (trip.unit or place in self.unstaffed or "-" in place):
            run_in = (s for s in self.line.sections if any(within(leg, s) for leg in self.legs(trip)))
            self.vehicles[trip.vehicle] = Vehicle(place, frozenset(s for s in run_in if within(place, s)))

    def _void(self, number, now, situation):
        if number not in self.past:
            return
        record, ended = self.past[number]
        self.given = {what: given for what, given in self.given.items() if given != number}
        for train, trip in self.trips.items():
            valid = 0 if number in (trip.valid, trip.ordered) else trip.valid
            self.trips[train] = trip._replace(valid=valid, agreed=trip.agreed and trip.number != number)
        match entry := record.entry:
            case e.Ruling():
                self.rulings[entry.on] = tuple(each for each in self.rulings[entry.on] if each[0] != number)
            case e.Lock() | e.Unlock():
                self.reports[entry.point] = tuple(r for r in self.reports[entry.point] if r.number != number)
            case e.Crank() | e.Cranked() if crank := self.cranks.get(entry.point):
                if crank.asked == number:
                    del self.cranks[entry.point]
                elif crank.answered == number:
                    self.cranks[entry.point] = crank._replace(answered=0)
            case e.Restore() if ended:
                self._fail(ended, now)
            case e.Staffed():
                self.unstaffed[entry.station] = now
            case e.Withdraw() if ended:
                self.vehicles.setdefault(entry.unit, ended)
            case e.Repaired() | e.Reopen() | e.Abandon() if ended:
                self.standing[_what(entry)] = now
            case e.Depart() | e.Arrive() | e.Terminate() | e.Revoke() if ended:
                self._take_back(ended, situation)

    def _take_back(self, trip, situation):
        run = situation.run_of(trip.train)
        if run and run.number == trip.number:
            now = self.trips.get(trip.train)
            trip = now if now and (now.befehl or not run.order) else trip
            self.trips[trip.train] = trip._replace(
                left=run.state == "running",
                moving=run.standing_at is None,
                legs_behind=run.legs_behind,
                agreed=trip.agreed and trip.number not in situation.voided,
                valid=0 if situation.voided.keys() & {trip.valid, trip.ordered} else trip.valid,
            )
            if (unit := situation.vehicle(trip.unit)) and trip.unit in self.vehicles:
                self.vehicles[trip.unit] = self.vehicles[trip.unit]._replace(at=unit.at)


def _what(entry):
    match entry:
        case e.Relieve() | e.Acknowledge():
            return "handover"
        case e.Defect() | e.Repaired():
            return entry.crossing
        case e.Block() | e.Reopen():
            return frozenset(entry.leg.split("-"))
    return entry.checklist
