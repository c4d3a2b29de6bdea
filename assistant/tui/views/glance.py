"""What several parts of the screen show, worked out once for a frame."""

from datetime import datetime
from typing import NamedTuple

from assistant.tui.views.occupants import Occupant, occupants
from procedures.guidance.trains import held_trains
from procedures.incident.standing import alarms, overdue, standing_notes
from procedures.model.situation import Situation
from procedures.timetable.punctuality import overdue_trains, timetable_notes


class Glance(NamedTuple):
    alarms: list[str]
    overdue: list[str]
    notes: list[str]
    present: list[Occupant]
    held: list[str]
    """The trains that stand somewhere on their way and cannot go on yet."""


def glance_at(situation: Situation | None, now: datetime) -> Glance:
    if not situation:
        return Glance([], [], [], [], [])
    late = [] if situation.closed else overdue(situation, now) + overdue_trains(situation, now)
    notes = timetable_notes(situation, now) + standing_notes(situation)
    return Glance(
        alarms(situation), late, notes, occupants(situation), [] if situation.closed else held_trains(situation, now)
    )
