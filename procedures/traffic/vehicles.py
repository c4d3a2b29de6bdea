"""Reports on where vehicles stand, and on their being taken out."""

from collections.abc import Iterable, Iterator
from typing import Any

from msgspec import structs

from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds
from procedures.model.latest import when_of
from procedures.model.objections import objection, overtaken
from procedures.model.record import Objection, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Replaced, Vehicle
from procedures.reading.text import Unclear, choose, folded, listed
from procedures.traffic.places import located, sections_held
from procedures.traffic.whereabouts import hold_again


def _units_names(situation: Situation, entry: e.Units) -> dict[str, Any]:
    standings: dict[str, e.Standing] = {}
    for typed in entry.units:
        standing = structs.replace(typed, at=situation.book.place(typed.at))
        sections_held(situation.plan, standing)
        if standings.setdefault(folded(standing.unit), standing) != standing:
            raise Unclear(f"{standing.unit} ist an zwei Orten genannt. Nur einen angeben.")
    return {"units": tuple(standings.values())}


def _units_words(situation: Situation, entry: e.Units) -> str:
    places = (f"{u.unit} {located(u.at)}" + (f" Gleis {u.track}" if u.track else "") for u in entry.units)
    return f"Standorte: {listed(places) or 'kein weiteres Fahrzeug'}."


def sections_hold_one_vehicle(situation: Situation, entry: e.Units, when: When) -> Iterator[Objection]:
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


def newer_reports(situation: Situation, vehicles: Iterable[str], when: When) -> Iterator[str]:
    for name in vehicles:
        if situation.is_overtaken(("vehicle", folded(name)), when):
            yield f"Über {name} liegt eine neuere Meldung vor; sie gilt weiter."


def _survey(situation: Situation, entry: e.Units, said: Said) -> None:
    """It frees nothing: a vehicle that is not named, or is named elsewhere, holds what it held."""
    for standing in entry.units:
        name, known = folded(standing.unit), situation.vehicle(standing.unit)
        if situation.is_overtaken(("vehicle", name), when_of(situation, said)):
            continue
        holds = sections_held(situation.plan, standing) | (known.holds if known else frozenset())
        if known and situation.run_with(name):
            situation.vehicles[name] = structs.replace(known, holds=holds)
        else:
            written = known.name if known else standing.unit
            situation.vehicles[name] = Vehicle(written, standing.at, said.time, holds, standing.track or "")
            situation.latest["vehicle", name] = structs.replace(said, value=standing.at)
    situation.surveyed = {section.name: said for section in situation.plan.sections} | situation.surveyed
    situation.replaced[said.number], situation.resumed = Replaced(since=situation.resumed), None


def _void_survey(situation: Situation, entry: e.Units, number: int, said: Said) -> None:
    situation.surveyed = {name: each for name, each in situation.surveyed.items() if each.number != number}
    situation.resumed = situation.before(number).since or situation.resumed


def vehicle_called(situation: Situation, typed: str) -> str:
    return choose("Fahrzeug", typed, {each.name: each.name for each in situation.vehicles.values()})


def vehicle_is_idle(situation: Situation, entry: e.Withdraw, when: When) -> Iterator[Objection]:
    vehicle = situation.vehicles[folded(entry.unit)]
    if run := situation.run_with(vehicle.name):
        text = f"{run} hat noch die offene Fahrt {run.route} und belegt das Gleis weiter. Erst beenden."
        yield objection(situation, "run-open", text, firm=True)
    elif when.precedes(vehicle.time):
        yield overtaken(situation, vehicle.name)


def _withdraw(situation: Situation, entry: e.Withdraw, said: Said) -> None:
    situation.replaced[said.number] = Replaced(vehicles=(situation.vehicles.pop(folded(entry.unit)),))
    situation.latest["vehicle", folded(entry.unit)] = said


def _void_withdrawal(situation: Situation, entry: e.Withdraw, number: int, said: Said) -> None:
    hold_again(situation, situation.before(number).vehicles[0], move=False)


KINDS: Kinds = {
    e.Units: Kind(
        names=_units_names,
        words=_units_words,
        guard=sections_hold_one_vehicle,
        remarks=lambda situation, entry, when: newer_reports(situation, (each.unit for each in entry.units), when),
        fold=_survey,
        void=_void_survey,
        stays="Die Fahrzeuge belegen ihre Abschnitte weiter, bis sie herausgenommen sind.",
    ),
    e.Withdraw: Kind(
        names=lambda situation, entry: {"unit": vehicle_called(situation, entry.unit)},
        words=lambda _, entry: f"{entry.by} meldet {entry.unit} aus dem Abschnitt genommen oder abgestellt.",
        guard=vehicle_is_idle,
        fold=_withdraw,
        void=_void_withdrawal,
    ),
}
