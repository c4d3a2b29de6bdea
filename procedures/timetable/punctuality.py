"""The timetable beside the journal: what is still to come, what is overdue, and how late the trains were."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

from procedures.model import entries as e
from procedures.model.expected import Stop
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading.text import folded
from procedures.reading.times import clock
from procedures.timetable.courses import Course, courses, courses_around
from procedures.timetable.pieces import is_planned_for
from procedures.timetable.proposals import proposals

GRACE = timedelta(minutes=10)
"""Derived: no operator's text says from when a train is overdue."""

_MINUTE = timedelta(minutes=1)
_AT_A_CROSSING = timedelta(minutes=3)


class Coming(NamedTuple):
    train: str
    stops: tuple[Stop, ...]


class Delay(NamedTuple):
    train: str
    kind: str
    """`ab` or `an`."""
    at: str
    planned: datetime
    actual: datetime

    @property
    def minutes(self) -> int:
        return (self.actual - self.planned) // _MINUTE


class NotRun(NamedTuple):
    train: str
    start: str
    end: str
    planned: datetime | None
    """None for a train that no timetable has."""
    reason: str


def coming(situation: Situation, start: datetime, end: datetime) -> Iterator[Coming]:
    """The trains with a call between these times, each with the calls that no run has covered yet."""
    for course in courses_around(situation, start, end):
        ahead = tuple(dict.fromkeys((*course.before[course.done :], course.after[-1])))
        if len(ahead) > 1 and not course.cancelled and ahead[0].departure <= end and ahead[-1].arrival >= start:
            yield Coming(course.name, ahead)


def overdue_trains(situation: Situation, now: datetime) -> list[str]:
    """First those that are out and have not been heard of, then those that should have left."""
    zone, found = situation.book.tz, []
    for run in situation.open_runs:
        if (expected := _expected(situation, run, now)) and now - expected > GRACE:
            found.append(f"{run} ist überfällig: in {run.route.end} erwartet um {clock(expected, zone)}. Tf anrufen.")
    is_ready = not situation.failed or situation.completion
    for each in proposals(situation, now) if situation.timetables and is_ready else ():
        if each.why == "due" and now - max(each.time, each.arrived or each.time) > GRACE:
            why = f" {each.obstacles[0].text}" if each.obstacles else " Fährt er nicht: „entfällt“."
            found.append(f"Zug {each.name} ist überfällig: ab {each.order.start} {clock(each.time, zone)}.{why}")
    return found


def _expected(situation: Situation, run: Run, now: datetime) -> datetime | None:
    """From its last departure: the timetable's running time, or else half the line's speed; and its stops to secure."""
    if run.state != "running" or not run.moves or run.standing_at or run.stand or run.sperrfahrt:
        return None
    legs, issued = run.route.legs[run.legs_behind :], situation.befehle.get(run.order)
    names = {situation.book.legs_by_name[leg.name].name for leg in legs}
    crossings = sum(item.meaning == "crossing" and item.at in names for item in issued.befehl.items) if issued else 0
    leaving = run.moves[-1].time + crossings * _AT_A_CROSSING
    for course in courses_around(situation, run.moves[-1].time, now):
        first, last = course.place_of(legs[0]), course.place_of(legs[-1])
        if first is not None and last is not None and any(each.number == run.number for each in course.runs):
            return leaving + (course.after[last].arrival - course.before[first].departure)
    if not all(leg.length and (leg.speed or situation.book.speed) for leg in legs):
        return None
    return leaving + timedelta(hours=sum(2 * leg.length / 1000 / (leg.speed or situation.book.speed) for leg in legs))


def timetable_notes(situation: Situation, now: datetime) -> list[str]:
    """Why there is no timetable for today, if the operator has one."""
    kept = situation.timetables.get(now.astimezone(situation.book.tz).date())
    return [situation.records[kept.said.number].verdict.summary] if kept and kept.entry.text and not kept.struck else []


def _all_courses(situation: Situation) -> Iterator[Course]:
    return (course for day in sorted(situation.timetables) for course in courses(situation, day))


def delays(situation: Situation) -> list[Delay]:
    """Each train's first departure and last arrival for which the timetable has a time, late or not."""
    found = []
    for course in _all_courses(situation):
        moves = [move for run in course.runs for move in run.moves]
        leaving = {stop.at: stop.departure for stop in reversed(course.before)}
        arriving = {stop.at: stop.arrival for stop in course.after}
        left = [
            Delay(course.name, "ab", m.at, leaving[m.at], m.time)
            for m in moves
            if m.kind == "depart" and m.at in leaving
        ]
        came = [
            Delay(course.name, "an", m.at, arriving[m.at], m.time)
            for m in moves
            if m.kind == "arrive" and m.at in arriving
        ]
        found += [*left[:1], *came[-1:]]
    return found


def not_run(situation: Situation) -> list[NotRun]:
    """Those called off, and those without a run on track where the failure or a missing neighbour asked for one."""
    found, until, accounted = [], _end_of_the_trouble(situation), set()
    for course in _all_courses(situation):
        ahead = range(course.done, len(course.legs))
        if course.cancelled:
            accounted.add((folded(course.cancelled.value), course.cancelled.time.date()))
        else:
            plan = situation.widest
            ahead_in_plan = [i for i in ahead if plan and is_planned_for(plan, course.legs[i])]
            is_open = situation.run_of(course.train) or folded(course.train) in situation.wishes
            if (
                not ahead_in_plan
                or course.after[ahead_in_plan[0]].arrival > until
                or (is_open and not situation.closed)
            ):
                continue
            ahead = range(ahead_in_plan[0], ahead_in_plan[-1] + 1)
        if ahead:
            reason = _reason(situation, course.cancelled.number) if course.cancelled else "keine Fahrt eingetragen"
            start, end = course.legs[ahead[0]].start, course.legs[ahead[-1]].end
            found.append(NotRun(course.name, start, end, course.before[ahead[0]].departure, reason))
    called_off = {(folded(said.value), said.time.date()): said for said in situation.cancelled.values()}
    others = (said for key, said in called_off.items() if key not in accounted)
    return [*found, *(NotRun(said.value, "", "", None, _reason(situation, said.number)) for said in others)]


def _reason(situation: Situation, number: int) -> str:
    entry = situation.records[number].entry
    return f"ausgefallen: {entry.reason}" if isinstance(entry, e.Cancel) and entry.reason else "ausgefallen"


def _end_of_the_trouble(situation: Situation) -> datetime:
    """Or the last entry, while it lasts."""
    is_over = not situation.failed and not situation.unstaffed
    ends = (each.time for each in situation.newest_first() if isinstance(each.entry, e.Restore | e.Staffed))
    return next(ends, situation.last.time) if is_over else situation.last.time
