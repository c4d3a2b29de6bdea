"""The runs that the rules make of a train's way."""

from collections.abc import Iterator, Sequence

from procedures.befehl.conditions import against
from procedures.failure.sections import run_ends_where_it_must
from procedures.model.plan import Plan
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.rulebook.route import Route
from procedures.rulebook.track import Leg
from procedures.timetable.memory import until_the_next_entry
from procedures.traffic.faults import faults_on
from procedures.traffic.stations import run_ends_where_the_station_asks

_WHERE_RUNS_END = (run_ends_where_it_must, run_ends_where_the_station_asks)


def along(legs: Sequence[Leg]) -> Route:
    return Route(legs[0].start, legs[-1].end, tuple(legs))


def broken(situation: Situation, route: Route) -> list[Route]:
    """The route cut at each station where a run has to end."""
    ends = {each.subject for each in against(situation, Run(0, "", "", route, "drafted"), _WHERE_RUNS_END)}
    found, start, first = [], route.start, 0
    for index, leg in enumerate(route.legs[:-1], 1):
        if leg.end in ends:
            found.append(Route(start, leg.end, route.legs[first:index]))
            start, first = leg.end, index
    return [*found, Route(start, route.end, route.legs[first:])]


def is_planned_for(plan: Plan, leg: Leg) -> bool:
    """Whether the failure or the missing neighbour has a say on this leg."""
    banned = any((ban.start, ban.end) == (leg.start, leg.end) for case in plan.cases for ban in case.forbidden)
    return plan.governs(along([leg])) or banned or any(leg.ends in way.track for _, _, way in plan.stretches)


def concerns_the_desk(situation: Situation, leg: Leg) -> bool:
    """Elsewhere a train runs on its signals, and the journal does not see it."""
    name = situation.book.legs_by_name[leg.name].name
    restricted = (situation.book.legs_by_name[each.leg].name for each in situation.restrictions.values())
    is_hindered = name in situation.closures or name in restricted or bool(faults_on(situation, along([leg])))
    return is_hindered or is_planned_for(situation.plan, leg)


def first_run(situation: Situation, legs: Sequence[Leg]) -> Route | None:
    """The first run on these legs that the desk has to order or agree."""
    return _first_run(situation, tuple((leg.start, leg.end) for leg in legs))


@until_the_next_entry
def _first_run(situation: Situation, way: tuple[tuple[str, str], ...]) -> Route | None:
    legs = [situation.book.directions[ends] for ends in way]
    wanted: list[Leg] = []
    for block in _from_station_to_station(situation, legs):
        turns_back = wanted and block[-1].end in along(wanted).touched
        if not turns_back and any(concerns_the_desk(situation, leg) for leg in block):
            wanted += block
        elif wanted:
            break
    return broken(situation, along(wanted))[0] if wanted else None


def _from_station_to_station(situation: Situation, legs: Sequence[Leg]) -> Iterator[Sequence[Leg]]:
    """A halt does not divide the line, so no run begins or ends there without need."""
    first = 0
    for index, leg in enumerate(legs, 1):
        if situation.book.layout.stations[leg.end].divides_the_line or index == len(legs):
            yield legs[first:index]
            first = index
