"""Everything the Fdl can do, each under the word that starts it."""

from functools import partial

from assistant.tui.action import Action, any_incident, while_open
from assistant.tui.dialogue import Ask, Asking, Choice, Outcome, at_once
from assistant.tui.dialogues import (
    breakdown,
    checklists,
    emergency,
    failure,
    field,
    incident,
    instructions,
    journal,
    opening,
    orders,
    paper,
    picture,
    printing,
    read_back,
    shunting,
    staffing,
    timetable,
    track,
    vehicles,
    works,
)
from assistant.tui.grammar.line import plain
from assistant.tui.state import UiState

STOP = Action(
    emergency.WORDS[0],
    "Alles anhalten",
    lambda ui: at_once(partial(emergency.stop_everything, ui)),
    lambda ui: True,
    also=emergency.WORDS[1:],
)

ACTIONS = (
    STOP,
    *orders.ACTIONS,
    *instructions.ACTIONS,
    *read_back.ACTIONS,
    *vehicles.ACTIONS,
    *timetable.ACTIONS,
    *emergency.ACTIONS,
    *breakdown.ACTIONS,
    *shunting.ACTIONS,
    *works.ACTIONS,
    *staffing.ACTIONS,
    *failure.ACTIONS,
    *opening.ACTIONS,
    *track.ACTIONS,
    *checklists.ACTIONS,
    *field.ACTIONS,
    *incident.ACTIONS,
    *paper.ACTIONS,
    *picture.ACTIONS,
    *printing.ACTIONS,
    *journal.ACTIONS,
)

BY_WORD = {action.word: action for action in ACTIONS}
_BY_ANY_WORD = {plain(word): action for action in ACTIONS for word in (*action.also, action.word)}
BY_STEP = {action.do: action for action in ACTIONS if action.do} | {
    "step": Action("", "Checkliste", checklists.step, while_open(), "step", True),
    "begin": Action("", "Checkliste", checklists.begin_for_train, while_open(), "step", True),
}
BY_SCRIPT: dict[object, Action] = {action.script: action for action in ACTIONS} | {checklists.walk: BY_STEP["step"]}
KEYS = {
    "ctrl+b": BY_WORD["befehl"],
    "ctrl+t": BY_WORD["tagebuch"],
    "ctrl+l": BY_WORD["belegblatt"],
    "ctrl+n": BY_WORD["vermerk"],
    "ctrl+o": BY_WORD["übernehmen"],
    "ctrl+p": Action("", "Drucken", printing.print_at_hand, any_incident),
}


def called(word: str) -> Action | None:
    return _BY_ANY_WORD.get(plain(word).strip(",.:!"))


def available(ui: UiState) -> list[Choice]:
    return [Choice(action.word, action.title, action) for action in ACTIONS if action.when(ui)]


def _menu(ui: UiState) -> Asking[Outcome]:
    """What is typed here is taken as at the main prompt."""
    yield Ask("Welche Aktion?", choices=available(ui))
    return None


MENU = Action("", "Aktionen", _menu, lambda ui: True)
