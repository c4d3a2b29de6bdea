"""The vehicles of a drill, and the runs that they ask for."""

from collections.abc import Iterable, Iterator
from datetime import datetime, timedelta

from assistant.drill.exercise import Exercise
from procedures.befehl.drafting import prescribed
from procedures.befehl.orders import foreseen
from procedures.befehl.pending import instructions
from procedures.model import entries as e
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading.text import Unclear
from procedures.traffic.places import needs_track, tracks_at

LEG_MINUTES = 8
"""Of a leg whose length or speed the rulebook does not give."""


def driver(unit: str) -> str:
    return f"Tf {unit.split()[-1]}" if unit.strip() else "Tf"


def spare_unit(situation: Situation) -> str:
    return next(name for n in range(1, len(situation.vehicles) + 2) if not situation.vehicle(name := f"VT {n}"))


def standing(situation: Situation) -> list[e.Standing]:
    """One vehicle at the beginning of each section that has none."""
    plan, found = situation.plan, list[e.Standing]()
    names = (name for n in range(1, 100) if not situation.vehicle(name := f"VT {n}"))
    for section in plan.sections:
        if not situation.vehicles_in(section):
            here, following = section.stations[:2]
            track = tracks_at(plan.book, here).get(following) if needs_track(plan, here) else None
            found.append(e.Standing(next(names), here, track))
    return found


def made(situation: Situation) -> list[Run]:
    return [run for run in situation.runs.values() if run.state == "ended" and run.moves]


def served(situation: Situation) -> int:
    """The runs that are made, and the trains that have got a Befehl which only restricts."""
    return len(made(situation)) + sum(each.valid for each in instructions(situation))


def train_number(exercise: Exercise, index: int) -> str:
    return str(80001 + 20 * exercise.dice("trains").randrange(5, 45) + index)


def lacks_at_most(situation: Situation, order: e.Order, rule: str) -> bool:
    try:
        return all(each.rule == rule for each in foreseen(situation, order))
    except Unclear:
        return False


def first_possible(situation: Situation, orders: Iterable[e.Order]) -> e.Order | None:
    """A point may still have to be cranked for it."""
    return next((order for order in orders if lacks_at_most(situation, order, "crank")), None)


def next_request(exercise: Exercise, situation: Situation) -> e.Order | e.Agree | None:
    """From wherever the vehicles now stand, so that the drill goes on whatever the trainee has done."""
    done, turn = made(situation), served(situation)
    train = train_number(exercise, turn)
    if onward := first_possible(situation, _off_the_line(situation, done)):
        return onward
    if (len(done) if exercise.plot.ways else turn) >= exercise.runs:
        return None
    if exercise.plot.ways and situation.book.line == exercise.opening.line:
        return first_possible(situation, [planned(exercise, situation)])
    for _, rule, _ in situation.plan.stretches:
        if rule.agree_with:
            start, end = (rule.end, rule.start) if len(done) % 2 else (rule.start, rule.end)
            if lacks_at_most(situation, e.Order(train, spare_unit(situation), rule.start, rule.end), "agree"):
                return e.Agree(train, start, end, rule.agree_with)
    requests = [*_in_sections(situation, train, done[-1] if done else None), *_newcomers(situation, train, turn)]
    return first_possible(situation, requests)


def _off_the_line(situation: Situation, done: list[Run]) -> Iterator[e.Order]:
    """A train whose run has ended short of its destination goes on."""
    for run in {run.unit: run for run in done}.values():
        vehicle = situation.vehicle(run.unit)
        if vehicle and vehicle.at in situation.book.legs_by_name and vehicle.at != run.route.end:
            yield e.Order(run.train, run.unit, vehicle.at, run.route.end)


def planned(exercise: Exercise, situation: Situation) -> e.Order:
    """The next of the plot's runs. A train that has come in goes on under its number, unless it turns back."""
    done = made(situation)
    start, end = exercise.plot.ways[len(done) % len(exercise.plot.ways)]
    there = [run for run in {run.unit: run for run in done}.values() if run.last_seen == start]
    if onward := next((run for run in there if run.route.start != end), None):
        return e.Order(onward.train, onward.unit, start, end)
    return e.Order(train_number(exercise, len(done)), there[0].unit if there else spare_unit(situation), start, end)


def _in_sections(situation: Situation, train: str, last: Run | None) -> list[e.Order]:
    """Best first: a train goes on from where it has arrived, under its number, and as far as it may."""
    ranked = []
    for section in situation.plan.sections:
        for vehicle in situation.vehicles_in(section):
            for end in (station for station in section.stations if station != vehicle.at):
                route = situation.book.route(vehicle.at, end)
                number = (
                    last.train if last and vehicle.at == last.route.end and not route.track & last.route.track else ""
                )
                if prescribed(situation, route):
                    ranked.append(
                        ((not number, -len(route.legs)), e.Order(number or train, vehicle.name, vehicle.at, end))
                    )
    return [order for _, order in sorted(ranked, key=lambda pair: pair[0])]


def _newcomers(situation: Situation, train: str, turn: int) -> Iterator[e.Order]:
    """Vehicles not yet known, on a way that takes a Befehl."""
    book, plan = situation.book, situation.plan
    ways = [(rule.start, rule.end) for _, rule, _ in plan.stretches]
    if plan.areas or situation.faults:
        ways += [way for way in book.directions if prescribed(situation, book.route(*way))]
    for index in range(len(ways)):
        yield e.Order(train, spare_unit(situation), *ways[(turn + index) % len(ways)])


def due_in(situation: Situation, run: Run, station: str) -> datetime:
    """Slower than line speed, as a train is that stops at crossings."""
    minutes = 0.0
    for leg in run.route.legs[run.legs_behind :]:
        speed = leg.speed or situation.book.speed
        minutes += leg.length / 1000 / speed * 60 * 1.4 + 1 if speed and leg.length else LEG_MINUTES
        if leg.end == station:
            break
    since = run.moves[-1].time if run.moves else situation.records[run.number].time
    return since + timedelta(minutes=round(minutes))
