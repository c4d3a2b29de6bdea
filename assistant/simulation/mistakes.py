"""What careless people do. They report it as they did it, or misreport it in a way that a desk can notice."""

from itertools import takewhile
from random import Random

from assistant.simulation.dispatcher import JUST_OUT, Dispatcher
from assistant.simulation.driving import along
from assistant.simulation.people import Action, moving, one_of, some_train, waiting
from assistant.simulation.preparing import ask, crank, lock, lockable, set_off
from assistant.simulation.track import length
from procedures.reading.text import Unclear
from procedures.rulebook.base import Position

OTHER: dict[Position | None, Position] = {
    "links": "rechts", "rechts": "links", "aufliegend": "abgelegt", "abgelegt": "aufliegend",
    "Grundstellung": "links", None: "links",
}  # fmt: skip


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
    for train in (each for each in some_train(fdl, random) if ask(fdl, each).accepted and not each.halted):
        whole = train.items
        for missed in one_of(random, [item for item in whole if item.meaning in ("signal", "crossing") and item.value]):
            train.items = tuple(item for item in whole if item is not missed)
            if not fdl.transmit(train).accepted:
                train.items = whole


def report_an_arrival_too_soon(fdl: Dispatcher, random: Random) -> None:
    """A train is taken for another, in the minute after it has left."""
    for train in (each for each in some_train(fdl, random) if ask(fdl, each).accepted and not each.halted):
        is_measured = fdl.book.speed and all(leg.km for leg in train.legs) and fdl.transmit(train).accepted
        if is_measured and not fdl.railway.is_on_the_line(train.vehicle) and set_off(fdl, train).accepted:
            fdl.tell("arrive", train, train=train.number, at=train.end, complete=True)


def write_a_train_off(fdl: Dispatcher, random: Random) -> None:
    """The Fdl loses track of a train that is on its way, and tries to be rid of it."""
    for train in one_of(random, [each for each in moving(fdl) if not each.foreign]):
        ahead = {train.legs[0].start, *(leg.end for leg in train.legs)}
        elsewhere = [code for code in fdl.railway.track.stations if code not in ahead]
        if (luck := random.random()) < 0.3:
            fdl.tell("withdraw", train, unit=train.vehicle.name, by="Tf")
        elif luck < 0.6 and elsewhere and not train.rogue:
            fdl.tell("arrive", train, train=train.number, at=random.choice(elsewhere), complete=True)
        else:
            fdl.tell("revoke", train, train=train.number)


def strike_out_an_entry(fdl: Dispatcher, random: Random) -> None:
    """A true one, so nothing changes out on the line."""
    spared = ("open", "begin", "step", "abandon", "restore", "unlock", "void")
    since_a_coupling = takewhile(lambda call: call.entry["do"] != "couple", fdl.phone.calls[:-13:-1])
    for call in one_of(random, [each for each in since_a_coupling if each.entry["do"] not in spared]):
        if call.answer.stands and fdl.tell("void", entry=call.answer.entry, reason="Irrtum").stands:
            fdl.struck.append(call)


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
            if not fdl.move(train, JUST_OUT):
                fdl.end_where_it_is(train)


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
