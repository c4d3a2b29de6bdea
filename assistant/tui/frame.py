"""The whole screen as text, part by part."""

from typing import NamedTuple

from rich.text import Text

from assistant.tui.dialogues.printing import at_hand
from assistant.tui.notices import notices
from assistant.tui.views import line
from assistant.tui.views.journal import latest
from assistant.tui.views.points import points_page
from assistant.tui.views.questions import dialogue_page
from assistant.tui.views.text import KEY, QUIET, cut, key_bar, paragraph, plain, stacked
from assistant.tui.views.working import working_page
from assistant.tui.workplace import Workplace
from procedures.guidance.steps import Next
from procedures.model.situation import Situation
from procedures.reading.times import stamp

WORKING = "Betrieb"
"""The title of the panel that lists the standing notes itself."""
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


def frame(workplace: Workplace, typed: str, warning: str, width: int, height: int) -> Frame:
    ui, step = workplace.ui, workplace.next
    opening = not ui.is_open and not ui.viewing and any(d.topic == "open" for d in workplace.dialogues)
    situation = None if opening else ui.current
    side = SIDE if situation and width >= 78 + SIDE + 2 else 0
    title, panel = _panel(workplace, step, typed, width - side - 2, height, with_journal=not side)
    diagram = []
    crowded = ui.page or (workplace.ask and len(workplace.ask.choices) > 20)
    if situation and ui.is_open and height >= (40 if crowded else 20):
        diagram = [line.diagram(situation, width), line.phase_bar(situation)]
    return Frame(
        Text() if ui.link else line.header(situation, ui.desk.clock(), width),
        stacked(filter(None, diagram)),
        title,
        panel,
        latest(situation, height, side - 2) if situation and side else Text(),
        Text() if ui.link else notices(workplace, step, warning, width, title == WORKING),
        _prompt(workplace, step, width),
        _keys(workplace, width),
    )


def _panel(
    workplace: Workplace, step: Next, typed: str, width: int, height: int, with_journal: bool
) -> tuple[str, Text]:
    ui = workplace.ui
    if ui.page:
        return f"{ui.page[0]} · Esc schließt", ui.page[1](width)
    if workplace.dialogues:
        return workplace.dialogues[-1].title, dialogue_page(workplace.dialogues[-1], typed, width)
    if not (situation := ui.current):
        return "", Text()
    preparing = situation.failed and not situation.completion
    if not situation.closed and (preparing or step.do == "unlock") and not situation.trains:
        return "Weichen", points_page(situation, width, "" if height >= 50 else _station(situation, ui.station, step))
    return WORKING, working_page(situation, width, max(height - 19, 3) if with_journal else 0)


def _station(situation: Situation, last: str, step: Next) -> str:
    """Stays with the station that is being reported until it is done."""
    if step.do == "unlock":
        fitted = (situation.book.points[name].area for name in situation.fitted)
        areas = [area for area in fitted if area not in situation.failed]
    else:
        areas = [situation.book.points[name].area for name in situation.missing_locks]
    return last if last in areas or not areas else areas[0]


def _prompt(workplace: Workplace, step: Next, width: int) -> Text:
    ui = workplace.ui
    if ui.link:
        return paragraph(ui.link, width, style="bold")
    if ask := workplace.ask:
        time = workplace.dialogues[-1].time
        notes = [f"Enter: {ask.default}"] if ask.default else []
        notes += [f"Zeit: {stamp(time, ui.zone)}"] if time else []
        return paragraph(" ".join((ask.prompt, *(f"[{note}]" for note in notes))), width, style=KEY)
    if step.do in ("lock", "unlock"):
        what = "Weiche, Lage (l/r), Schlüssel" if step.do == "lock" else "Weiche, dann „ab“"
        return cut(plain(f"Meldung{f' von {ui.reporter}' * bool(ui.reporter)} – {what}:", KEY), width)
    if step.do == "arrive":
        return plain("Bei Ankunft: die gemeldete Zugnummer", KEY) + plain(" · oder eine Aktion eintippen", QUIET)
    return plain("Enter: diesen Schritt beginnen", KEY) + plain(" · oder eine Aktion eintippen", QUIET)


def _keys(workplace: Workplace, width: int) -> Text:
    ui = workplace.ui
    printable = "Arbeitsblatt" if ui.link else (at_hand(ui.current) or ("", None, "Drucken"))[2]
    keys = [("^A", "Aktionen", "ctrl+a")]
    if workplace.dialogues:
        keys = [("Esc", "Abbruch", "escape"), ("↑", "zurück", "up"), *keys]
    elif ui.is_open:
        keys += [("^B", "Befehl", "ctrl+b"), ("^N", "Vermerk", "ctrl+n")]
    if ui.current:
        keys += [("^P", printable, "ctrl+p"), ("^T", "Tagebuch", "ctrl+t")]
    keys += [("?", "Hilfe", "help"), ("^Q", "Ende", "ctrl+q")]
    while len(keys) > 1 and sum(len(f"{sign} {label}  ") for sign, label, _ in keys) - 2 > width:
        keys.pop(-3 if len(keys) > 3 else 0)
    return key_bar(keys)
