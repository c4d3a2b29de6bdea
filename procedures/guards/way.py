"""What has to hold for a train to be on its way. Asked when its Befehl is drafted, transmitted and used."""

from collections.abc import Callable, Iterator

from procedures import km
from procedures.befehl import Item, worded
from procedures.drafting import prescribed
from procedures.record import Objection
from procedures.rulebook.base import DERIVED
from procedures.situation import Situation
from procedures.state import Run
from procedures.text import folded, listed

Guard = Callable[[Situation, Run], Iterator[Objection]]

HELD = ("section-held", "stretch-held", "leg-held")
"""The objections that mean another vehicle is in the way."""


def objection(situation: Situation, rule: str, text: str, subject: str = "", firm: bool = False) -> Objection:
    return Objection(rule, text, situation.book.source(rule), subject, firm)


def consent_is_given(situation: Situation, run: Run) -> Iterator[Objection]:
    failure = situation.book.failure
    if failure and situation.plan.governs(run.route) and not situation.consent:
        yield objection(situation, "consent", f"Die Zustimmung der {failure.consent_by} fehlt.")


def vehicles_are_recorded(situation: Situation, run: Run) -> Iterator[Objection]:
    for section in situation.unsurveyed if situation.plan.governs(run.route) else ():
        text = f"Die Standorte der Fahrzeuge im Abschnitt {section.name} sind nicht erfasst."
        yield objection(situation, "units", text, section.name)


def rulings_are_made(situation: Situation, run: Run) -> Iterator[Objection]:
    for question in situation.plan.rulings_for(run.route):
        sources = " gegen ".join(passage.source for passage in question.passages)
        yield Objection("ruling", f"Entscheid offen: {question.question}", sources, question.id, firm=True)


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
        if not (crank and crank.answered and crank.used_by in (0, run.number)):
            text = f"Weiche {point} ist für diese Fahrt nicht angefordert und zurückgemeldet."
            yield objection(situation, "crank", text, point)


def befehl_is_complete(situation: Situation, run: Run) -> Iterator[Objection]:
    """What has failed since the Befehl was drafted is not on it."""
    issued = situation.orders.get(run.order)
    for item in prescribed(situation, run.route) if issued else ():
        if issued and not any(_covers(written, item) for written in issued.befehl.items):
            text = f"Im Befehl {run.order} fehlt {worded(item, situation.book)}. Widerrufen und neu ausfertigen."
            yield objection(situation, "outdated", text, f"{item.at} {item.value}", firm=True)


def _covers(written: Item, needed: Item) -> bool:
    if (written.meaning, written.at) != (needed.meaning, needed.at):
        return False
    if needed.meaning == "crossing":
        return km.names(needed.value, written.value) or written.value == needed.value
    return written.detail == needed.detail and needed.value in ("", written.value)


def run_ends_where_it_must(situation: Situation, run: Run) -> Iterator[Objection]:
    """Where two sections meet, and where a point is cranked between arrival and departure."""
    plan = situation.plan
    for before, after in zip(run.route.legs, run.route.legs[1:], strict=False):
        station = before.end
        left = [s for s in plan.sections if s.covers(before.ends) != s.covers(after.ends)]
        area = plan.book.failure.areas[station] if plan.book.failure and station in plan.areas else None
        if source := left[0].source if left else area.runs_end if area else "":
            text = f"Die Fahrt muss in {plan.book.names[station]} ({station}) enden. Von dort neu anlegen."
            yield Objection("run-ends", text, source, station)


def section_is_free(situation: Situation, run: Run) -> Iterator[Objection]:
    """Einzugbetrieb: a section holds one vehicle, also between its runs."""
    for section in situation.plan.sections_on(run.route):
        for other in situation.units_in(section):
            if folded(other.name) != folded(run.unit):
                its_run = situation.run_with(other.name)
                where = f"als Zug {its_run.train}" if its_run else f"in {other.at}"
                text = f"Einzugbetrieb: Abschnitt {section.name} ist mit {other.name} {where} besetzt."
                yield Objection("section-held", text, section.source, f"{section.name} {other.name}")


def leg_is_free(situation: Situation, run: Run) -> Iterator[Objection]:
    """Without Einzugbetrieb too, no train is sent onto a vehicle known to stand out on the line."""
    for other in situation.units.values():
        leg = situation.book.legs_by_name.get(other.at)
        if not leg or leg.ends not in run.route.track or folded(other.name) == folded(run.unit):
            continue
        if not any(section.covers(leg.ends) for section in situation.plan.sections):
            yield objection(situation, "leg-held", f"Auf {leg.name} steht {other.name}.", other.name)


def no_train_is_followed(situation: Situation, run: Run) -> Iterator[Objection]:
    ban = situation.book.no_following
    for other in situation.open_runs if ban else ():
        if ban and other.number != run.number and other.route.track & run.route.track:
            following = {leg.name for leg in other.route.legs} & {leg.name for leg in run.route.legs}
            text = f"{other} fährt {other.route}. {ban.text if following else 'Die Strecke ist eingleisig.'}"
            yield Objection("leg-held", text, ban.source if following else DERIVED, other.train)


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


def stretch_is_free(situation: Situation, run: Run) -> Iterator[Objection]:
    """The way through an empty station holds one train, whichever way it goes."""
    for case, _, stretch in situation.plan.stretches:
        if not stretch.track & run.route.track:
            continue
        where = f"Die Strecke {stretch.start}–{stretch.end}"
        for other in situation.open_runs:
            if other.number != run.number and other.route.track & stretch.track:
                yield objection(situation, "stretch-held", f"{where} ist mit {other} belegt.", other.train)
        for unit in situation.units.values():
            if unit.at == case.station and folded(unit.name) != folded(run.unit):
                text = f"{where} ist belegt: {unit.name} steht im unbesetzten {case.station}."
                yield objection(situation, "stretch-held", text, unit.name)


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
"""What a Befehl rests on. If one of these gives way while it is out, the train has to be stopped."""

CLEARANCE: tuple[Guard, ...] = (
    vehicles_are_recorded,
    run_ends_where_it_must,
    section_is_free,
    leg_is_free,
    no_train_is_followed,
    closed_track_takes_only_sperrfahrten,
    run_is_covered,
    sequence_is_agreed,
    stretch_is_free,
)


def against(situation: Situation, run: Run, guards: tuple[Guard, ...] = ()) -> list[Objection]:
    """Every reason against the run, but those that its own deviation set aside."""
    issued = situation.orders.get(run.order)
    waived = issued.befehl.deviation.waived if issued and issued.befehl.deviation else ()
    found = (each for guard in guards or (*FOOTING, *CLEARANCE) for each in guard(situation, run))
    return [each for each in found if each.key not in waived]


def endangered(situation: Situation) -> dict[int, list[Objection]]:
    """By run: what has given way under a train that may be moving."""
    out = (run for run in situation.open_runs if run.state == "running" or (run.order and situation.is_cleared(run)))
    return {run.number: found for run in out if (found := against(situation, run, FOOTING))}


def stop_call(run: Run) -> str:
    if run.state == "running":
        return f"{run} ist unterwegs: sofort anhalten!"
    return f"{run} darf nicht abfahren: Tf verständigen, Befehl {run.order} widerrufen!"
