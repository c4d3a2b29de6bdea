"""What goes wrong out on the line, and how people deal with it. All of it is reported as it is."""

from random import Random

from assistant.simulation.dispatcher import Dispatcher
from assistant.simulation.people import Action, moving, one_of
from assistant.simulation.preparing import lockable
from assistant.simulation.railway import Mishap, Obstacle, SlowPlace
from assistant.simulation.rescue import couple_up, send_help
from assistant.simulation.track import km_at, length
from procedures.rulebook.track import Crossing, Signal


def break_down(fdl: Dispatcher, random: Random) -> None:
    for train in one_of(random, [each for each in moving(fdl) if fdl.railway.is_on_the_line(each.vehicle)]):
        train.vehicle.powered, train.halted = False, True
        fdl.phone.happens(f"{train.vehicle.name} bleibt liegen.")
        fdl.report_stop(train)
        if random.random() < 0.7:
            fdl.end_where_it_is(train)


def divide(fdl: Dispatcher, random: Random) -> None:
    """Nobody notices until the front part comes to a station."""
    out = [each for each in moving(fdl) if fdl.railway.is_on_the_line(each.vehicle) and not each.lost]
    for train in one_of(random, [each for each in out if not each.foreign]):
        front = train.vehicle
        train.lost = fdl.bring_out(front.place, front.track, "Wagen", front.metres)
        fdl.phone.happens(f"{train.number} verliert {train.lost.name}.")


def rescue(fdl: Dispatcher, random: Random) -> None:
    idle = fdl.railway.idle()
    for stranded in one_of(random, [each for each in idle if fdl.railway.is_on_the_line(each) and not each.powered]):
        if not couple_up(fdl, stranded):
            for engine in one_of(random, [each for each in idle if each.powered and each.place != stranded.place]):
                send_help(fdl, engine, stranded)


def begin_work(fdl: Dispatcher, random: Random) -> None:
    """The gang steps onto the track as soon as the desk has closed it, often beside another."""
    gangs = [each for each in fdl.railway.obstacles if each.kind == "gang"]
    leg = random.choice([random.choice(fdl.book.legs).name, *(each.place for each in gangs)])
    holder = f"Rotte {next(fdl.vehicle_numbers)}"
    if len(gangs) < 2 and fdl.tell("block", leg=leg, reason="Arbeiten", holder=holder, consent="Nachbar").stands:
        fdl.railway.obstacles.append(Obstacle(holder, leg, "gang"))


def shunt(fdl: Dispatcher, random: Random) -> None:
    railway = fdl.railway
    able = [each for each in railway.idle() if each.powered and not railway.is_on_the_line(each)]
    for vehicle in one_of(random, able):
        leg = random.choice(fdl.book.layout.leaving[vehicle.place]) if random.random() < 0.5 else None
        answer = fdl.tell("shunt", unit=vehicle.name, at=vehicle.place, toward=leg and leg.end)
        if not answer.accepted:
            return
        railway.obstacles.append(Obstacle(vehicle.name, vehicle.place, "shunting"))
        if leg and fdl.tell("transmit", train=vehicle.name, driver="Tf").accepted:
            railway.obstacles.append(Obstacle(vehicle.name, name := railway.track.name(leg), "shunting"))
            for other in railway.standing(name, (leg.tracks or ("",))[0]):
                raise Mishap("collision", f"{vehicle.name} rangiert auf {name}, wo {other.name} ist.")


def have_an_accident(fdl: Dispatcher, random: Random) -> None:
    leg = random.choice(fdl.book.legs).name
    fdl.railway.obstacles.append(Obstacle("die Unfallstelle", leg, "accident"))
    fdl.phone.happens(f"Unfall auf {leg}.")
    reason = f"Unfall {len(fdl.railway.obstacles)}"
    for place in random.choice(([leg], [""], ["", leg])):
        fdl.tell("emergency", reason=reason, at=place)


def clear_the_track(fdl: Dispatcher, random: Random) -> None:
    for obstacle in one_of(random, fdl.railway.obstacles):
        clear(fdl, obstacle)


def clear(fdl: Dispatcher, obstacle: Obstacle) -> None:
    """One all-clear is for all accidents. A gang stays until the desk has taken its track back."""
    railway = fdl.railway
    if obstacle.kind == "gang":
        answer = fdl.tell("reopen", leg=obstacle.place, holder=obstacle.name, by=obstacle.name)
    elif obstacle.kind == "accident":
        answer = fdl.tell("all_clear", by="EBL")
    else:
        track = next(each.track for each in railway.vehicles if each.name == obstacle.name)
        if (answer := fdl.tell("shunted", unit=obstacle.name, track=track)).result == "invalid":
            answer = fdl.tell("shunted", unit=obstacle.name)
    if answer.result != "refused":
        railway.obstacles = [each for each in railway.obstacles if each.name != obstacle.name]


def damage_the_track(fdl: Dispatcher, random: Random) -> None:
    """Or mend it, where it is damaged."""
    for slow in one_of(random, fdl.railway.slow):
        fdl.railway.slow.remove(slow)
        fdl.tell("lift", entry=slow.entry, by="Bm")
        return
    leg, speed = random.choice(fdl.book.legs), random.choice((10, 20, None))
    first, last = sorted(random.sample(range(100, length(leg), 100), 2)) if length(leg) > 300 else (0, length(leg))
    span = [km_at(leg, first), km_at(leg, last)] if leg.km else None
    answer = fdl.tell("restrict", leg=leg.name, reason="Mangel", by="Bm", speed=speed, sight=not speed, km=span)
    if answer.stands:
        fdl.railway.slow.append(SlowPlace(leg.name, (first, last), speed, answer.entry))


def fail_or_mend_one_thing(fdl: Dispatcher, random: Random) -> None:
    railway, leg = fdl.railway, random.choice(fdl.book.legs)
    things: list[tuple[str, Crossing | Signal]] = [(leg.name, each) for each in leg.crossings]
    things += [(each.station, each) for each in leg.signals if each.name]
    for at, thing in one_of(random, railway.faults if len(railway.faults) > 1 else things):
        named = {"crossing": thing.km} if isinstance(thing, Crossing) else {"signal": thing.name}
        if (at, thing) in railway.faults:
            railway.faults = [each for each in railway.faults if _equipment(*each) != _equipment(at, thing)]
            railway.attended.pop((at, thing.km), None)
            fdl.tell("repaired", by="Sm", at=at, **named)
        elif fdl.tell("defect", by="Tf", at=at, **named).stands:
            railway.faults.append((at, thing))


def _equipment(at: str, thing: Crossing | Signal) -> tuple[str, str]:
    return at, (thing.installation or thing.km) if isinstance(thing, Crossing) else thing.name


def attend_a_crossing(fdl: Dispatcher, random: Random) -> None:
    """An attendant comes, is told of a train that may not be the next, or goes home."""
    railway = fdl.railway
    for at, crossing in one_of(random, [(at, each) for at, each in railway.faults if isinstance(each, Crossing)]):
        if (told := railway.attended.get((at, crossing.km))) is None:
            if fdl.tell("attend", crossing=crossing.km, at=at, by="Posten").accepted:
                railway.attended[at, crossing.km] = set()
        elif random.random() < 0.8:
            told.add(train := str(fdl.next_number + random.randrange(2)))
            fdl.tell("notify", who="Posten", crossing=crossing.km, at=at, train=train)
        else:
            del railway.attended[at, crossing.km]
            fdl.tell("unattend", crossing=crossing.km, at=at, by="Posten")


def fail_further(fdl: Dispatcher, random: Random) -> None:
    for area in one_of(random, [each for each in fdl.book.areas if each not in fdl.railway.failed]):
        fdl.railway.failed.add(area)
        fdl.tell("extend", failed=[area])


def mend_an_area(fdl: Dispatcher, random: Random) -> None:
    for area in one_of(random, sorted(fdl.railway.failed)):
        restore(fdl, area)


def restore(fdl: Dispatcher, area: str) -> None:
    """Its interlocking works again when the last lock is off."""
    if fdl.tell("restore", areas=[area], by="Sm").stands:
        for point in (each for each in lockable(fdl) if fdl.book.points[each].area == area):
            fdl.tell("unlock", point=point, by="Sm")
        fdl.railway.lying = {n: each for n, each in fdl.railway.lying.items() if fdl.book.points[n].area != area}
        fdl.railway.failed.remove(area)


TROUBLE: dict[Action, float] = {
    break_down: 2,
    divide: 2,
    rescue: 8,
    begin_work: 1.5,
    shunt: 2,
    have_an_accident: 0.7,
    clear_the_track: 6,
    damage_the_track: 1.5,
    fail_or_mend_one_thing: 3,
    attend_a_crossing: 3,
    fail_further: 0.5,
    mend_an_area: 0.3,
}
