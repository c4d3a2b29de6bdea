"""That no other vehicle is in a train's way."""

from collections.abc import Iterator

from procedures.model.record import Objection
from procedures.model.situation import Situation
from procedures.model.state import Run, Vehicle
from procedures.reading.text import folded
from procedures.rulebook.base import DERIVED
from procedures.rulebook.route import Route
from procedures.traffic.places import located


def _other_vehicles(situation: Situation, run: Run) -> list[Vehicle]:
    return [unit for name, unit in situation.vehicles.items() if name != folded(run.unit)]


def _other_runs(situation: Situation, run: Run) -> list[Run]:
    return [other for other in situation.open_runs if other.number != run.number]


def _held(rule: str, text: str, source: str, vehicle: str) -> Objection:
    return Objection(rule, text, source, vehicle, vehicle=vehicle)


def section_is_free(situation: Situation, run: Run) -> Iterator[Objection]:
    """Einzugbetrieb: a section holds one vehicle, also between its runs."""
    for section in situation.plan.sections_on(run.route):
        for other in _other_vehicles(situation, run):
            if section.name in other.holds:
                its_run = situation.run_with(other.name)
                where = f"als Zug {its_run.train}" if its_run else located(other.at)
                text = f"Einzugbetrieb: Abschnitt {section.name} ist mit {other.name} {where} besetzt."
                yield Objection(
                    "section-held", text, section.source, f"{section.name} {other.name}", vehicle=other.name
                )


def leg_is_free(situation: Situation, run: Run) -> Iterator[Objection]:
    """Without Einzugbetrieb too, no train is sent onto a vehicle known to stand out on the line."""
    for other in _other_vehicles(situation, run):
        leg = situation.book.legs_by_name.get(other.at)
        if leg and leg.ends in run.route.track and not _is_in_a_section(situation, leg.ends):
            yield _held(
                "leg-held", f"Auf {leg.name} steht {other.name}.", situation.book.source("leg-held"), other.name
            )


def _is_in_a_section(situation: Situation, ends: frozenset[str]) -> bool:
    return any(section.covers(ends) for section in situation.plan.sections)


def _head_on(route: Route, other: Route) -> list[frozenset[str]]:
    """The legs that the two take in opposite directions."""
    opposite = {(leg.end, leg.start) for leg in other.legs}
    return [leg.ends for leg in route.legs if (leg.start, leg.end) in opposite]


def no_train_is_followed(situation: Situation, run: Run) -> Iterator[Objection]:
    """Where following moves are forbidden, a leg takes one run."""
    if not (ban := situation.book.no_following):
        return
    for other in _other_runs(situation, run):
        if _head_on(run.route, other.route):
            yield _held("leg-held", f"{other} fährt {other.route}. Die Strecke ist eingleisig.", DERIVED, other.vehicle)
        elif other.route.track & run.route.track:
            yield _held("leg-held", f"{other} fährt {other.route}. {ban.text}", ban.source, other.vehicle)


def no_train_is_met(situation: Situation, run: Run) -> Iterator[Objection]:
    """A leg out of a failed station that is in no section has no signal left to keep two trains apart."""
    for other in filter(situation.is_out, _other_runs(situation, run)):
        legs = _head_on(run.route, other.route)
        if any(ends & situation.plan.areas and not _is_in_a_section(situation, ends) for ends in legs):
            yield _held("leg-held", f"{other} kommt entgegen: {other.route}. Ankunft abwarten.", DERIVED, other.vehicle)


def stretch_is_free(situation: Situation, run: Run) -> Iterator[Objection]:
    """The way through an empty station holds one train, whichever way it goes."""
    source = situation.book.source("stretch-held")
    for case, _, stretch in situation.plan.stretches:
        if not stretch.track & run.route.track:
            continue
        where = f"Die Strecke {stretch.start}–{stretch.end}"
        for other in _other_runs(situation, run):
            if other.route.track & stretch.track:
                yield _held("stretch-held", f"{where} ist mit {other} belegt.", source, other.vehicle)
        for vehicle in _other_vehicles(situation, run):
            if vehicle.at == case.station:
                text = f"{where} ist belegt: {vehicle.name} steht im unbesetzten {case.station}."
                yield _held("stretch-held", text, source, vehicle.name)
