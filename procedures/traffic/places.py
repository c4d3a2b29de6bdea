"""Places and ways: where something stands, which sections that lies in, and whether it is on a run's own way."""

import re
from typing import NamedTuple

from procedures.model import entries as e
from procedures.model.plan import Plan
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading.text import Unclear, folded, listed
from procedures.reading.times import clock
from procedures.rulebook.failure import Section
from procedures.rulebook.model import Rulebook
from procedures.rulebook.route import Route
from procedures.rulebook.spelling import km_figure
from procedures.rulebook.track import Leg


class Whereabouts(NamedTuple):
    at: str
    track: str = ""
    km: str = ""

    def __str__(self) -> str:
        return located(self.at) + (f" Gleis {self.track}" if self.track else "") + (f" km {self.km}" if self.km else "")


def located(place: str) -> str:
    """A vehicle stands in a station, but on a leg. Only a leg's name has a hyphen."""
    return f"{'auf' if '-' in place else 'in'} {place}"


def whereabouts(book: Rulebook, at: str, track: str | None = "", figure: str = "") -> Whereabouts:
    """As the rulebook spells it. Raises `Unclear`, with the choices, for a track or km that is not there."""
    place, along = book.place(at), book.place_along(at)
    figure = figure or (along[1].km if along else "")
    if figure and place not in book.legs_by_name:
        legs = listed(book.leg(leg.name).name for leg in book.layout.leaving[place])
        raise Unclear(f"Ein km gilt auf der Strecke, nicht in {place}. Das Streckengleis nennen: {legs}.")
    return Whereabouts(place, track_at(book, place, track or ""), figure and km_on(book.legs_by_name[place], figure))


def track_at(book: Rulebook, place: str, typed: str) -> str:
    """Where the rulebook does not list all of a station's tracks, any name will do."""
    if not (name := re.sub(r"(?i)^gl(eis|\.)? ?(?=\S)", "", typed)):
        return ""
    known, station = book.layout.tracks(place), book.layout.stations.get(place)
    if found := next((each for each in known if folded(each) in (folded(name), folded(typed))), ""):
        return found
    if station and station.divides_the_line and not station.tracks:
        return name
    if not known:
        return ""  # A single track needs no name.
    raise Unclear(f"Ein Gleis {name} gibt es {located(place)} nicht. Möglich: {listed(known)}.")


def km_on(leg: Leg, typed: str) -> str:
    figure = km_figure(typed)
    if leg.km and not leg.has_km(figure):
        possible = " und ".join(f"km {first} bis {last}" for first, last in leg.stretches)
        raise Unclear(f"km {figure} liegt nicht auf {leg.name}. Möglich: {possible}.")
    return figure


def is_open_line(book: Rulebook, place: str) -> bool:
    return bool(book.layout.open_line(place))


def sections_at(book: Rulebook, place: str) -> list[Section]:
    return book.failure.sections_by_place.get(place, []) if book.failure else []


def sections_along(book: Rulebook, route: Route) -> frozenset[str]:
    """With Einzugbetrieb or not: the failure may yet spread to them."""
    return book.failure.sections_along(route.touched) if book.failure else frozenset()


def lies_on(book: Rulebook, route: Route, place: str) -> bool:
    leg = book.legs_by_name.get(place)
    return leg.ends in route.track if leg else place in route.touched


def tracks_at(book: Rulebook, station: str) -> dict[str, str]:
    """Neighbouring station -> the track for trains from and to it."""
    area = book.areas.get(station)
    return area.tracks if area else {}


def needs_track(plan: Plan, place: str) -> bool:
    return len([section for section in sections_at(plan.book, place) if section in plan.sections]) > 1


def sections_held(plan: Plan, standing: e.Standing) -> frozenset[str]:
    """Where two sections meet, the track tells them apart. A track to another line is in neither."""
    here = sections_at(plan.book, standing.at)
    tracks = tracks_at(plan.book, standing.at)
    toward = {neighbour for neighbour, track in tracks.items() if track == standing.track}
    if toward:
        return frozenset(section.name for section in here if toward.intersection(section.stations))
    if tracks and needs_track(plan, standing.at) and standing.track not in plan.book.layout.tracks(standing.at):
        choices = listed(f"{track} (Richtung {neighbour})" for neighbour, track in tracks.items())
        raise Unclear(f"In {standing.at} treffen sich zwei Abschnitte. Gleis von {standing.unit} angeben: {choices}.")
    return frozenset(section.name for section in [s for s in here if s in plan.sections] or here)


def places_along(book: Rulebook, route: Route) -> frozenset[str]:
    return frozenset((*route.stations, *(book.legs_by_name[leg.name].name for leg in route.legs)))


def places_between(book: Rulebook, start: str, end: str) -> frozenset[str]:
    """Wherever a vehicle may be that has gone from one to the other on a way that nobody chose."""
    try:
        return frozenset(place for way in book.layout.ways(start, end) for place in places_along(book, way)) | {end}
    except Unclear:
        return frozenset([end])


def other_way(book: Rulebook, run: Run, entry: e.Depart) -> Route | None:
    """The way that a departure names, if that or its vehicle is not the run's."""
    start, end = entry.start or run.last_seen, entry.end or run.route.end
    same_vehicle = not (entry.unit and run.unit) or folded(entry.unit) == folded(run.unit)
    if (
        same_vehicle
        and start in (run.route.start, *run.route.passed, run.stand and run.stand.at)
        and end == run.route.end
    ):
        return None
    return book.route(start, end) if start != end else run.route


def last_known(situation: Situation, run: Run) -> str:
    """Where the train was last heard of, in words."""
    zone = situation.book.tz
    if stand := run.stand:
        where = Whereabouts(stand.at, km=stand.km) if stand.at else "an unbekanntem Ort"
        return f"steht {where}, gemeldet {clock(stand.said.time, zone)}"
    if not run.moves:
        return "unterwegs" if run.state == "running" else f"zuletzt {Whereabouts(run.route.start, km=run.km)}"
    return f"{run.moves[-1]} {clock(run.moves[-1].time, zone)}" + (", seither ungewiss" if run.doubted else "")
