"""What each input does. It knows no terminal, so a test or a drill can sit here as well as an Fdl."""

from collections.abc import Iterator
from contextlib import contextmanager
from datetime import datetime
from functools import partial

from assistant.journal.errors import JournalError
from assistant.tui import actions, ahead, answers, commands
from assistant.tui.action import Action
from assistant.tui.dialogue import Ask, Dialogue, Script, Submit
from assistant.tui.dialogues import emergency, journal
from assistant.tui.grammar.line import Doubt, plain
from assistant.tui.message import Mark, Message
from assistant.tui.state import UiState
from assistant.tui.views import help
from procedures.guidance.steps import Next, next_step
from procedures.model import entries as e
from procedures.model.record import Record
from procedures.reading.text import Unclear

PROTEST_KEY = "ctrl+r"
STOP_KEYS = ("ctrl+e", "f12")


class Workplace:
    def __init__(self, ui: UiState) -> None:
        self.ui = ui
        self.dialogues: list[Dialogue] = []
        """The last is the one on screen; the others wait beneath it."""
        self.message = Message()
        self.aside = ""
        """What was half typed at the main prompt when a dialogue was opened."""
        self.doubtful: str | None = None
        """The word to mark in the text that stays in the input. Empty for all of it."""
        self._emergency = (0, False)
        """The last entry at the last look, and whether an emergency stood."""
        self.refresh()
        if not ui.is_open and not ui.viewing:
            self.press("enter")
            self.message = Message()
        elif ui.is_open and ui.situation.emergencies:
            self.show_emergency()

    @property
    def ask(self) -> Ask | None:
        return self.dialogues[-1].ask if self.dialogues else None

    @property
    def on_top(self) -> "Dialogue | Workplace":
        """Whose prompt is on screen."""
        return self.dialogues[-1] if self.dialogues else self

    @property
    def next(self) -> Next:
        if self.ui.is_open:
            return next_step(self.ui.situation, self.ui.desk.clock())
        if self.ui.viewing:
            return Next("open", "Abgeschlossen: Bericht mit ^P, Ursache mit „befund“. Enter: zum letzten Vorfall.")
        if self.ui.current and not self.dialogues:
            return Next("open", "Abgeschlossen: Bericht mit ^P, Ursache mit „befund“. Enter eröffnet einen neuen.")
        return Next("open", "Einen Vorfall eröffnen.")

    def refresh(self) -> None:
        self.ui.desk.keep_timetable()
        self.ui.current = self.ui.desk.situation(self.ui.viewing)
        self.dialogues = [dialogue for dialogue in self.dialogues if not dialogue.stands or dialogue.stands()]
        if self.ui.viewing:  # The question that would open a new incident must not hide the old one.
            self.dialogues = [each for each in self.dialogues if each.answers or each.topic != "open"]
        self._follow_emergency()

    def enter(self, typed: str) -> str:
        """Gives what is to stay in the input: the typed text, if it led to nothing."""
        question_was_hidden = self.ui.page and self.dialogues
        self.ui.page, self.ui.link, self.message, self.doubtful = None, "", Message(), None
        if commands.calls_for_a_stop(self.ask, typed) and not self._names_a_call(typed):
            self.stop(typed)
            return ""
        if question_was_hidden:
            return typed
        with self.explaining():
            try:
                if self.dialogues:
                    return self._answer(typed)
                return self._command(typed) if typed.strip() else self._next_step()
            except commands.Unfinished as unfinished:
                self.message = Message(Mark.NOTICE, str(unfinished))
                return unfinished.completed
        return typed

    def _names_a_call(self, typed: str) -> bool:
        """In an emergency, „Notruf“ is also someone who has been told."""
        return self._emergency[1] and "notruf" in plain(typed) and bool(self.ask and self.ask.takes(typed))

    def press(self, key: str) -> str | None:
        """Gives the input's new text, if that changes."""
        if key == "enter":
            return self.enter("")
        self.doubtful = ""
        if key in STOP_KEYS:
            self.stop()
            return None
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
            if key == PROTEST_KEY:
                self.protest()
                return ""
            if key == "help":
                topic = self.dialogues[-1].topic if self.dialogues else self.next.do
                self.ui.page = ("Hilfe", partial(help.help_page, self.ui.current, topic))
            elif action := actions.MENU if key == "ctrl+a" else actions.KEYS.get(key):
                self._start(action)
        return None

    @contextmanager
    def explaining(self) -> Iterator[None]:
        try:
            yield
        except (Unclear, JournalError) as problem:
            self.message = Message(Mark.REFUSED, str(problem))
            self.doubtful = problem.word if isinstance(problem, Doubt) else ""

    def protest(self) -> None:
        """The call is taken again from its beginning."""
        heard = [*(text for each in self.dialogues[-1:] for _, text in each.answers), self.on_top.aside]
        self.message, self.ui.page = journal.protest(self.ui, " ".join(heard)), None
        for dialogue in self.dialogues[-1:]:
            dialogue.back_to(0)
        self.refresh()

    def stop(self, said: str = "") -> None:
        """The words to speak wait for no question, and not for a locked journal either."""
        self.message = Message()
        with self.explaining(), self.ui.desk.journal.impatient():
            self._start(actions.STOP)
            if len(said.split()) > 1:
                self.ui.submit(e.Note(said), None)
                self.refresh()
        self.show_emergency()

    def show_emergency(self) -> None:
        """Over whatever is open, which waits beneath it."""
        self.ui.page, self.ui.link = None, ""
        self.dialogues = [each for each in self.dialogues if each.answers or each.title != emergency.TITLE]
        self.dialogues.append(Dialogue(emergency.TITLE, partial(emergency.screen, self.ui)))

    def _follow_emergency(self) -> None:
        """Its screen numbers trains and calls, so it begins afresh with each entry. It goes with the all-clear."""
        ui, (last, stood) = self.ui, self._emergency
        stands = bool(ui.desk.unwritten or (ui.is_open and ui.situation.emergencies))
        self._emergency = (ui.current.last.number if ui.current else 0, stands)
        for screen in [each for each in self.dialogues if each.title == emergency.TITLE]:
            if stood and not stands:
                self.dialogues = [each for each in self.dialogues if each is not screen]
            elif last != self._emergency[0] and not screen.answers:
                screen.restart()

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
        if plain(text) == "hilfe":
            return self.press("help") or ""
        dialogue, rest = commands.begun(self.ui, text, time)
        if self.ask and dialogue.ask and self.ask.prompt == dialogue.ask.prompt and not self.dialogues[-1].answers:
            self.message = Message(Mark.NOTICE, f"„{dialogue.title}“ ist schon begonnen. Die Frage beantworten.")
        # It takes the place of the menu, and of a dialogue on the same thing that has got nowhere yet.
        self.dialogues = [
            each
            for each in self.dialogues
            if each.answers or each.aside or each.title not in (actions.MENU.title, dialogue.title)
        ]
        self._run(dialogue)
        return self._waiting(rest)

    def _waiting(self, rest: str) -> str:
        if rest:
            self.message = Message(Mark.NOTICE, "Noch nicht gespeichert: Enter bestätigt diese Antwort.")
        return rest

    def _start(self, action: Action, subject: str = "", time: datetime | None = None) -> None:
        if self.dialogues and self.dialogues[-1].title == action.title:
            return
        dialogue = commands.dialogue_of(self.ui, action, subject, time)
        if dialogue.ask:
            self.ui.page, self.message = None, Message()
        self._run(dialogue)

    def _answer(self, typed: str) -> str:
        dialogue = self.dialogues[-1]
        assert dialogue.ask
        text, time = (typed, None) if dialogue.ask.prose else self.ui.timed(typed, dialogue.ask)
        if time and not text:
            dialogue.time = time
            return ""
        is_menu = dialogue.title == actions.MENU.title
        if (is_menu and text) or commands.interrupts(self.ui, dialogue, dialogue.ask, text):
            return self._command(typed)
        rest = ahead.answer(self.ui, dialogue, text)
        dialogue.time = time or dialogue.time
        self._run(self.dialogues.pop())
        return self._waiting(rest)

    def _run(self, dialogue: Dialogue) -> None:
        """Shows its next question, or carries out what it has come to."""
        outcome = dialogue.outcome
        try:
            if dialogue.ask:
                self.dialogues.append(dialogue)
            elif isinstance(outcome, Submit):
                entries, time = (outcome.entry, *outcome.further), outcome.time or dialogue.time
                self._follow(dialogue, outcome, *(self.ui.submit(entry, time) for entry in entries))
            elif outcome:
                outcome()
                self.refresh()
                if dialogue.title == emergency.TITLE:
                    self.show_emergency()
        except (Unclear, JournalError):
            # Nothing is lost: the dialogue stands at its last question again.
            if dialogue.answers and not dialogue.ask:
                dialogue.back()
                self.dialogues += [dialogue] if dialogue.ask else []
            raise

    def _follow(self, dialogue: Dialogue, outcome: Submit, record: Record, *further: Record) -> None:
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
            in_danger = any(map(emergency.is_conflict, (record, *further)))
            in_danger |= isinstance(record.entry, e.Acknowledge) and bool(self.ui.situation.emergencies)
            self.message, page = answers.shown([record, *further], question_follows=bool(script) or in_danger)
            self.ui.page = page or self.ui.page
            if script:
                action = actions.BY_SCRIPT.get(getattr(script, "func", None))
                title, topic = (action.title, action.do) if action else (dialogue.title, dialogue.topic)
                # What an incident is opened for began when the incident did.
                time = dialogue.time if isinstance(outcome.entry, e.Open) else None
                self._run(Dialogue(title, script, time, topic))
            if in_danger:
                self.show_emergency()
