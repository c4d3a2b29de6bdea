"""How runs move their vehicles, and which sections these hold."""

from msgspec import structs

from procedures.model.latest import is_news, when_of
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Replaced, Run, Vehicle
from procedures.reading.text import folded
from procedures.rulebook.route import Route
from procedures.traffic.places import lies_on, sections_along, sections_at


def hand_over(situation: Situation, station: str, said: Said) -> None:
    """What stands in a station is its own Fdl's business once he is there."""
    there = [
        name for name, vehicle in situation.vehicles.items() if vehicle.at == station and not situation.run_with(name)
    ]
    situation.replaced[said.number] = Replaced(vehicles=tuple(map(situation.vehicles.pop, there)))


def hold(situation: Situation, name: str, route: Route, said: Said) -> None:
    """The vehicle holds every section of this way, and whatever it held before."""
    vehicle = situation.vehicle(name) or Vehicle(name, route.start, said.time)
    holds = vehicle.holds | sections_along(situation.book, route)
    situation.vehicles[folded(name)] = structs.replace(vehicle, holds=holds, time=max(vehicle.time, said.time))


def reserve(situation: Situation, name: str, route: Route, said: Said) -> None:
    """For a run of its own, which says that it stands at the start."""
    hold(situation, name, route, said)
    if not situation.run_with(name) and not situation.is_overtaken(("vehicle", folded(name)), when_of(situation, said)):
        situation.vehicles[folded(name)] = structs.replace(situation.vehicles[folded(name)], at=route.start)


def release(situation: Situation, run: Run) -> None:
    """The run has ended before it began: the vehicle holds what it held before, else the section it stands in."""
    if not (vehicle := situation.vehicle(run.unit)):
        return
    along, here = sections_along(situation.book, run.route), _sections_at(situation, run.route.start)
    holds = (vehicle.holds - along) | run.held | (frozenset() if run.held & here else along & here)
    situation.vehicles[folded(vehicle.name)] = structs.replace(
        vehicle, holds=holds | _reserved(situation, vehicle.name)
    )


def settle(situation: Situation, run: Run, place: str, said: Said) -> None:
    """The vehicle stands complete at this place, and is out of the sections that it is not in."""
    if not run.unit and place not in (*situation.unstaffed, *situation.book.legs_by_name):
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
    situation.vehicles[name] = Vehicle(vehicle.name, place, said.time, holds | _reserved(situation, name))


def _sections_at(situation: Situation, place: str) -> frozenset[str]:
    return frozenset(section.name for section in sections_at(situation.book, place))


def _reserved(situation: Situation, name: str) -> frozenset[str]:
    """By the vehicle's other open runs, which it has only if one was reported and not granted."""
    runs = (run for run in situation.open_runs if folded(run.unit) == folded(name))
    return frozenset(section for run in runs for section in sections_along(situation.book, run.route))


def hold_again(situation: Situation, earlier: Vehicle, move: bool) -> None:
    now = situation.vehicle(earlier.name) or earlier
    situation.vehicles[folded(earlier.name)] = structs.replace(
        earlier if move else now, holds=earlier.holds | now.holds
    )
