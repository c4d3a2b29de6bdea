"""From a request to the run that it asks for: its way, and its track in each station."""

from collections.abc import Iterator
from typing import Any

from msgspec import structs

from procedures.failure.cranking import point_is_cranked
from procedures.failure.leads import cranked_for, open_lead
from procedures.model import entries as e
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading import km
from procedures.reading.text import Unclear, folded, listed
from procedures.rulebook.route import Route
from procedures.traffic.attendants import is_attended
from procedures.traffic.cabinet import unknown_on
from procedures.traffic.claims import in_the_way
from procedures.traffic.fahrwege import movements, open_tracks, tracks_of, usable
from procedures.traffic.faults import faults_on
from procedures.traffic.places import track_at
from procedures.traffic.register import has_failed
from procedures.traffic.runs import checklists_lacking
from procedures.traffic.spots import Spot
from procedures.traffic.stations import named_on_the_way


def ends_named(situation: Situation, entry: e.Order | e.Agree) -> dict[str, Any]:
    return {"start": situation.book.place(entry.start), "end": situation.book.place(entry.end)}


def way_named(situation: Situation, entry: e.Order) -> dict[str, Any]:
    """Where there are two ways, somebody has to choose. Naming two neighbours chooses the leg between them."""
    book, ends = situation.book, ends_named(situation, entry)
    via = tuple(map(book.station, entry.via))
    route = book.route(ends["start"], ends["end"], via)
    ways = [way for way in book.layout.ways(route.start, route.end) if way.leads_by(via)]
    if len(ways) > 1 and route.passed != via and len(route.legs) > 1:
        choices = "; ".join(way.by for way in ways)
        raise Unclear(f"Von {route.start} nach {route.end} führen mehrere Wege: {choices}. Einen nennen (via).")
    return ends | {"via": via, "track": track_at(book, route.end, entry.track)}


def intended(situation: Situation, order: e.Order) -> Run:
    """It continues an agreement, and on paper also a run that lacks its Befehl."""
    route = situation.book.route(order.start, order.end, order.via)
    known = situation.run_of(order.train)
    if not (known and known.route == route and _awaits(situation, known, order)):
        known = Run(0, order.train, order.unit, route, "drafted")
    vehicle = situation.vehicle(order.unit)
    track, figure = (vehicle.track, vehicle.km) if vehicle and vehicle.at == route.start else ("", "")
    stated = tuple(pair for pair in ((route.start, track), (route.end, order.track)) if pair[1])
    run = structs.replace(
        known, unit=order.unit, sperrfahrt=order.sperrfahrt, special=order.special, order=0, tracks=stated, km=figure
    )
    chosen = (
        (station, _best_track(situation, run, station)) for station in route.stations if not run.track_in(station)
    )
    return structs.replace(run, tracks=(*stated, *(pair for pair in chosen if pair[1])))


def _awaits(situation: Situation, run: Run, order: e.Order) -> bool:
    issued = situation.befehle.get(run.order)
    lacks_befehl = not (issued and issued.transmitted) and folded(run.unit) in ("", folded(order.unit))
    return run.state == "agreed" or (order.paper and lacks_befehl)


def _best_track(situation: Situation, run: Run, station: str) -> str:
    """The one that the points have been cranked for, else a free one. Where a vehicle stands is never guessed."""
    tracks = open_tracks(situation.plan, run.route, station) or []
    if station == run.route.start:
        return ""

    def drawbacks(track: str) -> tuple[bool, bool]:
        trial = structs.replace(run, tracks=(*run.tracks, (station, track)))
        cranks = (
            each for each in point_is_cranked(situation, trial) if situation.plan.points[each.subject].area == station
        )
        return any(cranks), bool(in_the_way(situation, [Spot(station, track)], run.vehicle, run.number))

    return min(tracks, key=drawbacks) if len(tracks) > 1 else "".join(tracks)


def way_remarks(situation: Situation, run: Run) -> Iterator[str]:
    """What was chosen for the run, and what is not known of its way."""
    book, plan, route = situation.book, situation.plan, run.route
    if len(book.layout.ways(route.start, route.end)) > 1:
        yield f"Weg: {route.by}."
    tracks = {at: possible[0] for at in route.stations if len(possible := tracks_of(plan, run, at)) == 1}
    if tracks:
        yield f"Gleise: {listed(f'{at} {track}' for at, track in tracks.items())}."
    for station in route.stations:
        if station not in plan.areas or book.layout.stations[station].kind != "station":
            continue
        if any(usable(plan, station, *each) is None for each in movements(route, station)):
            yield f"In {station} ist nicht bekannt, welches Gleis die Weichen freigeben: vor der Fahrt klären."
        elif station not in tracks:
            yield f"Das Gleis in {station} ist nicht bekannt: vor der Fahrt klären („standorte“)."
    if (empty := [at for at in route.stations if at in plan.unstaffed]) and not plan.rule_for(route.start, route.end):
        yield (
            f"{listed(empty)} ist nicht besetzt. Welche Signale und Weichen dort für diese Fahrt gelten, "
            "sagt das Regelwerk nicht: vor der Fahrt klären, Signale im Befehl ergänzen."
        )
    yield from named_on_the_way(situation, run)
    for name in cranked_for(plan, run):
        if on := open_lead(situation, run, name):
            yield f"Welche Lage von Weiche {name} nach {on.rpartition(' ')[2]} führt, legt diese Fahrt fest."
    for crossing, attendant in situation.attendants.items():
        if crossing in faults_on(situation, route) and not is_attended(situation, crossing, run.train):
            yield f"{attendant.by} am {crossing} hat Zug {run.train} nicht bestätigt („posten“)."
    for checklist in checklists_lacking(situation, run, route.legs[0]):
        yield f"Vor der Abfahrt: {checklist.title} („checkliste“)."
    yield from unknown_on(situation, route)
    yield from _crossings_left_off(situation, route)


def _crossings_left_off(situation: Situation, route: Route) -> Iterator[str]:
    """What `check` would find: it may have failed with the interlocking, but no list and no ruling names it."""
    plan = situation.plan
    for leg in (leg for leg in route.legs if leg.ends & plan.areas):
        for crossing in leg.crossings:
            is_listed = any(km.names(figure, crossing.km) for figure in plan.crossings(leg))
            if (
                (crossing.fails_for(leg) or crossing.is_in_doubt)
                and not is_listed
                and not has_failed(situation, leg, crossing)
            ):
                yield (
                    f"BÜ km {crossing.km} ({crossing.protection or 'stellwerksabhängig'}) kann mit ausgefallen sein, "
                    "steht aber nicht im Befehl. Klären; ist er gestört: „bü“."
                )
