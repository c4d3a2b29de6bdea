"""Shunting holds its station's tracks. Past the limit it is a run of its own, with a Befehl, and holds the leg."""

from collections.abc import Iterator
from typing import Any

from msgspec import structs

from procedures.befehl.conditions import against
from procedures.befehl.drafting import prescribed
from procedures.failure.cranking import use_cranks
from procedures.model import entries as e
from procedures.model.befehl import Befehl, Item
from procedures.model.issued import Issued
from procedures.model.kind import Kind, Kinds
from procedures.model.objections import desk_is_ready, overtaken
from procedures.model.record import Objection, Verdict, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Run, Shunting, Vehicle
from procedures.reading.text import Unclear, choose, folded, listed
from procedures.rulebook.base import AS_IN_RIL_408
from procedures.traffic.claims import in_the_way, reasons
from procedures.traffic.fahrwege import vehicle_can_leave
from procedures.traffic.places import Whereabouts, located, sections_at, sections_held, track_at, tracks_at
from procedures.traffic.reminders import reminded
from procedures.traffic.runs import change, run_is_open, step_back, store, vehicle_is_free, with_vehicle
from procedures.traffic.spots import is_guarded, whole
from procedures.traffic.whereabouts import is_tracked, release


def _names(situation: Situation, entry: e.Shunt) -> dict[str, Any]:
    book, vehicle = situation.book, situation.vehicle(entry.unit)
    at, toward = book.station(entry.at), ""
    if entry.toward:
        neighbours = {
            name: leg.end for leg in book.layout.leaving[at] for name in (leg.name, f"{leg.end}-{at}", leg.end)
        }
        toward = neighbours.get(book.place(entry.toward), "")
        if not toward:
            raise Unclear(
                f"{entry.toward} ist kein Nachbar von {at}. Möglich: {listed(dict.fromkeys(neighbours.values()))}."
            )
    if vehicle and vehicle.at != at and is_tracked(situation, vehicle) and not situation.run_with(vehicle.name):
        there = listed(each.name for each in situation.vehicles.values() if each.at == at) or "kein erfasstes Fahrzeug"
        raise Unclear(f"{vehicle.name} steht {located(vehicle.at)}. In {at} steht: {there}.")
    return {"unit": vehicle.name if vehicle else entry.unit, "at": at, "toward": toward}


def _words(situation: Situation, entry: e.Shunt) -> str:
    beyond = f", über die Rangiergrenze in Richtung {entry.toward}" if entry.toward else ""
    return f"Rangieren von {entry.unit} in {entry.at}{beyond}."


def _past_the_limit(situation: Situation, entry: e.Shunt, number: int = 0) -> Run:
    route = situation.book.route(entry.at, situation.book.leg(f"{entry.at}-{entry.toward}").name)
    return Run(number, entry.unit, entry.unit, route, "drafted", shunting=True, last=number)


def station_is_free(situation: Situation, entry: e.Shunt) -> Iterator[Objection]:
    """Shunting is on sight, so a vehicle that only stands there is not in its way."""
    met = in_the_way(situation, whole(situation.book, entry.at), entry.unit)
    return iter(reasons(each for each in met if each.run or each.objection.rule not in ("track-held", "closed")))


def _verdict(situation: Situation, entry: e.Shunt, when: When) -> Verdict:
    found = [*desk_is_ready(situation), *vehicle_is_free(situation, entry.unit, may_shunt_in=entry.at)]
    if run := situation.run_with(entry.unit):
        found.append(run_is_open(situation, run))
    run = _past_the_limit(situation, entry) if entry.toward else None
    found += against(situation, run) if run else station_is_free(situation, entry)
    summary, remarks = _words(situation, entry), tuple(reminded(situation.book, "shunt", entry.at))
    if found:
        return Verdict("refused", summary, tuple(found))
    if not run:
        return Verdict("accepted", summary, remarks=remarks)
    items = (Item("shunt", entry.toward, entry.at), *prescribed(situation, run))
    befehl = Befehl(
        len(situation.befehle) + 1, run.train, run.unit, run.route.start, run.route.end, items, shunting=True
    )
    source = situation.book.sources.get("shunting", AS_IN_RIL_408)
    needs = f"Über die Rangiergrenze geht es erst mit dem übermittelten Befehl („diktat“). ({source})"
    return Verdict("accepted", summary, (), (needs, *remarks), befehl)


def _begin(situation: Situation, entry: e.Shunt, said: Said) -> None:
    name = folded(entry.unit)
    if not (vehicle := situation.vehicle(name)) or vehicle.at != entry.at:
        holds = frozenset(
            each.name for each in sections_at(situation.book, entry.at) if each in situation.plan.sections
        )
        situation.vehicles[name] = Vehicle(entry.unit, entry.at, said.time, holds if entry.toward else frozenset())
    situation.shunting.setdefault(name, Shunting(entry.unit, entry.at, said))
    if befehl := situation.last.verdict.befehl:
        run = with_vehicle(situation, _past_the_limit(situation, entry, said.number), entry.unit, said)
        store(situation, run := structs.replace(run, order=befehl.number))
        situation.befehle[befehl.number] = Issued(befehl, said)
        use_cranks(situation, run, run.number)


def _take_back(situation: Situation, entry: e.Shunt, number: int, said: Said) -> None:
    if befehl := situation.records[number].verdict.befehl:
        situation.befehle[befehl.number] = structs.replace(situation.befehle[befehl.number], voided=True)


def _shunted_names(situation: Situation, entry: e.Shunted) -> dict[str, Any]:
    name, at, _ = choose("Rangierendes Fahrzeug", entry.unit, {each.unit: each for each in situation.shunting.values()})
    return {"unit": name, "track": track_at(situation.book, at, entry.track)}


def _place(situation: Situation, entry: e.Shunted) -> Whereabouts:
    return Whereabouts(situation.shunting[folded(entry.unit)].station, entry.track)


def shunting_has_ended(situation: Situation, entry: e.Shunted, when: When) -> Iterator[Objection]:
    if when.at_the_latest().precedes(situation.shunting[folded(entry.unit)].said.time):
        yield overtaken(situation, entry.unit)
    yield from vehicle_can_leave(situation, entry.unit, _place(situation, entry))


def _shunted_remarks(situation: Situation, entry: e.Shunted, when: When) -> Iterator[str]:
    place = _place(situation, entry)
    if not place.track and is_guarded(situation, place.at):
        yield f"Das Gleis von {entry.unit} ist nicht genannt; nachtragen mit „standorte“."
    yield from reminded(situation.book, "stable", place.at)


def _end(situation: Situation, entry: e.Shunted, said: Said) -> None:
    name, place = folded(entry.unit), _place(situation, entry)
    run = situation.run_with(name)
    if run := run if run and run.shunting else None:
        release(situation, change(situation, run, said, state="ended"))
    situation.replaced[said.number] = structs.replace(
        situation.before(said.number), shunting=situation.shunting.pop(name)
    )
    if vehicle := situation.vehicle(name):
        holds = vehicle.holds
        if place.track in tracks_at(situation.book, place.at).values():
            holds = sections_held(situation.plan, e.Standing(entry.unit, place.at, place.track))
        situation.vehicles[name] = structs.replace(vehicle, track=place.track, holds=holds, time=said.time, came_by="")


def _goes_on(situation: Situation, entry: e.Shunted, number: int, said: Said) -> None:
    step_back(situation, entry, number, said)
    if (earlier := situation.before(number).shunting) and not (
        (run := situation.run_with(entry.unit)) and not run.shunting
    ):
        situation.shunting.setdefault(folded(entry.unit), earlier)


KINDS: Kinds = {
    e.Shunt: Kind(
        names=_names,
        words=_words,
        verdict=_verdict,
        fold=_begin,
        void=_take_back,
        stays="Die Gleise bleiben belegt, bis das Ende gemeldet ist („rangiert“).",
    ),
    e.Shunted: Kind(
        names=_shunted_names,
        words=lambda situation, entry: f"{entry.unit} hat das Rangieren beendet und steht {_place(situation, entry)}.",
        guard=shunting_has_ended,
        remarks=_shunted_remarks,
        fold=_end,
        void=_goes_on,
    ),
}
