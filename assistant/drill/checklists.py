"""The calls that lead through a checklist: one that a train needs before it leaves, or one for the key cabinet."""

from collections.abc import Iterable

from assistant.drill.call import COACH, Call
from assistant.drill.exercise import Exercise
from assistant.drill.traffic import driver
from procedures.guidance.steps import Next
from procedures.model import entries as e
from procedures.model.situation import Situation
from procedures.model.state import Progress
from procedures.reading.text import listed

AT_THE_CABINET = "Zf 1"
PARTNER = "Kollege A"
"""A rulebook does not say whom a step names: the driver, a neighbour or an office."""


def foreign(exercise: Exercise, situation: Situation) -> Call | None:
    """One that the trainee has begun of his own accord, or whose train no longer runs, is to be abandoned."""
    for progress in situation.checklists.values():
        run = situation.run_of(progress.train)
        has_its_train = run or (progress.step.waits and progress.step.kind != "befehl")
        if not (progress.checklist.id in exercise.plot.checklists or (progress.checklist.departures and has_its_train)):
            text = f"Die Checkliste „{progress}“ gehört nicht zu dieser Übung. Bitte abbrechen."
            return Call(
                COACH, text, e.Abandon(progress.checklist.id, "Übung", progress.train), (str(progress), "Übung")
            )
    return None


def due(situation: Situation, step: Next) -> Call | None:
    """If a checklist is the next step, or waits for a train that has arrived."""
    if step.do == "begin":
        name, _, train = step.subject.partition(" ")
        checklist = situation.book.checklists_at(situation.desk)[name]
        text = f"Vor der Abfahrt von Zug {train} verlangt das Regelwerk eine Checkliste: {checklist.title}."
        return Call(COACH, text, e.Begin(name, train if checklist.per_train else ""), command="")
    for progress in situation.checklists.values():
        if step.do == "step" and step.subject == f"{progress.checklist.id} {progress.train}".strip():
            return _answer(situation, progress, "")
    waiting = (each for each in situation.checklists.values() if each.step.waits and not situation.run_of(each.train))
    return next((_answer(situation, progress, "checkliste") for progress in waiting), None)


def cabinet(exercise: Exercise, situation: Situation, index: int) -> Call | None:
    """The request for the first or the second of the drill's checklists, unless it has been begun."""
    begun = {record.entry.checklist for record in situation.records.values() if isinstance(record.entry, e.Begin)}
    for name in exercise.plot.checklists[index : index + 1]:
        if name not in begun and (checklist := situation.book.checklists_at(situation.desk).get(name)):
            text = f"Hier {AT_THE_CABINET}. Führen Sie mich bitte durch „{checklist.title}“."
            return Call(AT_THE_CABINET, text, e.Begin(name), (checklist.title,), command="checkliste")
    return None


def _answer(situation: Situation, progress: Progress, command: str) -> Call:
    step, run = progress.step, situation.run_of(progress.train)
    by = driver(run.unit if run else "") if progress.train else AT_THE_CABINET
    value, text = "", "Das trifft zu, oder es ist erledigt."
    match step.kind:
        case "keys" if situation.book.cabinet:
            return keys_call(progress, situation.book.cabinet.positions[step.expect], command)
        case "question":
            leads_back = progress.checklist.after(step) in dict(progress.done) and step.id in dict(progress.done)
            value = "nein" if leads_back else "ja"
            by, text = COACH, f"Auf diese Frage lautet die Antwort: {value}."
        case "value":
            value = step.for_train(step.expect, progress.train) or "in Ordnung"
            text = f"Ich melde: {value}."
        case "notify":
            value, by, text = PARTNER, COACH, f"Der Name, nach dem dieser Schritt fragt: {PARTNER}."
        case _:
            by = COACH if progress.train else by
            text = f"Erledigt: {step.for_train(step.text, progress.train)}" if progress.train else "Das ist erledigt."
    return _step(by, text, progress, value, command)


def keys_call(progress: Progress, inside: Iterable[int], command: str | None) -> Call:
    numbers = [str(number) for number in sorted(inside)]
    return _step(AT_THE_CABINET, f"Belegt sind die Schlösser {listed(numbers)}.", progress, " ".join(numbers), command)


def _step(by: str, text: str, progress: Progress, value: str, command: str | None) -> Call:
    entry = e.Step(progress.checklist.id, progress.step.id, value, progress.train)
    return Call(by, text, entry, (f"weiter: {progress}", value) if command else (value,), command=command)
