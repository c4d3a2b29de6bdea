"""The emergency key is pressed at every question that any dialogue can be led to."""

import ast
from dataclasses import replace
from functools import cache, partial
from pathlib import Path

from assistant.tui import actions, commands
from assistant.tui.dialogue import Dialogue
from assistant.tui.dialogues import opening
from procedures.model import entries as e
from procedures.reading.text import Unclear
from procedures.rulebook.load import load
from procedures.runs.breakdowns import STRANDED
from tests.assistant.tui.keyboard import Fdl
from tests.procedures.timetable.plans import UP, with_timetable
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


ESC = "\x1b"
TWO = [{"unit": "VT 1", "at": "SOH"}, {"unit": "VT 2", "at": "NHS"}]


# A story yields at each state whose dialogues are all to be tried. What it types itself is tried on the way.


def a_failure_begins(shift, fdl):
    yield
    shift.open(console=True)
    shift.must("invite", name="Sm 1", digest="0" * 64)
    yield


def a_run(shift, fdl):
    shift.prepare(failed=["BHR"]).order(text="Vorsicht")
    yield
    shift.must("transmit", train="80501", driver="Tf")
    yield
    shift.must("depart", train="80501")
    fdl("80501 lau j")
    yield
    shift.do("emergency", reason="Unfall")
    yield


def an_awkward_day(shift, fdl):
    shift.prepare(units=TWO, console=True)
    shift.must("defect", crossing="33,335", by="Tf")
    yield
    shift.must("attend", crossing="33,335", by="Posten")
    shift.must("shunt", unit="VT 2", at="NHS")
    shift.must("block", leg="LAU-ETL", reason="Bau", holder="Trupp")
    shift.must("block", leg="BHR-LAU", reason="Bau")
    shift.must("restrict", leg="SOH-BHR", reason="Gleislage", by="EBL", speed=20)
    shift.must("relieve", fdl="Fdl B")
    yield


def a_rescue(shift, fdl):
    shift.prepare(failed=["BHR"]).send()
    shift.must("stopped", train="80501", by="Tf", at="SOH-BHR", km="24,0")
    yield
    fdl("panne 80501 j")
    yield
    rescue = {"train": "90001", "unit": "Lok", "start": "SOH", "end": "SOH-BHR", "sperrfahrt": True}
    shift.order(**rescue)
    fdl.workplace.ui.refused = shift.situation.last.entry
    yield
    shift.send(**rescue, despite={"by": "EBL", "reason": "Hilfe", "stop": "km 23,8"})
    yield
    shift.do("terminate", train="90001", at="SOH-BHR", complete=True, by="Tf", km="23,8")
    yield
    shift.must("couple", **{"unit": "Lok", "with": "VT 1"})
    yield
    shift.run("90002", "Lok", "SOH-BHR", "SOH", sperrfahrt=True)
    yield


def a_neighbour_is_late(shift, fdl):
    shift.open("301", "SDU", unstaffed=["KDA"])
    shift.must("agree", train="80601", start="SDU", end="OLB", by="Zlr")
    yield


def another_desk_gives_the_befehl(shift, fdl):
    shift.prepare(units=(), failed=["SOH"]).order("80501", "VT 9", "NNU", "SOH")
    yield


def checklists(shift, fdl):
    shift.open("1b", "STO", subject="Störung")
    shift.must("block", leg="DCAC-DBAR", reason="Bau")
    yield
    for checklist in shift.situation.book.checklists_at("STO").values():
        shift.must("begin", checklist=checklist.id, train="80501" * checklist.per_train)
    yield


def a_key_cabinet(shift, fdl):
    shift.open("4751", "TRUO", subject="Schlüsselwerk")
    fdl("checkliste", "ausfahrt", "3664")
    yield
    fdl("", "Tf", "j", "j", "Fdl A")
    yield


def three_ways_to_the_driver(shift, fdl):
    fdl.workplace.ui.settings = replace(fdl.workplace.ui.settings, driver_page=True)
    shift.prepare(failed=["BHR"])
    fdl("befehl 80501 lau", "w", "8", "30,0", "w", "14", ESC)
    fdl("befehl 80501 lau", "t", "Vorsicht", "", "soh", "80501", "4A", "4N2", "40", "28,0", "28,2", "j", ESC)
    fdl("diktat 80501 p", ESC, "diktat 80501", ESC, "widerruf 80501", "Tf")
    fdl("VT 1 steht in lau", "", "befehl 80502 soh", "", "p", ESC)
    fdl("diktat 80502 h", ESC)
    for step in ("opened", "stated", "acknowledged"):
        shift.desk.submit(e.Receive(max(shift.situation.befehle), step, step, "80502", "LAU"))
    fdl("diktat 80502", ESC)
    yield


def a_timetable(shift, fdl):
    with_timetable(shift.prepare(units=(), failed=["BHR"]), UP, "80701 SOH 06:10 MRH 06:20")
    fdl("^b", "80510", ESC, "^b", "80701", ESC)
    shift.must("units", units=[{"unit": "VT 1", "at": "BHR-LAU", "km": "31,2"}])
    fdl("", "80599", "j", ESC, "^b", "80501", ESC)
    shift.do("emergency", reason="Unfall", at="MRH-SOH")
    fdl("befehl 80701", ESC)
    fdl.workplace.ui.refused = e.Order("80701", "VT 7", "SOH", "MRH")
    fdl("abweichung", "EBL", "Hilfe", ESC)
    yield


def a_cranked_point(shift, fdl):
    shift.prepare(units=[{"unit": "VT 2", "at": "NHS"}], failed=["ETL"])
    fdl("befehl 80502 etl", "", "l", ESC)
    yield


TRIANGLE = """format = 2
line = "900"
name = "Dreieck"
document = "SbV"
edition = "1"
desks = [{ code = "AST" }]
stations = [
  { code = "AST", name = "Astadt" }, { code = "BDO", name = "Bedorf" },
  { code = "CEH", name = "Ceheim" }, { code = "DEL", name = "Delingen" },
]
legs = [
  { from = "AST", to = "BDO" }, { from = "BDO", to = "CEH" }, { from = "CEH", to = "AST" },
  { from = "CEH", to = "DEL" },
]
"""


def a_triangle(shift, fdl):
    (shift.path.parent / "900.toml").write_text(TRIANGLE, encoding="utf-8")
    shift.desk.rulebooks = [shift.path.parent]
    shift.open("900", "AST", subject="Störung")
    shift.must("units", units=[{"unit": "VT 1", "at": "CEH-DEL"}, {"unit": "VT 2", "at": "BDO"}])
    fdl("befehl 80501 bdo", "VT 3", "ast", "1", "", ESC)
    shift.do("block", leg="CEH-DEL", reason=STRANDED)
    yield


STORIES = [
    *[a_failure_begins, a_run, an_awkward_day, a_rescue],
    *[a_neighbour_is_late, another_desk_gives_the_befehl, checklists, a_key_cabinet, a_triangle],
    *[three_ways_to_the_driver, a_timetable, a_cranked_point],
]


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
    pressed = set()
    for story in STORIES:
        shift = Shift(tmp_path / f"{story.__name__}.db")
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
