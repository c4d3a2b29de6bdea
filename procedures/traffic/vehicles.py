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
from procedures.traffic.fahrwege import likely_track, vehicle_can_leave
from procedures.traffic.places import Whereabouts, lies_on, sections_held, whereabouts
from procedures.traffic.reminders import reminded
from procedures.traffic.runs import store
from procedures.traffic.whereabouts import drop, hold_again
from procedures.traffic.zones import sections_of, vehicles_in


def _units_names(situation: Situation, entry: e.Units) -> dict[str, Any]:
    standings: dict[str, e.Standing] = {}
    for typed in entry.units:
        place = whereabouts(situation.book, typed.at, typed.track, typed.km)
        standing = structs.replace(typed, at=place.at, track=place.track or None, km=place.km)
        sections_held(situation.plan, standing)
        if standings.setdefault(folded(standing.unit), standing) != standing:
            raise Unclear(f"{standing.unit} ist an zwei Orten genannt. Nur einen angeben.")
    return {"units": tuple(standings.values())}


def _place(standing: e.Standing) -> Whereabouts:
    return Whereabouts(standing.at, standing.track or "", standing.km)


def _units_words(situation: Situation, entry: e.Units) -> str:
    places = (f"{each.unit} {_place(each)}" for each in entry.units)
    return f"Standorte: {listed(places) or 'kein weiteres Fahrzeug'}."


def vehicles_stand_right(situation: Situation, entry: e.Units, when: When) -> Iterator[Objection]:
    current = [each for each in entry.units if not situation.is_overtaken(("vehicle", folded(each.unit)), when)]
    for section in situation.plan.sections:
        names = {folded(vehicle.name): vehicle.name for vehicle in vehicles_in(situation, section)}
        for standing in current:
            holds = sections_held(situation.plan, standing)
            there = Vehicle(standing.unit, standing.at, when.time, holds, standing.track or "")
            if section.name in sections_of(situation.plan, there):
                names.setdefault(folded(standing.unit), standing.unit)
        if len(names) > 1:
            text = (
                f"Einzugbetrieb: Im Abschnitt {section.name} stehen {listed(names.values())}. "
                "Alle bis auf eines als abgestellt melden („heraus“)."
            )
            yield Objection("section-held", text, section.source, section.name)
    for standing in current:
        yield from vehicle_can_leave(situation, standing.unit, _place(standing))


def _units_remarks(situation: Situation, entry: e.Units, when: When) -> Iterator[str]:
    yield from newer_reports(situation, (each.unit for each in entry.units), when)
    for each in entry.units:
        there = Vehicle(each.unit, each.at, when.time, sections_held(situation.plan, each), each.track or "")
        if (
            not each.track
            and len(situation.book.layout.tracks(each.at)) > 1
            and (track := likely_track(situation.plan, there))
        ):
            yield f"Für {each.unit} gilt Gleis {track}. Steht es anderswo, das Gleis nennen („standorte“)."
    yield from reminded(situation.book, "stable", *(each.at for each in entry.units)) if entry.units else ()


def newer_reports(situation: Situation, vehicles: Iterable[str], when: When) -> Iterator[str]:
    for name in vehicles:
        if situation.is_overtaken(("vehicle", folded(name)), when):
            yield f"Über {name} liegt eine neuere Meldung vor; sie gilt weiter."


def _survey(situation: Situation, entry: e.Units, said: Said) -> None:
    """It frees no section: a vehicle that is not named, or is named elsewhere, holds those that it held."""
    moved = []
    for standing in entry.units:
        name, known = folded(standing.unit), situation.vehicle(standing.unit)
        if situation.is_overtaken(("vehicle", name), when_of(situation, said)):
            continue
        holds = sections_held(situation.plan, standing) | (known.holds if known else frozenset())
        if known and (run := situation.run_with(name)):
            elsewhere = () if lies_on(situation.book, run.route, standing.at) else [standing.at]
            situation.vehicles[name] = structs.replace(known, holds=holds, maybe=known.maybe.union(elsewhere))
            if standing.track and standing.at == run.route.start and not run.moves:
                situation.vehicles[name] = structs.replace(situation.vehicles[name], track=standing.track)
                store(situation, structs.replace(run, tracks=((standing.at, standing.track), *run.tracks)))
            continue
        if leader := situation.leader_of(name):
            if leader.at == standing.at:
                continue
            drop(situation, leader, [name])
        moved += [known] if known else []
        stays = known if known and known.at == standing.at else Vehicle(standing.unit, standing.at, said.time)
        situation.vehicles[name] = structs.replace(
            stays,
            name=known.name if known else standing.unit,
            time=said.time,
            holds=holds,
            track=standing.track or stays.track,
            km=standing.km or stays.km,
            maybe=frozenset(),
            in_passing=False,
            coupled=known.coupled if known else standing.coupled,
        )
        situation.latest["vehicle", name] = structs.replace(said, value=standing.at)
    situation.surveyed = {section.name: said for section in situation.plan.to_survey} | situation.surveyed
    situation.replaced[said.number], situation.resumed = Replaced(since=situation.resumed, vehicles=tuple(moved)), None


def _void_survey(situation: Situation, entry: e.Units, number: int, said: Said) -> None:
    situation.surveyed = {name: each for name, each in situation.surveyed.items() if each.number != number}
    situation.resumed = situation.before(number).since or situation.resumed
    for standing in entry.units:
        now = situation.vehicle(standing.unit)
        if not now or situation.run_with(now.name) or now.time != situation.records[number].time:
            continue  # It has been reported on since.
        earlier = next((each for each in situation.before(number).vehicles if each.name == now.name), now)
        maybe = (
            earlier.maybe | {earlier.at}
            if (earlier.at, earlier.track or now.track) != (now.at, now.track)
            else earlier.maybe
        )
        situation.vehicles[folded(now.name)] = structs.replace(now, km="", maybe=now.maybe | maybe)


def vehicle_called(situation: Situation, typed: str) -> str:
    return choose("Fahrzeug", typed, {each.name: each.name for each in situation.vehicles.values()})


def vehicle_is_idle(situation: Situation, entry: e.Withdraw, when: When) -> Iterator[Objection]:
    vehicle = situation.vehicles[folded(entry.unit)]
    if run := situation.run_with(vehicle.name):
        text = f"{run} hat noch die offene Fahrt {run.route} und belegt das Gleis weiter. Erst „beenden“."
        yield objection(situation, "run-open", text, firm=True)
    elif folded(vehicle.name) in situation.shunting:
        yield objection(situation, "shunting", f"{vehicle.name} rangiert noch. Erst „rangiert“.", firm=True)
    elif when.precedes(vehicle.time):
        yield overtaken(situation, vehicle.name)


def withdrawn(situation: Situation) -> list[Vehicle]:
    """Taken out, and not heard of since."""
    last = (
        situation.records[said.number]
        for thing, said in situation.latest.items()
        if isinstance(thing, tuple) and thing[0] == "vehicle"
    )
    gone = (situation.before(record.number).vehicles[0] for record in last if isinstance(record.entry, e.Withdraw))
    return [each for each in gone if not situation.vehicle(each.name)]


def _withdraw(situation: Situation, entry: e.Withdraw, said: Said) -> None:
    situation.replaced[said.number] = Replaced(vehicles=(situation.vehicles.pop(folded(entry.unit)),))
    situation.latest["vehicle", folded(entry.unit)] = said


def _void_withdrawal(situation: Situation, entry: e.Withdraw, number: int, said: Said) -> None:
    hold_again(situation, situation.before(number).vehicles[0], move=False)


KINDS: Kinds = {
    e.Units: Kind(
        names=_units_names,
        words=_units_words,
        guard=vehicles_stand_right,
        remarks=_units_remarks,
        fold=_survey,
        void=_void_survey,
        stays="Die Fahrzeuge belegen ihre Abschnitte weiter, bis sie herausgenommen sind.",
    ),
    e.Withdraw: Kind(
        names=lambda situation, entry: {"unit": vehicle_called(situation, entry.unit)},
        words=lambda _, entry: f"{entry.by} meldet {entry.unit} aus dem Abschnitt genommen oder abgestellt.",
        guard=vehicle_is_idle,
        remarks=lambda situation, entry, when: reminded(
            situation.book, "stable", situation.vehicles[folded(entry.unit)].at
        ),
        fold=_withdraw,
        void=_void_withdrawal,
    ),
}
