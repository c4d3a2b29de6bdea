"""The end of any shift: orderly people bring every vehicle home and close the incident. There is always a way."""

from assistant.simulation.dispatcher import Dispatcher
from assistant.simulation.preparing import prepare, set_off
from assistant.simulation.railway import Mishap, Train, Vehicle
from assistant.simulation.rescue import ask_despite, couple_up, send_help
from assistant.simulation.trial import starting_track
from assistant.simulation.trouble import clear, restore
from procedures.rulebook.route import Route

_ENDINGS = ("arrive", "terminate", "revoke", "withdraw", "couple", "shunted", "reopen", "all_clear")
"""Struck out by mistake, these have to be entered again, with their true time."""


def wind_up(fdl: Dispatcher) -> None:
    """Raises `Mishap` if a vehicle cannot be got off the line, or the incident cannot be closed."""
    railway = fdl.railway
    for entry, time, answer in sorted(fdl.struck, key=lambda call: call.time):
        is_over = entry.get("train") not in [train.number for train in railway.trains]
        if entry["do"] in _ENDINGS and is_over and (answer.accepted or entry["do"] != "arrive"):
            fields = {name: entry[name] for name in entry if name != "do"}
            fields |= {"confirmed": True} if entry["do"] == "arrive" else {}
            fdl.tell(entry["do"], **fields, time=time.isoformat())
    _stop_everything(fdl)
    for station in sorted(railway.unstaffed):
        if fdl.tell("staffed", station=station, by="Fdl").accepted:
            railway.unstaffed.remove(station)
    if not _clear_the_line(fdl):
        # The locks may leave no way in at either end.
        _restore_all(fdl)
        if not _clear_the_line(fdl):
            refusals = [each.answer.message for each in fdl.phone.calls if each.entry["do"] == "order"]
            raise Mishap("stuck", f"{railway.vehicles[0].name} kommt nicht heim. {''.join(refusals[-1:])}")
    _restore_all(fdl)
    if not (answer := fdl.tell("close")).accepted:
        raise Mishap("stuck", f"Der Vorfall lässt sich nicht abschließen. {answer.message}")


def _stop_everything(fdl: Dispatcher) -> None:
    for train in list(fdl.railway.trains):
        fdl.end_where_it_is(train)
    for obstacle in list(fdl.railway.obstacles):
        if obstacle in fdl.railway.obstacles:
            clear(fdl, obstacle)
    for vehicle in fdl.railway.idle():
        if not fdl.railway.is_on_the_line(vehicle):
            fdl.stable(vehicle)


def _restore_all(fdl: Dispatcher) -> None:
    for area in sorted(fdl.railway.failed):
        restore(fdl, area)


def _clear_the_line(fdl: Dispatcher) -> bool:
    prepare(fdl)
    fdl.survey(fdl.railway.idle())
    while vehicles := sorted(fdl.railway.vehicles, key=lambda each: not each.powered):
        if not any(_bring_home(fdl, each) for each in vehicles if fdl.railway.is_on_the_line(each)):
            return False
    return True


def _bring_home(fdl: Dispatcher, vehicle: Vehicle) -> bool:
    leg = fdl.book.legs_by_name[vehicle.place]
    for way in (leg, leg.reversed()):
        others = [each for each in fdl.railway.standing(leg.name, vehicle.track) if each is not vehicle]
        if any((each.metres > vehicle.metres) == (way is leg) for each in others if each.metres != vehicle.metres):
            continue
        if (
            engine := vehicle
            if vehicle.powered
            else _engine_for(fdl, vehicle, Route(way.end, leg.name, (way.reversed(),)))
        ):
            train = fdl.new_train(engine, Route(leg.name, way.end, (way,)))
            if ask_despite(fdl, train, way.end).accepted and fdl.transmit(train).accepted:
                set_off(fdl, train)
                _run_out(fdl, train)
            _stop_everything(fdl)
            if vehicle not in fdl.railway.vehicles:
                return True
    return False


def _engine_for(fdl: Dispatcher, stranded: Vehicle, route: Route) -> Vehicle | None:
    if not (engine := couple_up(fdl, stranded)):
        fdl.survey([helper := fdl.bring_out(route.start, starting_track(fdl, route), "Lok")])
        if train := send_help(fdl, helper, stranded):
            _run_out(fdl, train)
        _stop_everything(fdl)
    return engine or couple_up(fdl, stranded)


def _run_out(fdl: Dispatcher, train: Train) -> None:
    while fdl.move(train):
        pass
