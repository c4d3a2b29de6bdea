"""What a run needs while a neighbour is missing."""

from collections.abc import Iterator

from procedures.model.record import Objection
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading.text import listed


def run_is_not_forbidden(situation: Situation, run: Run) -> Iterator[Objection]:
    for case in situation.plan.cases:
        for ban in case.forbidden:
            if any((leg.start, leg.end) == (ban.start, ban.end) for leg in run.route.legs):
                text = f"{case.station} ist nicht besetzt. {ban.text} Hat er sich gemeldet: „besetzt“."
                yield Objection("forbidden", text, ban.source or case.source, f"{ban.start}-{ban.end}")


def run_is_covered(situation: Situation, run: Run) -> Iterator[Objection]:
    """While a neighbour is missing, a run is one that the text describes, or keeps clear of it."""
    plan, route = situation.plan, run.route
    rule = plan.rule_for(route.start, route.end)
    back = plan.rule_for(route.end, route.start)
    if not plan.cases or rule or (back and back[1].agree_with and not run.unit):
        return
    own = situation.book.desk(situation.desk).stations or route.touched
    if plan.unstaffed.intersection(route.touched) or not set(route.touched).issubset(own):
        covered = listed(str(stretch) for _, _, stretch in plan.stretches) or "keine Fahrt"
        text = (
            f"Die Fahrt {route} ist bei „{plan.title}“ nicht geregelt. Geregelt: {covered}. Sonst warten („besetzt“)."
        )
        yield Objection("not-covered", text, plan.cases[0].source)


def sequence_is_agreed(situation: Situation, run: Run) -> Iterator[Objection]:
    rule = situation.plan.rule_for(run.route.start, run.route.end)
    if rule and rule[1].agree_with and not run.agreed_with:
        text = f"Die Zugfolge für Zug {run.train} ist nicht mit {rule[1].agree_with} vereinbart („vereinbaren“)."
        yield Objection("agree", text, rule[0].source)
