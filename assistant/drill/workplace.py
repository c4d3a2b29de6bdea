"""The real workplace with callers on the line. Like that one, it knows no terminal."""

from functools import partial

from msgspec.structs import replace

from assistant.drill import coach, views
from assistant.drill.session import Session
from assistant.tui.dialogues import emergency
from assistant.tui.message import Mark, Message
from assistant.tui.state import UiState
from assistant.tui.views.emergency import emergency_page
from assistant.tui.workplace import PROTEST_KEY, Workplace
from procedures.guidance.steps import Next
from procedures.reading.text import Unclear

HINT_KEY = "ctrl+g"
RECORD = "training"
"""The training record, among the forms that the UI prints."""

MOST_INPUTS = 5000


class DrillWorkplace(Workplace):
    def __init__(self, ui: UiState, session: Session) -> None:
        self.session, self.course = session, session.course
        self._hinted: object = None
        self._hint: tuple[object, tuple[str, str]] = (None, ("", ""))
        ui.viewing = 1 if self.course.finished else None
        super().__init__(ui)
        self._dress()

    @property
    def next(self) -> Next:
        if self.course.finished:
            return Next("open", "Die Übung ist zu Ende. „drucken“ bietet auch Bericht und Vordrucke an.")
        return super().next

    @property
    def at_debrief(self) -> bool:
        return self.course.finished and not self.dialogues

    @property
    def hint(self) -> tuple[str, str] | None:
        """Always in a guided drill; else on request, until the next call."""
        course = self.course
        if course.finished or not (course.exercise.guided or self._hinted == course.call):
            return None
        state = (course.call, course.last_entry, bool(self.ui.page), [(d.title, *d.answers) for d in self.dialogues])
        if self._hint[0] != state:
            self._hint = (state, coach.hint(course, self))
        return self._hint[1]

    def enter(self, typed: str) -> str:
        if self.at_debrief and not typed.strip():
            self.ui.leave("menu")
            return ""
        left = super().enter(typed)
        self._follow_up()
        return left

    def press(self, key: str) -> str | None:
        if key not in (PROTEST_KEY, HINT_KEY) and not (self.at_debrief and key == "ctrl+p"):
            text = super().press(key)
            self._follow_up()
            return text
        if self.course.finished:
            if key == "ctrl+p":
                self.ui.print_form(RECORD, None, "")
        elif key == PROTEST_KEY:
            self.protest()
            return ""
        elif self._hinted != self.course.call:
            self._hinted = self.course.call
            self.session.log.hints += 1
        return None

    def stop(self, said: str = "") -> None:
        """A drill's journal holds one incident. Before and after it, the words are shown and nothing is stored."""
        if self.course.situation and not self.course.finished:
            super().stop(said)
            return
        self.ui.page = (emergency.TITLE, partial(emergency_page, None, "", False))
        text = "Übung: Kein Vorfall ist offen, nichts ist gespeichert. Im Ernstfall die Übung mit Strg+Q verlassen."
        self.message = Message(Mark.NOTICE, text)

    def make(self, move: str) -> None:
        """One of the coach's or the typist's moves."""
        if move in coach.KEYS:
            self.press(coach.KEYS[move])
        else:
            self.enter(move)

    def play_out(self) -> None:
        for _ in range(MOST_INPUTS):
            if self.course.finished:
                return
            for move in coach.moves(self.course, self):
                self.make(move)
        raise Unclear(f"Die Vorführung kommt nicht weiter bei: {self.course.call.text} Das Regelwerk prüfen (check).")

    def protest(self) -> None:
        """Here the caller answers it."""
        call = self.course.call
        self.ui.page = None
        self.message = Message(Mark.DONE, f"Selbst erkannt. {call.mistake.what}") if call.mistake else Message()
        with self.explaining():
            self.session.protest()
            if call.mistake:
                # What has been answered so far was the wrong call.
                do = self.course.call.entry.do
                self.dialogues = [each for each in self.dialogues if do in (each.topic, call.entry.do)]
                while self.dialogues and self.dialogues[-1].answers:
                    self.dialogues[-1].back()

    def _follow_up(self) -> None:
        with self.explaining():
            self.session.follow()
        self._dress()

    def _dress(self) -> None:
        """The two pages that a drill has of its own."""
        if self.at_debrief and not self.ui.page:
            self.message = Message() if self.message.mark is Mark.DONE else self.message
            self.ui.page = (views.DEBRIEF, partial(views.debrief_page, self.session.debrief))
        elif not self.course.situation and self.dialogues:
            first = self.dialogues[0]
            if first.ask and first.topic == "open" and not first.answers:
                first.ask = replace(first.ask, page=partial(views.welcome_page, self.course.exercise))
