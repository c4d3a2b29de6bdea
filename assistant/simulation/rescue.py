"""Fetching a vehicle that cannot move, on the EBL's instruction."""

from assistant.simulation.dispatcher import Dispatcher
from assistant.simulation.driving import SHORT, along
from assistant.simulation.preparing import ask, set_off
from assistant.simulation.railway import Obstacle, Train, Vehicle
from assistant.simulation.telephone import Answer, names
from assistant.simulation.track import km_at, length

CLOSE = 100
"""Within so many metres an engine creeps up to couple."""


def ask_despite(fdl: Dispatcher, train: Train, stop: str, **more: object) -> Answer:
    """The EBL sets a refusal aside only if each of its reasons is another vehicle, and one that can be stopped."""
    answer = ask(fdl, train, **more)
    if answer.result == "refused" and "nur Sperrfahrten" in answer.message:
        answer = ask(fdl, train, **(more := more | {"sperrfahrt": True}))
        if unclosed := [each.text for each in answer.objections if "nicht gesperrt" in each.text]:
            for leg in (each.name for each in fdl.book.legs if names(" ".join(unclosed), each.name)):
                if fdl.tell("block", leg=leg, reason="Räumen", holder=f"Fdl für {leg}", consent="Nachbar").stands:
                    fdl.railway.obstacles.append(Obstacle(f"Fdl für {leg}", leg, "gang"))
            answer = ask(fdl, train, **more)
    deaf = [each.vehicle for each in fdl.railway.trains if each.rogue and not each.halted]
    others = [each.name for each in fdl.railway.vehicles if each is not train.vehicle and each not in deaf]
    others += [each.number for each in fdl.railway.trains if each.vehicle not in deaf]
    if answer.result == "refused" and all(any(names(o.text, n) for n in others) for o in answer.objections):
        return fdl.order(train, despite={"by": "EBL", "reason": "Räumen", "stop": stop}, **more)
    return answer


def send_help(fdl: Dispatcher, engine: Vehicle, stranded: Vehicle) -> Train | None:
    """Gives the train, if it has left."""
    route = fdl.book.route(engine.place, stranded.place)
    train, leg = fdl.new_train(engine, route), route.legs[-1]
    train.stop = max(along(fdl.railway, leg, stranded.metres) - SHORT, 1)
    stop = f"km {km_at(leg, train.stop)}" if leg.km else f"vor {stranded.name}"
    if not ask_despite(fdl, train, stop, track=stranded.track).accepted or train.halted:
        return None
    if not train.on_sight(stranded.place):
        # Its Befehl names no place to stop, so it stays well out on the leg.
        train.stop = min(train.stop, length(leg) // 2)
    if not fdl.transmit(train).accepted:
        train.halted = True
        return None
    set_off(fdl, train)
    return train


def couple_up(fdl: Dispatcher, stranded: Vehicle) -> Vehicle | None:
    """Gives the engine, if one stands close by."""
    for engine in fdl.railway.idle():
        is_close = engine in fdl.railway.standing(stranded.place, stranded.track)
        is_close = is_close and abs(engine.metres - stranded.metres) <= CLOSE
        if engine.powered and is_close and fdl.tell("couple", unit=engine.name, other=stranded.name).stands:
            fdl.railway.vehicles.remove(stranded)
            return engine
    return None
