"""What a typed line means, where it is not the answer to a question."""

from collections.abc import Callable
from functools import partial

from assistant.tui import actions
from assistant.tui.action import Action
from assistant.tui.dialogue import Ask, Dialogue, picked
from assistant.tui.dialogues.opening import drill
from assistant.tui.state import UiState
from assistant.tui.typed import typed_report
from procedures.guidance.steps import next_step
from procedures.reading.text import Unclear, folded, nearest


def is_arrival(ui: UiState, word: str) -> bool:
    """A train number by itself. While one is awaited, also a wrong one: that has to raise its alarm."""
    if not ui.is_open or word in ui.situation.book.points:
        return False
    run = ui.situation.run_of(word)
    return bool(run and run.state == "running") or (word.isdigit() and next_step(ui.situation).do == "arrive")


def is_report(ui: UiState, word: str) -> bool:
    """On a point, by its first word."""
    areas = {folded(point.area) for point in ui.situation.book.points.values()} if ui.is_open else ()
    return bool(areas) and (any(map(str.isdigit, word)) or folded(word) in ("w", "weiche", *areas))


def action_called(ui: UiState, word: str) -> Action:
    if action := actions.BY_WORD.get(folded(word)):
        return action
    if folded(word) in ("j", "n"):
        raise Unclear("Es ist gerade keine Frage offen. Enter beginnt den nächsten Schritt.")
    available = actions.available(ui)
    if not (fitting := [choice for choice in available if choice.key.startswith(folded(word))]):
        near = ", ".join(nearest(word, (choice.key for choice in available), most=4)[:4])
        raise Unclear(f"„{word[:30]}“ ist keine Aktion. Gemeint: {near}? Strg+A zeigt alle.")
    chosen: Action = picked(word, fitting)
    return chosen


def interrupts(ui: UiState, dialogue: Dialogue, ask: Ask, text: str) -> bool:
    """A call does not wait for a question to be answered: a report or an action is taken for itself."""
    if not ui.is_open:
        return folded(text) == actions.BY_SCRIPT[drill].word and not dialogue.answers
    takes_anything = ask.read in (str, str.strip)
    if not text or ask.prose or (not takes_anything and _reads(ask.read, text)):
        return False
    action = actions.BY_WORD.get(folded(text.split()[0]))
    return bool(action and action.when(ui)) or _reads(partial(typed_report, ui.situation.book), text)


def _reads(read: Callable[[str], object], text: str) -> bool:
    try:
        read(text)
    except Unclear:
        return False
    return True
