"""What several parts of the screen show, worked out once for a frame."""

from typing import NamedTuple

from assistant.tui.views.occupants import Occupant, occupants
from procedures.incident.standing import alarms, standing_notes
from procedures.model.situation import Situation


class Glance(NamedTuple):
    alarms: list[str]
    notes: list[str]
    present: list[Occupant]


def glance_at(situation: Situation | None) -> Glance:
    if not situation:
        return Glance([], [], [])
    return Glance(alarms(situation), standing_notes(situation), occupants(situation))
