"""A train has arrived, or its run has ended elsewhere than planned."""

from collections.abc import Iterator
from datetime import timedelta
from itertools import takewhile
from typing import Any

from msgspec import structs

from procedures.failure.cranking import spend_cranks
from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds
from procedures.model.objections import no_run, objection, overtaken
from procedures.model.record import Objection, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Move, Run, Vehicle
from procedures.reading.text import folded
from procedures.runs.breakdowns import part_of
from procedures.traffic.places import (
    Whereabouts,
    is_open_line,
    lies_on,
    located,
    places_along,
    sections_along,
    whereabouts,
)
from procedures.traffic.reminders import reminded
from procedures.traffic.runs import change, open_run, step_back
from procedures.traffic.vehicles import newer_reports
from procedures.traffic.whereabouts import hold_again, release, settle, stray


def _place(situation: Situation, entry: e.Arrive | e.Terminate) -> dict[str, Any]:
    return whereabouts(situation.book, entry.at, entry.track, entry.km)._asdict()


def _where(entry: e.Arrive | e.Terminate) -> Whereabouts:
    return Whereabouts(entry.at, entry.track, entry.km)


def _arrive_words(situation: Situation, entry: e.Arrive) -> str:
    whole = "vollständig" if entry.complete else "unvollständig"
    return f"Zug {entry.train} {whole} {_where(entry)}{', auf Nachfrage bestätigt' * entry.confirmed}."


def arrival_is_believable(situation: Situation, entry: e.Arrive, when: When) -> Iterator[Objection]:
    """An arrival that meets an objection ends nothing: the train still counts as under way."""
    if not (run := situation.run_of(entry.train)):
        yield no_run(situation, entry.train)
        if ended := _corrected(situation, entry):
            text = (
                f"{ended} war schon vollständig gemeldet. Seine Fahrt {ended.route} gilt wieder als besetzt, "
                f"bis {part_of(ended.train)} gefunden („standorte“) oder geklärt („heraus“) ist."
            )
            yield objection(situation, "incomplete", text, str(ended.number), firm=True)
        return
    yield from train_is_complete(situation, run, entry.complete, firm=False)
    if entry.at not in (*run.stations_ahead, run.route.end):
        text = f"{run} fährt {run.route}; {entry.at} liegt nicht vor ihm. Nachfragen; endet er dort: „beenden“."
        yield objection(situation, "other-way", text)
    elif not run.moves:
        if not entry.confirmed and not situation.is_inbound(run):
            text = f"Für {run} ist keine Abfahrt eingetragen. Nachtragen oder die Ankunft bestätigen."
            yield objection(situation, "too-soon", text)
    else:
        yield from arrival_is_possible(situation, run, entry, when)


def _corrected(situation: Situation, entry: e.Arrive | e.Terminate) -> Run | None:
    """The run that has ended, and whose train is now said to be incomplete."""
    made = (run for run in reversed(situation.runs.values()) if folded(run.train) == folded(entry.train) and run.moves)
    return None if entry.complete else next(made, None)


def _lose_a_part(situation: Situation, entry: e.Arrive | e.Terminate, said: Said) -> None:
    for each in situation.last.verdict.objections:
        if each.rule == "incomplete" and each.subject:
            run = situation.runs[int(each.subject)]
            legs = [situation.book.leg(leg.name).name for leg in run.route.legs]
            part = Vehicle(part_of(run.train), legs[-1], said.time, sections_along(situation.book, run.route))
            maybe = places_along(situation.book, run.route) - {run.route.end, part.at}
            hold_again(situation, structs.replace(part, maybe=maybe), move=True)


def arrival_is_possible(situation: Situation, run: Run, entry: e.Arrive, when: When) -> Iterator[Objection]:
    last, time = run.moves[-1], run.in_order(when.time)
    if when.at_the_latest().precedes(last.time):
        text = f"Die Ankunft läge vor der letzten Meldung über {run}. Uhrzeit prüfen."
        yield objection(situation, "late", text)
    elif not entry.confirmed and time - last.time < (least := _running_time(situation, run, entry.at)):
        minutes = -(-least // timedelta(minutes=1))
        text = (
            f"{run} kann noch nicht {located(entry.at)} sein: Ab {last.at} braucht er mindestens {minutes} min. "
            "Zugnummer und Ort nachfragen, dann bestätigen."
        )
        yield Objection("too-soon", text, situation.book.source("speed"))


def _running_time(situation: Situation, run: Run, station: str) -> timedelta:
    """At line speed, over the legs that the train has surely covered in full."""
    hours = 0.0
    for leg in run.route.legs[run.legs_behind :]:
        speed = leg.speed or situation.book.speed
        if speed and leg.ends.issubset(run.route.stations):
            hours += leg.length / 1000 / speed
        if leg.end == station:
            break
    return timedelta(hours=hours)


def train_is_complete(situation: Situation, run: Run, complete: bool, firm: bool) -> Iterator[Objection]:
    if not complete:
        text = f"{run} ist nicht vollständig gemeldet. Das Gleis bleibt besetzt; Verbleib klären („teilung“)."
        yield objection(situation, "incomplete", text, firm=firm)


def _remarks(situation: Situation, entry: e.Arrive | e.Terminate, when: When) -> Iterator[str]:
    if run := situation.run_of(entry.train):
        yield from newer_reports(situation, [run.vehicle], when)
        if isinstance(entry, e.Arrive) and run.state != "running" and not situation.is_cleared(run):
            yield f"{run} ist ohne gültigen Befehl gefahren."
        elif isinstance(entry, e.Arrive) and run.stand and run.stand.at != entry.at:
            yield f"{run} war angehalten und ist ohne neuen Befehl weitergefahren."
    yield from reminded(situation.book, "arrive" if isinstance(entry, e.Arrive) else "stable", entry.at)


def _arrive(situation: Situation, entry: e.Arrive, said: Said) -> None:
    run = open_run(situation, entry.train)
    moves = (*run.moves, Move("arrive", entry.at, run.in_order(said.time)))
    spend_cranks(situation, run, said)
    if not situation.last.verdict.is_believed:
        run = change(situation, run, said, state="running", doubted=True, stand=None)
        if not lies_on(situation.book, run.route, entry.at):
            stray(situation, run, entry.at, said)
    elif entry.at == run.route.end:
        settle(
            situation, change(situation, run, said, state="ended", moves=moves), entry.at, said, entry.track, entry.km
        )
    else:
        change(situation, run, said, state="running", moves=moves, doubted=False, stand=None)


def _terminate_words(situation: Situation, entry: e.Terminate) -> str:
    whole = "vollständig" if entry.complete else "unvollständig"
    return f"{entry.by} meldet: Zug {entry.train} endet {whole} {_where(entry)}."


def _has_left_a_part(situation: Situation, run: Run) -> bool:
    """Since its run began, another vehicle has been reported on its way. That holds the track in its stead."""
    since = takewhile(lambda record: record.number > run.number, situation.newest_first())
    return any(
        folded(each.unit) != folded(run.unit)
        and lies_on(situation.book, run.route, each.at)
        and (each.at != run.route.end or is_open_line(situation.book, each.at))
        for record in since
        if isinstance(record.entry, e.Units) and record.number not in situation.voided
        for each in record.entry.units
    )


def run_may_end_there(situation: Situation, entry: e.Terminate, when: When) -> Iterator[Objection]:
    if not (run := situation.run_of(entry.train)):
        yield no_run(situation, entry.train)
        return
    yield from train_is_complete(situation, run, entry.complete, firm=not _has_left_a_part(situation, run))
    if run.moves and when.precedes(run.moves[-1].time):
        yield overtaken(situation, str(run))
    if not lies_on(situation.book, run.route, entry.at):
        text = f"{run} steht {located(entry.at)}, außerhalb seiner Fahrt {run.route}. Nachfragen, Belegung prüfen."
        yield objection(situation, "other-way", text)


def _terminate(situation: Situation, entry: e.Terminate, said: Said) -> None:
    run = open_run(situation, entry.train)
    if run.state != "running" and entry.at == run.route.start:
        release(situation, change(situation, run, said, state="ended"))
        if vehicle := situation.vehicle(run.unit):
            place = {"track": entry.track or vehicle.track, "km": entry.km or vehicle.km}
            situation.vehicles[folded(vehicle.name)] = structs.replace(vehicle, **place)
    else:
        spend_cranks(situation, run, said)
        moves = (*run.moves, Move("arrive", entry.at, said.time))
        settle(
            situation, change(situation, run, said, state="ended", moves=moves), entry.at, said, entry.track, entry.km
        )


KINDS: Kinds = {
    e.Arrive: Kind(
        names=_place,
        words=_arrive_words,
        guard=arrival_is_believable,
        remarks=_remarks,
        fold=_arrive,
        attempt=_lose_a_part,
        void=step_back,
    ),
    e.Terminate: Kind(
        names=_place, words=_terminate_words, guard=run_may_end_there, remarks=_remarks, fold=_terminate, void=step_back
    ),
}
