"""The entry with which an incident keeps a day of the timetable."""

import re
from collections.abc import Collection
from typing import Any

from procedures.model.entries.timetable import Service, Timetable
from procedures.model.expected import Day
from procedures.model.kind import Kind, Kinds
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.reading.text import Unclear, printable, shortened

MOST_TRAINS = 2000
"""Of one day."""

_TIME = re.compile(r"\d\d:[0-5]\d", re.ASCII)


def checked(trains: tuple[Service, ...], stations: Collection[str]) -> tuple[Service, ...]:
    """Raises `Unclear` unless each train has two calls with a time, all at these stations."""
    if len(trains) > MOST_TRAINS:
        raise Unclear(f"Der Fahrplan hat an einem Tag mehr als {MOST_TRAINS} Züge.")
    for each in trains:
        train = f"Zug {shortened(each.train) or 'ohne Nummer'}"
        if any(len(name) > 40 or name != " ".join(printable(name).split()) for name in (each.train, each.unit)):
            raise Unclear(f"{train}: Nummer oder Fahrzeug ist kein kurzer Name.")
        if len(each.calls) < 2:
            raise Unclear(f"{train} hat weniger als zwei Halte.")
        for call in each.calls:
            if call.at not in stations:
                raise Unclear(f"{train} hält in „{shortened(call.at)}“; das kennt das Regelwerk nicht.")
            times = [time for time in (call.arrival, call.departure) if time]
            if not times or not all(map(_TIME.fullmatch, times)):
                raise Unclear(f"{train} hat in {call.at} keine Zeit der Form 06:55.")
    return trains


def _names(situation: Situation, entry: Timetable) -> dict[str, Any]:
    if not 1970 < entry.day.year < 9999:
        raise Unclear(f"{entry.day} ist kein möglicher Tag. Das Jahr prüfen.")
    return {"trains": checked(entry.trains, {station.code for station in situation.book.stations})}


def _words(situation: Situation, entry: Timetable) -> str:
    title = f"Fahrplan für {entry.day:%d.%m.%Y}" + (f" aus {entry.source}" if entry.source else "")
    if entry.text and not entry.trains:
        return f"Kein {title}: {entry.text}"
    return f"{title}: {len(entry.trains)} {'Zug' if len(entry.trains) == 1 else 'Züge'}. {entry.text}".strip()


def _keep(situation: Situation, entry: Timetable, said: Said) -> None:
    situation.timetables[entry.day] = Day(entry, said, situation.book.tz)


def _strike(situation: Situation, entry: Timetable, number: int, said: Said) -> None:
    """The day stays known, so that the same file is not kept again at once."""
    kept = situation.timetables[entry.day]
    if kept.said.number == number:
        situation.timetables[entry.day] = Day(entry, kept.said, kept.zone, struck=True)


KINDS: Kinds = {Timetable: Kind(names=_names, words=_words, fold=_keep, void=_strike)}
