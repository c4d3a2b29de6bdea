"""What a closed incident passes on to a new one."""

from datetime import datetime

from procedures.model import entries as e
from procedures.model.situation import Situation
from procedures.model.state import Vehicle


def on_the_line(situation: Situation) -> list[Vehicle]:
    return [each for each in situation.vehicles.values() if each.at in situation.book.legs_by_name]


def outlasting(closed: Situation, closing: datetime) -> list[tuple[e.AnyEntry, datetime]]:
    """The new incident's entries with their times. None, unless a single fault or a closure still stands."""
    standing = [*closed.faults.values(), *closed.closures.values()]
    if not standing:
        return []
    subject = f"Fortbestehende Störungen aus Vorfall {closed.incident}"
    opening = e.Open(closed.book.line, closed.desk, closed.fdl, subject=subject, drill=closed.drill)
    return [
        (opening, closing),
        *((closed.records[said.number].entry, said.time) for said in standing),
        *((e.Units((e.Standing(each.name, each.at),)), each.time) for each in on_the_line(closed)),
    ]
