"""What stands: alarms, standing notes, and everything that is open."""

from collections.abc import Iterator
from datetime import datetime, timedelta

from procedures.befehl.dangers import endangered, stop_call
from procedures.model.entries import Lock
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading.text import listed
from procedures.reading.times import clock
from procedures.traffic.places import located


def wrong_locks(situation: Situation) -> list[str]:
    """Points whose latest report does not count, and points locked where nothing has failed."""
    leaving = situation.dismantling
    return [
        name
        for name in situation.fitted
        if not situation.is_locked(name) and situation.book.points[name].area not in leaving
    ]


def alarms(situation: Situation) -> list[str]:
    """Each stands for as long as its cause does. The most urgent comes first."""
    return list(_alarms(situation))


def _alarms(situation: Situation) -> Iterator[str]:
    for number, found in endangered(situation).items():
        yield f"{stop_call(situation.runs[number])} {found[0]}"
    for run in situation.open_runs:
        if run.state == "running" and not situation.is_cleared(run):
            yield f"{run} ist ohne gültigen Befehl unterwegs: sofort anhalten!"
        last = situation.records[run.last].verdict
        if run.state == "running" and last.result == "alarm":
            yield from (each.text for each in last.objections if each.rule in ("incomplete", "too-soon", "other-way"))
    for name in wrong_locks(situation):
        point, report = situation.plan.locks.get(name), situation.report_on(name)
        if not point:
            yield f"Weiche {name} ist verschlossen, ihr Bereich aber nicht ausgefallen. Abnehmen lassen."
        elif not point.position:
            yield f"Weiche {name}: Die Meldung zählt nicht, die Lage ist nicht entschieden."
        elif report and isinstance(report.entry, Lock):
            yield f"Weiche {name} muss {point.position} liegen, {point.means}. Neu melden lassen."
    for section in situation.plan.sections:
        if len(vehicles := situation.vehicles_in(section)) > 1:
            yield f"Im Abschnitt {section.name} sind mehrere Fahrzeuge: {listed(vehicle.name for vehicle in vehicles)}."


def overdue(situation: Situation, now: datetime) -> list[str]:
    return [
        f"Überfällig seit {clock(due, situation.book.tz)}: {progress}."
        for progress in situation.checklists.values()
        if progress.step.within and now > (due := progress.since.time + timedelta(minutes=progress.step.within))
    ]


def standing_notes(situation: Situation) -> list[str]:
    zone = situation.book.tz
    notes = [f"{fault} gestört seit {clock(s.time, zone)} ({s.by})." for fault, s in situation.faults.items()]
    notes += [f"Gleis {leg} gesperrt seit {clock(s.time, zone)}: {s.value}" for leg, s in situation.closures.items()]
    return notes + [step.text for progress in situation.checklists.values() for step in progress.restrictions]


def state_of(situation: Situation, run: Run) -> str:
    issued = situation.befehle.get(run.order)
    mark = ", ABWEICHUNG" if issued and issued.befehl.deviation else ""
    if run.state == "running":
        if not run.moves or run.doubted:
            return f"unterwegs{mark}"
        move = run.moves[-1]
        return f"{move} {clock(move.time, situation.book.tz)}{mark}"
    if not issued:
        return f"vereinbart mit {run.agreed_with}" if run.agreed_with else "Vereinbarung gestrichen"
    if issued.voided:
        return "Befehl gestrichen"
    if not issued.befehl.items:
        return f"darf fahren, ohne Befehl{mark}"
    return f"Befehl {'gültig' if issued.valid else 'im Entwurf'}{mark}"


def open_items(situation: Situation) -> list[str]:
    """What whoever takes over the desk has to know."""
    plan = situation.plan
    guarded = [f"{n} ({p.guard})" for n, p in plan.locks.items() if p.lock == "guard" and situation.is_fitted(n)]
    cranking = [f"{name} {crank.position}" for name, crank in situation.cranks.items() if not crank.answered]
    idle = [vehicle for vehicle in situation.vehicles.values() if not situation.run_with(vehicle.name)]
    lists = (
        ("Ausgefallen", list(situation.failed)),
        ("Wieder in Ordnung, noch verschlossen", list(situation.restored)),
        ("Nicht besetzt", list(situation.unstaffed)),
        ("Es fehlt", ["die Zustimmung"] if plan.areas and not situation.consent else []),
        ("Standorte nicht erfasst", [section.name for section in situation.unsurveyed]),
        ("Nicht gemeldete Weichen", situation.missing_locks),
        ("Es fehlt", ["der Vollzug"] if situation.failed and not situation.completion else []),
        ("Gesicherte Weichen", situation.fitted),
        ("Bewachte Weichen", guarded),
        ("Angefordert, nicht zurückgemeldet: Weiche", cranking),
        ("Fahrzeuge", [f"{vehicle.name} {located(vehicle.at)}" for vehicle in idle]),
        ("Meldungen zur Übernahme", [str(relayed.number) for relayed in situation.waiting]),
    )
    return [
        *(f"ALARM: {alarm}" for alarm in alarms(situation)),
        *(f"{run} {run.route}: {state_of(situation, run)}." for run in situation.open_runs),
        *(f"{what}{'' if ':' in what else ':'} {listed(names)}." for what, names in lists if names),
        *(f"Entscheid offen: {contradiction.question}" for contradiction in plan.open_rulings),
        *standing_notes(situation),
        *(f"Checkliste offen: {progress}." for progress in situation.checklists.values()),
    ]
