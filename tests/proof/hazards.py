"""What makes it unsafe for a train to be on its way, in terms of what the witness has heard."""

from itertools import pairwise

from tests.proof.lines import way, within
from tests.proof.witness import NOT_ASKED

HELD = "in the way: "
RULING = "no ruling on "


def hazards(witness, trip):
    """Everything that makes it unsafe for this train to be on its way."""
    legs = witness.legs(trip)
    return frozenset(
        (
            *_of_the_failure(witness, trip, legs),
            *_of_the_empty_station(witness, trip, legs),
            *(HELD + vehicle for vehicle in _in_the_way(witness, trip, legs)),
            *_of_the_track(witness, trip, legs),
        )
    )


def _of_the_failure(witness, trip, legs):
    line, touched = witness.line, {station for leg in legs for station in leg}
    if not (touched & witness.areas or any(within(leg, section) for leg in legs for section in witness.sections)):
        return
    yield from (f"no {what}" for what in ("consent", "completion", *witness.sections) if what not in witness.given)
    yield from (f"no lock on {point}" for point in witness.missing)
    for area in witness.areas:
        yield from (f"{RULING}{point}" for point in line.points[area] if not witness.required(point)[0])
        if area in touched and witness.is_half_unlocked(area):
            yield f"{area} is half unlocked"
    for km in (km for leg in legs if witness.areas.intersection(leg) for km in line.along(leg)):
        if km in line.disputed and not witness.ruled(f"crossing:{km}"):
            yield f"{RULING}km {km}"
    for point in witness.cranked_by(trip):
        crank = witness.cranks.get(point, NOT_ASKED)
        if not crank.answered or crank.served != trip.number:
            yield f"{point} is not cranked for it"
    for before, after in pairwise(legs):
        changes_section = any(within(before, section) != within(after, section) for section in witness.sections)
        if changes_section or (before[1] in line.cranked and before[1] in witness.areas):
            yield f"runs through {before[1]}"


def _stretches(witness):
    late = witness.line.late_runs.items()
    return [
        (station, run, way(witness.line, *run), kms) for station, (run, kms) in late if station in witness.unstaffed
    ]


def _of_the_empty_station(witness, trip, legs):
    line, touched = witness.line, {station for leg in legs for station in leg}
    described = False
    for _, run, stretch, _ in _stretches(witness):
        inbound = line.agreed and (trip.end, trip.start) == run and not trip.unit
        described |= inbound or (trip.start, trip.end) == run
        if line.agreed and (trip.start, trip.end) == run and not trip.agreed:
            yield "not agreed"
        if not line.agreed and set(stretch) & set(legs) and not witness.ruled("befehl:10"):
            yield f"{RULING}the Befehl's number"
    for station in witness.unstaffed:
        if set(legs).intersection(line.forbidden.get(station, ())):
            yield f"forbidden without {station}"
        if not described and (station in touched or not touched <= set(line.own)):
            yield "not covered by the rules"


def track(legs):
    return {frozenset(leg) for leg in legs}


def _in_the_way(witness, trip, legs):
    sections = {section for section in witness.sections if any(within(leg, section) for leg in legs)}
    stretches = [each for each in _stretches(witness) if track(each[2]) & track(legs)]
    for name, vehicle in witness.vehicles.items():
        on_the_line = frozenset(vehicle.at.split("-")) in track(legs) or any(vehicle.at == s[0] for s in stretches)
        if name != trip.unit and (sections & vehicle.holds or on_the_line):
            yield name
    for other in witness.trips.values():
        if other.train == trip.train or other.vehicle == trip.vehicle:
            continue
        its = witness.legs(other)
        head_on = [leg for leg in legs if leg[::-1] in its]
        if (
            any(within(leg, section) for leg in its for section in sections)
            or any(track(its) & track(each[2]) for each in stretches)
            or (witness.line.no_following and track(its) & track(legs))
            or (is_out(witness, other) and any(witness.areas.intersection(leg) for leg in head_on))
        ):
            yield other.vehicle


def _of_the_track(witness, trip, legs):
    if track(legs) & witness.standing.keys() and not (trip.befehl and trip.befehl.sperrfahrt):
        yield "closed track"
    if witness.line.stop_list in witness.standing:
        yield "all traffic is stopped"
    written = iter(trip.befehl.crossings if trip.befehl else ())
    if trip.befehl and not all(km in written for km in _crossings(witness, legs[trip.legs_behind :])):
        yield "a crossing is missing from the Befehl, or out of running order"


def _crossings(witness, legs):
    unattended = [km for *_, kms in _stretches(witness) for km in kms]
    for leg in legs:
        for km in witness.line.along(leg):
            if km in witness.line.listed and witness.areas.intersection(leg):
                yield witness.ruled(f"crossing:{km}") or km
            elif km in witness.standing or km in unattended:
                yield km


def is_out(witness, trip):
    """It may be moving: it has left, has a valid Befehl, or is agreed to come from the other desk."""
    inbound = trip.agreed and not trip.befehl and any((trip.end, trip.start) == s[1] for s in _stretches(witness))
    return bool(trip.left or trip.valid or inbound)


def unexcused(witness, trip):
    return hazards(witness, trip) - trip.excused - (frozenset() if trip.befehl else trip.awaited)
