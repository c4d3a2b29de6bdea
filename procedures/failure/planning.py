"""Keeping the plan and the completion (Vollzug) in step with what has failed and who is missing."""

from collections.abc import Iterator

from msgspec import structs

from procedures.model import entries as e
from procedures.model.latest import is_news, when_of
from procedures.model.plan import Plan
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.reading.text import listed
from procedures.rulebook.base import DERIVED
from procedures.traffic.spots import is_guarded
from procedures.traffic.whereabouts import is_tracked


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
    situation.surveyed = {s.name: situation.surveyed[s.name] for s in plan.to_survey if s.name in situation.surveyed}
    situation.cranks = {name: crank for name, crank in situation.cranks.items() if name in plan.points}
    situation.sidings = {name: each for name, each in situation.sidings.items() if name in plan.points}
    situation.consents = {
        each.line: situation.consents[each.line] for each in plan.annexes if each.line in situation.consents
    }
    if not areas:
        situation.completion = None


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
                if situation.run_with(name)
                or name in situation.shunting
                or is_tracked(situation, vehicle)
                or is_guarded(situation, vehicle.at)
            }
        situation.failed |= dict.fromkeys(new, said)
        situation.restored = {area: since for area, since in situation.restored.items() if area not in new}
        lapse(situation, said)
    situation.unstaffed = dict.fromkeys(entry.unstaffed, said) | situation.unstaffed
    replan(situation)


def consequences(plan: Plan) -> Iterator[str]:
    book = plan.book
    if plan.annexes:
        rule = "total" if plan.case == "total" else "partial"
        yield f"{plan.title} ({'; '.join(dict.fromkeys(annex.sources.get(rule, DERIVED) for annex in plan.annexes))})."
        who = listed(annex.consent_by for annex in plan.annexes)
        yield f"Nach Zustimmung ({who}) sind {len(plan.locks)} Weichen zu sichern."
        if plan.sections:
            yield f"Einzugbetrieb auf {listed(section.name for section in plan.sections)}."
    for case in plan.cases:
        yield f"{book.names[case.station]} ist nicht besetzt ({case.source})."
        yield from (f"Verboten: {ban.start} → {ban.end}. {ban.text} ({ban.source})" for ban in case.forbidden)
        for run in case.runs:
            agreed = f"Zugfolge mit {run.agree_with} vereinbaren, " if run.agree_with else ""
            yield f"{run.start} → {run.end}: {agreed}nur mit Befehl, ein Zug zur Zeit."
        yield from map(str, case.notes)
