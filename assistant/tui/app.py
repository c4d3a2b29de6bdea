"""The Textual app: it draws the workplace's frame and hands it the keys."""

import os
import threading
from collections.abc import Callable, Iterator
from contextlib import contextmanager, suppress
from functools import partial

from rich.text import Text
from textual import events
from textual.app import App, ComposeResult
from textual.containers import Container, Horizontal, VerticalScroll
from textual.content import Content
from textual.screen import Screen

from assistant.desk import Desk
from assistant.journal.errors import JournalError
from assistant.journal.store import PATIENCE
from assistant.settings import Settings
from assistant.tui import later
from assistant.tui.dialogues import emergency
from assistant.tui.frame import frame
from assistant.tui.input import after, after_key
from assistant.tui.message import Mark, Message
from assistant.tui.printing import printed
from assistant.tui.state import UiState
from assistant.tui.widgets import Pane, Prompt
from assistant.tui.workplace import STOP_KEYS, Workplace
from procedures.model.entries import Emergency

POLL = 0.25
"""Seconds between looks at what other processes have written."""

_PANES = ("header", "diagram", "panel", "side", "notices", "prompt", "keys")
_SCROLLING = {"pageup": "scroll_page_up", "pagedown": "scroll_page_down", "down": "scroll_down"}


class _Covered(Screen[None]):
    BLANK = True  # Nothing of it shows, so there is nothing to style.


class BehelfApp(App[str]):
    """Its result names what is to start next, if anything."""

    TITLE = "behelf"
    CSS_PATH = "app.tcss"
    ENABLE_COMMAND_PALETTE = False

    def __init__(self, settings: Settings, desk: Desk | None = None, warning: Callable[[], str] = str) -> None:
        super().__init__()
        ui = UiState(settings, desk or settings.open_desk(), self._print_form, self.exit, settings.incident)
        self.workplace, self.warning = Workplace(ui), warning
        self.panes = {name: Pane(name) for name in _PANES}
        self.input = Prompt(self.handle)
        self.scroller = VerticalScroll(self.panes["panel"], id="scroll", can_focus=False)
        self.sheet = Container(self.panes["side"], id="sheet")
        self._drawn: object = None
        self._subject: object = None
        self._trouble, self._failed_looks = "", 0
        self._heard = ui.desk.journal.last_number()

    def get_default_screen(self) -> Screen[None]:
        return _Covered(id="_default")

    def compose(self) -> ComposeResult:
        yield self.panes["header"]
        yield self.panes["diagram"]
        yield Horizontal(self.scroller, self.sheet, id="middle")
        yield self.panes["notices"]
        yield self.panes["prompt"]
        caret = Pane("caret")
        caret.show(Text(">"))
        yield Horizontal(caret, self.input, id="entry")
        yield self.panes["keys"]

    def on_mount(self) -> None:
        self.sheet.border_title = "Belegblatt"
        self.watch(self.scroller, "show_vertical_scrollbar", self._hint_at_more)
        self.draw()
        self.set_interval(POLL, self.poll)
        self.set_timer(POLL, later.catch_up)

    def on_resize(self) -> None:
        self.call_later(self._draw_if_changed)

    def on_input_changed(self) -> None:
        if self.workplace.ask and self.workplace.ask.live:
            self.draw()

    def on_click(self, event: events.Click) -> None:
        if key := event.style.meta.get("key"):
            self.input.press(key)
        elif text := event.style.meta.get("text"):
            self.input.put(text)
            self.handle("enter", None)

    def handle(self, key: str, character: str | None) -> bool:
        """Whether the key was more than a letter for the input."""
        workplace, ask, typed = self.workplace, self.workplace.ask, self.input.value
        if character == "?" and not typed:
            key = "help"
        elif character:
            return False
        if key == "ctrl+q":
            self.exit()
        elif key in _SCROLLING or (
            key == "up" and (workplace.ui.page or not (ask and workplace.dialogues[-1].answers))
        ):
            getattr(self.scroller, _SCROLLING.get(key, "scroll_up"))(animate=False)
        else:
            with self.unbreakable(), self.input.prevent(Prompt.Changed):  # The frame is drawn here anyway.
                if new := after_key(workplace, key, typed):
                    self.input.put(*new)
                if workplace.message.mark is Mark.ALARM or key in STOP_KEYS:
                    self.bell()
            self.draw()
        return True

    @contextmanager
    def unbreakable(self) -> Iterator[None]:
        """A fault in one dialogue must not take the whole desk from the Fdl."""
        try:
            yield
        except Exception as error:
            if os.environ.get("BEHELF_DEBUG"):
                raise
            self.workplace.dialogues, self.workplace.ui.page = [], None
            self.workplace.message = Message(
                Mark.REFUSED, f"Programmfehler ({error!r}). Im Tagebuch (^T) prüfen, was gespeichert ist."
            )

    def _state(self) -> object:
        ui = self.workplace.ui
        last = ui.current and ui.current.last.number
        return last, ui.desk.clock().minute, self._trouble or self.warning(), self.size

    def poll(self) -> None:
        """Shows what others have written, without touching the question or what is being typed."""
        ui = self.workplace.ui
        try:
            with ui.desk.journal.impatient():
                if new := after(self.workplace, self.input.value, self._look):
                    self.input.put(*new)
            self._trouble, self._failed_looks = "", 0
        except JournalError as problem:
            # Once or twice it is only another process in the middle of writing.
            self._failed_looks += 1
            self._trouble = str(problem) if self._failed_looks * POLL > PATIENCE else ""
        self._draw_if_changed()

    def _draw_if_changed(self) -> None:
        if self._state() != self._drawn:
            self.draw()

    def _look(self) -> None:
        if self.workplace.ui.desk.unwritten:
            self.workplace.ui.desk.catch_up()
            self.workplace.message = Message(Mark.DONE, "Der Notfall ist jetzt gespeichert.")
        self.workplace.refresh()
        self._announce_news()

    def _announce_news(self) -> None:
        """From the journal itself: also what was read along with the Fdl's own entry, or is of another incident."""
        ui = self.workplace.ui
        rows = ui.desk.journal.since(self._heard)
        self._heard = rows[-1].number if rows else self._heard
        if not (news := [row for row in rows if row.number not in ui.desk.own]):
            return
        alarms = [row.record() for row in news if row.result == "alarm"]
        dangers = [each for each in alarms if emergency.is_conflict(each) or isinstance(each.entry, Emergency)]
        if dangers:
            ui.viewing = None
            self.workplace.refresh()
            self.workplace.show_emergency()
        told = (dangers or alarms or [news[-1].record()])[0]
        elsewhere = ui.viewing not in (None, told.incident)
        message = Message(Mark.of(told.verdict), f"Vorfall {told.incident}: " * elsewhere + told.verdict.message)
        if message.mark is Mark.ALARM:
            self.workplace.message = Message()
            self.bell()
        self._tell(message)

    def draw(self) -> None:
        width, height = self.size
        self._drawn = self._state()
        warning = "Fenster auf 80×24 vergrößern." if width < 80 or height < 24 else self._trouble or self.warning()
        with self.unbreakable():
            parts = frame(self.workplace, self.input.value, warning, max(width - 2, 20), height)
            for name, pane in self.panes.items():
                pane.show(getattr(parts, name))
            if self.sheet.display != bool(parts.side):
                self.sheet.display = bool(parts.side)
            subject = (parts.title, parts.panel.plain.partition("\n")[0])
            if subject != self._subject:
                self._subject, self.scroller.border_title = subject, Content(parts.title)
                self.scroller.scroll_home(animate=False, immediate=True)

    def _hint_at_more(self, is_more: bool) -> None:
        self.scroller.border_subtitle = "mehr: Bild↓" if is_more else None

    def _print_form(self, form: str, number: int | None, link: str) -> None:
        ui = self.workplace.ui
        job = partial(printed, ui.settings, ui.situation.copy(), form, number, link)
        self.print_aside("Das Papier wird erstellt …", job)

    def print_aside(self, meanwhile: str, job: Callable[[], Message]) -> None:
        """In a thread of its own: neither a long report nor a stuck printer holds up the incident."""

        def work() -> None:
            message = job()
            with suppress(RuntimeError):  # The UI has ended meanwhile; the file is written all the same.
                self.call_from_thread(self._tell, message)

        self.workplace.message = Message(Mark.NOTICE, meanwhile)
        threading.Thread(target=work, name="printing").start()

    def _tell(self, message: Message) -> None:
        """News goes behind a refusal or an alarm, never in its place."""
        shown = self.workplace.message
        trouble = shown.text.partition("\n")[0]
        self.workplace.message = Message(shown.mark, f"{trouble}\n{message.text}") if shown.is_trouble else message
        self.draw()

    def _fatal_error(self) -> None:
        """Textual would print a traceback with every local variable."""
        if os.environ.get("BEHELF_DEBUG"):
            super()._fatal_error()
        else:
            self.panic(
                Text(f"Programmfehler ({self._exception!r}). Alles Bestätigte ist gespeichert: behelf neu starten.")
            )
