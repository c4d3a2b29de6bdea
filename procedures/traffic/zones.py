"""Parts of the line that take one vehicle only. They are all that an annex does to claims: it widens them."""

from collections import defaultdict
from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from procedures.model.plan import Plan
from procedures.model.situation import Situation, remembered
from procedures.model.state import Run, Vehicle
from procedures.rulebook.failure import Section
from procedures.traffic.cabinet import keys_out
from procedures.traffic.fahrwege import stands_clear
from procedures.traffic.places import sections_at
from procedures.traffic.spots import Spot


class Zone(NamedTuple):
    name: str
    legs: frozenset[frozenset[str]]
    rule: str
    source: str
    text: str
    """Begins the objection, which goes on to name who is there."""
    stations: frozenset[str] = frozenset()
    """A vehicle that stands in one of these is in it."""


def _between(stations: Sequence[str]) -> frozenset[frozenset[str]]:
    return frozenset(map(frozenset, pairwise(stations)))


@remembered
def zones(situation: Situation) -> list[Zone]:
    plan, book = situation.plan, situation.book
    found = [
        Zone(
            each.name, _between(each.stations), "section-held", each.source, f"Einzugbetrieb: Abschnitt {each.name} ist"
        )
        for each in plan.sections
    ]
    for case, _, stretch in plan.stretches:
        name, empty = f"Strecke {stretch.start}–{stretch.end}", frozenset([case.station])
        found.append(Zone(name, stretch.track, "stretch-held", book.source("stretch-held"), f"Die {name} ist", empty))
    for effect in keys_out(situation, "one_vehicle"):
        name, inside = f"Strecke {effect.stations[0]}–{effect.stations[-1]}", frozenset(effect.stations[1:-1])
        found.append(
            Zone(name, _between(effect.stations), "keys", effect.source, f"{effect.text} Die {name} ist", inside)
        )
    for special in book.specials:
        name = f"Strecke {special.stations[0]}–{special.stations[-1]}"
        found.append(
            Zone(name, _between(special.stations), "special", special.source, f"{special.text} Die {name} ist")
        )
    return found


@remembered
def _by_leg(situation: Situation) -> dict[frozenset[str], list[Zone]]:
    found: dict[frozenset[str], list[Zone]] = defaultdict(list)
    for zone in zones(situation):
        for ends in zone.legs:
            found[ends].append(zone)
    return found


def zones_of_run(situation: Situation, run: Run) -> list[tuple[Zone, Spot]]:
    """Ordinary trains share a passenger special's zone with each other, but not with the special."""
    met = dict.fromkeys(zone for leg in run.route.legs for zone in _by_leg(situation)[leg.ends])
    return [(zone, Spot(f"{zone.rule} {zone.name}", shared=zone.rule == "special" and not run.special)) for zone in met]


def sections_of(plan: Plan, vehicle: Vehicle) -> frozenset[str]:
    """Those that it holds between its runs."""
    if not stands_clear(plan, vehicle) or vehicle.maybe:
        return vehicle.holds
    return vehicle.holds - {section.name for section in sections_at(plan.book, vehicle.at)}


def zones_of_vehicle(situation: Situation, vehicle: Vehicle) -> list[tuple[Zone, Spot]]:
    held, leg = sections_of(situation.plan, vehicle), situation.book.legs_by_name.get(vehicle.at)
    return [
        (zone, Spot(f"{zone.rule} {zone.name}"))
        for zone in zones(situation)
        if (zone.name in held if zone.rule == "section-held" else vehicle.at in zone.stations)
        or (zone.rule == "keys" and leg and leg.ends in zone.legs)
    ]


def vehicles_in(situation: Situation, section: Section) -> list[Vehicle]:
    """Standing or on a run."""
    return [
        vehicle
        for vehicle in situation.vehicles_in(section)
        if section.name in sections_of(situation.plan, vehicle)
        or ((run := situation.run_with(vehicle.name)) and section in situation.plan.sections_on(run.route))
    ]
