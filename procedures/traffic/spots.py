"""The bits of railway that can be claimed, and which of them a vehicle or a run takes up."""

from collections.abc import Sequence
from typing import NamedTuple

from procedures.model.situation import Situation
from procedures.model.state import Run, Vehicle
from procedures.rulebook.model import Rulebook
from procedures.rulebook.track import Leg
from procedures.traffic.fahrwege import fahrwege_of, likely_track, tracks_of


class Spot(NamedTuple):
    place: str
    """A station, a leg, or the name of a `Zone`."""
    track: str = ""
    """All of its tracks, if empty."""
    shared: bool = False
    """Something else keeps two such apart, as a working interlocking does in its station."""

    def overlaps(self, other: "Spot") -> bool:
        on_one_track = not self.track or not other.track or self.track == other.track
        return self.place == other.place and on_one_track and not (self.shared and other.shared)


def is_guarded(situation: Situation, code: str) -> bool:
    """Whether it falls to this desk to keep trains off the station's occupied tracks."""
    station, own = situation.book.layout.stations[code], situation.book.desk(situation.desk).stations
    if code in situation.plan.areas or code in situation.plan.unstaffed:
        return True
    return bool(station.one_train or not station.interlocking) and (not own or code in own)


def whole(book: Rulebook, place: str, track: str = "") -> list[Spot]:
    """A halt or a siding does not divide the line: who is there, or on a leg beside it, has it from end to end."""
    legs = book.layout.open_line(place)
    return [Spot(leg.name, track if track in (leg.tracks or ()) else "") for leg in legs] or [Spot(place)]


def _in_station(situation: Situation, code: str, tracks: Sequence[str]) -> list[Spot]:
    station = situation.book.layout.stations[code]
    if station.kind == "siding":
        return [Spot(code, track) for track in tracks if track in station.tracks]
    if station.kind == "halt":
        return []
    shared = not is_guarded(situation, code)
    ways = situation.book.layout.fahrwege_at(code)
    is_aside = ways and all(tracks or [""]) and not any(each.track in tracks for each in ways)
    if station.kind == "junction":
        tracks = ()
    elif station.one_train and not is_aside:
        # All tracks that trains use, but not the side tracks on which a vehicle is locked in.
        tracks = sorted({*tracks, *(each.track for each in ways)}) if ways else ()
    return [Spot(code, track, shared) for track in tracks or [""]]


def standing_on(situation: Situation, vehicle: Vehicle) -> list[Spot]:
    book = situation.book
    if vehicle.in_passing:
        return []
    station = book.layout.stations.get(vehicle.at)
    if station and station.kind == "junction":
        # It has no track to stand on, so the vehicle is on the points, or still on the leg before them.
        return [Spot(vehicle.at), *(whole(book, vehicle.came_by) if vehicle.came_by else ())]
    if station and (station.kind == "station" or (station.kind == "siding" and vehicle.track in station.tracks)):
        return _in_station(situation, vehicle.at, [likely_track(situation.plan, vehicle)])
    return whole(book, vehicle.at, vehicle.track)


def strayed_to(situation: Situation, vehicle: Vehicle | None) -> list[Spot]:
    """Wherever else the vehicle may be. No signal was set for it there."""
    return [spot for place in sorted(vehicle.maybe if vehicle else ()) for spot in whole(situation.book, place)]


def way_of(situation: Situation, run: Run) -> list[Spot]:
    """From where the train was last reported complete, to the track where its run ends."""
    spots = [spot for leg in run.legs_held for spot in whole(situation.book, leg.name, track_on(situation, run, leg))]
    for code in run.stations_held:
        tracks = tracks_of(situation.plan, run, code)
        over = (track for way, _ in fahrwege_of(situation.plan, run, code) for track in way.over)
        spots += [Spot(code)] if run.shunting else _in_station(situation, code, [*tracks, *over])
    return spots


def track_on(situation: Situation, run: Run, leg: Leg) -> str:
    """Of a double track: the one for its direction, unless it starts or is to end out on the line on a certain one."""
    if not leg.tracks or run.shunting:
        return ""
    if (name := situation.book.legs_by_name[leg.name].name) != run.route.start and run.track_in(name):
        return run.track_in(name)  # The Fdl has sent it over the wrong line.
    for place, choices in ((run.route.start, ("", *leg.tracks)), (run.route.end, leg.tracks)):
        is_here = any(each.ends == leg.ends for each in situation.book.layout.open_line(place))
        if is_here and run.track_in(place) in choices:
            return run.track_in(place)
    return leg.tracks[0]
