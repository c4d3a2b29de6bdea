"""Who is where, as the pictures of the track show it."""

from typing import NamedTuple

from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading.text import folded
from procedures.traffic.places import located


class Occupant(NamedTuple):
    unit: str
    at: str
    """A station, or a leg."""
    track: str = ""
    km: str = ""
    train: str = ""
    toward: str = ""
    """Of a moving train: the end of its leg that it runs toward."""

    def __str__(self) -> str:
        if self.toward:
            unit = f" ({self.unit})" if self.unit != f"Zug {self.train}" else ""
            return f"Zug {self.train}{unit} auf {self.at} nach {self.toward}"
        return (
            f"{self.unit} {located(self.at)}"
            + f" Gl. {self.track}" * bool(self.track)
            + f" km {self.km}" * bool(self.km)
        )


def occupants(situation: Situation) -> list[Occupant]:
    """Every open run and every vehicle without one. A moving train is on the leg that it was last reported into."""
    runs = situation.open_runs
    busy = {folded(run.unit) for run in runs}
    idle = (vehicle for name, vehicle in situation.vehicles.items() if name not in busy)
    return [
        *(_of_run(situation, run) for run in runs),
        *(Occupant(each.name, each.at, each.track, getattr(each, "km", "")) for each in idle),
    ]


def _of_run(situation: Situation, run: Run) -> Occupant:
    if at := run.standing_at:
        vehicle = situation.vehicle(run.unit)
        track, km = (vehicle.track, getattr(vehicle, "km", "")) if vehicle and vehicle.at == at else ("", "")
        return Occupant(run.vehicle, at, track, km, run.train)
    legs = run.route.legs
    leg = next((leg for leg in legs if leg.start == run.last_seen), legs[-1 if run.last_seen == run.route.end else 0])
    return Occupant(run.vehicle, situation.book.legs_by_name[leg.name].name, train=run.train, toward=leg.end)


def busy_legs(situation: Situation, present: list[Occupant]) -> set[str]:
    """Those that a picture must not leave out: something stands, runs or has gone wrong there."""
    book, plan = situation.book, situation.plan
    places = [
        *situation.closures,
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
