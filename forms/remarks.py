"""The Meldungen and Vermerke that a Zugmeldebuch carries between its trains."""

from collections.abc import Iterator
from datetime import datetime
from typing import NamedTuple

from forms.history import Span
from procedures.model import entries as e
from procedures.model.entries.timetable import Cancel
from procedures.model.situation import Situation
from procedures.reading.times import clock

CARRIED = (
    e.Note, e.Emergency, e.AllClear, e.Stopped, e.Notify, e.Defect, e.Repaired, e.Attend, e.Unattend, e.Restrict,
    e.Lift, e.Shunt, e.Shunted, e.Couple, e.Uncouple, e.Withdraw, e.Keys, Cancel, e.Staffed, e.Block, e.Reopen,
)  # fmt: skip


class Remark(NamedTuple):
    time: datetime
    text: str
    leg: str
    """The one that its entry names, if any. Free text is not searched for one."""
    struck: bool


def remarks(situation: Situation, closures: list[Span]) -> Iterator[Remark]:
    """A closure's beginning and end are its box; a further holder's coming and going are remarks."""
    book = situation.book
    boxed = {(span.name, time) for span in closures for time in (span.begin, span.end)}
    for record in situation.records.values():
        entry = record.entry
        if not isinstance(entry, CARRIED) or not record.verdict.has_effect:
            continue
        about = situation.records.get(entry.entry, record).entry if isinstance(entry, e.Lift) else entry
        leg = book.legs_by_name.get(getattr(about, "leg", "") or getattr(about, "at", ""))
        if isinstance(entry, e.Block | e.Reopen) and (entry.leg, record.time) in boxed:
            boxed.remove((entry.leg, record.time))
            continue
        text = f"{clock(record.time, book.tz)} {record.verdict.summary}"
        yield Remark(record.time, text, leg.name if leg else "", record.number in situation.voided)
