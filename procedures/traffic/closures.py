"""Closed track (Gleissperrung), and the only kind of run that it admits."""

from collections.abc import Iterator
from typing import Any

from msgspec import structs

from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds
from procedures.model.objections import objection
from procedures.model.record import Objection, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Replaced, Run
from procedures.reading.text import listed


def closed_track_takes_only_sperrfahrten(situation: Situation, run: Run) -> Iterator[Objection]:
    for name, closure in situation.closures.items():
        if situation.book.legs_by_name[name].ends in run.route.track and not run.sperrfahrt:
            text = f"Gleis {name} ist gesperrt ({closure.value}); dort fahren nur Sperrfahrten."
            yield objection(situation, "closed", text, name)
    for leg in run.route.legs if run.sperrfahrt else ():
        if (name := situation.book.legs_by_name[leg.name].name) not in situation.closures:
            yield objection(situation, "sperrfahrt", f"Gleis {name} ist für die Sperrfahrt nicht gesperrt.", name)


def _leg(situation: Situation, entry: e.Block | e.Reopen) -> dict[str, Any]:
    return {"leg": situation.book.leg(entry.leg).name}


def track_can_be_closed(situation: Situation, entry: e.Block, when: When) -> Iterator[Objection]:
    if entry.leg in situation.closures:
        yield objection(situation, "closed", f"Gleis {entry.leg} ist schon gesperrt.")
    for run in situation.open_runs:
        if situation.book.legs_by_name[entry.leg].ends in run.route.track and not run.sperrfahrt:
            text = f"{run} hat eine offene Fahrt über {entry.leg}. Erst beenden oder widerrufen."
            yield objection(situation, "closed", text, run.train)


def _close(situation: Situation, entry: e.Block, said: Said) -> None:
    situation.closures[entry.leg] = structs.replace(said, value=entry.reason)


def track_is_clear(situation: Situation, entry: e.Reopen, when: When) -> Iterator[Objection]:
    if not (closure := situation.closures.get(entry.leg)):
        yield objection(situation, "closed", f"Gleis {entry.leg} ist nicht gesperrt.")
    elif when.precedes(closure.time):
        yield objection(situation, "late", f"Gleis {entry.leg} ist erst danach gesperrt worden.")
    ends = situation.book.legs_by_name[entry.leg].ends
    inside = [str(run) for run in situation.open_runs if ends in run.route.track]
    inside += [vehicle.name for vehicle in situation.vehicles.values() if vehicle.at == entry.leg]
    if inside:
        yield objection(situation, "closed", f"Gleis {entry.leg} ist nicht frei: {listed(inside)}.")


def _reopen(situation: Situation, entry: e.Reopen, said: Said) -> None:
    situation.replaced[said.number] = Replaced(since=situation.closures.pop(entry.leg))


def _close_again(situation: Situation, entry: e.Reopen, number: int, said: Said) -> None:
    if since := situation.before(number).since:
        situation.closures.setdefault(entry.leg, since)


KINDS: Kinds = {
    e.Block: Kind(
        names=_leg,
        words=lambda _, entry: f"Sperrung von Gleis {entry.leg}: {entry.reason}",
        guard=track_can_be_closed,
        fold=_close,
        stays="Die Sperrung gilt weiter, bis sie aufgehoben ist.",
    ),
    e.Reopen: Kind(
        names=_leg,
        words=lambda _, entry: f"Aufhebung der Sperrung {entry.leg}; {entry.by} meldet das Gleis frei und befahrbar.",
        guard=track_is_clear,
        fold=_reopen,
        void=_close_again,
    ),
}
