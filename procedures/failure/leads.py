"""Which position of a cranked point a run needs: by its Fahrweg, by a ruling, or as the first run settled it."""

from procedures.model.plan import Plan
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.rulebook.track import Fahrweg
from procedures.traffic.fahrwege import fahrwege_of, movements


def cranked_for(plan: Plan, run: Run) -> list[str]:
    """The cranked points on its way. Where a station's Fahrwege do not name their points, all that it has."""
    found = []
    for name in plan.cranked_on(run.route):
        station = plan.points[name].area
        ways = [way for way, _ in fahrwege_of(plan, run, station)]
        described = {way.neighbour for way in ways if way.points} >= {end for end, _ in movements(run.route, station)}
        if not described or not _is_in_a_fahrweg(plan, name) or any(_position_in(plan, way, name) for way in ways):
            found.append(name)
    return found


def _position_in(plan: Plan, fahrweg: Fahrweg, name: str) -> str:
    point = plan.points[name]
    return next((fahrweg.points[each] for each in (point.point, *point.pair) if each in fahrweg.points), "")


def _is_in_a_fahrweg(plan: Plan, name: str) -> bool:
    return any(_position_in(plan, way, name) for way in plan.book.layout.fahrwege_at(plan.points[name].area))


def positions_needed(situation: Situation, run: Run, name: str) -> set[str]:
    """Empty where nobody has said. More than one means that the run cannot be made as it stands."""
    plan = situation.plan
    station = plan.points[name].area
    if _is_in_a_fahrweg(plan, name):
        return {_position_in(plan, way, name) for way, _ in fahrwege_of(plan, run, station)} - {""}
    return {
        lead(situation, name, end) for end, _ in movements(run.route, station) if station not in run.route.passed
    } - {""}


def lead(situation: Situation, name: str, neighbour: str) -> str:
    """The position that leads there. A station's only cranked point never leads both ways in the same position."""
    plan = situation.plan
    known = {end: plan.rulings.get(lead_id(name, end), "") for end in _neighbours(plan, name)}
    if not any(known.values()) or not _chooses_alone(plan, name):
        known = {end: position or situation.leads.get((name, end), "") for end, position in known.items()}
    if known[neighbour] or not _chooses_alone(plan, name):
        return known[neighbour]
    return {"links": "rechts", "rechts": "links"}.get(next(filter(None, known.values()), ""), "")


def _neighbours(plan: Plan, name: str) -> list[str]:
    return [leg.end for leg in plan.book.layout.leaving[plan.book.points[name].area]]


def _chooses_alone(plan: Plan, name: str) -> bool:
    area = plan.book.areas[plan.book.points[name].area]
    return sum(each.lock == "crank" for each in area.points) == 1 and len(_neighbours(plan, name)) == 2


def lead_id(name: str, neighbour: str) -> str:
    return f"crank:{name} {neighbour}"


def lead_questions(plan: Plan) -> dict[str, tuple[str, str]]:
    """What can be ruled on -> the point, and the neighbour that it leads to."""
    cranked = [
        name for name, point in plan.points.items() if point.lock == "crank" and not _is_in_a_fahrweg(plan, name)
    ]
    return {lead_id(name, end): (name, end) for name in cranked for end in _neighbours(plan, name)}


def open_lead(situation: Situation, run: Run, name: str) -> str:
    """The ruling that would say which position this run needs, if nothing says so yet."""
    station = situation.plan.points[name].area
    if station in run.route.passed or positions_needed(situation, run, name):
        return ""
    on = lead_id(name, movements(run.route, station)[0][0])
    return on if on in lead_questions(situation.plan) else ""


def learn(situation: Situation, run: Run, name: str, position: str) -> None:
    """The train has gone over the point in this position."""
    if on := open_lead(situation, run, name):
        situation.leads[lead_questions(situation.plan)[on]] = position
