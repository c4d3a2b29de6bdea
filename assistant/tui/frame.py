"""The whole screen as text, part by part."""

from typing import NamedTuple

from rich.text import Text

from assistant.tui.actions import BY_STEP
from assistant.tui.dialogues.paper import at_hand
from assistant.tui.views import line
from assistant.tui.views.journal import latest
from assistant.tui.views.points import points_page
from assistant.tui.views.questions import dialogue_page
from assistant.tui.views.text import ALARM, DONE, KEY, MARKED, QUIET, clickable, cut, paragraph, plain, stacked
from assistant.tui.views.working import working_page
from assistant.tui.workplace import Workplace
from procedures.guidance.items import alarms, overdue, standing_notes
from procedures.guidance.steps import Next
from procedures.situation import Situation
from procedures.times import stamp

OPENING = BY_STEP["open"].title
SIDE = 52
"""The width of the journal beside the panel, on a terminal that has the room."""


class Frame(NamedTuple):
    header: Text
    diagram: Text
    title: str
    panel: Text
    side: Text
    notices: Text
    prompt: Text
    keys: Text


def frame(place: Workplace, typed: str, warning: str, width: int, height: int) -> Frame:
    seat, step = place.seat, place.next
    opening = not seat.is_open and not seat.viewing and any(d.title == OPENING for d in place.dialogues)
    situation = None if opening else seat.current
    side = SIDE if situation and width >= 78 + SIDE + 2 else 0
    title, panel = _panel(place, step, typed, width - side - 2, height, with_journal=not side)
    diagram = []
    crowded = seat.page or (place.ask and len(place.ask.choices) > 20)
    if situation and seat.is_open and height >= (40 if crowded else 20):
        diagram = [line.diagram(situation, width), line.phase_bar(situation)]
    return Frame(
        Text() if seat.link else line.header(situation, seat.desk.clock(), width),
        stacked(filter(None, diagram)),
        title,
        panel,
        latest(situation, height, side - 2) if situation and side else Text(),
        Text() if seat.link else _notices(place, step, warning, width, title == "Betrieb"),
        _prompt(place, step, width),
        _keys(place, width),
    )


def _panel(place: Workplace, step: Next, typed: str, width: int, height: int, with_journal: bool) -> tuple[str, Text]:
    seat = place.seat
    if seat.page:
        return f"{seat.page[0]} · Esc schließt", seat.page[1](width)
    if place.dialogues:
        return place.dialogues[-1].title, dialogue_page(place.dialogues[-1], typed, width)
    if not (situation := seat.current):
        return "", Text()
    preparing = situation.failed and not situation.completion
    if not situation.closed and (preparing or step.do == "unlock") and not situation.trains:
        return "Weichen", points_page(
            situation, width, "" if height >= 50 else _station(situation, place.station, step)
        )
    return "Betrieb", working_page(situation, width, max(height - 19, 3) if with_journal else 0)


def _station(situation: Situation, last: str, step: Next) -> str:
    """Stays with the station that is being reported until it is done."""
    if step.do == "unlock":
        fitted = (situation.book.points[name].area for name in situation.fitted)
        areas = [area for area in fitted if area not in situation.failed]
    else:
        areas = [situation.book.points[name].area for name in situation.missing_locks]
    return last if last in areas or not areas else areas[0]


def _notices(place: Workplace, step: Next, warning: str, width: int, notes_in_panel: bool) -> Text:
    rows, situation = [], place.seat.current if place.seat.is_open else None
    mark, text = place.message
    if warning:
        rows.append(_at_most(1, paragraph(warning, width, "! ", MARKED)))
    if situation and not notes_in_panel and (notes := standing_notes(situation)):
        rows.append(_first_of(notes[::-1], width, 1, MARKED))
    if (
        situation
        and (standing := [each for each in alarms(situation) if not each.startswith(step.text)])
        and mark != "! "
    ):
        rows.append(_first_of(standing, width, 2, ALARM))
    if situation and (late := overdue(situation, place.seat.desk.clock())):
        rows.append(_first_of(late, width, 1, ALARM))
    if text:
        style = {"✓ ": DONE, "! ": ALARM, "✗ ": ALARM}.get(mark, MARKED)
        rows.append(_at_most(4, paragraph(text, width, mark, style)))
    urgent = step.text.endswith("!")
    if step.do == "close" and place.dialogues:
        step = Next("", f"{place.dialogues[-1].title}.")
    aside = bool(place.dialogues) and place.dialogues[-1].topic != step.do
    rows.append(
        _at_most(
            1 if place.dialogues and not urgent else 2,
            paragraph(step.text, width, "! " if urgent else "▸ ", ALARM if urgent else "bold"),
        )
    )
    if step.say and not aside and not (place.ask and place.ask.page) and (step.do != "lock" or not text):
        rows.append(_at_most(1, paragraph(f"„{step.say}“", width, "» ")))
    return stacked(rows)


def _first_of(texts: list[str], width: int, lines: int, style: str) -> Text:
    more = f"(1 von {len(texts)}) " if len(texts) > 1 else ""
    return _at_most(lines, paragraph(more + texts[0], width, "! ", style))


def _at_most(count: int, text: Text) -> Text:
    rows = list(text.split("\n"))
    return text if len(rows) <= count else stacked([*rows[: count - 1], cut(rows[count - 1], len(rows[count - 1]) - 1)])


def _prompt(place: Workplace, step: Next, width: int) -> Text:
    seat = place.seat
    if seat.link:
        return paragraph(seat.link, width, style="bold")
    if ask := place.ask:
        time = place.dialogues[-1].time
        notes = [f"Enter: {ask.default}"] if ask.default else []
        notes += [f"Zeit: {stamp(time, seat.zone)}"] if time else []
        return paragraph(" ".join((ask.prompt, *(f"[{note}]" for note in notes))), width, style=KEY)
    if step.do in ("lock", "unlock"):
        what = "Weiche, Lage (l/r), Schlüssel" if step.do == "lock" else "Weiche, dann „ab“"
        return cut(plain(f"Meldung{f' von {seat.reporter}' * bool(seat.reporter)} – {what}:", KEY), width)
    if step.do == "arrive":
        return plain("Bei Ankunft: die gemeldete Zugnummer", KEY) + plain(" · oder eine Aktion eintippen", QUIET)
    return plain("Enter: diesen Schritt beginnen", KEY) + plain(" · oder eine Aktion eintippen", QUIET)


def _keys(place: Workplace, width: int) -> Text:
    seat = place.seat
    printable = "Arbeitsblatt" if seat.link else (at_hand(seat.current) or ("", None, "Drucken"))[2]
    keys = [("^A", "Aktionen", "ctrl+a")]
    if place.dialogues:
        keys = [("Esc", "Abbruch", "escape"), ("↑", "zurück", "up"), *keys]
    elif seat.is_open:
        keys += [("^B", "Befehl", "ctrl+b"), ("^N", "Vermerk", "ctrl+n")]
    if seat.current:
        keys += [("^P", printable, "ctrl+p"), ("^T", "Tagebuch", "ctrl+t")]
    keys += [("?", "Hilfe", "help"), ("^Q", "Ende", "ctrl+q")]
    parts = [clickable(plain(sign, KEY) + plain(f" {label}"), "key", key) for sign, label, key in keys]
    while len(parts) > 1 and sum(len(part) + 2 for part in parts) - 2 > width:
        parts.pop(-3 if len(parts) > 3 else 0)
    return Text("  ").join(parts)
