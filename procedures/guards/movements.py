"""Guards on reports of where vehicles are and where they go."""

from collections.abc import Iterator
from datetime import timedelta

from msgspec import structs

from procedures.guards import way
from procedures.guards.objections import no_run, objection, overtaken
from procedures.guards.orders import train_and_vehicle_are_idle
from procedures.model import entries as e
from procedures.model.record import Objection, When
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.places import lies_on, located, other_way, sections_held
from procedures.reading.text import Unclear, folded, listed


def units(situation: Situation, entry: e.Units, when: When) -> Iterator[Objection]:
    current = [each for each in entry.units if not situation.is_overtaken(("vehicle", folded(each.unit)), when)]
    for section in situation.plan.sections:
        names = {folded(vehicle.name): vehicle.name for vehicle in situation.vehicles_in(section)}
        for standing in current:
            if section.name in sections_held(situation.plan, standing):
                names.setdefault(folded(standing.unit), standing.unit)
        if len(names) > 1:
            text = (
                f"Einzugbetrieb: Im Abschnitt {section.name} stehen {listed(names.values())}. "
                "Alle bis auf eines abstellen oder herausnehmen."
            )
            yield Objection("section-held", text, section.source, section.name)


def withdraw(situation: Situation, entry: e.Withdraw, when: When) -> Iterator[Objection]:
    vehicle = situation.vehicles[folded(entry.unit)]
    if run := situation.run_with(vehicle.name):
        text = f"{run} hat noch die offene Fahrt {run.route} und belegt das Gleis weiter. Erst beenden."
        yield objection(situation, "run-open", text, firm=True)
    elif when.precedes(vehicle.time):
        yield overtaken(situation, vehicle.name)


def depart(situation: Situation, entry: e.Depart, when: When) -> Iterator[Objection]:
    """With a Befehl or without, the train is then under way."""
    if run := situation.run_of(entry.train):
        misfits = list(_departure_fits(situation, run, entry, when))
    else:
        run = _unordered_run(situation, entry)
        misfits = [structs.replace(each, firm=False) for each in train_and_vehicle_are_idle(situation, run)]
    yield from misfits
    if any(each.firm for each in misfits):
        return
    # Whatever speaks against it, the train has left.
    issued = situation.befehle.get(run.order)
    if issued and issued.transmitted and when.at_the_latest().precedes(issued.transmitted.time):
        yield objection(situation, "too-early", f"{run} wäre vor seinem Befehl abgefahren. Uhrzeit prüfen.")
    for progress in situation.checklists.values():
        if progress.holds_train and folded(progress.train) == folded(run.train):
            text = f"{run} ist abgefahren, bevor „{progress.checklist.title}“ es erlaubt: sofort anhalten!"
            yield Objection("checklist", text, progress.step.source or progress.checklist.source)
    found = [structs.replace(each, firm=False) for each in way.against(situation, run)]
    if not situation.is_cleared(run):
        yield objection(situation, "no-befehl", f"{run} fährt ohne gültigen Befehl: sofort anhalten!")
    elif found:
        yield objection(situation, "stop", f"{run} sofort anhalten!")
    yield from found


def _unordered_run(situation: Situation, entry: e.Depart) -> Run:
    if not (entry.unit and entry.start and entry.end):
        known = no_run(situation, entry.train).text
        raise Unclear(f"{known} Ist er ohne Befehl gefahren: Fahrzeug, Start und Ziel angeben (unit, from, to).")
    return Run(0, entry.train, entry.unit, situation.book.route(entry.start, entry.end), "running")


def _departure_fits(situation: Situation, run: Run, entry: e.Depart, when: When) -> Iterator[Objection]:
    if other_way(situation.book, run, entry):
        text = f"{run} ist für {run.route} vorgesehen, die Meldung nennt anderes. Sofort nachfragen."
        yield objection(situation, "other-way", text)
    elif run.moves and when.precedes(run.moves[-1].time):
        yield overtaken(situation, str(run))
    elif run.moves and run.moves[-1].kind == "depart" and entry.start not in run.stations_ahead:
        yield objection(situation, "under-way", f"{run} ist schon abgefahren.", firm=True)


def arrive(situation: Situation, entry: e.Arrive, when: When) -> Iterator[Objection]:
    """An arrival that meets an objection ends nothing: the train still counts as under way."""
    if not (run := situation.run_of(entry.train)):
        yield no_run(situation, entry.train)
        return
    if entry.at not in (*run.stations_ahead, run.route.end):
        text = f"{run} fährt {run.route}; {entry.at} liegt nicht vor ihm. Nachfragen; endet er dort, Fahrt beenden."
        yield objection(situation, "other-way", text)
    elif not run.moves:
        if not entry.confirmed and not situation.is_inbound(run):
            text = f"Für {run} ist keine Abfahrt eingetragen. Nachtragen oder die Ankunft bestätigen."
            yield objection(situation, "too-soon", text)
    else:
        yield from arrival_is_possible(situation, run, entry, when)
    yield from train_is_complete(situation, run, entry.complete, firm=False)


def arrival_is_possible(situation: Situation, run: Run, entry: e.Arrive, when: When) -> Iterator[Objection]:
    last = run.moves[-1]
    if when.precedes(last.time):
        text = f"Die Ankunft läge vor der letzten Meldung über {run}. Uhrzeit prüfen."
        yield objection(situation, "late", text)
    elif not entry.confirmed and when.time - last.time < (least := _running_time(situation, run, entry.at)):
        minutes = -(-least // timedelta(minutes=1))
        text = (
            f"{run} kann noch nicht {located(entry.at)} sein: Ab {last.at} braucht er mindestens {minutes} min. "
            "Zugnummer und Ort nachfragen, dann bestätigen."
        )
        yield Objection("too-soon", text, situation.book.source("speed"))


def _running_time(situation: Situation, run: Run, station: str) -> timedelta:
    """At line speed, over the legs that the train has surely covered in full."""
    hours = 0.0
    for leg in run.route.legs[run.legs_behind :]:
        speed = leg.speed or situation.book.speed
        if speed and leg.ends.issubset(run.route.stations):
            hours += leg.length / 1000 / speed
        if leg.end == station:
            break
    return timedelta(hours=hours)


def train_is_complete(situation: Situation, run: Run, complete: bool, firm: bool) -> Iterator[Objection]:
    if not complete:
        text = f"{run} ist nicht vollständig gemeldet. Das Gleis bleibt besetzt; Verbleib klären."
        yield objection(situation, "incomplete", text, firm=firm)


def terminate(situation: Situation, entry: e.Terminate, when: When) -> Iterator[Objection]:
    if not (run := situation.run_of(entry.train)):
        yield no_run(situation, entry.train)
        return
    yield from train_is_complete(situation, run, entry.complete, firm=True)
    if run.moves and when.precedes(run.moves[-1].time):
        yield overtaken(situation, str(run))
    if not lies_on(situation.book, run.route, entry.at):
        text = f"{run} steht {located(entry.at)}, außerhalb seiner Fahrt {run.route}. Nachfragen, Belegung prüfen."
        yield objection(situation, "other-way", text)
