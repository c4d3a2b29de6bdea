"""What an operator's text says about single stations and their use."""

from collections.abc import Iterator
from datetime import datetime

from procedures.model.plan import Plan
from procedures.model.record import Objection
from procedures.model.situation import Situation
from procedures.model.state import Run, Vehicle
from procedures.reading.text import folded
from procedures.traffic.fahrwege import likely_track, tracks_of
from procedures.traffic.places import is_open_line
from procedures.traffic.spots import is_guarded


def run_ends_where_the_station_asks(situation: Situation, run: Run) -> Iterator[Objection]:
    for leg in run.route.legs[:-1]:
        station = situation.book.layout.stations[leg.end]
        for rule in station.runs_end:
            if rule.neighbour == leg.start:
                text = f"{rule.text} Die Fahrt in {station.code} enden lassen, dann von dort ein neuer „befehl“."
                yield Objection("run-ends", text, rule.source, station.code)


def no_train_is_overtaken(situation: Situation, run: Run) -> Iterator[Objection]:
    book, own = situation.book, situation.vehicle(run.unit)
    for leg in run.legs_held:
        if leg.start not in run.stations_held or not (rule := book.layout.stations[leg.start].no_overtaking):
            continue
        before = next((each for each in run.route.legs if each.end == leg.start), None)
        came_by = book.leg(before.name).name if before else own.came_by if own else ""
        for other in situation.vehicles.values():
            is_ahead = other is not own and (before or (own and _arrived(situation, other) < _arrived(situation, own)))
            waits = other.at == leg.start and not situation.run_with(other.name)
            if waits and is_ahead and other.came_by == came_by and came_by not in ("", book.leg(leg.name).name):
                text = f"{rule.text} {other.name} steht dort: ihn vorlassen („befehl“) oder abstellen („heraus“)."
                yield Objection("overtaking", text, rule.source, other.name)


def _arrived(situation: Situation, vehicle: Vehicle) -> datetime:
    reported = situation.latest.get(("vehicle", folded(vehicle.name)))
    return reported.time if reported else vehicle.time


def standing_by(situation: Situation, run: Run) -> list[Vehicle]:
    """In the stations of the run, where no claim says whether they are in its way."""
    return [
        vehicle
        for name, vehicle in situation.vehicles.items()
        if vehicle.at in run.route.stations
        and name != folded(run.unit)
        and not is_open_line(situation.book, vehicle.at)
        if name != folded(f"Zug {run.train}") or vehicle.at != run.route.start
        if not ((other := situation.run_with(name)) and other.state == "running")
        if vehicle.in_passing
        or not is_guarded(situation, vehicle.at)
        or _may_share_the_start(situation.plan, run, vehicle)
    ]


def _may_share_the_start(plan: Plan, run: Run, other: Vehicle) -> bool:
    own, theirs = tracks_of(plan, run, run.route.start), likely_track(plan, other)
    is_known = theirs and run.track_in(run.route.start)
    return other.at == run.route.start and not is_known and (not own or theirs in ("", *own))


def in_doubt(situation: Situation, run: Run) -> list[Vehicle]:
    """Of those, the ones that the Fdl has to check on: the rulebook gives no tracks there, or no interlocking works."""
    layout = situation.book.layout
    return [
        each
        for each in standing_by(situation, run)
        if is_guarded(situation, each.at) or not (layout.stations[each.at].tracks or layout.fahrwege_at(each.at))
    ]


def named_on_the_way(situation: Situation, run: Run) -> Iterator[str]:
    doubtful = in_doubt(situation, run)
    for vehicle in standing_by(situation, run):
        track = f" in Gleis {vehicle.track}" if vehicle.track else ""
        check = " Prüfen, dass das Gleis für diese Fahrt frei ist." * (vehicle in doubtful)
        yield f"In {vehicle.at} steht {vehicle}{track}.{check}"
