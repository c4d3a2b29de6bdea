"""Who calls now, and what they say when they make no mistake.

The callers follow the situation and not a script, so they have an answer to whatever the trainee has done.
"""

from dataclasses import replace
from datetime import datetime, timedelta

from assistant.drill import checklists, drivers, emergency, rescue, traffic
from assistant.drill.call import COACH, Call, maintainer
from assistant.drill.exercise import Exercise, Plot
from assistant.drill.occasions import any_fault
from procedures.guidance.steps import Next, next_step
from procedures.model import entries as e
from procedures.model.situation import Situation
from procedures.model.state import Fault
from procedures.reading.text import folded, listed
from procedures.rulebook.base import Position
from procedures.runs.breakdowns import rescues

CAUSE = "Netzteil defekt"
WALK, DRIVE = timedelta(minutes=2), timedelta(minutes=12)
"""To the next point, and to the next station."""


def opening(exercise: Exercise) -> Call:
    entry = exercise.opening
    trouble = "Platz" if entry.console else " ".join((*entry.failed, *entry.unstaffed))
    return Call(COACH, exercise.alert, entry, (entry.fdl, entry.line, entry.desk, exercise.cue, trouble))


def due(exercise: Exercise, situation: Situation) -> Call:
    step, by = next_step(situation), maintainer(situation)
    if call := emergency.due(exercise, situation) or checklists.foreign(exercise, situation):
        return call
    if call := checklists.due(situation, step) or drivers.on_step(situation, step):
        return call
    match step.do:
        case "proceed" if run := situation.run_of(step.subject):
            return rescue.stopped(exercise, situation, run)
        case "breakdown":
            return rescue.due(exercise, situation, next(rescues(situation)))
        case "notify":
            return emergency.answered(step.subject, "")
        case "shunted":
            return drivers.shunted(step.subject)
        case "acknowledge":
            text = f"Sie spielen jetzt {situation.fdl}. Lesen und bestätigen Sie, was offen ist."
            return Call(COACH, text, e.Acknowledge(situation.fdl))
        case "consent":
            return Call(by, f"Hier {by}. Ich stimme dem Behelfsbetrieb zu und fahre hinaus.", e.Consent(by), (by,))
        case "units":
            return drivers.whereabouts(situation)
        case "withdraw":
            return drivers.stabled(max(map(situation.vehicles_in, situation.plan.sections), key=len)[-1].name)
        case "ruling":
            return _ruling(exercise, situation, step.subject)
        case "lock":
            return lock(situation, step.subject, situation.plan.locks[step.subject].position or "links")
        case "completion":
            return completion(situation)
        case "cranked":
            return _cranked(situation, step.subject)
        case "unlock":
            return _unlock(situation, step.subject)
    call = drivers.under_way(situation) or _between_runs(exercise, situation, step)
    # Else the next step would go on naming a train that was refused earlier, and that nobody asks for.
    is_proposed = step.do in ("order", "agree") and folded(step.subject) in situation.wishes
    return drivers.cancelled(step.subject) if is_proposed and getattr(call.entry, "train", "") != step.subject else call


def _ruling(exercise: Exercise, situation: Situation, name: str) -> Call:
    contradiction = situation.plan.contradictions[name]
    value = (
        exercise.dice(name).choice(contradiction.choices)
        if "links" in contradiction.choices
        else contradiction.choices[-1]
    )
    text = f"Hier der EBL. Nur für diese Übung entscheide ich: {'km ' * bool(contradiction.leg)}{value}."
    return Call("EBL", text, e.Ruling(name, value, "EBL"), (value, "EBL"))


def _at_the_point(situation: Situation, name: str) -> str:
    guard = situation.book.points[name].guard
    return situation.fdl if guard == situation.role else guard or maintainer(situation)


def _reached(situation: Situation, name: str) -> datetime:
    """When the maintainer has got there from the point reported last."""
    points, records = situation.book.points, list(situation.records.values())
    last = next((each for each in reversed(records) if isinstance(each.entry, e.Lock | e.Unlock)), records[-1])
    same_station = isinstance(last.entry, e.Lock | e.Unlock) and points[last.entry.point].area == points[name].area
    return last.time + (WALK if same_station else DRIVE)


def lock(situation: Situation, name: str, position: Position) -> Call:
    point, by = situation.book.points[name], _at_the_point(situation, name)
    own = point.guard == situation.role
    key = f", Schlüssel {point.key}" if point.key else ""
    how = {
        "lock": f"verschlossen{key}",
        "blade": f"Zungensperre angelegt{key}",
        "guard": "Sie bewachen sie selbst" if own else "ich bewache sie",
    }.get(point.lock, "geprüft")
    lies = {"links": "liegt", "rechts": "liegt", "Grundstellung": "liegt in"}.get(position, "ist")
    text = f"{point.noun} {name} {lies} {position}, {how}."
    return Call(COACH if own else by, text, e.Lock(name, position, by, point.key), (by,), _reached(situation, name))


def completion(situation: Situation) -> Call:
    by = maintainer(situation)
    return Call(by, "Alle Weichen sind gesichert. Ich melde Vollzug.", e.Completion(by), (by,))


def _cranked(situation: Situation, name: str) -> Call:
    by = _at_the_point(situation, name)
    position: Position = "links" if situation.cranks[name].position == "links" else "rechts"
    return Call(by, f"Weiche {name} ist gekurbelt und liegt {position}.", e.Cranked(name, position, by), (position, by))


def _unlock(situation: Situation, name: str) -> Call:
    point, by = situation.book.points[name], _at_the_point(situation, name)
    what = {"guard": "Die Bewachung ist aufgehoben", "none": "Sie ist wieder frei"}.get(
        point.lock, "Der Verschluss ist ab"
    )
    speaker = COACH if point.guard == situation.role else by
    return Call(speaker, f"{point.noun} {name}: {what}.", e.Unlock(name, by), (by,), _reached(situation, name))


def _between_runs(exercise: Exercise, situation: Situation, step: Next) -> Call:
    kinds = {record.entry.do for record in situation.records.values() if record.verdict.has_effect}
    by = maintainer(situation)
    if not (situation.headline or "defect" in kinds) and (fault := _fault(exercise, situation)):
        entry = e.Defect(by, at=fault.at, **{fault.kind: fault.name})
        return Call(by, f"Hier {by}. {_named(situation, fault)} ist gestört.", entry, (fault.at, fault.name, by))
    for vehicle in situation.vehicles.values():
        if vehicle.at in situation.closures:
            return drivers.stabled(vehicle.name)
    for leg, ((holder, _), *_) in situation.holders.items():
        words = (leg, holder or "eigene Sperrung", by)
        return Call(by, f"Gleis {leg} ist frei und befahrbar.", e.Reopen(leg, by, holder), words)
    if call := checklists.cabinet(exercise, situation, 0):
        return call
    is_changed_back = exercise.plot.checklists[1:] and not checklists.cabinet(exercise, situation, 1)
    if not is_changed_back and (asked := traffic.next_request(exercise, situation)):
        call = drivers.request(situation, asked)
        if step.do != "instruct":
            return call
        # Enter would give a Befehl without a run. That does, unless the drill is about the run.
        if exercise.plot.ways or asked.start in situation.book.legs_by_name:
            return replace(call, text=f"{call.text} [Die Fahrt mit Strg+B anlegen.]")
        return drivers.on_signals(situation, e.Instruct(asked.train, asked.start, asked.end))
    return checklists.cabinet(exercise, situation, 1) or _way_back(exercise, situation, kinds)


def _fault(exercise: Exercise, situation: Situation) -> Fault | None:
    """The drill's own. Who has opened another incident than he was told of still gets something to practise."""
    if situation.book.line == exercise.opening.line and exercise.plot != Plot():
        return exercise.plot.fault
    return any_fault(situation.book, exercise.dice("fault"))


def _named(situation: Situation, fault: Fault) -> str:
    place = situation.book.names[fault.at]
    return f"Der BÜ km {fault.name} ({place})" if fault.kind == "crossing" else f"Signal {fault.name} in {place}"


def _way_back(exercise: Exercise, situation: Situation, kinds: set[str]) -> Call:
    by = maintainer(situation)
    if failed := tuple(situation.failed):
        names = "allen Bahnhöfen" if len(failed) > 2 else listed(situation.book.names[code] for code in failed)
        text = f"Der {situation.book.terms.interlocking}-Ausfall in {names} ist behoben."
        return Call(by, text, e.Restore(failed, by), (" ".join(failed), by))
    for station in situation.unstaffed:
        return late_neighbour(situation, station, "Entschuldigung, jetzt bin ich da und übernehme.")
    for fault in situation.faults:
        entry = e.Repaired(by, at=fault.at, **{fault.kind: fault.name})
        return Call(by, f"{_named(situation, fault)} ist wieder in Ordnung.", entry, (str(fault), by))
    if "restore" in kinds and "finding" not in kinds and not exercise.guided:
        finding = e.Finding("cause", CAUSE, by)
        return Call(by, f"Für den Bericht, die Ursache: {CAUSE}.", finding, ("1", CAUSE, by))
    return Call(COACH, "Der Regelbetrieb läuft wieder. Schließen Sie den Vorfall ab.", e.Close())


def late_neighbour(situation: Situation, station: str, text: str) -> Call:
    role = next((desk.role for desk in situation.book.desks if desk.code == station), "Fdl")
    by = f"{role} {situation.book.names[station]}"
    return Call(by, f"Hier {by}. {text}", e.Staffed(station, by), (station, by))
