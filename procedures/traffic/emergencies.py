"""An emergency stops everything, or everything at one place, until a named person gives the all-clear."""

from collections.abc import Iterator
from datetime import timedelta
from itertools import takewhile
from typing import Any

from msgspec import structs

from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds
from procedures.model.objections import objection
from procedures.model.record import Objection, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Emergency, Replaced, Run
from procedures.reading.text import Unclear, folded, listed
from procedures.reading.times import clock
from procedures.rulebook.base import AS_IN_RIL_408, NO_LINE
from procedures.rulebook.model import Rulebook
from procedures.rulebook.operating import Terms
from procedures.traffic.places import Whereabouts, is_open_line, last_known, located
from procedures.traffic.reminders import reminded
from procedures.traffic.runs import store
from procedures.traffic.spots import way_of, whole


def trains_out(situation: Situation) -> list[Run]:
    """Those that may be moving, and those that have been stopped."""
    return [run for run in situation.open_runs if situation.is_out(run)]


def who_is_out(situation: Situation) -> list[str]:
    """Each with where it was last known. Vehicles that shunt or stand on the line count too."""
    lines = [f"{run} {run.route}: {last_known(situation, run)}" for run in trains_out(situation)]
    lines += [f"{name} rangiert in {at}" for name, at, _ in situation.shunting.values() if not situation.run_with(name)]
    lines += _instructed(situation)
    return lines + [
        f"{vehicle} steht {Whereabouts(vehicle.at, vehicle.track, vehicle.km)}"
        for vehicle in situation.vehicles.values()
        if is_open_line(situation.book, vehicle.at) and not situation.run_with(vehicle.name)
    ]


def _instructed(situation: Situation) -> Iterator[str]:
    """A train with a Befehl that only restricts is not followed. It counts as out for an hour."""
    for issued in reversed(situation.befehle.values()):
        befehl, given = issued.befehl, issued.transmitted
        is_recent = given and situation.last.time - given.time < timedelta(hours=1)
        if given and is_recent and befehl.restricts and not situation.run_of(befehl.train):
            when = clock(given.time, situation.book.tz)
            yield f"Zug {befehl.train} {befehl.start} → {befehl.end}: Befehl um {when}, seither nicht verfolgt"


def nothaltauftrag(book: Rulebook | None, desk: str = "", place: str = "", train: str = "") -> str:
    """The words to speak: to one train, to all at a place, or to all (DB Ril 408.0581)."""
    where = ""
    if book and place:
        leg = book.legs_by_name.get(place)
        where = (
            f" zwischen {book.names[leg.start]} und {book.names[leg.end]}"
            if leg
            else f" im Bahnhof {book.names[place]}"
        )
    opening = (book.terms if book else Terms()).emergency
    call = f"{opening}, {f'Zug {train}' if train else f'alle Fahrten{where}'} sofort anhalten!"
    role = next((each.role for each in book.desks if each.code == desk), "Fdl") if book else "Fdl"
    name = book.names.get(desk, desk) if book and desk != NO_LINE else ""
    return f"{call} Ich wiederhole: {call} Hier {role} {name or '…'}"


def _names(situation: Situation, entry: e.Emergency) -> dict[str, Any]:
    """A place that is not understood never keeps it from being stored: then it stops everything."""
    try:
        return {"at": entry.at and situation.book.place(entry.at)}
    except Unclear as problem:
        return {"at": "", "reason": f"{entry.reason} [{problem}]"}


def _narrows(situation: Situation, entry: e.Emergency) -> list[int]:
    """The emergencies that it gives a place to. One for another reason is a second emergency."""
    return [
        number
        for number, (place, said) in situation.emergencies.items()
        if entry.at and not place and (entry.narrows or folded(said.value) == folded(entry.reason))
    ]


def _words(situation: Situation, entry: e.Emergency) -> str:
    where = f" eingegrenzt auf {entry.at}" if _narrows(situation, entry) else f" {located(entry.at)}" * bool(entry.at)
    return f"NOTFALL{where}: {entry.reason}"


def every_train_is_named(situation: Situation, entry: e.Emergency, when: When) -> Iterator[Objection]:
    out = "; ".join(who_is_out(situation))
    known = f"Draußen: {out}." if out else "Hier ist keine Fahrt verzeichnet; es können trotzdem Züge fahren."
    yield Objection("emergency", known, situation.book.sources.get("emergency", AS_IN_RIL_408))


def _remarks(situation: Situation, entry: e.Emergency, when: When) -> Iterator[str]:
    if narrowed := _narrows(situation, entry):
        if all(place or number in narrowed for number, (place, _) in situation.emergencies.items()):
            yield "Anderswo dürfen Züge wieder fahren."
    else:
        yield f"Sprechen: „{nothaltauftrag(situation.book, situation.desk, entry.at)}“"
    yield from reminded(situation.book, "emergency", entry.at)


def _declare(situation: Situation, entry: e.Emergency, said: Said) -> None:
    """A narrowed emergency keeps its number, so that a rescue run allowed into it stays allowed."""
    situation.replaced[said.number] = Replaced(emergencies=tuple(situation.emergencies.items()))
    for number in _narrows(situation, entry) or [said.number]:
        since = situation.emergencies[number].said if number in situation.emergencies else said
        situation.emergencies[number] = Emergency(entry.at, structs.replace(since, value=entry.reason))


def _stand_again(situation: Situation, entry: e.Entry, number: int, said: Said) -> None:
    """Striking out a narrowing or an all-clear brings back what stood before it."""
    struck = situation.before(number).emergencies
    cleared_since = isinstance(entry, e.Emergency) and not situation.emergencies
    situation.emergencies |= {} if cleared_since else dict(struck)


def may_be_a_mistake(situation: Situation) -> bool:
    """The newest emergency has no place, and nobody has been stopped or called for it."""
    if not situation.emergencies or situation.emergencies[newest := max(situation.emergencies)].place:
        return False
    since = takewhile(lambda record: record.number > newest, situation.newest_first())
    return not any(isinstance(record.entry, e.Stopped | e.Notify | e.Relieve) for record in since)


def emergency_can_end(situation: Situation, entry: e.AllClear, when: When) -> Iterator[Objection]:
    if not situation.emergencies:
        yield objection(situation, "emergency", "Es besteht kein Notfall.")
    elif any(when.at_the_latest().precedes(said.time) for _, said in situation.emergencies.values()):
        yield objection(situation, "late", "Der Notfall ist erst danach gemeldet worden. Uhrzeit prüfen.")
    elif entry.mistake and not may_be_a_mistake(situation):
        text = "Zu diesem Notfall ist schon etwas veranlasst. Er endet nur mit der „entwarnung“ einer genannten Person."
        yield objection(situation, "emergency", text)


def _stopped_by_it(situation: Situation) -> list[Run]:
    """Not a rescue run, which was allowed into it."""
    return [
        run
        for run in trains_out(situation)
        if any(_is_caught(situation, run, *each) for each in situation.emergencies.items())
    ]


def _is_caught(situation: Situation, run: Run, number: int, emergency: Emergency) -> bool:
    issued = situation.befehle.get(run.order)
    if issued and issued.befehl.deviation and f"emergency {number}" in issued.befehl.deviation.waived:
        return False
    there = whole(situation.book, emergency.place) if emergency.place else []
    return not there or any(spot.overlaps(other) for spot in there for other in way_of(situation, run))


def _all_clear_remarks(situation: Situation, entry: e.AllClear, when: When) -> Iterator[str]:
    if not entry.mistake and (stopped := _stopped_by_it(situation)):
        yield f"Weiter geht es nur mit neuem Befehl („weiter“): {listed(map(str, stopped))}."


def _all_clear(situation: Situation, entry: e.AllClear, said: Said) -> None:
    situation.replaced[said.number] = Replaced(emergencies=tuple(situation.emergencies.items()))
    if entry.mistake:
        del situation.emergencies[max(situation.emergencies)]
        return
    for run in _stopped_by_it(situation):
        store(situation, structs.replace(run, halted=run.halted or said.number))
    situation.emergencies = {}


def _all_clear_words(situation: Situation, entry: e.AllClear) -> str:
    if entry.mistake:
        return f"{entry.by} nimmt den Nothalt zurück: aus Versehen ausgelöst, nicht gesprochen."
    return f"{entry.by} gibt Entwarnung."


def befehl_was_not_stopped(situation: Situation, run: Run) -> Iterator[Objection]:
    if run.halted:
        text = f"{run} war angehalten; sein Befehl gilt nicht mehr. Mit „weiter“ bekommt er einen neuen."
        yield Objection("halted", text, situation.book.sources.get("halted", AS_IN_RIL_408), firm=True)


KINDS: Kinds = {
    e.Emergency: Kind(
        names=_names,
        words=_words,
        guard=every_train_is_named,
        remarks=_remarks,
        fold=_declare,
        void=_stand_again,
        stays="Ein Notfall endet nur mit der „entwarnung“.",
    ),
    e.AllClear: Kind(
        words=_all_clear_words, guard=emergency_can_end, remarks=_all_clear_remarks, fold=_all_clear, void=_stand_again
    ),
}
