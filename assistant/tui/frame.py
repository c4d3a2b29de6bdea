"""The whole screen as text, part by part."""

from typing import NamedTuple

from rich.text import Text

from assistant.tui.dialogues import emergency, picture
from assistant.tui.dialogues.printing import at_hand
from assistant.tui.message import Mark
from assistant.tui.notices import notices, told, warned
from assistant.tui.views import line, points, questions, sheet
from assistant.tui.views.diagram import diagram
from assistant.tui.views.glance import Glance, glance_at
from assistant.tui.views.journal import latest
from assistant.tui.views.text import ALARM, KEY, QUIET, cut, height_of, key_bar, paragraph, plain, stacked
from assistant.tui.views.working import working_page
from assistant.tui.workplace import Workplace
from procedures.guidance.next import Next
from procedures.model.situation import Situation
from procedures.reading.times import stamp

WORKING = "Betrieb"
"""The title of the panel that lists the standing notes itself."""
POINTS = "Weichen"
PANEL, SIDE = 76, 42
"""The least columns of the panel and of the Belegblatt beside it. app.tcss shares them out in the same way."""
EMERGENCY = ("^E", "NOTHALT", "ctrl+e")
RECENT = 14
"""The most rows of the latest entries. Each new entry moves, and so repaints, all of them."""
CALLERS = 6
"""The rows that a drill takes from the panel."""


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
    """The panel and the Belegblatt get the rows that the other parts leave."""
    ui, step, now = workplace.ui, workplace.next, workplace.ui.desk.clock()
    opening = not ui.is_open and not ui.viewing and any(d.topic == "open" for d in workplace.dialogues)
    situation = None if opening else ui.current
    glance, title = glance_at(ui.current, now), _title(workplace, step)
    above, has_track = [], bool(situation and situation.book.legs)
    crowded = ui.page or (workplace.ask and len(workplace.ask.choices) > 20)
    if situation and ui.is_open and not _is_emergency(workplace, title) and height >= (40 if crowded else 20):
        above = [diagram(situation, glance.present, width, height) if has_track else Text(), line.phase_bar(situation)]
    parts = Frame(
        Text() if ui.link else line.header(situation, now, width),
        stacked(filter(None, above)),
        title,
        Text(),
        Text(),
        Text() if ui.link else _notices(workplace, title, step, glance, warning, width),
        _prompt(workplace, step, width),
        _keys(workplace, typed, width),
    )
    borders_and_input = 3 + CALLERS * bool(situation and situation.drill)
    rows = height - borders_and_input - height_of(parts.header, parts.diagram, parts.notices, parts.prompt, parts.keys)
    if ui.page and isinstance(ui.page[1], picture.SheetPage):
        return parts._replace(panel=ui.page[1](width - 2, rows))
    side = width + 2 - max(PANEL, (width + 3) // 2) if has_track and width + 2 >= PANEL + SIDE else 0
    panel = _panel(workplace, title, step, glance, typed, width - side - 2, height)
    if situation and (title == WORKING or (side and title == POINTS)):
        spare = min(rows - height_of(panel) - 2, RECENT)
        if recent := latest(situation, spare, width - side - 2):
            panel = stacked([*([panel, Text()] if panel else []), plain("Zuletzt", QUIET), recent])
    if situation and side:
        parts = parts._replace(side=sheet.sheet(situation, glance.present, now, side - 2, rows))
    return parts._replace(panel=panel)


def _is_emergency(workplace: Workplace, title: str) -> bool:
    return bool(workplace.dialogues) and title == emergency.TITLE


def _notices(workplace: Workplace, title: str, step: Next, glance: Glance, warning: str, width: int) -> Text:
    """The emergency screen says the rest itself, and needs the rows for its trains and calls."""
    if _is_emergency(workplace, title):
        return stacked([*warned(warning, width), *told(workplace.message, width, 2)])
    return notices(workplace, step, glance, warning, width, notes_in_panel=title == WORKING)


def _title(workplace: Workplace, step: Next) -> str:
    ui = workplace.ui
    if ui.page:
        return f"{ui.page[0]} · Esc schließt"
    if workplace.dialogues:
        return workplace.dialogues[-1].title
    if not (situation := ui.current):
        return ""
    preparing = situation.failed and not situation.completion
    return POINTS if not situation.closed and (preparing or step.do == "unlock") and not situation.trains else WORKING


def _panel(workplace: Workplace, title: str, step: Next, glance: Glance, typed: str, width: int, height: int) -> Text:
    ui = workplace.ui
    if ui.page:
        return ui.page[1](width)
    if workplace.dialogues:
        return questions.dialogue_page(workplace.dialogues[-1], typed, width)
    if not (situation := ui.current):
        return Text()
    if title == POINTS:
        return points.points_page(situation, width, "" if height >= 50 else _station(situation, ui.station, step))
    return working_page(situation, glance, width)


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
        return plain("Bei Ankunft: Zugnummer, Ort, vollständig (j/n)", KEY) + plain(
            " · oder eine Aktion eintippen", QUIET
        )
    return plain("Enter: diesen Schritt beginnen", KEY) + plain(" · oder eine Aktion eintippen", QUIET)


def _keys(workplace: Workplace, typed: str, width: int) -> Text:
    ui = workplace.ui
    printable = "Arbeitsblatt" if ui.link else (at_hand(ui.current) or ("", None, "Drucken"))[2]
    keys = [("^A", "Aktionen", "ctrl+a")]
    if workplace.dialogues:
        keys = [("Esc", "Abbruch", "escape"), ("↑", "zurück", "up"), *keys]
    elif ui.is_open:
        keys += [("^B", "Befehl", "ctrl+b"), ("^N", "Vermerk", "ctrl+n")]
    if ui.current:
        keys += [("^L", "Lage", "ctrl+l"), ("^P", printable, "ctrl+p"), ("^T", "Tagebuch", "ctrl+t")]
    if typed and workplace.message.mark is Mark.REFUSED:
        keys.insert(0, ("^U", "Zeile leeren", "ctrl+u"))
    keys = [EMERGENCY, *keys, ("?", "Hilfe", "help"), ("^Q", "Ende", "ctrl+q")]
    for spared in ("^N", "^T", "^L" if workplace.dialogues else "^B", "↑", "^L", "^P", "^A", "Esc", "^Q", "?"):
        if sum(len(f"{sign} {label}  ") for sign, label, _ in keys) - 2 > width:
            keys = [key for key in keys if key[0] != spared]
    bar = key_bar(keys)
    bar.stylize(ALARM, 0, len(f"{EMERGENCY[0]} {EMERGENCY[1]}"))
    return bar
