"""How a failure, its rulings and its locks change the situation."""

from msgspec import structs

from procedures.fold.latest import is_news, when_of
from procedures.model import entries as e
from procedures.model.plan import Plan
from procedures.model.record import When
from procedures.model.situation import Situation
from procedures.model.state import Cranking, PointReport, Replaced, Said


def replan(situation: Situation) -> None:
    """An area that works again leaves the plan with its last lock."""
    book = situation.book
    with_locks = {book.points[point].area for point in situation.fitted} if situation.restored else set()
    situation.restored = {area: said for area, said in situation.restored.items() if area in with_locks}
    rulings = book.rulings
    rulings |= {on: given[-1].value for on, given in situation.rulings.items() if given}
    areas = frozenset((*situation.failed, *situation.restored))
    old = situation.plan
    plan = Plan(book, areas, situation.desk, frozenset(situation.unstaffed), rulings)
    if (old.areas, old.desk, old.unstaffed, old.rulings) == (areas, plan.desk, plan.unstaffed, rulings):
        return
    situation.plan = plan
    situation.widest = max(plan, situation.widest or plan, key=_extent)
    situation.surveyed = {s.name: situation.surveyed[s.name] for s in plan.sections if s.name in situation.surveyed}
    situation.cranks = {name: crank for name, crank in situation.cranks.items() if name in plan.points}
    if not areas:
        situation.consent = situation.completion = None


def _extent(plan: Plan) -> tuple[bool, int, int]:
    return plan.case == "total", len(plan.areas), len(plan.unstaffed)


def lapse(situation: Situation, cause: Said) -> None:
    if situation.lapsed and when_of(situation, cause).precedes(situation.lapsed.time):
        cause = structs.replace(cause, time=situation.lapsed.time)
    situation.completion, situation.lapsed = None, cause


def recheck(situation: Situation, cause: Said) -> None:
    """Completion stands only while every lock does."""
    replan(situation)
    if situation.completion and situation.missing_locks:
        lapse(situation, cause)


def spread(situation: Situation, entry: e.Open | e.Extend, said: Said) -> None:
    named = situation.book.areas if entry.console else entry.failed
    areas = [area for area in named if is_news(situation, ("area", area), said)]
    if new := [area for area in areas if area not in situation.failed]:
        if not situation.plan.areas:
            # In ordinary working only some runs are recorded, so where a vehicle last arrived says nothing.
            situation.vehicles = {
                name: vehicle
                for name, vehicle in situation.vehicles.items()
                if situation.run_with(name) or vehicle.at in (*situation.book.legs_by_name, *situation.unstaffed)
            }
        situation.failed |= dict.fromkeys(new, said)
        situation.restored = {area: since for area, since in situation.restored.items() if area not in new}
        lapse(situation, said)
    situation.unstaffed = dict.fromkeys(entry.unstaffed, said) | situation.unstaffed
    replan(situation)


def restore(situation: Situation, entry: e.Restore, said: Said) -> None:
    back = {area: situation.failed.pop(area) for area in entry.areas if area in situation.failed}
    situation.replaced[said.number] = Replaced(areas=tuple(back.items()))
    situation.restored |= dict.fromkeys(back, said)
    situation.latest |= {("area", area): said for area in back}
    replan(situation)


def rule(situation: Situation, entry: e.Ruling, said: Said, when: When) -> None:
    given = situation.rulings.get(entry.on, ())
    index = len(given) - sum(when.precedes(each.time) for each in given)
    situation.rulings[entry.on] = (*given[:index], structs.replace(said, value=entry.value), *given[index:])
    recheck(situation, said)


def report(situation: Situation, entry: e.Lock | e.Unlock, said: Said, when: When, right: bool) -> None:
    """A late entry goes in behind the newer reports on its point."""
    reports = situation.reports.get(entry.point, ())
    warns = not right or isinstance(entry, e.Unlock)
    index = len(reports) - situation.newer_reports(entry.point, when.at_the_latest() if warns else when)
    situation.replaced[said.number] = Replaced(areas=tuple(situation.restored.items()))
    situation.reports[entry.point] = (
        *reports[:index],
        PointReport(said.number, said.time, entry, right),
        *reports[index:],
    )
    recheck(situation, said)
    if index == len(reports) and entry.point in situation.missing_locks:
        lapse(situation, said)


def crank(situation: Situation, entry: e.Crank, said: Said) -> None:
    situation.cranks[entry.point] = Cranking(entry.position, said)


def cranked(situation: Situation, entry: e.Cranked, said: Said, right: bool) -> None:
    """A wrong answer leaves the request open. One that nobody asked for leaves the position unknown."""
    asked = situation.cranks.get(entry.point)
    if asked and right:
        situation.cranks[entry.point] = structs.replace(asked, answered=said)
    elif asked and asked.answered:
        del situation.cranks[entry.point]
