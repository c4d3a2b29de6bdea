"""Serving a siding. Its points are opened under a closure, which bars that leg and no other."""

from msgspec import structs

from procedures.model import entries as e
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.traffic.spots import whole


def leg_served(situation: Situation, name: str) -> str:
    """The closed leg on which this point leads into a siding, if it may be opened for that now."""
    book, point = situation.book, situation.book.points[name]
    if point.area not in situation.failed or not (situation.is_locked(name) or name in situation.sidings):
        return ""
    sidings = [(place, [leg]) for leg in book.legs for place in leg.places]
    sidings += [(place, book.layout.leaving[place.code]) for place in book.stations if place.kind == "siding"]
    for place, legs in sidings:
        touches = any(point.area in leg.ends for leg in legs)
        if touches and not set(place.points).isdisjoint((point.point, *point.pair)):
            return next((each for leg in legs if (each := book.leg(leg.name).name) in situation.closures), "")
    return ""


def follow_siding(situation: Situation, entry: e.Lock | e.Unlock, said: Said) -> None:
    """For the newest report on a point. Only the Sperrfahrt that is there may go on over an opened point."""
    if isinstance(entry, e.Lock) and situation.last.verdict.is_believed:
        situation.sidings.pop(entry.point, None)
    elif isinstance(entry, e.Unlock) and (leg := leg_served(situation, entry.point)):
        ends = situation.book.legs_by_name[leg].ends
        there = [run.unit for run in situation.open_runs if run.sperrfahrt and ends in run.route.track]
        there += [
            each.name
            for each in situation.vehicles.values()
            if leg in (spot.place for spot in whole(situation.book, each.at))
        ]
        situation.sidings[entry.point] = leg, structs.replace(said, value=next(iter(there), ""))
