"""Which of a station's Fahrwege can be used, and so which tracks a run may be on."""

from collections.abc import Iterator
from typing import Literal

from procedures.model.objections import objection
from procedures.model.plan import Plan
from procedures.model.record import Objection
from procedures.model.situation import Situation
from procedures.model.state import Run, Vehicle
from procedures.reading.text import listed
from procedures.rulebook.route import Route
from procedures.rulebook.track import Fahrweg
from procedures.traffic.places import Whereabouts, located, sections_at, tracks_at

Use = Literal["in", "out"]


def left_by_the_locks(plan: Plan, station: str, neighbour: str, use: Use) -> list[Fahrweg] | None:
    """With the station failed. None where the rulebook does not say."""
    named = tracks_at(plan.book, station).get(neighbour)
    ways = [each for each in plan.book.layout.fahrwege_at(station) if each.neighbour == neighbour]
    if not named and not any(each.points for each in ways):
        return None
    return [
        each
        for each in ways
        if each.use in ("both", use) and (each.points or each.track == named) and not against_it(plan, each, use)
    ]


def against_it(plan: Plan, fahrweg: Fahrweg, use: Use) -> list[str]:
    """The points of the Fahrweg that the annex locks the other way, or does not secure at all."""
    book, found = plan.book, []
    is_named = tracks_at(book, fahrweg.station).get(fahrweg.neighbour) == fahrweg.track
    for number, position in fahrweg.points.items():
        name = book.failure.point_in(fahrweg.station, number) if book.failure else None
        point = plan.points.get(name) or book.points[name] if name else None
        if not point:
            found.append(number)
        elif point.lock == "crank" or (point.lock == "spring" and use == "out"):
            continue  # A train that leaves runs through a spring point.
        elif point.position != position and not is_named:
            found.append(number)  # On the annex's own Fahrweg this is a contradiction, which a ruling settles.
    return found


def usable(plan: Plan, station: str, neighbour: str, use: Use) -> list[Fahrweg] | None:
    """None where a station's working interlocking sets any, or the rulebook does not say."""
    if station in plan.areas:
        return left_by_the_locks(plan, station, neighbour, use)
    ways = [each for each in plan.book.layout.fahrwege_at(station) if each.neighbour == neighbour]
    place = plan.book.layout.stations[station]
    if (place.interlocking and place.kind != "junction") or not ways:
        return None
    return [each for each in ways if each.use in ("both", use)]


def movements(route: Route, station: str) -> list[tuple[str, Use]]:
    """The neighbours that the run comes from and goes to there."""
    coming: list[tuple[str, Use]] = [(leg.start, "in") for leg in route.legs if leg.end == station]
    going: list[tuple[str, Use]] = [(leg.end, "out") for leg in route.legs if leg.start == station]
    return coming + going


def open_tracks(plan: Plan, route: Route, station: str) -> list[str] | None:
    """Those that the run can reach and leave there. None where that is not known, or is any."""
    known = [usable(plan, station, neighbour, use) for neighbour, use in movements(route, station)]
    lists = [[each.track for each in ways] for ways in known if ways is not None]
    return [track for track in dict.fromkeys(lists[0]) if all(track in each for each in lists)] if lists else None


def tracks_of(plan: Plan, run: Run, station: str) -> list[str]:
    """Where the run may be in that station; empty if on any track."""
    return [track] if (track := run.track_in(station)) else open_tracks(plan, run.route, station) or []


def fahrwege_of(plan: Plan, run: Run, station: str) -> list[tuple[Fahrweg, Use]]:
    """Those that the run may take there."""
    tracks = tracks_of(plan, run, station)
    return [
        (each, use)
        for neighbour, use in movements(run.route, station)
        for each in usable(plan, station, neighbour, use) or ()
        if each.track in tracks
    ]


def ways_out(plan: Plan, station: str, track: str) -> list[str]:
    """The neighbours that a vehicle on this track can still reach once the station has failed."""
    reached = {leg.end: left_by_the_locks(plan, station, leg.end, "out") for leg in plan.book.layout.leaving[station]}
    return [end for end, ways in reached.items() if ways is None or any(each.track == track for each in ways)]


def likely_track(plan: Plan, vehicle: Vehicle) -> str:
    """Where its track was not reported in a failed station: the only one that the locks leave its section."""
    if vehicle.track or vehicle.at not in plan.areas:
        return vehicle.track
    own = {code for section in plan.sections if section.name in vehicle.holds for code in section.stations}
    neighbours = [leg.end for leg in plan.book.layout.leaving[vehicle.at] if leg.end in own]
    known = [left_by_the_locks(plan, vehicle.at, neighbour, "in") for neighbour in neighbours]
    tracks = {each.track for ways in known for each in ways or ()}
    return tracks.pop() if len(tracks) == 1 and None not in known else ""


def can_change_section(plan: Plan, vehicle: Vehicle) -> bool:
    """Whether its track leads into each of the sections that meet where it stands."""
    if vehicle.at not in plan.book.areas:
        return True
    tracks = [vehicle.track] if vehicle.track else _entered_from_its_section(plan, vehicle)
    meeting = sections_at(plan.book, vehicle.at)
    return all(set(ways_out(plan, vehicle.at, track)) & set(each.stations) for track in tracks for each in meeting)


def _entered_from_its_section(plan: Plan, vehicle: Vehicle) -> list[str]:
    own = {code for section in plan.book.sections if section.name in vehicle.holds for code in section.stations}
    neighbours = [leg.end for leg in plan.book.layout.leaving[vehicle.at] if leg.end in own]
    return [each.track for end in neighbours for each in left_by_the_locks(plan, vehicle.at, end, "in") or ()]


def stands_clear(plan: Plan, vehicle: Vehicle) -> bool:
    """Where sections meet and trains can cross, a vehicle that stands on one of the tracks is in no section."""
    layout = plan.book.layout
    station = layout.stations.get(vehicle.at)
    if not station or station.kind != "station" or station.one_train or len(sections_at(plan.book, vehicle.at)) < 2:
        return False
    if vehicle.at not in plan.areas:
        return len(station.tracks) != 1 and can_change_section(plan, vehicle)
    entered = (left_by_the_locks(plan, vehicle.at, leg.end, "in") or () for leg in layout.leaving[vehicle.at])
    tracks = {each.track for ways in entered for each in ways}
    return len(tracks) > 1 and vehicle.track in tracks and can_change_section(plan, vehicle)


def fahrweg_is_usable(situation: Situation, run: Run) -> Iterator[Objection]:
    plan = situation.plan
    yield from _track_on_the_line(situation, run)
    for station in run.stations_held:
        possible, track = open_tracks(plan, run.route, station), run.track_in(station)
        if possible is None or (track in possible if track else possible):
            continue
        ways = " und ".join(f"{'von' if use == 'in' else 'nach'} {end}" for end, use in movements(run.route, station))
        if not possible:
            text = f"In {station} ist kein Fahrweg {ways} befahrbar.{_unsecured(plan, run, station)}"
            remedy = (
                "Die Fahrt dort enden lassen („befehl“)."
                if station in run.route.passed
                else "Den EBL fragen („abweichung“)."
            )
        elif station == run.route.start:
            text = f"{run.vehicle} steht in {station} Gleis {track}; {ways} geht es nur aus Gleis {listed(possible)}."
            remedy = "Umsetzen („rangieren“) oder den Standort berichtigen („standorte“)."
        else:
            text = f"In {station} führt der Fahrweg {ways} nur über Gleis {listed(possible)}, nicht {track}."
            remedy = "Dieses Gleis wählen („befehl“)."
        yield Objection("fahrweg", f"{text} {remedy}", _source(situation, station), f"{station} {track}".strip())


def _track_on_the_line(situation: Situation, run: Run) -> Iterator[Objection]:
    """Of a run that starts out on a double track, where there are no points to change it."""
    layout, start, end = situation.book.layout, run.route.start, run.route.end
    if not (tracks := next((leg.tracks for leg in layout.open_line(start) if leg.tracks), None)):
        return
    first, last = run.track_in(start), run.track_in(end)
    if not first and not run.moves:
        text = f"Das Gleis von {run.vehicle} {located(start)} ist nicht bekannt. Nennen („standorte“)."
        yield objection(situation, "fahrweg", text, start)
    elif {first, last} == set(tracks) and layout.open_line(start) == layout.open_line(end):
        text = f"Von Gleis {first} führt dort keine Weiche nach Gleis {last}. Auf dem Gleis bleiben („befehl“)."
        yield objection(situation, "fahrweg", text, end)


def _unsecured(plan: Plan, run: Run, station: str) -> str:
    ways = [
        (way, use)
        for end, use in movements(run.route, station)
        for way in plan.book.layout.fahrwege_at(station)
        if way.neighbour == end
    ]
    points = dict.fromkeys(number for way, use in ways for number in against_it(plan, way, use))
    return f" Nicht dafür gesichert: Weiche {listed(points)}." if points and station in plan.areas else ""


def _source(situation: Situation, station: str) -> str:
    area = situation.book.areas.get(station)
    return area.source if area and station in situation.plan.areas else situation.book.source("fahrweg")


def vehicle_can_leave(situation: Situation, name: str, place: Whereabouts) -> Iterator[Objection]:
    """Said when the vehicle is reported, so that it can be moved before the points are locked."""
    if place.track and place.at in situation.plan.areas and not ways_out(situation.plan, place.at, place.track):
        text = (
            f"{name} steht {place}. Von dort führt kein Fahrweg hinaus, sobald die Weichen verschlossen sind. "
            "Vorher umsetzen („rangieren“)."
        )
        yield Objection("fahrweg", text, _source(situation, place.at), name)
