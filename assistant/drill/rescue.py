"""The calls about a train that has been stopped: it goes on, or it has failed and is brought home."""

from dataclasses import replace
from datetime import timedelta

from msgspec import structs

from assistant.drill import drivers, emergency, traffic
from assistant.drill.call import Call
from assistant.drill.exercise import Exercise
from assistant.drill.traffic import driver
from procedures.befehl.orders import foreseen
from procedures.befehl.rescue import stands_at
from procedures.model import entries as e
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.runs.breakdowns import STRANDED, Rescue
from procedures.traffic.closures import lacks_consent

HELPER = "Lok 9"
DISTANCE = 200
"""Metres from the failed train at which the helper is to stop."""
ON_SIGHT, COUPLING = timedelta(minutes=15), timedelta(minutes=6)


def stopped(exercise: Exercise, situation: Situation, run: Run) -> Call:
    """The train of the accident has failed. Any other can go on."""
    (at, figure), by = emergency.where_it_stopped(exercise, situation, run), driver(run.unit)
    if emergency.is_misplaced(exercise, situation, run):
        return emergency.stands(exercise, situation, run)
    if emergency.ran_toward_it(exercise, situation, run) and at not in situation.closures:
        text = f"Zug {run.train} kommt nicht weiter: Der Motor springt nicht mehr an. Ich brauche Hilfe."
        return Call(by, text, e.Block(at, STRANDED), (run.train,), command="panne")
    spot = emergency.spot_words(at, figure)
    text = f"Zug {run.train} steht vollständig ({spot}) und kann nach {situation.book.names[run.route.end]} weiter."
    return Call(by, text, e.Terminate(run.train, at, True, by, km=figure), (spot, run.route.end, by), command="")


def due(exercise: Exercise, situation: Situation, rescue: Rescue) -> Call:
    """Enter leads to each stage. Where the rulebook asks for consent to the closure, that comes first."""
    leg, names = rescue.leg, [each.name for each in rescue.vehicles]
    match rescue.stage:
        case "send" if lacks_consent(situation, leg):
            who = situation.book.leg(leg).closure_consent
            consent = e.Block(leg, STRANDED, situation.holders[leg][0][0], who)
            return Call(who, f"Ich stimme der Sperrung von {leg} zu.", consent, (leg,), command="sperren")
        case "send":
            return _send(exercise, situation, rescue) or _by_itself(situation, rescue)
        case "arrive":
            assert rescue.run
            by, figure = driver(rescue.run.unit), _stop(exercise, situation, rescue)
            text = f"Sperrfahrt {rescue.run.train} steht vollständig am Halteort{f', km {figure}' * bool(figure)}."
            entry = e.Terminate(rescue.run.train, leg, True, by, km=figure)
            return Call(by, text, entry, (figure, by), situation.records[rescue.run.last].time + ON_SIGHT, command="")
        case "couple":
            text = f"{names[1]} ist an {names[0]} gekuppelt. Wir fahren als ein Zug."
            return Call(driver(names[0]), text, e.Couple(*names), (), rescue.vehicles[0].time + COUPLING, command="")
        case "home":
            return _home(exercise, situation, rescue) or _by_itself(situation, rescue)
    by = driver(HELPER)
    text = f"Wir haben nichts zurückgelassen: {leg} ist frei und befahrbar."
    return Call(by, text, e.Reopen(leg, by, rescue.holder), (by,), command="")


def _is_the_scene(exercise: Exercise, situation: Situation, rescue: Rescue) -> bool:
    if not emergency.has_happened(exercise, situation):
        return False
    return emergency.scene(exercise, situation).ends == situation.book.leg(rescue.leg).ends


def _stop(exercise: Exercise, situation: Situation, rescue: Rescue) -> str:
    """The km at which the helper is to stop. Empty where that is not known."""
    place = stands_at(situation, rescue.vehicles[0].name)
    if not (place and place.km and _is_the_scene(exercise, situation, rescue)):
        return ""
    leg = emergency.scene(exercise, situation)
    return emergency.km_at(leg, leg.metres_to(place.km) - DISTANCE)


def _send(exercise: Exercise, situation: Situation, rescue: Rescue) -> Call | None:
    """The helper comes from behind. His request is refused first, as the track is occupied; then comes the Weisung."""
    stop = _stop(exercise, situation, rescue)
    if not stop or len(rescue.vehicles) > 1:
        return None
    start, train = emergency.scene(exercise, situation).start, traffic.train_number(exercise, 15)
    order = e.Order(train, HELPER, start, rescue.leg, sperrfahrt=True)
    found = foreseen(situation, order)
    if not found or any(each.firm or not each.vehicle for each in found):
        return None
    text = f"{HELPER} steht in {situation.book.names[start]} und kann als Sperrfahrt {train} zu Hilfe kommen."
    request = Call(driver(HELPER), text, order, (HELPER, start, train), command="")
    return _instruction(request, stop) if order.key in situation.shown else request


def _instruction(request: Call, stop: str) -> Call:
    assert isinstance(request.entry, e.Order)
    despite = e.Despite("EBL", "Hilfe", f"km {stop}")
    text = f"Hier der EBL. Auf meine Weisung fährt {HELPER} zur Hilfe ins besetzte Gleis, auf Sicht bis km {stop}."
    words = (despite.by, despite.reason, despite.stop, "ABWEICHUNG")
    return Call("EBL", text, structs.replace(request.entry, despite=despite), words, refused=request)


def _home(exercise: Exercise, situation: Situation, rescue: Rescue) -> Call | None:
    if not _is_the_scene(exercise, situation, rescue) or rescue.vehicles[0].at != rescue.leg:
        return None
    leg = emergency.scene(exercise, situation)
    train, unit = traffic.train_number(exercise, 16), rescue.vehicles[0].name
    orders = (e.Order(train, unit, rescue.leg, end, sperrfahrt=True) for end in (leg.start, leg.end))
    if not (order := traffic.first_possible(situation, orders)):
        return None
    text = f"Wir sind fertig und können als Sperrfahrt {train} nach {situation.book.names[order.end]} fahren."
    request = drivers.request(situation, order)
    return replace(request, text=text, words=(order.end, *request.words), command="")


def _by_itself(situation: Situation, rescue: Rescue) -> Call:
    """The way out of a rescue that is not the drill's own."""
    name = rescue.vehicles[0].name
    if not (run := situation.run_with(name)):
        return drivers.stabled(name)
    by, at = driver(name), situation.book.leg(rescue.leg).start
    text = f"Zug {run.train} ist abgeschleppt und steht vollständig in {situation.book.names[at]}. Er endet dort."
    return Call(by, text, e.Terminate(run.train, at, True, by), (run.train, at, by))
