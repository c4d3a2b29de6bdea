"""What people do on an ordinary day: ask for anything, in any order, and make mistakes. Each action may do nothing."""

from collections.abc import Callable, Sequence
from random import Random
from typing import TypeVar

from assistant.simulation.dispatcher import Dispatcher
from assistant.simulation.driving import along
from assistant.simulation.preparing import ask, crank, lock, lockable, prepare, set_off
from assistant.simulation.railway import Train, Vehicle
from assistant.simulation.track import length
from assistant.simulation.trial import starting_track
from procedures.reading.text import Unclear
from procedures.rulebook.base import Position
from procedures.rulebook.route import Route

Action = Callable[[Dispatcher, Random], object]
T = TypeVar("T")

MOST_VEHICLES = 5
OTHER: dict[Position | None, Position] = {
    "links": "rechts", "rechts": "links", "aufliegend": "abgelegt", "abgelegt": "aufliegend", None: "links",
}  # fmt: skip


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
    if train.halted:
        if train.left and train.legs and random.random() < 0.3:
            fdl.report("stopped", train, train, by="Tf")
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
    runs = [r for case in fdl.book.unstaffed if case.station in railway.unstaffed for r in case.runs if r.agree_with]
    for run in one_of(random, runs):
        route = fdl.book.route(run.end, run.start)
        train = fdl.new_train(Vehicle("", run.end, starting_track(fdl, route)), route)
        if railway.standing(run.end, train.vehicle.track):
            return
        if fdl.tell("agree", train=train.number, start=run.end, end=run.start, by=run.agree_with).accepted:
            train.vehicle.name, train.foreign, train.permitted = f"Zug {train.number}", True, True
            railway.vehicles.append(train.vehicle)
            railway.trains.append(train)
            fdl.depart(train)


def put_things_right(fdl: Dispatcher, random: Random) -> None:
    prepare(fdl)


def lock_a_point_wrongly(fdl: Dispatcher, random: Random) -> None:
    for point in one_of(random, lockable(fdl)):
        lock(fdl, point, OTHER[fdl.railway.track.position(point)])
        if random.random() < 0.5:
            fdl.tell("completion", by="Sm")


def take_a_lock_off(fdl: Dispatcher, random: Random) -> None:
    for point in one_of(random, lockable(fdl)):
        fdl.railway.lying.pop(point, None)
        fdl.tell("unlock", point=point, by="Sm")


def crank_any_way(fdl: Dispatcher, random: Random) -> None:
    """The Fdl asks for either position, and the man at the point may mishear him."""
    cranked = [n for n, each in fdl.book.points.items() if each.area in fdl.railway.failed and each.lock == "crank"]
    for point in one_of(random, cranked):
        asked = OTHER[random.choice(("links", "rechts"))]
        crank(fdl, point, asked, OTHER[asked] if random.random() < 0.3 else asked)


def mishear_a_befehl(fdl: Dispatcher, random: Random) -> None:
    """The driver misses a line. If his read-back passes, he drives by his copy."""
    for train in one_of(random, [each for each in waiting(fdl) if not each.permitted]):
        whole = train.items
        for missed in one_of(random, [item for item in whole if item.meaning in ("signal", "crossing") and item.value]):
            train.items = tuple(item for item in whole if item is not missed)
            if not fdl.transmit(train).accepted:
                train.items = whole


def report_an_arrival_too_soon(fdl: Dispatcher, random: Random) -> None:
    """A train is taken for another, in the minute after it has left."""
    for train in one_of(random, [each for each in waiting(fdl) if each.permitted]):
        is_measured = fdl.book.speed and all(leg.km for leg in train.legs) and train.stop is None
        if is_measured and not fdl.railway.is_on_the_line(train.vehicle) and set_off(fdl, train).accepted:
            fdl.tell("arrive", train, train=train.number, at=train.end, complete=True)


def write_a_train_off(fdl: Dispatcher, random: Random) -> None:
    """The Fdl loses track of a train that is on its way, and tries to be rid of it."""
    for train in one_of(random, [each for each in moving(fdl) if not each.foreign]):
        if random.random() < 0.5:
            fdl.tell("withdraw", train, unit=train.vehicle.name, by="Tf")
        else:
            fdl.tell("revoke", train, train=train.number, driver="Tf")


def strike_out_an_entry(fdl: Dispatcher, random: Random) -> None:
    """A true one, so nothing changes out on the line."""
    stored = [each.entry for each in fdl.phone.answers[-12:] if each.stands]
    for entry in one_of(random, stored):
        fdl.tell("void", entry=entry, reason="Irrtum")


def leave_without_permission(fdl: Dispatcher, random: Random) -> None:
    """It is seen to leave. Its driver hears no call, so the others have to be stopped."""
    unsure = [each for each in waiting(fdl) if not each.permitted]
    for train in one_of(random, unsure) or some_train(fdl, random):
        vehicle, is_known = train.vehicle, train in fdl.railway.trains
        try:
            is_plain = len(fdl.book.layout.ways(vehicle.place, train.end)) == 1
        except Unclear:
            return
        if is_known or is_plain:
            train.rogue = train.left = True
            fdl.railway.trains += [] if is_known else [train]
            fdl.phone.happens(f"{train.number} ({vehicle.name}) fährt ohne Erlaubnis ab, und hört keinen Anruf.")
            fdl.tell("depart", train=train.number, unit=vehicle.name, start=vehicle.place, end=train.end)


def overrun(fdl: Dispatcher, random: Random) -> None:
    """A train slides through its last station, and stands out on the next leg."""
    railway = fdl.railway
    for train in one_of(random, [each for each in moving(fdl) if len(each.legs) == 1 and each.stop is None]):
        last, vehicle = train.legs[0], train.vehicle
        for leg in one_of(random, [each for each in fdl.book.layout.leaving[last.end] if each.end != last.start]):
            name, line = railway.track.name(leg), (leg.tracks or ("",))[0]
            vehicle.place, vehicle.track, vehicle.metres = name, line, along(railway, leg, min(90, length(leg) // 2))
            fdl.phone.wait(length(last) // 100)
            fdl.phone.happens(f"{train.number} ({vehicle.name}) rutscht durch {last.end} auf {name}.")
            train.halted = True
            if random.random() < 0.5 or train.lost:
                fdl.end_where_it_is(train)
            else:
                fdl.report("arrive", train, complete=True)


ORDINARY: dict[Action, float] = {
    bring_out_a_vehicle: 6,
    put_a_vehicle_away: 4,
    send_a_train: 25,
    get_on: 45,
    take_a_train_from_the_neighbour: 3,
    put_things_right: 3,
}
"""Each with how often it happens."""

MISTAKES: dict[Action, float] = {
    lock_a_point_wrongly: 0.7,
    take_a_lock_off: 0.7,
    crank_any_way: 4,
    mishear_a_befehl: 3,
    report_an_arrival_too_soon: 3,
    write_a_train_off: 2,
    strike_out_an_entry: 2,
    leave_without_permission: 1.5,
    overrun: 1.5,
}
