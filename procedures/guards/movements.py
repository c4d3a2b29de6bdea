"""Guards on reports of where vehicles are and where they go."""

from collections.abc import Iterator
from datetime import timedelta

from procedures import entries as e
from procedures.guards import way
from procedures.guards.orders import no_run, train_and_vehicle_are_idle
from procedures.guards.way import objection
from procedures.places import sections_held
from procedures.record import Objection, When
from procedures.route import find_route
from procedures.situation import Situation
from procedures.state import Run
from procedures.text import Unclear, folded, listed


def units(situation: Situation, entry: e.Units, when: When) -> Iterator[Objection]:
    for section in situation.plan.sections:
        names = {folded(unit.name): unit.name for unit in situation.units_in(section)}
        for standing in entry.units:
            if section.name in sections_held(situation.plan, standing):
                names.setdefault(folded(standing.unit), standing.unit)
        if len(names) > 1:
            text = (
                f"Einzugbetrieb: Im Abschnitt {section.name} stehen {listed(names.values())}. "
                "Alle bis auf eines abstellen oder herausnehmen."
            )
            yield Objection("section-held", text, section.source, section.name)


def withdraw(situation: Situation, entry: e.Withdraw, when: When) -> Iterator[Objection]:
    unit = situation.units[folded(entry.unit)]
    if run := situation.run_with(unit.name):
        text = f"{run} hat noch die offene Fahrt {run.route} und belegt das Gleis weiter. Erst beenden."
        yield objection(situation, "run-open", text, firm=True)
    elif when.precedes(unit.time):
        yield objection(situation, "late", f"Über {unit.name} liegt eine neuere Meldung vor; sie gilt.", firm=True)


def depart(situation: Situation, entry: e.Depart, when: When) -> Iterator[Objection]:
    run = situation.run_of(entry.train)
    if not run:
        if not (entry.unit and entry.start and entry.end):
            known = no_run(situation, entry.train).text
            raise Unclear(f"{known} Ist er ohne Befehl gefahren: Fahrzeug, Start und Ziel angeben (unit, from, to).")
        run = Run(0, entry.train, entry.unit, find_route(situation.book, entry.start, entry.end), "running")
        yield from train_and_vehicle_are_idle(situation, run)
    elif (entry.start or run.standing_at, entry.end or run.route.end) != (run.standing_at, run.route.end):
        text = f"{run} ist für {run.route} vorgesehen, die Meldung nennt anderes. Sofort nachfragen."
        yield objection(situation, "other-way", text)
    elif run.standing_at is None and run.moves:
        yield objection(situation, "under-way", f"{run} ist schon abgefahren.", firm=True)
        return
    if not situation.is_cleared(run):
        yield objection(situation, "no-befehl", f"{run} fährt ohne gültigen Befehl: sofort anhalten!")
    if found := way.against(situation, run):
        yield from found
        if situation.is_cleared(run):
            yield objection(situation, "stop", f"{run} sofort anhalten!")


def arrive(situation: Situation, entry: e.Arrive, when: When) -> Iterator[Objection]:
    """An arrival that meets an objection ends nothing: the train still counts as under way."""
    if not (run := situation.run_of(entry.train)):
        yield no_run(situation, entry.train)
        return
    if entry.at not in (*run.route.passed, run.route.end):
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
            f"{run} kann noch nicht in {entry.at} sein: Ab {last.at} braucht er mindestens {minutes} min. "
            "Zugnummer und Ort nachfragen, dann bestätigen."
        )
        yield Objection("too-soon", text, situation.book.source("speed"))


def _running_time(situation: Situation, run: Run, station: str) -> timedelta:
    """At line speed, over the legs that the train has surely covered in full."""
    stations = run.route.stations
    first = stations.index(run.moves[-1].at) if run.moves[-1].at in stations else 0
    covered = stations[first : stations.index(station) + 1] if station in stations else stations[first:]
    legs = [leg for leg in run.route.legs if leg.ends.issubset(covered)]
    speeds = [leg.speed or situation.book.speed for leg in legs]
    return timedelta(hours=sum(leg.length / 1000 / speed for leg, speed in zip(legs, speeds, strict=True) if speed))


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
        yield objection(situation, "late", f"Über {run} liegt eine neuere Meldung vor; sie gilt.", firm=True)
    leg = situation.book.legs_by_name.get(entry.at)
    if not (leg.ends in run.route.track if leg else entry.at in run.route.touched):
        text = f"{run} steht in {entry.at}, außerhalb seiner Fahrt {run.route}. Belegung dort prüfen."
        yield objection(situation, "other-way", text)
