"""Einzugbetrieb: what it asks of a run, besides a free section."""

from collections.abc import Iterator
from itertools import pairwise

from procedures.model.objections import objection
from procedures.model.record import Objection
from procedures.model.situation import Situation
from procedures.model.state import Run


def vehicles_are_recorded(situation: Situation, run: Run) -> Iterator[Objection]:
    for section in situation.unsurveyed if situation.plan.governs(run.route) else ():
        where = "im Abschnitt" if section in situation.plan.sections else "in"
        text = f"Die Standorte der Fahrzeuge {where} {section.name} sind nicht erfasst („standorte“)."
        yield objection(situation, "units", text, section.name)


def run_ends_where_it_must(situation: Situation, run: Run) -> Iterator[Objection]:
    """Where two sections meet, and where a point is cranked between arrival and departure."""
    plan = situation.plan
    for before, after in pairwise(run.route.legs):
        station = before.end
        sources = [s.source for s in plan.sections_on(run.route) if s.covers(before.ends) != s.covers(after.ends)]
        if station in plan.areas and (source := plan.book.areas[station].runs_end):
            sources.append(source)
        if sources:
            text = f"Die Fahrt muss in {plan.book.names[station]} ({station}) enden. Von dort ein neuer „befehl“."
            yield Objection("run-ends", text, sources[0], station)
