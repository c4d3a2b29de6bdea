"""A run on sight toward another vehicle has to stop at a place on its way, and short of that vehicle."""

import re
from collections.abc import Iterable, Iterator

from procedures.model.objections import objection
from procedures.model.record import Objection
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading import km
from procedures.reading.text import Unclear, listed
from procedures.rulebook.route import Route
from procedures.rulebook.track import Leg
from procedures.traffic.places import Whereabouts

_KM = re.compile(r"km\.? ?(-?\d+(?:[.,]\d+)?)|(?<![\w,.])(\d+[.,]\d+)", re.IGNORECASE)


def _reach(route: Route, leg: Leg, figure: str) -> tuple[int, int]:
    """How far along the route: the leg's place in it, and the metres on that leg."""
    index = next(i for i, each in enumerate(route.legs) if each.ends == leg.ends)
    return index, route.legs[index].metres_to(figure)


def _stops(situation: Situation, run: Run, stop: str) -> list[tuple[int, int]]:
    """Each place on the way that the words can mean; none if they name neither a km nor a station."""
    route = run.route
    if match := _KM.search(stop):
        figure = km.written(match[1] or match[2])
        if not all(leg.km for leg in route.legs):
            return []
        start = (0, route.legs[0].metres_to(run.km) if run.km else 0)
        found = [reach for leg in route.legs if leg.has_km(figure) and (reach := _reach(route, leg, figure)) >= start]
        if not found:
            possible = "; ".join(f"{leg.name} km {a} bis {b}" for leg in route.legs for a, b in leg.stretches)
            raise Unclear(f"km {figure} liegt nicht auf dem Weg von {run}. Möglich: {possible}.")
        return found
    try:
        station = situation.book.station(stop)
    except Unclear:
        return []
    if station not in route.stations[1:] and station != route.legs[0].end:
        raise Unclear(
            f"{station} liegt nicht auf dem Weg von {run}. Möglich: {listed(route.touched[1:])}, oder ein km."
        )
    return [(i, leg.length) for i, leg in enumerate(route.legs) if leg.end == station]


def stands_at(situation: Situation, name: str) -> Whereabouts | None:
    """None while it may be moving."""
    run, vehicle = situation.run_with(name), situation.vehicle(name)
    if run and run.stand and run.stand.at:
        return Whereabouts(run.stand.at, km=run.stand.km)
    is_moving = run and run.state == "running"
    return Whereabouts(vehicle.at, vehicle.track, vehicle.km) if vehicle and not is_moving else None


def stop_is_short(situation: Situation, run: Run, stop: str, vehicles: Iterable[str]) -> Iterator[Objection]:
    """Raises `Unclear` for a stop that is not on the way at all."""
    stops, route = _stops(situation, run, stop), run.route
    start = (0, route.legs[0].metres_to(run.km) if run.km else 0)
    for name in vehicles if stops else ():
        place = stands_at(situation, name)
        leg = situation.book.legs_by_name.get(place.at) if place else None
        if not (place and leg and leg.ends in route.track):
            continue
        index, metres = _reach(route, leg, place.km or "0")
        reach = index, metres if place.km else leg.length
        if start < reach <= min(stops):
            text = f"{name} steht {place}, also vor dem Halteort {stop}. Einen Halteort davor nennen („abweichung“)."
            yield objection(situation, "deviation", text, firm=True)
