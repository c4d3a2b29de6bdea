"""The emergency key is pressed at every question that any dialogue can be led to."""

import ast
from functools import cache, partial
from pathlib import Path

from assistant.tui import actions, commands
from assistant.tui.dialogue import Dialogue
from assistant.tui.dialogues import opening
from procedures.reading.text import Unclear
from procedures.rulebook.load import load
from tests.assistant.tui.keyboard import Fdl
from tests.assistant.tui.stories import STORIES, TRIANGLE
from tests.support import Shift

ANSWERS = [
    *["", "j", "n", "Sm 1", "80501", "80599", "VT 1", "VT 7", "lau", "bhr", "etl", "soh-bhr", "bhr-lau", "km 24,0"],
    *["33,335", "28,0", "28,2", "4A", "4N2", "links", "v1", "20", "5:30", "5", "p", "s", "v", "t", "f", "o", "e", "a"],
    "ABWEICHUNG",
]
REPORTS = [
    "105 l",
    "Signal A gestört",
    "401",
    "617 r",
    "80599 ab",
    "80501 bhr-lau",
    "BÜ gestört",
    "BÜ 23,6 gestört",
    "401 ab",
]
MOST_VISITS = 2
"""To one place in the source, in one dialogue. It keeps loops short."""


def site(dialogue):
    """Where in the source the question on screen is asked."""
    running = dialogue._running
    while running.gi_yieldfrom:
        running = running.gi_yieldfrom
    return running.gi_code.co_filename, running.gi_frame.f_lineno


def questions(start, given=(), visits=None):
    """The dialogue at each question that the answers lead to. Nothing is stored on the way."""
    visits = {} if visits is None else visits
    try:
        dialogue = start()
        for text in given:
            dialogue.answer(text)
    except Unclear:
        return
    if not (ask := dialogue.ask):
        return
    visits[site(dialogue)] = visits.get(site(dialogue), 0) + 1
    if visits[site(dialogue)] > MOST_VISITS:
        return
    yield dialogue
    first = visits[site(dialogue)] == 1
    texts = [each.key for each in ask.choices[:8]] + [text for text in ANSWERS if ask.takes(text or ask.default or "")]
    for text in ["Sm 1", ""] if ask.read is str else list(dict.fromkeys(texts))[: None if first else 2]:
        yield from questions(start, (*given, text), visits)


def beginnings(fdl):
    ui, step = fdl.workplace.ui, fdl.workplace.next
    yield from (partial(commands.dialogue_of, ui, action) for action in (actions.MENU, *actions.ACTIONS))
    yield from (partial(Dialogue, each.title, each.script) for each in fdl.workplace.dialogues[-1:])
    if action := actions.BY_STEP.get(step.do):
        yield partial(commands.dialogue_of, ui, action, step.subject)
    for leg in ui.current.closures if ui.current else ():
        yield partial(commands.dialogue_of, ui, actions.BY_WORD["panne"], leg)
    yield from (lambda text=text: commands.begun(ui, text, None).dialogue for text in REPORTS)


class Presser(Fdl):
    """Presses the key at each question that he has not met yet, and takes that back."""

    def __init__(self, shift, pressed):
        super().__init__(shift)
        self.pressed, self.workplace.dialogues = pressed, []

    def __call__(self, *inputs):
        for each in inputs:
            self.workplace.refresh()
            super().__call__(each)
            if self.workplace.dialogues:
                self.press_at(self.workplace.dialogues[-1])

    def press_at(self, dialogue):
        if site(dialogue) in self.pressed:
            return
        self.pressed.add(site(dialogue))
        self.workplace.dialogues, question = [dialogue], dialogue.ask
        assert "sofort anhalten!" in super().__call__("^e"), question.prompt
        assert self.shift.situation.emergencies
        super().__call__("v", "j")
        # The all-clear ends the emergency's own screen.
        assert self.workplace.ask is question or dialogue.title == "NOTHALT", question.prompt


def all_questions():
    """Each `yield` in the dialogues' source, with the lines that it spans."""
    for path in Path(opening.__file__).parent.glob("*.py"):
        for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
            if isinstance(node, ast.Yield):
                yield ast.unparse(node), {(str(path), line) for line in range(node.lineno, node.end_lineno + 1)}


def test_the_key_works_at_every_question_and_the_question_survives(tmp_path, monkeypatch):
    # Each answer is tried from the dialogue's beginning, which would read every rulebook again.
    lines, loaded = opening.lines(()), cache(load)
    monkeypatch.setattr(opening, "lines", lambda folders: lines)
    monkeypatch.setattr(opening, "rulebook_at", lambda line, *_: loaded(line))
    (tmp_path / "900.toml").write_text(TRIANGLE, encoding="utf-8")
    pressed = set()
    for story in STORIES:
        shift = Shift(tmp_path / f"{story.__name__}.db", [tmp_path])
        fdl = Presser(shift, pressed)
        for _ in story(shift, fdl):
            fdl.workplace.refresh()
            fdl.workplace.ui.page = None
            for dialogue in [each for start in beginnings(fdl) for each in questions(start)]:
                fdl.press_at(dialogue)
            fdl.workplace.dialogues = []
        shift.desk.journal.close()
    missed = [question for question, lines in all_questions() if not lines & pressed]
    assert not missed, "\n".join(["No story leads to these questions. Add one.", *missed])
