"""Coupled vehicles move as one, under the name of the one that leads."""

from typing import Any

from msgspec import structs

from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds
from procedures.model.record import When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Replaced, Vehicle
from procedures.reading.text import Unclear, choose, folded, listed
from procedures.traffic.places import located, places_along
from procedures.traffic.reminders import reminded
from procedures.traffic.runs import store
from procedures.traffic.vehicles import vehicle_called
from procedures.traffic.whereabouts import drop, hold_again


def _place(situation: Situation, vehicle: Vehicle) -> str:
    """Empty while it may be moving."""
    run = situation.run_with(vehicle.name)
    return vehicle.at if not run else run.stand.at if run.stand else run.standing_at or ""


def _couple_names(situation: Situation, entry: e.Couple) -> dict[str, Any]:
    unit, other = (situation.vehicles[folded(vehicle_called(situation, name))] for name in (entry.unit, entry.other))
    here = _place(situation, unit)
    if not here:
        raise Unclear(f"{unit.name} ist noch unterwegs. Erst melden, wo es steht („an“ oder „steht“).")
    beside = [each.name for each in situation.vehicles.values() if each is not unit and _place(situation, each) == here]
    if other.name not in beside:
        raise Unclear(
            f"{other.name} steht nicht bei {unit.name} {located(here)}. Dort steht: {listed(beside) or 'nichts'}."
        )
    run = situation.run_with(other.name)
    return {"unit": unit.name, "other": other.name, "train": run.train if run else ""}


def _couple_words(situation: Situation, entry: e.Couple) -> str:
    ended = f" Die Fahrt von Zug {entry.train} endet damit." if entry.train else ""
    return f"{entry.other} ist an {entry.unit} gekuppelt.{ended}"


def _couple(situation: Situation, entry: e.Couple, said: Said) -> None:
    if run := situation.run_of(entry.train):
        store(situation, structs.replace(run, state="ended", last=said.number))
    unit, other = situation.vehicles[folded(entry.unit)], situation.vehicles.pop(folded(entry.other))
    situation.replaced[said.number] = Replaced(run, vehicles=(other,))
    situation.vehicles[folded(unit.name)] = structs.replace(
        unit,
        coupled=(*unit.coupled, other.name, *other.coupled),
        holds=unit.holds | other.holds,
        maybe=unit.maybe | other.maybe,
        km=unit.km if unit.km and other.km else "",
    )


def _never_coupled(situation: Situation, entry: e.Couple, number: int, said: Said) -> None:
    """Then it still stands where it stood, or has been taken along: it claims both."""
    before = situation.before(number)
    other = before.vehicles[0]
    if before.run and before.run.stand and before.run.stand.at:
        other = structs.replace(other, at=before.run.stand.at, km=before.run.stand.km)
    if leader := situation.leader_of(other.name):
        drop(situation, leader, (other.name, *other.coupled))
        other = structs.replace(other, maybe=other.maybe | {leader.at} - {other.at})
    hold_again(situation, other, move=False)


def _uncouple_names(situation: Situation, entry: e.Uncouple) -> dict[str, Any]:
    names = [name for each in situation.vehicles.values() if each.coupled for name in (each.name, *each.coupled)]
    return {"unit": choose("Gekuppeltes Fahrzeug", entry.unit, {name: name for name in names})}


def _uncouple(situation: Situation, entry: e.Uncouple, said: Said) -> None:
    """Left behind by a moving train, it may be anywhere on that train's way."""
    leader = situation.leader_of(entry.unit) or situation.vehicles[folded(entry.unit)]
    loose = leader.coupled if entry.unit == leader.name else (entry.unit,)
    drop(situation, leader, loose)
    run, at = situation.run_with(leader.name), _place(situation, leader)
    maybe = leader.maybe | (places_along(situation.book, run.route) if run and not at else frozenset())
    for name in loose:
        left = structs.replace(leader, name=name, coupled=(), maybe=maybe, time=said.time)
        situation.vehicles[folded(name)] = (
            left if at in ("", leader.at) else structs.replace(left, at=at, track="", km="")
        )


def _left_standing(situation: Situation, entry: e.Uncouple, when: When) -> list[str]:
    leader = situation.leader_of(entry.unit) or situation.vehicles[folded(entry.unit)]
    return reminded(situation.book, "stable", _place(situation, leader))


KINDS: Kinds = {
    e.Couple: Kind(names=_couple_names, words=_couple_words, fold=_couple, void=_never_coupled),
    e.Uncouple: Kind(
        names=_uncouple_names,
        words=lambda _, entry: f"{entry.unit} ist abgekuppelt.",
        remarks=_left_standing,
        fold=_uncouple,
        stays="Das Fahrzeug steht weiter für sich, bis es wieder gekuppelt ist („kuppeln“).",
    ),
}
