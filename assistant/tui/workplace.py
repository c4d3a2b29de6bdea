"""What each input does. It knows no terminal, so a test or a drill can sit here as well as an Fdl."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from functools import partial

from assistant.journal.errors import JournalError
from assistant.tui import actions, answers, commands
from assistant.tui.action import Action
from assistant.tui.dialogue import Ask, Asking, Dialogue, Outcome, Script, Submit, one_of
from assistant.tui.dialogues.failure import report
from assistant.tui.message import Mark, Message
from assistant.tui.state import UiState
from assistant.tui.typed import typed_report
from assistant.tui.views.help import help_page
from procedures.guidance.steps import Next, next_step
from procedures.model import entries as e
from procedures.model.record import Record
from procedures.reading.text import Unclear


class Workplace:
    def __init__(self, ui: UiState) -> None:
        self.ui = ui
        self.dialogues: list[Dialogue] = []
        """The last is the one on screen; the others wait beneath it."""
        self.message = Message()
        self.refresh()
        if not ui.is_open and not ui.viewing:
            self.press("enter")
            self.message = Message()

    @property
    def ask(self) -> Ask | None:
        return self.dialogues[-1].ask if self.dialogues else None

    @property
    def next(self) -> Next:
        if self.ui.is_open:
            return next_step(self.ui.situation)
        if self.ui.viewing:
            return Next("open", "Abgeschlossen: Bericht mit ^P, Ursache mit „befund“. Enter: zum letzten Vorfall.")
        if self.ui.current and not self.dialogues:
            return Next("open", "Abgeschlossen: Bericht mit ^P, Ursache mit „befund“. Enter eröffnet einen neuen.")
        return Next("open", "Einen Vorfall eröffnen.")

    def refresh(self) -> None:
        self.ui.current = self.ui.desk.situation(self.ui.viewing)
        self.dialogues = [dialogue for dialogue in self.dialogues if not dialogue.stands or dialogue.stands()]

    def enter(self, typed: str) -> str:
        """Gives what is to stay in the input: the typed text, if it led to nothing."""
        question_was_hidden = self.ui.page and self.dialogues
        self.ui.page, self.ui.link, self.message = None, "", Message()
        if question_was_hidden:
            return typed
        with self.explaining():
            if self.dialogues:
                return self._answer(typed)
            return self._command(typed) if typed.strip() else self._next_step()
        return typed

    def press(self, key: str) -> str | None:
        """Gives the input's new text, if that changes."""
        if key == "enter":
            return self.enter("")
        with self.explaining():
            if key == "escape":
                self.message, self.ui.link = Message(), ""
                if self.ui.page:
                    self.ui.page = None
                    return None
                self.dialogues = self.dialogues[:-1]
                return ""
            if key == "up" and self.dialogues and self.dialogues[-1].answers:
                self.message = Message()
                return self.dialogues[-1].back()
            if key == "help":
                topic = self.dialogues[-1].topic if self.dialogues else self.next.do
                self.ui.page = ("Hilfe", partial(help_page, self.ui.current, topic))
            elif action := self._menu if key == "ctrl+a" else actions.KEYS.get(key):
                before = self.ask
                self._start(action)
                return None if self.ask is before else ""
        return None

    @contextmanager
    def explaining(self) -> Iterator[None]:
        try:
            yield
        except (Unclear, JournalError) as problem:
            self.message = Message(Mark.REFUSED, str(problem))

    @property
    def _menu(self) -> Action:
        def menu(ui: UiState) -> Asking[Outcome]:
            action = yield one_of("Welche Aktion? (der Anfang des Worts genügt)", actions.available(ui))
            return partial(self._instead, action)

        return Action("", "Aktionen", menu, lambda ui: True)

    def _instead(self, action: Action) -> None:
        """What is chosen from the menu replaces any dialogue that has no answer yet."""
        self.dialogues = [dialogue for dialogue in self.dialogues if dialogue.answers]
        self._start(action)

    def _next_step(self, time: datetime | None = None) -> str:
        step = self.next
        if self.ui.viewing:
            self.ui.viewing = None
            self.refresh()
        elif action := actions.BY_STEP.get(step.do):
            self._start(action, step.subject, time)
        else:
            form = "Weiche und „ab“" if step.do == "unlock" else "Weiche, l oder r, Schlüsselform"
            self.message = Message(Mark.NOTICE, f"Die Meldung direkt eintippen: {form}. Dann Enter.")
        return ""

    def _command(self, typed: str) -> str:
        text, time = self.ui.timed(typed)
        if not text:
            return self._next_step(time)
        word, *rest = text.split()
        if commands.is_arrival(self.ui, word):
            word, rest = actions.BY_STEP["arrive"].word, [word, *rest]
        elif commands.is_report(self.ui, word):
            script = partial(report, self.ui, typed_report(self.ui.situation.book, text))
            self._run(Dialogue("Meldung", script, time, "lock"))
            return ""
        waiting = len(self.dialogues)
        self._start(commands.action_called(self.ui, word), time=time)
        while rest and len(self.dialogues) > waiting and self.ask:
            # What follows the word answers the first questions: `an 80501 lau j`.
            whole = self.ask.read is str
            part, rest = (" ".join(rest), []) if whole else (rest[0], rest[1:])
            if left := self.enter(part):
                return " ".join((left, *rest))
        return ""

    def _start(self, action: Action, subject: str = "", time: datetime | None = None) -> None:
        if not action.when(self.ui):
            raise Unclear(f"„{action.title}“ geht gerade nicht. Strg+A zeigt, was möglich ist.")
        if self.dialogues and self.dialogues[-1].title == action.title:
            return
        arguments = (subject,) if action.takes_subject else ()
        dialogue = Dialogue(action.title, partial(action.script, self.ui, *arguments), time, action.do)
        if dialogue.ask:
            self.ui.page, self.message = None, Message()
        self._run(dialogue)

    def _answer(self, typed: str) -> str:
        dialogue = self.dialogues[-1]
        assert dialogue.ask
        text, time = (typed, None) if dialogue.ask.prose else self.ui.timed(typed)
        if time and not text:
            dialogue.time = time
            return ""
        if commands.interrupts(self.ui, dialogue, dialogue.ask, text):
            return self._command(typed)
        dialogue.answer(text)
        dialogue.time = time or dialogue.time
        self._run(self.dialogues.pop())
        return ""

    def _run(self, dialogue: Dialogue) -> None:
        """Shows its next question, or carries out what it has come to."""
        outcome = dialogue.outcome
        try:
            if dialogue.ask:
                self.dialogues.append(dialogue)
            elif isinstance(outcome, Submit):
                self._follow(dialogue, outcome, self.ui.submit(outcome.entry, outcome.time or dialogue.time))
            elif outcome:
                outcome()
                self.refresh()
        except (Unclear, JournalError):
            # Nothing is lost: the dialogue stands at its last question again.
            if dialogue.answers and not dialogue.ask:
                dialogue.back()
                self.dialogues += [dialogue] if dialogue.ask else []
            raise

    def _follow(self, dialogue: Dialogue, outcome: Submit, record: Record) -> None:
        """The entry is stored: whatever goes wrong from here on must not look as if it were not."""
        with self.explaining():
            if isinstance(outcome.entry, e.Close) and record.verdict.has_effect:
                # Faults that still stand have opened the next incident; the report is about this one.
                closed = record.incident
                self.ui.viewing = closed if self.ui.desk.journal.latest_incident() > closed else None
                self.dialogues = []
            self.refresh()
            script: Script | None = outcome.then(record) if outcome.then else None
            self.ui.take_note(record)
            self.message, page = answers.shown(record, question_follows=bool(script))
            self.ui.page = page or self.ui.page
            if script:
                action = actions.BY_SCRIPT.get(getattr(script, "func", None))
                title, topic = (action.title, action.do) if action else (dialogue.title, dialogue.topic)
                # What an incident is opened for began when the incident did.
                time = dialogue.time if isinstance(outcome.entry, e.Open) else None
                self._run(Dialogue(title, script, time, topic))
