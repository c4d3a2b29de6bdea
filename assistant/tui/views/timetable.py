"""The trains that wait or are due."""

from datetime import datetime

from rich.text import Text

from assistant.tui.views.text import MARKED, QUIET, paragraph, stacked
from procedures.guidance.trains import described
from procedures.model.situation import Situation
from procedures.timetable.proposals import proposals
from procedures.timetable.punctuality import timetable_notes


def timetable_page(situation: Situation, now: datetime, width: int) -> Text:
    rows = [paragraph(note, width, "! ", MARKED) for note in timetable_notes(situation, now)]
    for each in proposals(situation, now):
        rows.append(paragraph(described(situation, each, now), width, "· "))
        # What stands in the way of a later train will have changed by then.
        if each.obstacles and each.time <= now:
            rows.append(paragraph(each.obstacles[0].text, width, "    ", QUIET))
    if not proposals(situation, now):
        known = any(day.trains for day in situation.timetables.values())
        why = "in den nächsten drei Stunden braucht keiner einen Befehl" if known else "es gibt keinen Fahrplan"
        rows.append(paragraph(f"Kein Zug wartet, und {why}.", width))
    return stacked(rows)
