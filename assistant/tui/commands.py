"""What a typed line means, where it is not the answer to a question: a report, or an action with its first answers."""

import re
from datetime import datetime
from functools import partial
from itertools import pairwise
from typing import NamedTuple

from assistant.tui import actions, sayings
from assistant.tui.action import Action
from assistant.tui.ahead import answer_ahead
from assistant.tui.dialogue import Ask, Dialogue
from assistant.tui.dialogues import reports
from assistant.tui.grammar.figures import number_of
from assistant.tui.grammar.line import LONGEST_LINE, Doubt, Which, plain
from assistant.tui.grammar.sentence import NoReport, report
from assistant.tui.grammar.words import ARRIVED, CATEGORIES, DOUBTS, LEFT, OF_REPORTS, ROLES
from assistant.tui.state import UiState
from procedures.reading.text import NO, YES, Unclear, folded, listed, nearest, shortened


class Begun(NamedTuple):
    dialogue: Dialogue
    rest: str = ""
    """What waits for Enter at the dialogue's question."""


class Unfinished(Unclear):
    """Likely meant for this action. The input is completed, and only another Enter starts it."""

    def __init__(self, action: Action, rest: str = "") -> None:
        super().__init__(f"„{action.word}“: {action.title}. Enter beginnt, Esc verwirft.")
        self.completed = f"{action.word} {rest}".strip()


def dialogue_of(ui: UiState, action: Action, subject: str = "", time: datetime | None = None) -> Dialogue:
    if not action.when(ui):
        raise Unclear(f"„{action.title}“ geht gerade nicht. Strg+A zeigt, was möglich ist.")
    arguments = (subject,) if action.takes_subject else ()
    return Dialogue(action.title, partial(action.script, ui, *arguments), time, action.do)


def begun(ui: UiState, text: str, time: datetime | None) -> Begun:
    """Nothing is stored yet: a line counts only once all of it has been understood."""
    word, _, rest = " ".join(text.split()).partition(" ")
    if plain(word) in ("zeig", "zeige") and rest:
        view = actions.called(rest.partition(" ")[0])
        return begun(ui, rest if view and view.only_shows else f"bahnhof {rest}", time)
    if not rest and folded(word) in (*YES, *NO) and folded(word) != "falsch":
        raise Unclear("Es ist gerade keine Frage offen. Enter beginnt den nächsten Schritt.")
    if titled := next((each for each in actions.ACTIONS if rest and folded(each.title) == folded(text)), None):
        raise Unfinished(titled)
    action, problem = actions.called(word), None
    if ui.is_open and (not action or (rest and plain(word) in (*OF_REPORTS, *ROLES, "weichen"))):
        try:
            return Begun(reports.dialogue(ui, text, time))
        except Unclear as unclear:
            problem = None if isinstance(unclear, NoReport) else unclear
    turned = None if action else _subject_first(text)
    # A train that has been stopped goes on with „weiter“; any other with a Befehl.
    if ui.is_open and not action and not (turned and turned[0].when(ui) and _has_a_run(ui, turned[1])):
        saying = sayings.rewritten(ui.situation, text)
        if saying and actions.BY_WORD[saying[0]].when(ui):
            raise Unfinished(actions.BY_WORD[saying[0]], saying[1])
    if turned:
        (action, rest), word, problem = turned, "", None
    if problem and not action:
        raise _with_a_hint(ui, problem, text)
    try:
        action = action or _nearly(ui, word, alone=not rest)
    except Doubt as doubt:
        raise _with_a_hint(ui, doubt, text) from None
    dialogue = dialogue_of(ui, action, time=time)
    # A line that got as far as being a doubtful report is not made into an action by its first word.
    problem = None if getattr(problem, "word", "") == word else problem
    try:
        waiting = answer_ahead(ui, dialogue, rest)
    except Unclear as unclear:
        raise problem or _with_a_hint(ui, unclear, text) from None
    if problem and OF_REPORTS.intersection(plain(waiting).split()):
        raise problem
    return Begun(dialogue, waiting)


def _has_a_run(ui: UiState, text: str) -> bool:
    numbers = re.findall(r"\d+", text)[:1]
    return any([number_of(run.train)] == numbers for run in ui.situation.open_runs)


def _subject_first(text: str) -> tuple[Action, str] | None:
    """`Zug 80501 steht in km 31,2` is `steht 80501 in km 31,2`. Of a vehicle, that is said with `standorte`."""
    found = re.fullmatch(r"((\w+? ?)??\d+),? (?:ist )?(\w+)(.*)", " ".join(text[:LONGEST_LINE].split()))
    if not found or plain(found[3]) in (*ARRIVED, *LEFT, "gekurbelt") or not (action := actions.called(found[3])):
        return None
    if plain(found[2] or "zug").strip() in CATEGORIES:
        return (action, found[1] + found[4]) if action.takes_subject else None
    of_a_vehicle = {"stopped": "units", "withdraw": "withdraw"}.get(action.do)
    return (actions.BY_STEP[of_a_vehicle], found[1] + found[4]) if of_a_vehicle else None


def _with_a_hint(ui: UiState, problem: Unclear, text: str) -> Unclear:
    """Where a line that was not understood wants something undone, or has an action's word further back."""
    later = (actions.called(word) for word in text.split()[1:] if plain(word) not in OF_REPORTS)
    words = re.findall(r"\w+", plain(text))
    if "versehen" in words and ui.is_open and ui.situation.emergencies:
        return Unclear("Einen versehentlichen Nothalt nimmt Strg+E zurück, mit v und j.")
    is_about_nothing_else = not any(map(str.isdigit, words)) and {"falsch", "irrtum", "vertippt"}.intersection(words)
    if words[:1] in (["falsch"], ["irrtum"]) or "versehen" in words or is_about_nothing_else:
        return Unclear("Einen falschen Eintrag nimmt „streichen“ zurück. Danach die richtige Meldung eintippen.")
    if DOUBTS.intersection(words):
        return problem
    if not (action := next((each for each in later if each and each.when(ui) and not each.only_shows), None)):
        return problem
    message = f"Nicht verstanden. Für „{action.title}“ die Zeile mit „{action.word}“ beginnen."
    return Doubt(message, "")


def _nearly(ui: UiState, word: str, alone: bool) -> Action:
    """The beginning of a word starts only an action that stores nothing."""
    available: list[Action] = [choice.value for choice in actions.available(ui)]
    fitting = [action for action in available if plain(action.word).startswith(plain(word))]
    if len(fitting) == 1 and fitting[0].only_shows:
        return fitting[0]
    if len(fitting) == 1 and alone:
        raise Unfinished(fitting[0])
    near = [action.word for action in fitting] or nearest(word, (action.word for action in available), most=4)[:4]
    message = f"„{shortened(word, 30)}“ ist keine Aktion und keine Meldung. Gemeint: {listed(near)}? Strg+A zeigt alle."
    raise Doubt(message, word)


def calls_for_a_stop(ask: Ask | None, typed: str) -> bool:
    """Whether one of the emergency's words stands anywhere in the line, other than in free text or as `kein Unfall`."""
    words = re.findall(r"\w+", plain(typed[:LONGEST_LINE]))
    if not words or (ask and ask.prose) or _leads_to_free_text(words[0]):
        return False
    return any(actions.called(word) is actions.STOP and before != "kein" for before, word in pairwise(["", *words]))


def _leads_to_free_text(word: str) -> bool:
    return actions.called(word) not in (None, actions.STOP) and word not in OF_REPORTS


def interrupts(ui: UiState, dialogue: Dialogue, ask: Ask, text: str) -> bool:
    """A call does not wait for a question to be answered: a report or an action is taken for itself."""
    if not text or ask.prose:
        return False
    action = actions.called(text.split()[0])
    if not ui.is_open:
        is_no_name = action and (action.word == "übung" or (action.when(ui) and (action.only_shows or text.islower())))
        return bool(is_no_name and not dialogue.answers and len(text.split()) == 1)
    if not ask.takes_any_word and ask.takes(text):
        return False
    begins_a_name = plain(text.split()[0]) in ROLES or (action and action.only_shows and " " in text)
    if action and action.when(ui) and not (ask.wants_name and begins_a_name):
        return True
    if _subject_first(text):
        # Asked where his train stands, a driver says „Zug 80501 steht in …“. That is no call in between.
        return not ((place := text.partition("steht")[2].strip()) and ask.takes(place))
    try:
        return bool(sayings.rewritten(ui.situation, text)) or not report(ui.situation, text).terse
    except Which:
        return not ask.takes_any_word
    except Unclear:
        return False
