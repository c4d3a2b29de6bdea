"""Who calls now, and what they say when they make no mistake.

The callers follow the situation and not a script, so they have an answer to whatever the trainee has done.
"""

from datetime import datetime, timedelta

from assistant.drill import drivers, traffic
from assistant.drill.call import COACH, MAINTAINER, Call
from assistant.drill.exercise import Exercise, fault_of
from procedures.guidance.steps import next_step
from procedures.model import entries as e
from procedures.model.situation import Situation
from procedures.model.state import Fault
from procedures.reading.text import listed
from procedures.rulebook.base import Position

CAUSE = "Netzteil defekt"
WALK, DRIVE = timedelta(minutes=2), timedelta(minutes=12)
"""To the next point, and to the next station."""


def opening(exercise: Exercise) -> Call:
    entry = exercise.opening
    trouble = "Platz" if entry.console else " ".join((*entry.failed, *entry.unstaffed))
    return Call(COACH, exercise.alert, entry, (entry.fdl, entry.line, entry.desk, exercise.cue, trouble))


def due(exercise: Exercise, situation: Situation) -> Call:
    for progress in situation.checklists.values():
        text = f"Die Checkliste „{progress}“ gehört nicht zu dieser Übung. Bitte abbrechen."
        return Call(COACH, text, e.Abandon(progress.checklist.id, "Übung", progress.train), (str(progress), "Übung"))
    step = next_step(situation)
    if (run := situation.run_of(step.subject)) and (call := drivers.on_run(situation, run, step.do)):
        return call
    match step.do:
        case "acknowledge":
            text = f"Sie spielen jetzt {situation.fdl}. Lesen und bestätigen Sie, was offen ist."
            return Call(COACH, text, e.Acknowledge(situation.fdl))
        case "consent":
            text = f"Hier {MAINTAINER}. Ich stimme dem Behelfsbetrieb zu und fahre hinaus."
            return Call(MAINTAINER, text, e.Consent(MAINTAINER), (MAINTAINER,))
        case "units":
            return drivers.whereabouts(situation)
        case "withdraw":
            return drivers.stabled(max(map(situation.vehicles_in, situation.plan.sections), key=len)[-1].name)
        case "ruling":
            return _ruling(exercise, situation, step.subject)
        case "lock":
            return lock(situation, step.subject, situation.plan.locks[step.subject].position or "links")
        case "completion":
            return completion()
        case "cranked":
            return _cranked(situation, step.subject)
        case "unlock":
            return _unlock(situation, step.subject)
    return _between_runs(exercise, situation)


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
    return situation.fdl if guard == situation.role else guard or MAINTAINER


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
    text = f"Weiche {name} liegt {position}, {how}."
    return Call(COACH if own else by, text, e.Lock(name, position, by, point.key), (by,), _reached(situation, name))


def completion() -> Call:
    return Call(MAINTAINER, "Alle Weichen sind gesichert. Ich melde Vollzug.", e.Completion(MAINTAINER), (MAINTAINER,))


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
    return Call(speaker, f"Weiche {name}: {what}.", e.Unlock(name, by), (by,), _reached(situation, name))


def _between_runs(exercise: Exercise, situation: Situation) -> Call:
    kinds = {record.entry.do for record in situation.records.values() if record.verdict.has_effect}
    if not (situation.headline or "defect" in kinds) and (fault := fault_of(situation.book, exercise.seed)):
        entry = e.Defect(MAINTAINER, at=fault.at, **{fault.kind: fault.name})
        return Call(MAINTAINER, f"Hier {MAINTAINER}. {_named(situation, fault)} ist gestört.", entry, _words(fault))
    for vehicle in situation.vehicles.values():
        if vehicle.at in situation.closures:
            return drivers.stabled(vehicle.name)
    for leg in situation.closures:
        return Call(MAINTAINER, f"Gleis {leg} ist frei und befahrbar.", e.Reopen(leg, MAINTAINER), (leg, MAINTAINER))
    if asked := traffic.next_request(exercise, situation):
        return drivers.request(situation, asked)
    return _way_back(exercise, situation, kinds)


def _named(situation: Situation, fault: Fault) -> str:
    place = situation.book.names[fault.at]
    return f"Der BÜ km {fault.name} ({place})" if fault.kind == "crossing" else f"Signal {fault.name} in {place}"


def _words(fault: Fault) -> tuple[str, ...]:
    return fault.at, fault.name, MAINTAINER


def _way_back(exercise: Exercise, situation: Situation, kinds: set[str]) -> Call:
    if failed := tuple(situation.failed):
        names = "allen Bahnhöfen" if len(failed) > 2 else listed(situation.book.names[code] for code in failed)
        text = f"Das ESTW arbeitet in {names} wieder."
        return Call(MAINTAINER, text, e.Restore(failed, MAINTAINER), (" ".join(failed), MAINTAINER))
    for station in situation.unstaffed:
        return late_neighbour(situation, station, "Entschuldigung, jetzt bin ich da und übernehme.")
    for fault in situation.faults:
        entry = e.Repaired(MAINTAINER, at=fault.at, **{fault.kind: fault.name})
        return Call(MAINTAINER, f"{_named(situation, fault)} ist wieder in Ordnung.", entry, (str(fault), MAINTAINER))
    if "restore" in kinds and "finding" not in kinds and not exercise.guided:
        finding = e.Finding("cause", CAUSE, MAINTAINER)
        return Call(MAINTAINER, f"Für den Bericht, die Ursache: {CAUSE}.", finding, ("1", CAUSE, MAINTAINER))
    return Call(COACH, "Der Regelbetrieb läuft wieder. Schließen Sie den Vorfall ab.", e.Close())


def late_neighbour(situation: Situation, station: str, text: str) -> Call:
    role = next((desk.role for desk in situation.book.desks if desk.code == station), "Fdl")
    by = f"{role} {situation.book.names[station]}"
    return Call(by, f"Hier {by}. {text}", e.Staffed(station, by), (station, by))
