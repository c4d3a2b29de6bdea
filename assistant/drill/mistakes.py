"""The mistakes of manual working. Each takes the call that is due, and gives another if it sees its occasion."""

from collections.abc import Callable, Collection
from dataclasses import replace

from msgspec import structs

from assistant.drill import callers, checklists, drivers, traffic
from assistant.drill.call import Call, Mistake, maintainer
from assistant.drill.exercise import Exercise, Slip
from procedures.befehl.orders import foreseen
from procedures.befehl.pending import befehl_of
from procedures.model import entries as e
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading.text import folded
from procedures.rulebook.base import Position
from procedures.traffic.cabinet import keys_out

_OPPOSITE: dict[Position, Position] = {
    "links": "rechts", "rechts": "links", "aufliegend": "abgelegt", "abgelegt": "aufliegend",
}  # fmt: skip


def _maintained(situation: Situation) -> list[str]:
    return [name for name, point in situation.plan.locks.items() if point.lock in ("lock", "blade")]


def _named(situation: Situation, name: str) -> str:
    return f"{situation.book.points[name].noun} {name}"


def _is_chosen(exercise: Exercise, situation: Situation, kind: Slip, call: Call) -> bool:
    """Whether the call is about the point that this mistake befalls."""
    names = _maintained(situation)
    if not (names and isinstance(call.entry, e.Lock)):
        return False
    # Not the very first report: that one shows how a right one sounds.
    return call.entry.point == exercise.dice(kind).choice(names[1:] or names)


def left_out(exercise: Exercise, situation: Situation, call: Call) -> Call | None:
    if not (isinstance(call.entry, e.Lock) and _is_chosen(exercise, situation, "left-out", call)):
        return None
    name = call.entry.point
    if situation.report_on(name):
        return None
    for other in situation.missing_locks:
        if other != name:
            return callers.lock(situation, other, situation.plan.locks[other].position or "links")
    what = f"{_named(situation, name)} ausgelassen und Vollzug gemeldet."
    return replace(
        callers.completion(situation), mistake=Mistake("left-out", what, "Stimmt, eine fehlt. Ich gehe zurück.")
    )


def wrong_way(exercise: Exercise, situation: Situation, call: Call) -> Call | None:
    if not (isinstance(right := call.entry, e.Lock) and _is_chosen(exercise, situation, "wrong-way", call)):
        return None
    if right.position not in _OPPOSITE:
        return None
    wrong = callers.lock(situation, right.point, _OPPOSITE[right.position])
    what = f"{_named(situation, right.point)} in falscher Lage gemeldet; verlangt ist {right.position}."
    return replace(wrong, mistake=Mistake("wrong-way", what, "Stimmt, sie liegt falsch. Ich stelle sie um."))


def lock_off(exercise: Exercise, situation: Situation, call: Call) -> Call | None:
    run = situation.run_of(call.entry.train) if isinstance(call.entry, e.Depart) else None
    if not run or run.moves:
        return None
    names = [name for name in _maintained(situation) if situation.book.points[name].area in run.route.touched]
    if not names:
        return None
    name = exercise.dice("lock-off").choice(names)
    what = f"Verschluss der {_named(situation, name)} abgenommen, während Zug {run.train} einen gültigen Befehl hatte."
    mistake = Mistake("lock-off", what, "Dass ein Befehl draußen ist, wusste ich nicht.", done=True)
    by = maintainer(situation)
    text = f"An {_named(situation, name)} habe ich eben den Verschluss abgenommen, ich will sie prüfen."
    return Call(by, text, e.Unlock(name, by), (by,), mistake=mistake)


def _misheard(figure: str, step: int) -> str:
    """With another last digit."""
    return figure[:-1] + str((int(figure[-1]) + step) % 10) if figure[-1] in "0123456789" else f"{figure}1"


def _read_back(situation: Situation, train: str, heard: e.Heard, kind: Slip, what: str) -> Call:
    issued = befehl_of(situation, train)
    assert issued
    mistake = Mistake(
        kind, f"Befehl {issued.befehl.number} falsch wiederholt: {what}.", "Da habe ich mich verschrieben."
    )
    return replace(drivers.read_back(situation, issued.befehl, heard), mistake=mistake)


def read_back_train(exercise: Exercise, situation: Situation, call: Call) -> Call | None:
    if not (isinstance(right := call.entry, e.Transmit) and right.heard):
        return None
    heard = structs.replace(right.heard, train=_misheard(right.train, 4))
    return _read_back(situation, right.train, heard, "read-back-train", f"Zug {heard.train} statt {right.train}")


def read_back_km(exercise: Exercise, situation: Situation, call: Call) -> Call | None:
    if not (isinstance(right := call.entry, e.Transmit) and right.heard and right.heard.crossings):
        return None
    dice, figures = exercise.dice("read-back-km"), list(right.heard.crossings)
    index = dice.randrange(len(figures))
    written, figures[index] = figures[index], _misheard(figures[index], dice.randint(3, 7))
    heard = structs.replace(right.heard, crossings=tuple(figures))
    return _read_back(situation, right.train, heard, "read-back-km", f"km {figures[index]} statt {written}")


def _under_way(situation: Situation, call: Call) -> Run | None:
    run = situation.run_of(call.entry.train) if isinstance(call.entry, e.Arrive) else None
    return run if run and run.state == "running" else None


def second_train(exercise: Exercise, situation: Situation, call: Call) -> Call | None:
    if not (run := _under_way(situation, call)):
        return None
    train, ends = traffic.train_number(exercise, 10), (run.route.end, run.route.start)
    order = e.Order(train, traffic.spare_unit(situation), *ends)
    if not any(each.vehicle for each in foreseen(situation, order)):
        return None
    asked = e.Agree(train, *ends, run.agreed_with) if run.agreed_with else order
    what = f"Zug {train} sollte in das Gleis, auf dem Zug {run.train} entgegenkam."
    return replace(
        drivers.request(situation, asked), mistake=Mistake("second-train", what, f"Gut, Zug {train} wartet.")
    )


def handover(exercise: Exercise, situation: Situation, call: Call) -> Call | None:
    if situation.unstaffed or not (run := _under_way(situation, call)):
        return None
    name = next(each for letter in "BC" if folded(each := f"{situation.role} {letter}") != folded(situation.fdl))
    what = f"Die Ablösung hielt die Strecke für frei, während Zug {run.train} unterwegs war."
    mistake = Mistake("handover", what, f"Zug {run.train} ist also noch unterwegs. Gut zu wissen.", done=True)
    text = f"Hier {name}, ich löse Sie ab. Unterwegs ist ja nichts. Übergeben Sie mir den Dienst."
    return Call(name, text, e.Relieve(name), (name,), mistake=mistake)


def takeover(exercise: Exercise, situation: Situation, call: Call) -> Call | None:
    run = _under_way(situation, call)
    station = next((code for code in situation.unstaffed if run and code in run.route.touched), None)
    if not (run and station):
        return None
    what = f"{situation.book.names[station]} wollte übernehmen, während Zug {run.train} unterwegs war."
    mistake = Mistake("takeover", what, "Dann warte ich, bis Sie die vereinbarten Fahrten abgewickelt haben.")
    return replace(callers.late_neighbour(situation, station, "Ich bin da und übernehme sofort."), mistake=mistake)


def wrong_train(exercise: Exercise, situation: Situation, call: Call) -> Call | None:
    if not (run := _under_way(situation, call)):
        return None
    train = _misheard(run.train, 2)
    mistake = Mistake("wrong-train", f"Ankunft von Zug {train} gemeldet; unterwegs war {run.train}.", "Versprochen!")
    return replace(drivers.arrival(situation, run, train), mistake=mistake)


def forbidden(exercise: Exercise, situation: Situation, call: Call) -> Call | None:
    bans = [ban for case in situation.plan.cases for ban in case.forbidden]
    if not (bans and isinstance(call.entry, e.Staffed)):
        return None
    ban = bans[0]
    asked = e.Order(traffic.train_number(exercise, 13), traffic.spare_unit(situation), ban.start, ban.end)
    mistake = Mistake("forbidden", f"Zug {asked.train} wollte fahren. {ban.text}", f"Gut, Zug {asked.train} wartet.")
    return replace(drivers.request(situation, asked), mistake=mistake)


def barred(exercise: Exercise, situation: Situation, call: Call) -> Call | None:
    """A train asks for track that the key cabinet bars, just before that is changed back."""
    bans = keys_out(situation, "no_train")
    if not (bans and exercise.plot.ways and isinstance(call.entry, e.Begin) and not call.entry.train):
        return None
    asked = traffic.planned(exercise, situation)
    if not {asked.start, asked.end} <= set(bans[0].stations):
        return None
    asked = structs.replace(asked, train=traffic.train_number(exercise, 13))
    what = f"Zug {asked.train} wollte fahren. {bans[0].text}"
    return replace(
        drivers.request(situation, asked), mistake=Mistake("barred", what, f"Gut, Zug {asked.train} wartet.")
    )


def wrong_keys(exercise: Exercise, situation: Situation, call: Call) -> Call | None:
    cabinet, progress = situation.book.cabinet, None
    if isinstance(call.entry, e.Step):
        progress = situation.progress_of(call.entry)
    # Not the report that a checklist begins with: that one shows how a right one sounds.
    if not (cabinet and progress and progress.step.kind == "keys" and progress.done):
        return None
    right = set(cabinet.positions[progress.step.expect])
    number = exercise.dice("wrong-keys").choice([each for each in cabinet.locks if right != {each}])
    state = "belegt" if number in right else "frei"
    what = f"Schloss {number} ({cabinet.locks[number]}) falsch gemeldet; es muss {state} sein."
    mistake = Mistake("wrong-keys", what, "Stimmt, da habe ich mich vergriffen. Das ist berichtigt.")
    return replace(checklists.keys_call(progress, right ^ {number}, call.command), mistake=mistake)


MISTAKES: dict[Slip, Callable[[Exercise, Situation, Call], Call | None]] = {
    "left-out": left_out,
    "wrong-way": wrong_way,
    "lock-off": lock_off,
    "read-back-train": read_back_train,
    "read-back-km": read_back_km,
    "second-train": second_train,
    "handover": handover,
    "takeover": takeover,
    "wrong-train": wrong_train,
    "forbidden": forbidden,
    "wrong-keys": wrong_keys,
    "barred": barred,
}


def _first_run(exercise: Exercise, kind: Slip) -> int:
    """Mistakes are spread over a drill's runs; one that finds no occasion on its own run takes a later one."""
    if kind in ("left-out", "wrong-way", "forbidden", "wrong-keys", "barred"):
        return 0
    return exercise.runs - 1 if kind == "takeover" else exercise.dice(f"trip {kind}").randrange(exercise.runs)


def as_said(exercise: Exercise, situation: Situation, call: Call, past: Collection[Slip]) -> Call:
    """The call that is due, or the mistake that comes in its place. None is made twice."""
    made = traffic.served(situation)
    for kind, make in MISTAKES.items():
        if kind in exercise.mistakes and kind not in past and made >= _first_run(exercise, kind) and not call.mistake:
            call = make(exercise, situation, call) or call
    return call
