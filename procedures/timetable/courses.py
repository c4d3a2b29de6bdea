"""How far each train of the timetable has come: its way, and the runs of the journal that belong to it."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta
from itertools import pairwise

from msgspec import Struct, field

from procedures.model.expected import Scheduled, Stop
from procedures.model.said import Said
from procedures.model.sheets import route_of
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading.text import Unclear, folded
from procedures.rulebook.track import Leg
from procedures.timetable.memory import until_the_next_entry

EARLY = timedelta(minutes=20)
LATE = timedelta(minutes=60)
"""A train without a number is known by its time: a run so much earlier or later is taken for it."""

_SAME_NUMBER = timedelta(hours=12)
_STILL_THERE = timedelta(minutes=10)
"""A train that was to leave this shortly before the incident began may not have left."""


class Course(Struct):
    scheduled: Scheduled
    legs: list[Leg]
    before: list[Stop]
    after: list[Stop]
    """For each leg, the last call before it and the first after it."""
    done: int
    """So many legs are behind it, or belong to its open run."""
    train: str
    """The timetable's number, or the one that its first run was given."""
    runs: list[Run] = field(default_factory=list)
    cancelled: Said | None = None

    @property
    def name(self) -> str:
        return self.train or self.scheduled.name

    def place_of(self, leg: Leg) -> int | None:
        """Among its legs; of two, the one that it has yet to take."""
        found = [index for index, own in enumerate(self.legs) if (own.start, own.end) == (leg.start, leg.end)]
        return next((index for index in found if index >= self.done), found[-1] if found else None)


@until_the_next_entry
def courses(situation: Situation, day: date) -> list[Course]:
    if not (kept := situation.timetables.get(day)):
        return []
    found = sorted(
        filter(None, (_course(situation, each) for each in kept.trains)), key=lambda each: each.before[0].departure
    )
    if not found:
        return []
    first, last = found[0].before[0].departure - _SAME_NUMBER, max(c.after[-1].arrival for c in found) + _SAME_NUMBER
    numbered: dict[str, list[Course]] = {}
    for course in found:
        numbered.setdefault(folded(course.train), []).append(course)
    for run in sorted((*situation.runs.values(), *_on_signals(situation)), key=lambda run: run.number):
        time = situation.records[run.number].time
        if first < time < last and run.state != "revoked" and (run.moves or run.state != "ended"):
            _assign(run, time, numbered.get(folded(run.train)) or numbered.get("", []))
    for said in situation.cancelled.values():
        named = [each for each in found if folded(said.value) in (folded(each.name), folded(each.scheduled.name))]
        for course in named:
            # Called off in the morning, an evening train is today's and not yesterday's.
            if -_SAME_NUMBER / 2 < course.before[0].departure - said.time < _SAME_NUMBER * 1.5:
                course.cancelled = said if all(run.number < said.number for run in course.runs) else None
    return found


def _on_signals(situation: Situation) -> Iterator[Run]:
    """A train with a Befehl that only restricts has no run in the journal, but it has been seen to."""
    for issued in situation.befehle.values():
        befehl = issued.befehl
        if befehl.restricts and not (issued.revoked or issued.voided) and (route := route_of(befehl, situation.book)):
            yield Run(issued.drafted.number, befehl.train, "", route, "valid")


def courses_around(situation: Situation, start: datetime, end: datetime) -> Iterator[Course]:
    """Of the days whose trains can run between these times."""
    first, last = (time.astimezone(situation.book.tz).date() for time in (start - timedelta(hours=12), end))
    for day in sorted(situation.timetables):
        if first <= day <= last:
            yield from courses(situation, day)


def _course(situation: Situation, scheduled: Scheduled) -> Course | None:
    """None if the rulebook has no track for it."""
    course = Course(scheduled, [], [], [], 0, scheduled.train)
    for before, after in pairwise(scheduled.stops):
        try:
            legs = situation.book.route(before.at, after.at).legs if before.at != after.at else ()
        except Unclear:
            continue
        course.legs += legs
        course.before += [before] * len(legs)
        course.after += [after] * len(legs)
    if situation.opened:
        course.done = sum(stop.departure < situation.opened.time - _STILL_THERE for stop in course.before)
    return course if course.legs else None


def _assign(run: Run, time: datetime, candidates: list[Course]) -> None:
    """To the train with its number that is nearest in time; else to the earliest without a number that fits."""
    fitting = []
    for course in candidates:
        places = [place for leg in run.route.legs if (place := course.place_of(leg)) is not None]
        if not places:
            continue
        late = time - course.before[places[0]].departure
        if course.scheduled.train or folded(course.train) == folded(run.train):
            if abs(late) < _SAME_NUMBER:
                fitting.append((abs(late), course, places))
        elif not course.train and -EARLY <= late <= LATE:
            fitting.append((_SAME_NUMBER - late, course, places))
    if fitting:
        _, course, places = min(fitting, key=lambda each: each[0])
        reached = [place for place in places if course.legs[place].end == run.last_seen]
        course.done = (max(reached) + 1 if reached else places[0]) if run.state == "ended" else max(places) + 1
        course.train = run.train
        course.runs.append(run)
