"""The emergency screen: the words to speak, every train that is out, and the calls to make."""

from collections.abc import Iterator

from rich.text import Text

from assistant.tui.views.text import ALARM, DONE, KEY, MARKED, QUIET, paragraph, stacked
from procedures.incident.calls import calls
from procedures.model.situation import Situation
from procedures.reading.times import clock
from procedures.traffic.emergencies import nothaltauftrag, trains_out, who_is_out
from procedures.traffic.reminders import reminded


def emergency_page(situation: Situation | None, desk: str, unwritten: bool, width: int) -> Text:
    """Trains and calls are numbered through, in the order of `trains_out` and `calls`."""
    places = {place for place, _ in situation.emergencies.values()} if situation else set()
    place = places.pop() if len(places) == 1 and not unwritten else ""
    words = nothaltauftrag(situation.book if situation else None, desk, place)
    parts = [paragraph(f"„{words}“", width, "» ", ALARM)]
    if unwritten:
        text = "NICHT GESPEICHERT: Das Tagebuch ist nicht beschreibbar. Uhrzeit notieren. Es wird nichts erlaubt."
        parts.append(paragraph(text, width, "! ", MARKED))
    if not situation or situation.closed:
        return stacked([*parts, paragraph("Hier ist keine Fahrt verzeichnet; es können trotzdem Züge fahren.", width)])
    return stacked([*parts, *_trains(situation, width), *_calls(situation, width)])


def _trains(situation: Situation, width: int) -> Iterator[Text]:
    runs, out = trains_out(situation), who_is_out(situation)
    if not out:
        yield paragraph("Hier ist keine Fahrt verzeichnet; es können trotzdem Züge fahren.", width)
    for number, line in enumerate(out, 1):
        if number > len(runs):
            yield paragraph(line, width, "    ")
        else:
            stands = runs[number - 1].stand
            yield paragraph(line, width, f"{number} {'✓' if stands else '!'} ", DONE if stands else MARKED)


def _calls(situation: Situation, width: int) -> Iterator[Text]:
    due = calls(situation, "emergency")
    if situation.emergencies and not due:
        yield paragraph(
            "Das Regelwerk hat keine Rufliste. Nach dem Meldeplan des Betriebs verständigen.", width, style=QUIET
        )
    for number, (contact, made) in enumerate(due, len(trains_out(situation)) + 1):
        text = f"{contact.who}, Tel. {contact.number or 'nicht angegeben'}"
        if made:
            text += f": {clock(made.time, situation.book.tz)} {made.value}"
        yield paragraph(text, width, f"{number} {'✓' if made else '☐'} ", DONE if made else KEY)
    for note in reminded(situation.book, "emergency", *(place for place, _ in situation.emergencies.values())):
        yield paragraph(note, width, "· ", QUIET)
