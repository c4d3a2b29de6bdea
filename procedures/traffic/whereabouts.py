"""How runs move their vehicles, and which sections these hold."""

from collections.abc import Collection, Iterable

from msgspec import structs

from procedures.model.latest import is_news, when_of
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Replaced, Run, Vehicle
from procedures.reading.text import folded
from procedures.rulebook.route import Route
from procedures.rulebook.track import Leg
from procedures.traffic.fahrwege import tracks_of
from procedures.traffic.places import is_open_line, lies_on, places_along, places_between, sections_along, sections_at
from procedures.traffic.spots import is_guarded, track_on


def hand_over(situation: Situation, station: str, said: Said) -> None:
    """What stands in a station is its own Fdl's business once he is there."""
    there = [
        name for name, vehicle in situation.vehicles.items() if vehicle.at == station and not situation.run_with(name)
    ]
    situation.replaced[said.number] = Replaced(vehicles=tuple(map(situation.vehicles.pop, there)))


def hold(situation: Situation, name: str, route: Route, said: Said, maybe: Iterable[str] = ()) -> None:
    """The vehicle holds every section of this way, and whatever it held before."""
    vehicle = situation.vehicle(name) or Vehicle(name, route.start, said.time)
    holds, time = vehicle.holds | sections_along(situation.book, route), max(vehicle.time, said.time)
    situation.vehicles[folded(name)] = structs.replace(
        vehicle, holds=holds, time=time, maybe=vehicle.maybe.union(maybe)
    )


def may_take(situation: Situation, name: str, route: Route, said: Said) -> None:
    """A way that no run of the vehicle claims, but which it may be on."""
    hold(situation, name, route, said, places_along(situation.book, route))


def stray(situation: Situation, run: Run, place: str, said: Said) -> None:
    """The train is reported where its run does not take it: it may be anywhere between."""
    between = {place} if lies_on(situation.book, run.route, place) else _beyond(situation, run, place)
    hold(situation, run.vehicle, run.route, said, between)
    vehicle = situation.vehicles[folded(run.vehicle)]
    entered = _sections_at(situation, place) if not vehicle.holds & _sections_at(situation, place) else frozenset()
    situation.vehicles[folded(run.vehicle)] = structs.replace(vehicle, holds=vehicle.holds | entered)


def _beyond(situation: Situation, run: Run, place: str) -> frozenset[str]:
    own = places_along(situation.book, run.route)
    return min((places_between(situation.book, code, place) - own for code in run.route.touched), key=len) | {place}


def drop(situation: Situation, leader: Vehicle, names: Collection[str]) -> None:
    coupled = tuple(name for name in leader.coupled if folded(name) not in map(folded, names))
    situation.vehicles[folded(leader.name)] = structs.replace(leader, coupled=coupled)


def is_tracked(situation: Situation, vehicle: Vehicle) -> bool:
    """In ordinary working only some runs are recorded, so where a vehicle last arrived in a station says nothing."""
    plan = situation.plan
    held = any(section.name in vehicle.holds for section in plan.sections)
    return (
        held
        or vehicle.at in (*plan.unstaffed, *plan.areas)
        or is_open_line(plan.book, vehicle.at)
        or bool(vehicle.maybe)
    )


def reserve(situation: Situation, name: str, route: Route, said: Said) -> None:
    """For a run of its own, which says that it stands at the start."""
    hold(situation, name, route, said)
    vehicle, is_late = (
        situation.vehicles[folded(name)],
        situation.is_overtaken(("vehicle", folded(name)), when_of(situation, said)),
    )
    if vehicle.at != route.start and not situation.run_with(name) and not is_late:
        situation.vehicles[folded(name)] = structs.replace(vehicle, at=route.start, track="", km="", came_by="")


def release(situation: Situation, run: Run) -> None:
    """The run has ended before it began: the vehicle holds what it held before, else the section it stands in."""
    if not (vehicle := situation.vehicle(run.unit)):
        return
    along, here = sections_along(situation.book, run.route), _sections_at(situation, run.route.start)
    holds = (vehicle.holds - along) | run.held | (frozenset() if run.held & here else along & here)
    situation.vehicles[folded(vehicle.name)] = structs.replace(
        vehicle, holds=holds | _reserved(situation, vehicle.name)
    )


def settle(situation: Situation, run: Run, place: str, said: Said, track: str = "", figure: str = "") -> None:
    """The vehicle stands complete at this place, and is out of the sections that it is not in."""
    if not run.unit and not is_open_line(situation.book, place) and not is_guarded(situation, place):
        situation.vehicles.pop(folded(run.vehicle), None)
        return
    name = folded(run.vehicle)
    if not is_news(situation, ("vehicle", name), structs.replace(said, value=place)):
        withdrawn_since = not situation.latest["vehicle", name].value
        if withdrawn_since and not situation.run_with(name):
            situation.vehicles.pop(name, None)
        return
    vehicle = situation.vehicle(name) or Vehicle(run.vehicle, place, said.time)
    here = _sections_at(situation, place)
    if lies_on(situation.book, run.route, place):
        holds = here & sections_along(situation.book, run.route) or here & vehicle.holds
    else:
        holds = vehicle.holds | (here & vehicle.holds or here)  # The report is an alarm, so it frees nothing.
    names = situation.book.legs_by_name
    last = next((leg for leg in run.route.legs if place in (leg.end, names[leg.name].name)), None)
    if run.stand and run.stand.at == place:
        figure = figure or run.stand.km
    situation.vehicles[name] = Vehicle(
        vehicle.name,
        place,
        said.time,
        holds | _reserved(situation, name),
        track or _track_reached(situation, run, place, last),
        figure,
        coupled=vehicle.coupled,
        came_by=names[last.name].name if last else "",
        in_passing=not run.unit and place not in situation.unstaffed and not is_open_line(situation.book, place),
    )


def _track_reached(situation: Situation, run: Run, place: str, last: Leg | None) -> str:
    if not last:
        return ""
    if is_open_line(situation.book, place) and not run.track_in(place):
        return track_on(situation, run, last)
    tracks = tracks_of(situation.plan, run, place)
    return tracks[0] if len(tracks) == 1 else ""


def _sections_at(situation: Situation, place: str) -> frozenset[str]:
    return frozenset(section.name for section in sections_at(situation.book, place))


def _reserved(situation: Situation, name: str) -> frozenset[str]:
    """By the vehicle's other open runs, which it has only if one was reported and not granted."""
    runs = (run for run in situation.open_runs if folded(run.unit) == folded(name))
    return frozenset(section for run in runs for section in sections_along(situation.book, run.route))


def hold_again(situation: Situation, earlier: Vehicle, move: bool) -> None:
    now = situation.vehicle(earlier.name) or earlier
    situation.vehicles[folded(earlier.name)] = structs.replace(
        earlier if move else now, holds=earlier.holds | now.holds, maybe=earlier.maybe | now.maybe
    )
