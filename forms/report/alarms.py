"""Sorting an incident's alarms: what endangered a train, what was a slip and got corrected, and the rest.

It goes by the verdicts as they were stored. In doubt an alarm is not called a slip.
"""

from collections.abc import Iterator
from typing import NamedTuple

from procedures.model import entries as e
from procedures.model.record import Record
from procedures.model.situation import Situation
from procedures.reading.text import folded

STOPPING = ("stop", "no-befehl", "checklist")
"""The rules by which a train has to be stopped."""
ASTRAY = ("incomplete", "other-way")
"""A danger, unless the very next word on that train puts it right."""


class Alarm(NamedTuple):
    record: Record
    sequel: Record | None
    """What corrected the slip, or first answered the danger."""


class Alarms(NamedTuple):
    dangers: list[Alarm]
    slips: list[Alarm]
    others: list[Record]


def sorted_alarms(situation: Situation) -> Alarms:
    found = Alarms([], [], [])
    ends = dict(_ends_of_emergencies(situation))
    records = list(situation.records.values())
    for index, record in enumerate(records):
        if record.verdict.result != "alarm":
            continue
        if isinstance(record.entry, e.Emergency):
            end = ends.get(record.number)
            mistaken = end and isinstance(end.entry, e.AllClear) and end.entry.mistake
            (found.slips if mistaken else found.dangers).append(Alarm(record, end))
            continue
        objections, later = record.verdict.objections, (records[n] for n in range(index + 1, len(records)))
        moved = isinstance(record.entry, e.Depart)
        if any(each.vehicle or each.rule == "stop" or (moved and each.rule in STOPPING) for each in objections):
            found.dangers.append(Alarm(record, _standstill(situation, record, later)))
        elif correction := _correction(situation, record, later):
            found.slips.append(Alarm(record, correction))
        elif any(each.rule in ASTRAY for each in objections):
            found.dangers.append(Alarm(record, None))
        else:
            found.others.append(record)
    return found


def _counts(situation: Situation, record: Record) -> bool:
    return record.verdict.result == "accepted" and record.number not in situation.voided


def _ends_of_emergencies(situation: Situation) -> Iterator[tuple[int, Record]]:
    """A key pressed by mistake takes back only the newest."""
    standing: list[int] = []
    for record in situation.records.values():
        if isinstance(record.entry, e.Emergency):
            standing.append(record.number)
        elif isinstance(record.entry, e.AllClear) and _counts(situation, record):
            kept = standing[:-1] if record.entry.mistake else []
            yield from ((number, record) for number in standing[len(kept) :])
            standing = kept


def _subject(situation: Situation, record: Record) -> tuple[type, str]:
    """The kind of report, and the point, train or vehicle that it is about."""
    entry = record.entry
    if isinstance(entry, e.Take):
        entry = situation.relays[entry.entry].report
    if record.number in situation.relays:
        entry = situation.relays[record.number].report
    names = (getattr(entry, name, "") for name in ("point", "checklist", "step", "train", "unit"))
    return type(entry), folded(" ".join(names))


def _correction(situation: Situation, record: Record, later: Iterator[Record]) -> Record | None:
    if void := situation.voided.get(record.number):
        return situation.records[void.number]
    kind, subject = _subject(situation, record)
    for each in later:
        other_kind, other = _subject(situation, each)
        if other != subject or (not subject and other_kind is not kind):
            continue
        if other_kind is not kind:
            return None
        if _counts(situation, each):
            return each
    return None


def _standstill(situation: Situation, record: Record, later: Iterator[Record]) -> Record | None:
    """The first word that a train concerned stands, or may not start."""
    named = (
        getattr(record.entry, "train", ""),
        *(each.subject for each in record.verdict.objections if each.rule == "stop"),
    )
    trains = {folded(train) for train in named if train}
    for each in later:
        entry = each.entry
        stands = isinstance(entry, e.Stopped | e.Terminate | e.Revoke | e.Arrive) and folded(entry.train) in trains
        if stands and each.verdict.has_effect and each.number not in situation.voided:
            return each
    return None
