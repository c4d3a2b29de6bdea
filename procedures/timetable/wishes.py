"""Trains that have been asked for: a journey in several runs, a Befehl that was refused, and calling either off."""

from typing import Any

from msgspec import structs

from procedures.model import entries as e
from procedures.model.entries.timetable import Cancel, Journey
from procedures.model.expected import Wish
from procedures.model.kind import Kind, Kinds
from procedures.model.record import Record
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading.text import Unclear, folded
from procedures.timetable import keeping

_ENDINGS = (e.Arrive, e.Terminate)


def follow(situation: Situation, record: Record) -> None:
    """Keeps the waiting trains up to date. It sees every record, after that record's own fold."""
    entry = record.entry
    if isinstance(entry, e.Order):
        if record.verdict.result == "refused":
            _refused(situation, entry, record)
        elif situation.wishes and record.verdict.has_effect:
            _granted(situation, entry)
    elif isinstance(entry, e.Void) and record.verdict.has_effect:
        situation.cancelled.pop(entry.entry, None)
        situation.wishes = {key: each for key, each in situation.wishes.items() if each.said.number != entry.entry}
    elif isinstance(entry, _ENDINGS) and not situation.run_of(entry.train):
        ended = next((run for run in reversed(situation.runs.values()) if run.last == record.number), None)
        if ended:
            _ended(situation, ended, entry.at, record)


def _refused(situation: Situation, order: e.Order, record: Record) -> None:
    known = situation.wishes.get(folded(order.train))
    if not situation.run_of(order.train) and not (known and not known.refused):
        said = Said(record.number, known.said.time if known else record.time, record.author)
        # Refused for its length, it is a journey: the first of its runs does not settle it.
        whole = any(each.rule == "run-ends" for each in record.verdict.objections)
        situation.wishes[folded(order.train)] = Wish(order.train, order.unit, order.start, order.end, said, not whole)


def _granted(situation: Situation, order: e.Order) -> None:
    """A refusal is settled by any Befehl for its train or its vehicle; a journey by one that leads elsewhere."""
    for key, wish in list(situation.wishes.items()):
        if key == folded(order.train):
            settled = wish.refused or not _lies_ahead(situation, wish, order.end)
        else:
            settled = wish.refused and (folded(wish.unit), wish.start) == (folded(order.unit), order.start)
        if settled:
            del situation.wishes[key]


def _lies_ahead(situation: Situation, wish: Wish, place: str) -> bool:
    try:
        return place in (wish.end, *situation.book.route(wish.start, wish.end).passed)
    except Unclear:
        return False


def _ended(situation: Situation, run: Run, place: str, record: Record) -> None:
    """A train has to go on if its journey does, or if it has stopped out on the line short of its destination."""
    wish = situation.wishes.pop(folded(run.train), None)
    stranded = place in situation.book.legs_by_name
    goes_on = stranded or (wish and isinstance(record.entry, e.Arrive))
    if goes_on and place != (end := wish.end if wish else run.route.end):
        said = Said(wish.said.number if wish else record.number, record.time, record.author)
        situation.wishes[folded(run.train)] = Wish(run.train, run.unit, place, end, said)


def _journey_names(situation: Situation, entry: Journey) -> dict[str, Any]:
    route = situation.book.route(situation.book.place(entry.start), situation.book.place(entry.end))
    return {"start": route.start, "end": route.end}


def _journey(situation: Situation, entry: Journey, said: Said) -> None:
    situation.wishes[folded(entry.train)] = Wish(entry.train, entry.unit, entry.start, entry.end, said)


def _cancel_names(situation: Situation, entry: Cancel) -> dict[str, Any]:
    if run := situation.run_of(entry.train):
        raise Unclear(f"Die Fahrt von {run} ist offen. Erst den Befehl widerrufen oder die Fahrt beenden.")
    return {}


def _cancel(situation: Situation, entry: Cancel, said: Said) -> None:
    situation.wishes.pop(folded(entry.train), None)
    situation.cancelled[said.number] = structs.replace(said, value=entry.train)


KINDS: Kinds = keeping.KINDS | {
    Journey: Kind(
        names=_journey_names,
        words=lambda _, entry: f"Zug {entry.train} soll {entry.start} → {entry.end} fahren.",
        fold=_journey,
    ),
    Cancel: Kind(
        names=_cancel_names,
        words=lambda _, entry: f"Zug {entry.train} fällt aus{f': {entry.reason}' if entry.reason else '.'}",
        fold=_cancel,
    ),
}
