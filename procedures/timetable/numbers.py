"""A train number that the timetable lacks is queried. No timetable has every train, so it is never refused."""

import difflib
from datetime import datetime, timedelta

from procedures.model import entries as e
from procedures.model.situation import Situation
from procedures.reading.text import folded, listed

_LATELY = timedelta(hours=12)


def query(situation: Situation, train: str, now: datetime) -> str:
    """Empty if the number is in the timetable, if it has been used lately, or if there are no numbers to go by."""
    day = now.astimezone(situation.book.tz).date()
    today, *others = (situation.timetables.get(day + timedelta(days=ahead)) for ahead in (0, -1, 1))
    if not today or not any(each.train for each in today.trains):
        return ""
    numbers = {folded(each.train): each.train for day in (today, *others) if day for each in day.trains}
    used = (run.train for run in situation.runs.values() if now - situation.records[run.number].time < _LATELY)
    if folded(train) in numbers or folded(train) in situation.wishes or train in used:
        return ""
    near = difflib.get_close_matches(train, numbers.values(), 3, 0.75)
    return f"Zug {train} steht nicht im Fahrplan{f' (ähnlich: {listed(near)})' if near else ''}."


def queries(situation: Situation, entry: e.AnyEntry, now: datetime) -> list[str]:
    """As remarks on an entry that begins a run."""
    found = (
        situation.timetables
        and isinstance(entry, e.Order | e.Agree | e.Instruct)
        and query(situation, entry.train, now)
    )
    return [f"{found} Zugnummer prüfen."] if found else []
