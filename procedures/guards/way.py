"""What has to hold for a train to be on its way. Asked when its Befehl is drafted, transmitted and used."""

from collections.abc import Callable, Iterator
from itertools import pairwise

from procedures.drafting import crossing_meant, prescribed
from procedures.guards.objections import objection
from procedures.guards.occupancy import (
    leg_is_free,
    no_train_is_followed,
    no_train_is_met,
    section_is_free,
    stretch_is_free,
)
from procedures.model.befehl import Item, worded
from procedures.model.record import Objection
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading.text import listed

Guard = Callable[[Situation, Run], Iterator[Objection]]


def consent_is_given(situation: Situation, run: Run) -> Iterator[Objection]:
    failure = situation.book.failure
    if failure and situation.plan.governs(run.route) and not situation.consent:
        yield objection(situation, "consent", f"Die Zustimmung der {failure.consent_by} fehlt.")


def vehicles_are_recorded(situation: Situation, run: Run) -> Iterator[Objection]:
    for section in situation.unsurveyed if situation.plan.governs(run.route) else ():
        text = f"Die Standorte der Fahrzeuge im Abschnitt {section.name} sind nicht erfasst."
        yield objection(situation, "units", text, section.name)


def rulings_are_made(situation: Situation, run: Run) -> Iterator[Objection]:
    for contradiction in situation.plan.rulings_for(run.route):
        sources = " gegen ".join(passage.source for passage in contradiction.passages)
        yield Objection("ruling", f"Entscheid offen: {contradiction.question}", sources, contradiction.id, firm=True)


def points_are_locked(situation: Situation, run: Run) -> Iterator[Objection]:
    for point in situation.missing_locks if situation.plan.governs(run.route) else ():
        report = situation.report_on(point)
        text = f"Weiche {point} ist nicht {'richtig ' if report else ''}verschlossen gemeldet."
        yield objection(situation, "lock", text, f"{point} {report.number if report else 0}")


def completion_is_reported(situation: Situation, run: Run) -> Iterator[Objection]:
    if situation.plan.governs(run.route) and not situation.completion:
        since = situation.lapsed.number if situation.lapsed else 0
        yield objection(situation, "completion", "Der Vollzug ist nicht gemeldet oder erloschen.", str(since))


def no_area_is_half_unlocked(situation: Situation, run: Run) -> Iterator[Objection]:
    for area in situation.dismantling:
        if area in run.route.touched:
            left = listed(name for name in situation.fitted if situation.book.points[name].area == area)
            text = f"In {area} werden die Verschlüsse abgenommen; es fehlt noch Weiche {left}."
            yield objection(situation, "restore", text, f"{area} {left}")


def point_is_cranked(situation: Situation, run: Run) -> Iterator[Objection]:
    """Each run over a cranked point needs a request and an answer of its own."""
    for point in situation.plan.cranked_on(run.route):
        crank = situation.cranks.get(point)
        if not (crank and crank.answered and crank.used_by == (0 if run.state == "agreed" else run.number)):
            text = f"Weiche {point} ist für diese Fahrt nicht angefordert und zurückgemeldet."
            yield objection(situation, "crank", text, point)


def befehl_is_complete(situation: Situation, run: Run) -> Iterator[Objection]:
    """What has failed ahead of the train since the Befehl was drafted is not on it."""
    if not (issued := situation.befehle.get(run.order)):
        return
    for item in prescribed(situation, run.route, legs_behind=run.legs_behind):
        if not any(_covers(situation, written, item) for written in issued.befehl.items):
            text = f"Im Befehl fehlt {worded(item, situation.book)}. Widerrufen und neu ausfertigen."
            yield objection(situation, "outdated", text, f"{item.at} {item.value}")


def _covers(situation: Situation, written: Item, needed: Item) -> bool:
    if (written.meaning, written.at) != (needed.meaning, needed.at):
        return False
    if needed.meaning == "crossing":
        leg = situation.book.legs_by_name[needed.at]
        return crossing_meant(leg, written.value) == crossing_meant(leg, needed.value)
    return written.detail == needed.detail and needed.value in ("", written.value)


def run_ends_where_it_must(situation: Situation, run: Run) -> Iterator[Objection]:
    """Where two sections meet, and where a point is cranked between arrival and departure."""
    plan = situation.plan
    for before, after in pairwise(run.route.legs):
        station = before.end
        sources = [s.source for s in plan.sections if s.covers(before.ends) != s.covers(after.ends)]
        if station in plan.areas and (source := plan.book.areas[station].runs_end):
            sources.append(source)
        if sources:
            text = f"Die Fahrt muss in {plan.book.names[station]} ({station}) enden. Von dort neu anlegen."
            yield Objection("run-ends", text, sources[0], station)


def closed_track_takes_only_sperrfahrten(situation: Situation, run: Run) -> Iterator[Objection]:
    for name, closure in situation.closures.items():
        if situation.book.legs_by_name[name].ends in run.route.track and not run.sperrfahrt:
            text = f"Gleis {name} ist gesperrt ({closure.value}); dort fahren nur Sperrfahrten."
            yield objection(situation, "closed", text, name)
    for leg in run.route.legs if run.sperrfahrt else ():
        if (name := situation.book.legs_by_name[leg.name].name) not in situation.closures:
            yield objection(situation, "sperrfahrt", f"Gleis {name} ist für die Sperrfahrt nicht gesperrt.", name)


def traffic_is_not_stopped(situation: Situation, run: Run) -> Iterator[Objection]:
    for progress in situation.checklists.values():
        for step in progress.restrictions:
            if step.stops_traffic:
                yield Objection("stopped", step.text, step.source or progress.checklist.source, progress.checklist.id)


def run_is_not_forbidden(situation: Situation, run: Run) -> Iterator[Objection]:
    for case in situation.plan.cases:
        for ban in case.forbidden:
            if any((leg.start, leg.end) == (ban.start, ban.end) for leg in run.route.legs):
                text = f"{case.station} ist nicht besetzt. {ban.text}"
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
        text = f"Die Fahrt {route} ist bei „{plan.title}“ nicht geregelt. Geregelt: {covered}."
        yield Objection("not-covered", text, plan.cases[0].source)


def sequence_is_agreed(situation: Situation, run: Run) -> Iterator[Objection]:
    rule = situation.plan.rule_for(run.route.start, run.route.end)
    if rule and rule[1].agree_with and not run.agreed_with:
        text = f"Die Zugfolge für Zug {run.train} ist nicht mit {rule[1].agree_with} vereinbart."
        yield Objection("agree", text, rule[0].source)


FOOTING: tuple[Guard, ...] = (
    consent_is_given,
    rulings_are_made,
    points_are_locked,
    completion_is_reported,
    no_area_is_half_unlocked,
    point_is_cranked,
    befehl_is_complete,
    traffic_is_not_stopped,
    run_is_not_forbidden,
)
"""What a Befehl rests on."""

CLEARANCE: tuple[Guard, ...] = (
    vehicles_are_recorded,
    run_ends_where_it_must,
    section_is_free,
    leg_is_free,
    no_train_is_followed,
    no_train_is_met,
    closed_track_takes_only_sperrfahrten,
    run_is_covered,
    sequence_is_agreed,
    stretch_is_free,
)
"""That this way is open to this train."""


def against(situation: Situation, run: Run, guards: tuple[Guard, ...] = ()) -> list[Objection]:
    """Every reason against the run, but those that its own deviation set aside."""
    found = [each for guard in guards or (*FOOTING, *CLEARANCE) for each in guard(situation, run)]
    issued = situation.befehle.get(run.order)
    if issued and (deviation := issued.befehl.deviation):
        return [each for each in found if each.key not in deviation.waived and each.vehicle not in deviation.vehicles]
    return found
