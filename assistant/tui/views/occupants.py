"""Who is where, as the pictures of the track show it."""

from typing import NamedTuple

from procedures.model.situation import Situation
from procedures.model.state import Run, Vehicle
from procedures.reading.text import folded, listed
from procedures.traffic.fahrwege import likely_track
from procedures.traffic.places import Whereabouts


class Occupant(NamedTuple):
    unit: str
    label: str
    """With whatever is coupled to it."""
    at: str
    """A station, or a leg."""
    track: str = ""
    km: str = ""
    train: str = ""
    toward: str = ""
    """Of a train that is moving, or stands at a place unknown: the end of its leg that it runs toward."""
    maybe: tuple[str, ...] = ()
    """Where else it, or a part of it, may be."""

    def __str__(self) -> str:
        doubt = f" (vielleicht auch {listed(self.maybe)})" if self.maybe else ""
        if self.toward:
            name = self.label if self.unit in (self.train, f"Zug {self.train}") else f"Zug {self.train} ({self.label})"
            return f"{name} auf {self.at} nach {self.toward}{doubt}"
        return f"{self.label} {Whereabouts(self.at, self.track, self.km)}{doubt}"


def occupants(situation: Situation) -> list[Occupant]:
    """Every open run and every vehicle without one. A moving train is on the leg that it was last reported into."""
    runs = situation.open_runs
    busy = {folded(run.vehicle) for run in runs}
    idle = (vehicle for name, vehicle in situation.vehicles.items() if name not in busy)
    return [*(_of_run(situation, run) for run in runs), *(_of_vehicle(situation, each) for each in idle)]


def _of_vehicle(situation: Situation, vehicle: Vehicle) -> Occupant:
    label, track = "+".join((vehicle.name, *vehicle.coupled)), likely_track(situation.plan, vehicle)
    return Occupant(
        vehicle.name, label, vehicle.at, track, vehicle.km, maybe=tuple(sorted(vehicle.maybe - {vehicle.at}))
    )


def _of_run(situation: Situation, run: Run) -> Occupant:
    vehicle = situation.vehicle(run.vehicle)
    known = _of_vehicle(situation, vehicle) if vehicle else Occupant(run.vehicle, run.vehicle, "")
    known = known._replace(train=run.train)
    if run.stand and run.stand.at:
        return known._replace(at=run.stand.at, track=run.track_in(run.stand.at), km=run.stand.km)
    if at := run.standing_at:
        return known if known.at == at else known._replace(at=at, track=run.track_in(at), km="")
    legs = run.route.legs
    leg = next((leg for leg in legs if leg.start == run.last_seen), legs[-1 if run.last_seen == run.route.end else 0])
    return known._replace(at=situation.book.legs_by_name[leg.name].name, track="", km="", toward=leg.end)


def busy_legs(situation: Situation, present: list[Occupant]) -> set[str]:
    """Those that a picture must not leave out: something stands, runs or has gone wrong there."""
    book, plan = situation.book, situation.plan
    places = [
        *situation.closures,
        *(each.leg for each in situation.restrictions.values()),
        *(each.place for each in situation.emergencies.values()),
        *(fault.at for fault in situation.faults),
        *(leg.name for run in situation.open_runs for leg in run.route.legs),
        *(leg.name for _, _, stretch in plan.stretches for leg in stretch.legs),
        *(leg.name for section in plan.sections for leg in book.legs if section.covers(leg.ends)),
        *(each.at for each in present if each.at in book.legs_by_name),
        *plan.area_codes,
        *sorted(plan.unstaffed),
    ]
    found = {book.legs_by_name[place].name for place in places if place in book.legs_by_name}
    for place in places:
        touching = [book.legs_by_name[leg.name].name for leg in book.layout.leaving.get(place, ())]
        if found.isdisjoint(touching):
            found.update(touching[:1])
    return found
