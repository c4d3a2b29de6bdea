"""A train has left, with a Befehl or without."""

from collections.abc import Iterator
from typing import Any

from msgspec import structs

from procedures.befehl.conditions import against
from procedures.failure.cranking import spend_cranks
from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds
from procedures.model.objections import no_run, objection, overtaken
from procedures.model.record import Objection, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Move, Run
from procedures.reading.text import Unclear, folded
from procedures.rulebook.track import Leg
from procedures.traffic.places import other_way
from procedures.traffic.runs import (
    change,
    checklists_lacking,
    step_back,
    store,
    train_and_vehicle_are_idle,
    with_vehicle,
)
from procedures.traffic.whereabouts import may_take


def _names(situation: Situation, entry: e.Depart) -> dict[str, Any]:
    return {name: situation.book.place(typed) for name in ("start", "end") if (typed := getattr(entry, name))}


def _words(situation: Situation, entry: e.Depart) -> str:
    run = situation.run_of(entry.train)
    place = entry.start or (run and run.standing_at)
    return f"Zug {entry.train} ab{f' {place}' if place else 'gefahren'}."


def train_may_leave(situation: Situation, entry: e.Depart, when: When) -> Iterator[Objection]:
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
    for checklist in checklists_lacking(situation, run, _leg_entered(run, entry)):
        yield Objection(
            "checklist", f"{run} ist ohne „{checklist.title}“ abgefahren: sofort anhalten!", checklist.source
        )
    found = [each.as_danger for each in against(situation, run)]
    if not situation.is_cleared(run):
        yield objection(situation, "no-befehl", f"{run} fährt ohne gültigen Befehl: sofort anhalten!")
    elif found:
        yield objection(situation, "stop", f"{run} sofort anhalten!")
    yield from found


def _leg_entered(run: Run, entry: e.Depart) -> Leg:
    return next((leg for leg in run.route.legs if leg.start == entry.start), run.route.legs[run.legs_behind])


def _unordered_run(situation: Situation, entry: e.Depart) -> Run:
    if not (entry.unit and entry.start and entry.end):
        known = no_run(situation, entry.train).text
        raise Unclear(f"{known} Ist er ohne Befehl gefahren: Fahrzeug, Start und Ziel angeben (unit, from, to).")
    return Run(0, entry.train, entry.unit, situation.book.route(entry.start, entry.end), "running")


def _departure_fits(situation: Situation, run: Run, entry: e.Depart, when: When) -> Iterator[Objection]:
    if other_way(situation.book, run, entry):
        text = f"{run} ist für {run.route} vorgesehen, die Meldung nennt anderes. Sofort nachfragen."
        yield objection(situation, "other-way", text)
    elif run.moves and when.at_the_latest().precedes(run.moves[-1].time):
        yield overtaken(situation, str(run))
    elif run.moves and run.moves[-1].kind == "depart" and entry.start not in run.stations_ahead and not run.stand:
        yield objection(situation, "under-way", f"{run} ist schon abgefahren.", firm=True)


def _depart(situation: Situation, entry: e.Depart, said: Said) -> None:
    """With a Befehl or without: the train is under way."""
    if run := situation.run_of(entry.train):
        way = other_way(situation.book, run, entry)
        start = entry.start if entry.start in run.stations_ahead else run.last_seen
        move = Move("depart", start, run.in_order(said.time))
        repeats = any((each.kind, each.at) == (move.kind, move.at) for each in run.moves)
        run = change(
            situation, run, said, state="running", stand=None, moves=run.moves if repeats else (*run.moves, move)
        )
        if way and (name := entry.unit or run.unit):
            may_take(situation, name, way, said)
    else:
        route = situation.book.route(entry.start, entry.end)
        moves = (Move("depart", entry.start, said.time),)
        run = Run(said.number, entry.train, "", route, "running", moves=moves, last=said.number)
        store(situation, run := with_vehicle(situation, run, entry.unit, said))
        for way in situation.book.layout.ways(entry.start, entry.end)[1:]:
            may_take(situation, entry.unit, way, said)
    spend_cranks(situation, run, said)


KINDS: Kinds = {
    e.Depart: Kind(
        names=_names,
        words=_words,
        guard=train_may_leave,
        fold=_depart,
        void=step_back,
        stays="Der Fahrweg bleibt belegt.",
    ),
}
