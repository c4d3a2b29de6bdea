"""What people do on an ordinary day: ask for anything, in any order. Each action may do nothing."""

from collections.abc import Callable, Sequence
from random import Random
from typing import TypeVar

from assistant.simulation.dispatcher import Dispatcher
from assistant.simulation.preparing import ask, prepare, set_off
from assistant.simulation.railway import Train, Vehicle
from assistant.simulation.trial import starting_track
from procedures.rulebook.route import Route

Action = Callable[[Dispatcher, Random], object]
T = TypeVar("T")

MOST_VEHICLES = 5


def one_of(random: Random, things: Sequence[T]) -> list[T]:
    """One to loop over, or none."""
    return [random.choice(things)] if things else []


def moving(fdl: Dispatcher) -> list[Train]:
    return [train for train in fdl.railway.trains if train.left and train.legs and not train.halted]


def waiting(fdl: Dispatcher) -> list[Train]:
    return [train for train in fdl.railway.trains if not train.left and not train.halted]


def some_route(fdl: Dispatcher, random: Random, start: str) -> Route:
    """Mostly a short one."""
    if leg := fdl.book.legs_by_name.get(start):
        legs = [random.choice([leg, leg.reversed()])]
    else:
        legs = [random.choice(fdl.book.layout.leaving[start])]
    while random.random() < 0.45:
        seen = {leg.start for leg in legs}
        legs += one_of(random, [leg for leg in fdl.book.layout.leaving[legs[-1].end] if leg.end not in seen])
    return Route(start, legs[-1].end, tuple(legs))


def some_train(fdl: Dispatcher, random: Random) -> list[Train]:
    able = [each for each in fdl.railway.idle() if each.powered]
    return [fdl.new_train(each, some_route(fdl, random, each.place)) for each in one_of(random, able)]


def bring_out_a_vehicle(fdl: Dispatcher, random: Random) -> None:
    """Onto a free track, whatever is on its way there."""
    railway = fdl.railway
    station = random.choice([code for code in railway.track.stations if railway.track.neighbours(code)])
    track = starting_track(fdl, some_route(fdl, random, station))
    if random.random() < 0.3 and station not in railway.unstaffed and railway.track.stations[station].tracks:
        track = random.choice(railway.track.tracks(station))
    if len(railway.vehicles) < MOST_VEHICLES and not railway.standing(station, track):
        fdl.survey([fdl.bring_out(station, track)])


def put_a_vehicle_away(fdl: Dispatcher, random: Random) -> None:
    for vehicle in one_of(random, [each for each in fdl.railway.idle() if not fdl.railway.is_on_the_line(each)]):
        fdl.stable(vehicle)


def send_a_train(fdl: Dispatcher, random: Random) -> None:
    """He leaves it to the desk to see whether the way is free."""
    for train in some_train(fdl, random):
        more: dict[str, object] = {}
        if random.random() < 0.15 and (tracks := fdl.railway.track.stations[train.end].tracks):
            more["track"] = random.choice(tracks)
        if any(each.kind == "gang" for each in fdl.railway.obstacles) and random.random() < 0.3:
            more["sperrfahrt"] = True
        answer = ask(fdl, train, **more) if random.random() < 0.85 else fdl.order(train, **more)
        if answer.accepted and random.random() < 0.7:
            _next_step(fdl, random, train)
            _next_step(fdl, random, train)


def get_on(fdl: Dispatcher, random: Random) -> None:
    for train in one_of(random, fdl.railway.trains):
        _next_step(fdl, random, train)


def _next_step(fdl: Dispatcher, random: Random, train: Train) -> None:
    if train not in fdl.railway.trains:
        return
    if train.halted:
        if train.left and train.legs and random.random() < 0.3:
            fdl.report_stop(train)
        elif random.random() < 0.6:
            fdl.end_where_it_is(train)
    elif train.left:
        stands = not fdl.move(train, random.choice((1, 1, 0.3, 0.6)), report=random.random() < 0.6)
        train.halted = train.halted or (stands and random.random() < 0.3)
    elif train.permitted:
        set_off(fdl, train)
    elif not fdl.transmit(train).accepted:
        train.halted = True


def take_a_train_from_the_neighbour(fdl: Dispatcher, random: Random) -> None:
    """Through an empty station, on the other desk's Befehl."""
    railway = fdl.railway
    runs = [r for case in fdl.absences if case.station in railway.unstaffed for r in case.runs if r.agree_with]
    for run in one_of(random, runs):
        route = fdl.book.route(run.end, run.start)
        train = fdl.new_train(Vehicle("", run.end, starting_track(fdl, route)), route)
        if railway.standing(run.end, train.vehicle.track):
            return
        answer = fdl.tell("agree", train=train.number, start=run.end, end=run.start, by=run.agree_with)
        if answer.accepted and fdl.sees_one_in_the_way(train, answer):
            fdl.tell("terminate", train=train.number, at=run.end, complete=True, by=run.agree_with)
        elif answer.accepted:
            train.vehicle.name, train.foreign, train.permitted = f"Zug {train.number}", True, True
            railway.vehicles.append(train.vehicle)
            railway.trains.append(train)
            fdl.depart(train)


def put_things_right(fdl: Dispatcher, random: Random) -> None:
    prepare(fdl)


ORDINARY: dict[Action, float] = {
    bring_out_a_vehicle: 6,
    put_a_vehicle_away: 4,
    send_a_train: 25,
    get_on: 45,
    take_a_train_from_the_neighbour: 3,
    put_things_right: 3,
}
"""Each with how often it happens."""
