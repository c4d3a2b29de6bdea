"""A train stands, and its driver will not move it. Its run stays open, but its Befehl is spent."""

from collections.abc import Iterator
from typing import Any

from msgspec import structs

from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds
from procedures.model.objections import no_run, objection, overtaken
from procedures.model.record import Objection, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Stand, Vehicle
from procedures.reading.text import Unclear, listed
from procedures.rulebook.spelling import km_figure
from procedures.traffic.places import Whereabouts, lies_on, located, sections_at, whereabouts
from procedures.traffic.reminders import reminded
from procedures.traffic.runs import change, store
from procedures.traffic.whereabouts import hold_again, stray


def _names(situation: Situation, entry: e.Stopped) -> dict[str, Any]:
    run, at = situation.run_of(entry.train), entry.at
    if entry.km and not at:
        legs = [leg.name for leg in (run.route.legs if run else ()) if leg.has_km(km_figure(entry.km))]
        if len(legs) != 1:
            choices = listed(legs or (leg.name for leg in (run.route.legs if run else situation.book.legs)))
            raise Unclear(f"Auf welchem Streckengleis liegt km {entry.km}? Möglich: {choices}.")
        at = legs[0]
    place = whereabouts(situation.book, at, figure=entry.km) if at else Whereabouts("")
    return {"at": place.at, "km": place.km}


def _words(situation: Situation, entry: e.Stopped) -> str:
    where = f" {Whereabouts(entry.at, km=entry.km)}" if entry.at else ""
    return f"{entry.by} meldet: Zug {entry.train} steht{where} und bleibt stehen."


def train_stands_on_its_way(situation: Situation, entry: e.Stopped, when: When) -> Iterator[Objection]:
    if not (run := situation.run_of(entry.train)):
        # With a place it is a vehicle that nobody had recorded, and holds that place.
        yield structs.replace(no_run(situation, entry.train), firm=not entry.at)
    elif run.moves and when.at_the_latest().precedes(run.moves[-1].time):
        yield overtaken(situation, str(run))
    elif entry.at and not lies_on(situation.book, run.route, entry.at):
        text = f"{run} steht {located(entry.at)}, außerhalb seiner Fahrt {run.route}. Nachfragen."
        yield objection(situation, "other-way", text)


def _stop(situation: Situation, entry: e.Stopped, said: Said) -> None:
    if not (run := situation.run_of(entry.train)):
        name, holds = f"Zug {entry.train}", frozenset(each.name for each in sections_at(situation.book, entry.at))
        hold_again(situation, Vehicle(name, entry.at, said.time, holds, km=entry.km), move=True)
        return
    has_moved = bool(entry.at) and entry.at != run.route.start
    stand = Stand(said, entry.at, entry.km) if entry.at or not run.stand else structs.replace(run.stand, said=said)
    state = "running" if has_moved else run.state
    is_behind = entry.at and entry.at not in {
        *run.stations_held,
        *(situation.book.leg(leg.name).name for leg in run.legs_held),
    }
    run = change(situation, run, said, stand=stand, halted=said.number, state=state)
    if is_behind:
        stray(situation, run, entry.at, said)


def _may_move(situation: Situation, entry: e.Stopped, number: int, said: Said) -> None:
    if (run := situation.run_of(entry.train)) and run.stand and run.stand.said.number == number:
        store(situation, structs.replace(run, stand=None, last=said.number))


KINDS: Kinds = {
    e.Stopped: Kind(
        names=_names,
        words=_words,
        guard=train_stands_on_its_way,
        remarks=lambda situation, entry, when: reminded(situation.book, "stable", entry.at) if entry.at else (),
        fold=_stop,
        void=_may_move,
    ),
}
