"""The calls of an emergency: the alarm, the trains that stand, those who have to be told, and the all-clear."""

from datetime import datetime, timedelta

from assistant.drill.call import COACH, STOP, Call
from assistant.drill.exercise import Exercise
from assistant.drill.occasions import ROOM
from assistant.drill.traffic import driver, due_in
from procedures.incident.calls import calls_due
from procedures.model import entries as e
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading import km
from procedures.rulebook.track import Leg
from procedures.traffic.emergencies import may_be_a_mistake, trains_out

SCREEN = "notlage"
POLICE, IN_CHARGE = "Polizei", "Notfallmanager"
ANSWERS = "Bereitschaft"
"""Who picks up, at any number of the call list."""
CLEARING = timedelta(minutes=50)
SHORT_OF_IT = 300
"""Metres before the crossing at which the train comes to a stand."""


def km_at(leg: Leg, metres: int) -> str:
    """The km, in whole hundreds of metres, that lies about so far along the leg. Empty if the leg has none."""
    figures = [
        f"{hundreds / 10:.1f}".replace(".", ",")
        for low, high in (sorted(map(km.metres, stretch)) for stretch in leg.stretches)
        for hundreds in range(low // 100 + 1, high // 100 + 1)
    ]
    return min(figures, key=lambda figure: abs(leg.metres_to(figure) - metres), default="")


def scene(exercise: Exercise, situation: Situation) -> Leg:
    """Where the accident happens, in the direction of the train that runs toward it."""
    return situation.book.directions[exercise.plot.ways[0]]


def _since_the_accident(exercise: Exercise, situation: Situation) -> list[e.AnyEntry] | None:
    """None unless it has happened, which is as soon as the first train has left."""
    if not exercise.plot.accident or situation.book.line != exercise.opening.line:
        return None
    entries = [record.entry for record in situation.records.values() if record.verdict.has_effect]
    return next((entries[index:] for index, each in enumerate(entries) if isinstance(each, e.Depart)), None)


def has_happened(exercise: Exercise, situation: Situation) -> bool:
    return _since_the_accident(exercise, situation) is not None


def due(exercise: Exercise, situation: Situation) -> Call | None:
    since = _since_the_accident(exercise, situation)
    is_real = since is not None and not any(isinstance(each, e.AllClear) and not each.mistake for each in since)
    if not situation.emergencies:
        return _alarm(exercise, situation) if is_real else None
    if not is_real and may_be_a_mistake(situation):
        text = "Niemand hat einen Notfall gemeldet. Nehmen Sie den Nothalt als Versehen zurück."
        return Call(COACH, text, e.AllClear(situation.fdl, mistake=True), ("v",), command=SCREEN)
    for run in trains_out(situation) if is_real else ():
        if not run.stand or is_misplaced(exercise, situation, run):
            return stands(exercise, situation, run)
    if is_real and not any(place for place, _ in situation.emergencies.values()):
        return _place(exercise, situation)
    for contact in calls_due(situation, "emergency"):
        return answered(contact.who, SCREEN)
    if since is not None and is_real and not any(isinstance(each, e.Notify) for each in since):
        text = f"Das Regelwerk hat keine Rufliste. Sie rufen den {IN_CHARGE} an; es meldet sich: {ANSWERS}."
        return Call(COACH, text, e.Notify(IN_CHARGE, ANSWERS), ("a", IN_CHARGE, ANSWERS), command=SCREEN)
    text = "Der BÜ ist geräumt, das Gleis ist befahrbar. " * is_real + "Ich gebe Entwarnung."
    at = min(said.time for _, said in situation.emergencies.values()) + CLEARING if is_real else None
    return Call(IN_CHARGE, text, e.AllClear(IN_CHARGE), ("e", IN_CHARGE), at, command=SCREEN)


def answered(who: str, command: str) -> Call:
    text = f"Verständigen Sie: {who}. Es meldet sich: {ANSWERS}."
    return Call(COACH, text, e.Notify(who, ANSWERS), (who, ANSWERS) if command else (ANSWERS,), command=command)


def _alarm(exercise: Exercise, situation: Situation) -> Call:
    leg, names = scene(exercise, situation), situation.book.names
    where = f"km {exercise.plot.accident} zwischen {names[leg.start]} und {names[leg.end]}"
    text = f"Unfall am Bahnübergang in {where}! Ein Lkw ist umgekippt und liegt auf dem Gleis!"
    runs = [run for run in situation.open_runs if run.moves and run.route.legs[0].name == leg.name]
    return Call(
        POLICE,
        text,
        e.Emergency("Nothalt"),
        at=_nearly_there(exercise, situation, runs[0]) if runs else None,
        command=STOP,
    )


def _nearly_there(exercise: Exercise, situation: Situation, run: Run) -> datetime:
    leg, left = scene(exercise, situation), run.moves[0].time
    share = (leg.metres_to(exercise.plot.accident) - ROOM) / leg.length
    return left + timedelta(minutes=int((due_in(situation, run, leg.end) - left) / timedelta(minutes=1) * share))


def _place(exercise: Exercise, situation: Situation) -> Call:
    leg = situation.book.leg(scene(exercise, situation).name).name
    text = f"Der Lkw liegt auf {leg} in km {exercise.plot.accident}. Anderswo besteht keine Gefahr."
    return Call(POLICE, text, e.Emergency("", leg, narrows=True), ("o", leg, "Lkw im Gleis"), command=SCREEN)


def where_it_stopped(exercise: Exercise, situation: Situation, run: Run) -> tuple[str, str]:
    """The place and the km: short of the accident, or else halfway along the leg that it was on."""
    leg = run.route.legs[run.legs_behind]
    if ran_toward_it(exercise, situation, run):
        return situation.book.leg(leg.name).name, km_at(leg, leg.metres_to(exercise.plot.accident) - SHORT_OF_IT)
    if run.stand and run.stand.at:
        return run.stand.at, run.stand.km
    if run.standing_at:
        return run.standing_at, run.km
    return situation.book.leg(leg.name).name, km_at(leg, leg.length // 2)


def ran_toward_it(exercise: Exercise, situation: Situation, run: Run) -> bool:
    """Whether this is the train of the accident: the first that left, and on the way that the drill meant."""
    first = next((each for each in situation.runs.values() if each.moves), None)
    is_there = has_happened(exercise, situation) and (run.route.start, run.route.end) == exercise.plot.ways[0]
    return is_there and first is run


def is_misplaced(exercise: Exercise, situation: Situation, run: Run) -> bool:
    """Help would be sent to the wrong place, so the driver says again where he stands."""
    entered = run.stand and (run.stand.at, run.stand.km and km.metres(run.stand.km))
    at, figure = where_it_stopped(exercise, situation, run)
    return ran_toward_it(exercise, situation, run) and entered != (at, figure and km.metres(figure))


def spot_words(at: str, figure: str) -> str:
    """As it is typed."""
    return f"{at} km {figure}" if figure else at


def stands(exercise: Exercise, situation: Situation, run: Run) -> Call:
    (at, figure), by = where_it_stopped(exercise, situation, run), driver(run.unit)
    where = f"in km {figure}" if figure else f"in {situation.book.names[at]}"
    text = f"Hier {by}. Zug {run.train} steht {where}, niemand ist verletzt. Ich bleibe stehen."
    words, command = (run.train, spot_words(at, figure), by), SCREEN if situation.emergencies else "steht"
    return Call(by, text, e.Stopped(run.train, by, at, figure), words, command=command)
