"""The trains that could go next, each with its first run and its vehicle. A proposal permits nothing."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import Literal, NamedTuple

from msgspec import structs

from procedures.befehl.orders import foreseen
from procedures.model import entries as e
from procedures.model.expected import Wish
from procedures.model.record import Objection
from procedures.model.situation import Situation
from procedures.reading.text import Unclear, folded
from procedures.rulebook.route import Route
from procedures.timetable.courses import LATE, Course, courses_around
from procedures.timetable.memory import until_the_next_entry
from procedures.timetable.pieces import broken, concerns_the_desk, first_run

AHEAD = timedelta(hours=3)
"""How far from now the timetable is searched, either way."""

_ON_THE_WAY = ("crank", "agree")
"""The objections that the dialogue itself clears up, before it asks for the Befehl."""

_GIVEN_UP = timedelta(hours=12)
_MOST = 12
_ANY = "?"
"""Stands for a number or a vehicle that has yet to be asked for."""


class Proposal(NamedTuple):
    name: str
    """The train's number. Without one, what the Fdl knows it by: its vehicle, or its first station and time."""
    why: Literal["stranded", "waiting", "due"]
    time: datetime
    """Since when it waits, or when it is to leave."""
    order: e.Order
    """Number, vehicle and destination are empty where they are not known."""
    final: str = ""
    """Where the train goes in the end."""
    obstacles: tuple[Objection, ...] = ()
    agree_with: str = ""
    """With whom it has to be agreed first."""
    arrived: datetime | None = None
    """When a train of the timetable came in, if it is on its way."""


def proposals(situation: Situation, now: datetime) -> list[Proposal]:
    """Stranded ones first, then those that wait, then by their time."""
    return _proposals(situation, now.replace(second=0, microsecond=0))


@until_the_next_entry
def _proposals(situation: Situation, now: datetime) -> list[Proposal]:
    wishes = [wish for wish in situation.wishes.values() if situation.last.time - wish.said.time < _GIVEN_UP]
    found = list(filter(None, (_of_wish(situation, wish) for wish in wishes[-_MOST:])))
    found += _stranded(situation, {folded(each.order.unit) for each in found})
    found.sort(key=lambda each: (each.why != "stranded", each.time))
    expected = list(courses_around(situation, now - AHEAD, now + AHEAD))
    due = (_next_run(situation, course) for course in expected if _is_near(course, now))
    awaited = [each for each in due if each and _is_awaited(*each, expected, now)]
    awaited.sort(key=lambda each: each[0].before[each[1]].departure)
    return [*found, *(_where_it_can_begin(situation, now, *each) for each in awaited[:_MOST])]


def proposal_for(situation: Situation, name: str, now: datetime) -> Proposal | None:
    """Also for a train of the timetable that is far ahead of its time, or far behind."""
    if not name:
        return None
    if found := next((each for each in proposals(situation, now) if folded(each.name) == folded(name)), None):
        return found
    own = (each for each in courses_around(situation, now - AHEAD, now + AHEAD) if folded(each.name) == folded(name))
    runs = list(filter(None, (_next_run(situation, course, even_cancelled=True) for course in own)))
    nearest = min(runs, key=lambda each: abs(each[0].before[each[1]].departure - now), default=None)
    return nearest and _of_course(situation, *nearest)


def _stranded(situation: Situation, known: set[str]) -> Iterator[Proposal]:
    """Vehicles out on the line of which nobody has said where they are to go. In a closed track they are at work."""
    for key, vehicle in situation.vehicles.items():
        is_out = vehicle.at in situation.book.legs_by_name and vehicle.at not in situation.closures
        if is_out and key not in known and not situation.run_with(vehicle.name):
            yield Proposal(vehicle.name, "stranded", vehicle.time, e.Order("", vehicle.name, vehicle.at, ""))


def _of_wish(situation: Situation, wish: Wish) -> Proposal | None:
    book, vehicle = situation.book, situation.vehicle(wish.unit)
    asked = situation.records[wish.said.number].entry
    order = asked if isinstance(asked, e.Order) else e.Order(wish.train, wish.unit, wish.start, wish.end)
    stranded = wish.start in book.legs_by_name
    if situation.run_of(wish.train) or (stranded and not (vehicle and vehicle.at == wish.start)):
        return None
    try:
        whole = book.route(wish.start, wish.end, order.via if order.start == wish.start else ())
    except Unclear:
        return None
    if not (stranded or _still_waits(situation, wish, whole)):
        return None
    route = broken(situation, whole)[0]
    if (route.start, route.end) != (order.start, order.end):
        order = e.Order(wish.train, "", route.start, route.end, sperrfahrt=order.sperrfahrt, special=order.special)
    order = structs.replace(order, unit=wish.unit, despite=None)
    return _filled(
        situation, Proposal(wish.train, "stranded" if stranded else "waiting", wish.said.time, order, wish.end), route
    )


def _still_waits(situation: Situation, wish: Wish, way: Route) -> bool:
    """Once the trouble on its way is over, a train goes on its signals; but not one that waited for another train."""
    objections = situation.records[wish.said.number].verdict.objections
    is_over = situation.headline and not situation.plan.title
    waited_for_a_train = wish.refused and not is_over and any(each.vehicle for each in objections)
    return waited_for_a_train or any(concerns_the_desk(situation, leg) for leg in way.legs)


def _is_near(course: Course, now: datetime) -> bool:
    """A quick look, before its run is worked out."""
    return course.before[0].departure < now + AHEAD and (bool(course.runs) or now - course.after[-1].arrival < AHEAD)


def _next_run(situation: Situation, course: Course, even_cancelled: bool = False) -> tuple[Course, int, Route] | None:
    """With the place of that run's first leg among the course's."""
    is_seen_to = situation.run_of(course.train) or folded(course.train) in situation.wishes
    if is_seen_to or (course.cancelled and not even_cancelled):
        return None
    route = first_run(situation, course.legs[course.done :])
    return (course, course.place_of(route.legs[0]) or 0, route) if route else None


def _is_awaited(course: Course, place: int, route: Route, others: list[Course], now: datetime) -> bool:
    """No longer once a later train has gone the same way, or is due on it while this one is an hour late."""
    time = course.before[place].departure
    if moves := course.runs[-1].moves if course.runs else ():
        return now - max(time, moves[-1].time) <= AHEAD
    if abs(now - time) > (AHEAD if course.train or now < time else LATE):
        return False
    for other in others if now - time > LATE else (each for each in others if each.runs):
        at = other.place_of(route.legs[0])
        if at is None or other.before[at].departure <= time or other.cancelled:
            continue
        if at < other.done or (now - time > LATE and other.before[at].departure <= now):
            return False
    return True


def _where_it_can_begin(situation: Situation, now: datetime, course: Course, place: int, route: Route) -> Proposal:
    """A train that has no vehicle at its start can still run in a later section, once its time there has come."""
    first = _of_course(situation, course, place, route)
    while first.obstacles and not first.order.unit:
        if not (later := first_run(situation, course.legs[place + len(route.legs) :])):
            break
        place, route = course.legs.index(later.legs[0], place + len(route.legs)), later
        if course.before[place].departure > now:
            break
        if not (proposal := _of_course(situation, course, place, route)).obstacles and proposal.order.unit:
            return proposal
    return first


def _of_course(situation: Situation, course: Course, place: int, route: Route) -> Proposal:
    unit = course.runs[-1].unit if course.runs else course.scheduled.unit
    order = e.Order(course.train, unit, route.start, route.end)
    arrived = next((move.time for run in course.runs[-1:] for move in run.moves[-1:]), None)
    proposal = Proposal(course.name, "due", course.before[place].departure, order, course.legs[-1].end, arrived=arrived)
    return _filled(situation, proposal, route)


def _filled(situation: Situation, proposal: Proposal, route: Route) -> Proposal:
    """With the vehicle, where only one can be meant, and with what stands in the way."""
    plan, order = situation.plan, proposal.order
    if len(situation.book.layout.ways(route.start, route.end)) > 1:
        order = structs.replace(order, via=route.passed)
    own, back = plan.rule_for(route.start, route.end), plan.rule_for(route.end, route.start)
    partner = rule[1].agree_with if (rule := own or back) else ""
    if partner and not own:  # The other desk gives its Befehl.
        in_the_way = tuple(each for each in obstacles(situation, order) if each.vehicle)
        return proposal._replace(order=order, obstacles=in_the_way, agree_with=partner)
    # Without its number, the answer for one train serves each later one on the same way.
    unit, found = _vehicle_for(situation, structs.replace(order, train="") if proposal.why == "due" else order, route)
    return proposal._replace(order=structs.replace(order, unit=unit), obstacles=found, agree_with=partner)


def _vehicle_for(situation: Situation, order: e.Order, route: Route) -> tuple[str, tuple[Objection, ...]]:
    """The order's own if it can go; else the only one at the start that can. Empty if that has to be asked.

    Only under Einzugbetrieb is every vehicle recorded. Elsewhere the one that is known need not be the one meant.
    """
    here = [each.name for each in situation.vehicles.values() if each.at == route.start]
    if order.unit and (route.start in situation.book.legs_by_name or not situation.plan.sections_on(route)):
        return order.unit, obstacles(situation, order)
    found = {name: obstacles(situation, structs.replace(order, unit=name)) for name in here}
    able = [name for name in here if not found[name]]
    if own := next((name for name in able if folded(name) == folded(order.unit)), None):
        return own, ()
    if able:
        return able[0] if len(able) == 1 and situation.plan.sections_on(route) else "", ()
    if fitting := [
        name for name in here if all(each.rule not in ("other-section", "run-open") for each in found[name])
    ]:
        return (name := min(fitting, key=lambda name: len(found[name]))), found[name]
    newcomer = "" if situation.vehicle(order.unit) else order.unit
    return newcomer, obstacles(situation, structs.replace(order, unit=newcomer))


@until_the_next_entry
def obstacles(situation: Situation, order: e.Order) -> tuple[Objection, ...]:
    try:
        found = foreseen(situation, structs.replace(order, train=order.train or _ANY, unit=order.unit or _ANY))
    except Unclear as problem:
        return (Objection("unclear", str(problem), ""),)
    return tuple(each for each in found if each.rule not in _ON_THE_WAY)
