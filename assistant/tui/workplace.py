"""What each input does. It knows no terminal, so a test or a drill can sit here as well as an Fdl."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from datetime import datetime
from functools import partial
from typing import NamedTuple

from assistant.desk import Answer
from assistant.journal.errors import JournalError
from assistant.tui import actions
from assistant.tui.actions import Action
from assistant.tui.dialogue import Ask, Asking, Choice, Dialogue, Outcome, Script, Submit, one_of, picked
from assistant.tui.dialogues import desk
from assistant.tui.dialogues.failure import report
from assistant.tui.seat import Seat
from assistant.tui.typed import heard, split_time
from assistant.tui.views.help import help_page
from assistant.tui.views.journal import mark_of, verdict_page
from procedures import entries as e
from procedures.guidance.steps import Next, next_step
from procedures.text import Unclear, folded, nearest
from procedures.times import from_typed

FITS_BELOW = 220
"""A longer answer gets the whole panel."""


class Message(NamedTuple):
    mark: str = ""
    text: str = ""


def _reads(read: Callable[[str], object], text: str) -> bool:
    try:
        read(text)
    except Unclear:
        return False
    return True


class Workplace:
    def __init__(self, seat: Seat) -> None:
        self.seat = seat
        self.dialogues: list[Dialogue] = []
        """The last is the one on screen; the others wait beneath it."""
        self.message = Message()
        self.station = ""
        """Where the last lock report came from."""
        self.refresh()
        if not seat.is_open and not seat.viewing:
            self.press("enter")
            self.message = Message()

    @property
    def ask(self) -> Ask | None:
        return self.dialogues[-1].ask if self.dialogues else None

    @property
    def next(self) -> Next:
        if self.seat.is_open:
            return next_step(self.seat.situation)
        if self.seat.viewing:
            return Next("open", "Abgeschlossen: Bericht mit ^P, Ursache mit „befund“. Enter: zum letzten Vorfall.")
        if self.seat.current and not self.dialogues:
            return Next("open", "Abgeschlossen: Bericht mit ^P, Ursache mit „befund“. Enter eröffnet einen neuen.")
        return Next("open", "Einen Vorfall eröffnen.")

    def refresh(self) -> None:
        self.seat.current = self.seat.desk.situation(self.seat.viewing)
        self.dialogues = [dialogue for dialogue in self.dialogues if not dialogue.stands or dialogue.stands()]

    def enter(self, typed: str) -> str:
        """Gives what is to stay in the input: the typed text, if it led to nothing."""
        question_was_hidden = self.seat.page and self.dialogues
        self.seat.page, self.seat.link, self.message = None, "", Message()
        if question_was_hidden:
            return typed
        with self._explaining():
            if self.dialogues:
                return self._answer(typed)
            return self._command(typed) if typed.strip() else self._next_step()
        return typed

    def press(self, key: str) -> str | None:
        """Gives the input's new text, if that changes."""
        if key == "enter":
            return self.enter("")
        with self._explaining():
            if key == "escape":
                self.message, self.seat.link = Message(), ""
                if self.seat.page:
                    self.seat.page = None
                    return None
                self.dialogues = self.dialogues[:-1]
                return ""
            if key == "up" and self.dialogues and self.dialogues[-1].answers:
                self.message = Message()
                return self.dialogues[-1].back()
            if key == "help":
                topic = self.dialogues[-1].topic if self.dialogues else self.next.do
                self.seat.page = ("Hilfe", partial(help_page, self.seat.current, topic))
            elif action := self._menu if key == "ctrl+a" else actions.KEYS.get(key):
                before = self.ask
                self._start(action)
                return None if self.ask is before else ""
        return None

    @contextmanager
    def _explaining(self) -> Iterator[None]:
        try:
            yield
        except (Unclear, JournalError) as problem:
            self.message = Message("✗ ", str(problem))

    @property
    def _available(self) -> list[Choice]:
        return [Choice(action.word, action.title, action) for action in actions.ACTIONS if action.when(self.seat)]

    @property
    def _menu(self) -> Action:
        def menu(seat: Seat) -> Asking[Outcome]:
            action = yield one_of("Welche Aktion? (der Anfang des Worts genügt)", self._available)
            return partial(self._instead, action)

        return Action("", "Aktionen", menu, lambda seat: True)

    def _instead(self, action: Action) -> None:
        """What is chosen from the menu replaces any dialogue that has no answer yet."""
        self.dialogues = [dialogue for dialogue in self.dialogues if dialogue.answers]
        self._start(action)

    def _timed(self, typed: str) -> tuple[str, datetime | None]:
        text, time = split_time(typed)
        return text, from_typed(time, self.seat.desk.clock(), self.seat.zone) if time else None

    def _next_step(self, time: datetime | None = None) -> str:
        step = self.next
        if self.seat.viewing:
            self.seat.viewing = None
            self.refresh()
        elif action := actions.BY_STEP.get(step.do):
            self._start(action, step.subject, time)
        else:
            form = "Weiche und „ab“" if step.do == "unlock" else "Weiche, l oder r, Schlüsselform"
            self.message = Message("▸ ", f"Die Meldung direkt eintippen: {form}. Dann Enter.")
        return ""

    def _command(self, typed: str) -> str:
        text, time = self._timed(typed)
        if not text:
            return self._next_step(time)
        word, *rest = text.split()
        if self._is_arrival(word):
            word, rest = actions.BY_STEP["arrive"].word, [word, *rest]
        elif self._is_report(word):
            script = partial(report, self.seat, heard(self.seat.situation.book, text))
            self._run(Dialogue("Meldung", script, time, "lock"))
            return ""
        waiting = len(self.dialogues)
        self._start(self._action(word), time=time)
        while rest and len(self.dialogues) > waiting and self.ask:
            # What follows the word answers the first questions: `an 80501 lau j`.
            whole = self.ask.read is str
            part, rest = (" ".join(rest), []) if whole else (rest[0], rest[1:])
            if left := self.enter(part):
                return " ".join((left, *rest))
        return ""

    def _is_arrival(self, word: str) -> bool:
        """A train number by itself. While one is awaited, also a wrong one: that has to raise its alarm."""
        if not self.seat.is_open or word in self.seat.situation.book.points:
            return False
        run = self.seat.situation.run_of(word)
        return bool(run and run.state == "running") or (self.next.do == "arrive" and word.isdigit())

    def _is_report(self, word: str) -> bool:
        areas = {folded(point.area) for point in self.seat.situation.book.points.values()} if self.seat.is_open else ()
        return bool(areas) and (any(map(str.isdigit, word)) or folded(word) in ("w", "weiche", *areas))

    def _action(self, word: str) -> Action:
        if action := actions.BY_WORD.get(folded(word)):
            return action
        if folded(word) in ("j", "n"):
            raise Unclear("Es ist gerade keine Frage offen. Enter beginnt den nächsten Schritt.")
        fitting = [choice for choice in self._available if choice.key.startswith(folded(word))]
        if not fitting:
            near = ", ".join(nearest(word, (choice.key for choice in self._available), most=4)[:4])
            raise Unclear(f"„{word[:30]}“ ist keine Aktion. Gemeint: {near}? Strg+A zeigt alle.")
        chosen: Action = picked(word, fitting)
        return chosen

    def _start(self, action: Action, subject: str = "", time: datetime | None = None) -> None:
        if not action.when(self.seat):
            raise Unclear(f"„{action.title}“ geht gerade nicht. Strg+A zeigt, was möglich ist.")
        if self.dialogues and self.dialogues[-1].title == action.title:
            return
        arguments = (subject,) if action.takes_subject else ()
        dialogue = Dialogue(action.title, partial(action.script, self.seat, *arguments), time, action.do)
        if dialogue.ask:
            self.seat.page, self.message = None, Message()
        self._run(dialogue)

    def _answer(self, typed: str) -> str:
        dialogue = self.dialogues[-1]
        assert dialogue.ask
        text, time = (typed, None) if dialogue.ask.prose else self._timed(typed)
        if time and not text:
            dialogue.time = time
            return ""
        if self._interrupts(dialogue.ask, text):
            return self._command(typed)
        dialogue.answer(text)
        dialogue.time = time or dialogue.time
        self._run(self.dialogues.pop())
        return ""

    def _interrupts(self, ask: Ask, text: str) -> bool:
        """A call does not wait for a question to be answered: a report or an action is taken for itself."""
        if not self.seat.is_open:
            return folded(text) == actions.BY_SCRIPT[desk.drill].word and not self.dialogues[-1].answers
        takes_anything = ask.read in (str, str.strip)
        if not text or ask.prose or (not takes_anything and _reads(ask.read, text)):
            return False
        is_action = folded(text.split()[0]) in actions.BY_WORD
        return is_action or _reads(partial(heard, self.seat.situation.book), text)

    def _run(self, dialogue: Dialogue) -> None:
        """Shows its next question, or carries out what it has come to."""
        outcome = dialogue.outcome
        try:
            if dialogue.ask:
                self.dialogues.append(dialogue)
            elif isinstance(outcome, Submit):
                self._follow(dialogue, outcome, self._submit(outcome, dialogue.time))
            elif outcome:
                outcome()
                self.refresh()
        except (Unclear, JournalError):
            # Nothing is lost: the dialogue stands at its last question again.
            if dialogue.answers and not dialogue.ask:
                dialogue.back()
                self.dialogues += [dialogue] if dialogue.ask else []
            raise

    def _submit(self, outcome: Submit, time: datetime | None) -> Answer:
        answer = self.seat.desk.submit(outcome.entry, outcome.time or time, self.seat.viewing)
        if not answer.record:
            raise Unclear(answer.message)
        return answer

    def _follow(self, dialogue: Dialogue, outcome: Submit, answer: Answer) -> None:
        """The entry is stored: whatever goes wrong from here on must not look as if it were not."""
        with self._explaining():
            if isinstance(outcome.entry, e.Close) and answer.record and answer.record.verdict.has_effect:
                # Faults that still stand have opened the next incident; the report is about this one.
                closed = answer.record.incident
                self.seat.viewing = closed if self.seat.desk.journal.latest_incident() > closed else None
                self.dialogues = []
            self.refresh()
            script: Script | None = outcome.then(answer) if outcome.then else None
            self._show(answer, may_take_panel=not script)
            if script:
                action = actions.BY_SCRIPT.get(getattr(script, "func", None))
                title, topic = (action.title, action.do) if action else (dialogue.title, dialogue.topic)
                self._run(Dialogue(title, script, topic=topic))

    def _show(self, answer: Answer, may_take_panel: bool) -> None:
        assert answer.record
        entry, verdict, situation = answer.record.entry, answer.record.verdict, self.seat.situation
        if isinstance(entry, e.Take):
            entry = situation.relays[entry.entry].report
        elif isinstance(entry, e.Lock | e.Unlock) and not situation.book.points[entry.point].guard:
            self.seat.speaker = ""
        if isinstance(entry, e.Lock | e.Unlock):
            self.station = situation.book.points[entry.point].area
        mark, _ = mark_of(verdict)
        refused_order = isinstance(entry, e.Order) and verdict.result == "refused"
        if isinstance(entry, e.Open | e.Relieve) or not (may_take_panel or verdict.objections):
            self.message = Message(mark, verdict.headline)
        elif isinstance(entry, e.Step) and not may_take_panel:
            # The step and its section are on the screen.
            self.message = Message(mark, " ".join(("ALARM:", *(each.text for each in verdict.objections))))
        elif may_take_panel and (refused_order or len(answer.message) > FITS_BELOW):
            waivable = refused_order and not any(each.firm for each in verdict.objections)
            hint = "Nur auf Weisung einer genannten Person: „abweichung“ eingeben." if waivable else ""
            self.seat.page = (f"Eintrag {answer.record.number}", partial(verdict_page, verdict, hint))
        else:
            self.message = Message(mark, answer.message)
