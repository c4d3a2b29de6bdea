"""The one next step."""

from collections.abc import Iterator
from datetime import datetime, timedelta
from typing import NamedTuple

from procedures.befehl.conditions import against
from procedures.befehl.dangers import endangered, standing_overlaps, stop_call
from procedures.guidance.instructions import everyday_step, pending_steps
from procedures.guidance.next import Next as Next
from procedures.guidance.trains import any_train, later_trains, ready_trains
from procedures.incident.calls import calls_due, with_number
from procedures.model.situation import Situation
from procedures.model.state import Progress, Run
from procedures.reading.text import folded, listed
from procedures.reading.times import clock
from procedures.rulebook.operating import Occasion
from procedures.runs.breakdowns import next_words, rescues
from procedures.staffing.conditions import run_is_not_forbidden
from procedures.staffing.takeover import reported_for_duty
from procedures.traffic.places import last_known, located
from procedures.traffic.runs import checklists_lacking
from procedures.traffic.zones import vehicles_in


class Phase(NamedTuple):
    name: str
    done: bool


def next_step(situation: Situation, now: datetime | None = None) -> Next:
    """Which train is due depends on the time. Without one, it is that of the last entry."""
    return next(_steps(situation, now or situation.last.time))


def _steps(situation: Situation, now: datetime) -> Iterator[Next]:
    """Everything that could be done, the most urgent first."""
    if situation.closed:
        yield Next("open", "Der Vorfall ist abgeschlossen.")
    in_danger = endangered(situation)
    for run in situation.open_runs:
        if run.number in in_danger or (run.state == "running" and not situation.is_cleared(run) and not run.stand):
            moving = run.standing_at is None
            say = f"Zug {run.train}, {'sofort anhalten' if moving else 'nicht abfahren'}! Standort melden."
            do = "stopped" if situation.emergencies else "revoke" if run.order and not moving else "terminate"
            yield Next(do, stop_call(run), run.train, say, True)
    yield from _calls(situation, "emergency")
    if situation.handover:
        yield Next("acknowledge", f"{situation.fdl}: die offenen Punkte lesen und bestätigen.")
    if situation.resumed:
        yield Next("units", "Das Tagebuch ist eine Kopie: die Standorte aller Fahrzeuge bestätigen.")
    for relayed in situation.waiting:
        yield Next("take", f"Übernehmen: {situation.records[relayed.number].verdict.summary}", str(relayed.number))
    for progress in sorted(situation.checklists.values(), key=lambda p: (not p.step.within, -p.since.number)):
        if not progress.step.waits:
            yield from _checklist(situation, progress)
    yield from _preparation(situation)
    for rescue in rescues(situation):
        yield Next("breakdown", next_words(rescue), rescue.leg)
    yield from pending_steps(situation)
    yield from _runs_and_ready_trains(situation, now)
    if situation.emergencies:
        yield Next("all_clear", "Notfall: Hilfe fährt nur auf Weisung („panne“). Ist die Gefahr vorbei: Entwarnung.")
    for name, station, _ in situation.shunting.values():
        yield Next("shunted", f"Das Ende des Rangierens von {name} in {station} abwarten.", name)
    yield from _between_runs(situation, now)


def _runs_and_ready_trains(situation: Situation, now: datetime) -> Iterator[Next]:
    """A train that could go comes before the mere wait for another, but after what an open run needs."""
    runs = sorted(situation.open_runs, key=lambda run: (bool(run.halted), run.state == "running"))
    steps = (_of_run(situation, run) for run in runs if not (situation.emergencies and run.halted))
    is_busy = situation.emergencies or reported_for_duty(situation) or (situation.restored and not situation.failed)
    if not is_busy and (ready := next(ready_trains(situation, now), None)):
        yield from (step for step in steps if step.do not in ("arrive", "shunted"))
        yield from _crankings(situation)
        yield ready
    yield from steps


def _calls(situation: Situation, occasion: Occasion) -> Iterator[Next]:
    what = {"emergency": "Notfall", "failure": "Ausfall", "restored": "Ende des Ausfalls"}[occasion]
    for contact in calls_due(situation, occasion):
        yield Next("notify", f"{what} melden: {with_number(situation.book, contact.who)}.", contact.who)


def _checklist(situation: Situation, progress: Progress) -> Iterator[Next]:
    step, train = progress.step, progress.train
    run = situation.run_of(train)
    if step.kind == "befehl" and not (run and situation.is_cleared(run)):
        if run:
            yield _of_run(situation, run)
        elif not any(
            folded(r.train) == folded(train) and r.last > progress.since.number for r in situation.runs.values()
        ):
            yield from _preparation(situation)
            yield Next("order", step.for_train(step.text, train), train)
    text = step.for_train(step.text, train)
    if step.kind == "befehl":
        text = f"Als erledigt bestätigen: {text}"
    if step.within:
        text = f"Bis {clock(progress.since.time + timedelta(minutes=step.within), situation.book.tz)}: {text}"
    yield Next("step", text, f"{progress.checklist.id} {train}".strip(), step.for_train(step.say, train))


def _preparation(situation: Situation) -> Iterator[Next]:
    plan = situation.plan
    for annex in situation.lacking_consent if situation.failed else ():
        say = f"{plan.title}. Stimmen Sie dem Behelfsbetrieb zu?"
        yield Next("consent", f"Zustimmung einholen: {with_number(plan.book, annex.consent_by)}.", say=say)
    if situation.failed and situation.unsurveyed:
        names = " und ".join(section.name for section in situation.unsurveyed)
        yield Next("units", f"Standorte aller Fahrzeuge auf {names} erfassen.", say="Wo stehen Sie?")
    disputed = plan.open_rulings if situation.failed or situation.unstaffed else []
    for contradiction in disputed:
        if not contradiction.leg:
            yield Next("ruling", f"Entscheid einholen: {contradiction.question}", contradiction.id)
    if not situation.reports:
        yield from _calls(situation, "failure")
    if situation.failed and (missing := situation.missing_locks):
        text = f"Meldungen aufnehmen; offen: Weiche {listed(missing[:8])}{' …' * (len(missing) > 8)}"
        yield Next("lock", text, missing[0], "Weiche, Lage, Schlüsselform?")
    if situation.failed and not situation.completion:
        yield Next("completion", "Alle Weichen sind gemeldet: den Vollzug melden lassen.", say="Melden Sie Vollzug?")
    # A crossing's ruling holds up only the runs over it, so it does not come before a run that is open.
    for contradiction in disputed if not situation.trains else ():
        yield Next(
            "ruling", f"Entscheid einholen: {contradiction.question} Andere Fahrten gehen schon.", contradiction.id
        )


def _of_run(situation: Situation, run: Run) -> Next:
    if run.shunting and situation.is_cleared(run):
        return Next("shunted", f"Die Rückkehr von {run.unit} nach {run.route.start} abwarten.", run.unit)
    if run.halted:
        text = f"{run} {last_known(situation, run)}. Mit neuem Befehl weiter; kann er nicht: „panne“."
        return Next("proceed", text, run.train)
    if run.state == "running" and run.standing_at:
        return Next("depart", f"{run} hält {located(run.standing_at)}. Die Weiterfahrt eintragen.", run.train)
    if run.state == "running" or situation.is_inbound(run):
        # Where track vacancy cannot be read, the Zugmeldebuch takes the times of each station on the way.
        reached = {move.at for move in run.moves}
        ahead = [at for at in run.route.passed if at not in reached and situation.plan.governs(run.route)]
        places = ", dann in ".join((*ahead, run.route.end))
        say = "Zugnummer, Standort? Ist der Zug vollständig?"
        whose = f" Seinen Befehl gibt {run.agreed_with}." if situation.is_inbound(run) else ""
        return Next("arrive", f"Ankunft von {run} in {places} abwarten.{whose}", run.train, say)
    if not run.order:
        return Next("order", f"Befehl für {run} {run.route} ausfertigen.", run.train)
    issued = situation.befehle[run.order]
    if issued.voided or against(situation, run):
        return Next("revoke", f"Befehl für {run} ist so nicht zulässig: widerrufen.", run.train)
    if situation.is_cleared(run) and (lacking := checklists_lacking(situation, run, run.route.legs[0])):
        return Next("begin", f"Vor der Abfahrt von {run}: {lacking[0].title}.", f"{lacking[0].id} {run.train}")
    if situation.is_cleared(run):
        return Next("depart", f"{run} darf fahren. Abfahrt {located(run.route.start)} eintragen.", run.train)
    if issued.befehl.issued_by:
        return Next("transmit", f"Befehl für {run} von {issued.befehl.issued_by} bestätigen lassen.", run.train)
    return Next("transmit", f"Befehl an {run} übermitteln.", run.train, "Steht der Zug? Befehl aufnehmen.")


def _crankings(situation: Situation) -> Iterator[Next]:
    for name, crank in situation.cranks.items():
        if not crank.answered:
            say = f"Weiche {name} nach {crank.position} kurbeln und die Lage melden."
            yield Next("cranked", f"Rückmeldung zu Weiche {name} abwarten.", name, say)


def _between_runs(situation: Situation, now: datetime) -> Iterator[Next]:
    plan = situation.plan
    yield from _crankings(situation)
    if loose := [name for name in situation.fitted if situation.book.points[name].area not in situation.failed]:
        text = f"Verschlüsse abnehmen lassen: Weiche {listed(loose[:8])}{' …' * (len(loose) > 8)}"
        yield Next("unlock", text, loose[0])
    for section in plan.sections:
        if len(vehicles_in(situation, section)) > 1:
            yield Next("withdraw", f"Im Abschnitt {section.name} alle Fahrzeuge bis auf eines herausnehmen.")
    for overlap in standing_overlaps(situation):
        yield Next("units", f"Klären, wo {' und '.join(overlap.vehicles)} wirklich stehen.")
    for station, name in reported_for_duty(situation).items():
        yield Next("staffed", f"{name} hat sich gemeldet und kann {situation.book.names[station]} übernehmen.", station)
    yield from later_trains(situation, now)
    for case, rule, stretch in plan.stretches:
        forbidden = any(run_is_not_forbidden(situation, Run(0, "", "", stretch, "agreed")))
        if forbidden or any(vehicle.at == case.station for vehicle in situation.vehicles.values()):
            continue
        if rule.agree_with:
            partner = with_number(plan.book, rule.agree_with)
            yield Next("agree", f"Nächsten Zug {stretch} oder zurück mit {partner} vereinbaren.")
        yield Next("order", f"Befehl für den nächsten Zug {stretch} ausfertigen.")
    for progress in situation.checklists.values():
        yield from _checklist(situation, progress)
    for station in situation.unstaffed:
        yield Next("staffed", f"Warten, bis sich {situation.book.names[station]} meldet.", station)
    yield from _calls(situation, "restored")
    if situation.failed or situation.faults or situation.closures or situation.restrictions:
        yield everyday_step(situation) or any_train(situation, now)
    yield Next("close", "Nichts ist mehr offen: den Vorfall abschließen.")


def phases(situation: Situation) -> list[Phase]:
    """Of an ESTW failure. The first that is not done is the current one."""
    plan, over = situation.plan, not situation.failed
    if not plan.areas:
        return []
    locked = sum(map(situation.is_locked, plan.locks))
    all_locked = locked == len(plan.locks) or not situation.missing_locks
    return [
        Phase("Zustimmung", over or bool(situation.consent)),
        Phase("Standorte", over or not situation.unsurveyed),
        Phase("Weichen" if over else f"Weichen {locked}/{len(plan.locks)}", over or all_locked),
        Phase("Vollzug", over or bool(situation.completion)),
        Phase("Betrieb", over),
        Phase("Rückkehr", False),
    ]
