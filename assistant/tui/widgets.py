"""The two widgets that the screen is made of."""

from collections.abc import Callable

from rich.text import Text
from textual import events
from textual.widgets import Input, Static

from procedures.text import printable

_EDITING = {
    "backspace": "delete_left",
    "ctrl+h": "delete_left",
    "delete": "delete_right",
    "left": "cursor_left",
    "right": "cursor_right",
    "home": "home",
    "end": "end",
    "ctrl+w": "delete_left_word",
    "ctrl+u": "delete_left_all",
}


class Pane(Static):
    """Shows text, repaints only when that changes, and takes no room while it is empty."""

    ALLOW_SELECT = False

    def __init__(self, name: str) -> None:
        super().__init__(id=name, markup=False)
        self.shown: Text | None = None

    def show(self, text: Text) -> None:
        if text != self.shown:
            same_height = self.shown is not None and self.shown.plain.count("\n") == text.plain.count("\n")
            self.shown, self.display = text, bool(text)
            self.update(text, layout=not same_height)


class Prompt(Input):
    """Handles every key at once and in order.

    Textual's bindings run only after a key has bubbled up to the app, by which time a fast typist's next
    letters are already in the field: Enter would send the beginning of the next report along.
    """

    def __init__(self, on_key: Callable[[str, str | None], bool]) -> None:
        super().__init__(id="input", compact=True, select_on_focus=False)
        self.cursor_blink = False
        self._handled = on_key

    def put(self, text: str) -> None:
        self.value = text
        self.cursor_position = len(text)

    def on_key(self, event: events.Key) -> None:
        if action := _EDITING.get(event.key):
            getattr(self, f"action_{action}")()
        elif not self._handled(event.key, event.character if event.is_printable else None):
            return
        event.stop()
        event.prevent_default()

    def on_paste(self, event: events.Paste) -> None:
        """Textual would keep only the first line."""
        self.insert_text_at_cursor(printable(" ".join(event.text.splitlines())))
        event.stop()
        event.prevent_default()
