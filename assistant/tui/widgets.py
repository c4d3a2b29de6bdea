"""The two widgets that the screen is made of."""

from collections.abc import Callable

from rich.text import Text
from textual import events
from textual.geometry import Region, Size
from textual.strip import Strip
from textual.widget import Widget
from textual.widgets import Input
from textual.widgets.input import Selection

from procedures.reading.text import printable

_EDITING = {
    "backspace": "delete_left",
    "ctrl+h": "delete_left",
    "delete": "delete_right",
    "left": "cursor_left",
    "right": "cursor_right",
    "home": "home",
    "end": "end",
    "ctrl+w": "delete_left_word",
}
_MOST_STRIPS = 500


class Pane(Widget):
    """Shows lines that are already wrapped, and takes no room while it has none.

    It repaints only the lines that change, and only those in view: `Static` would lay out and restyle
    all of its text on every entry.
    """

    ALLOW_SELECT = False

    def __init__(self, name: str) -> None:
        super().__init__(id=name, markup=False)
        self.shown: Text | None = None
        self._lines: list[Text] = []
        self._strips: dict[object, Strip] = {}
        """Lines as drawn. Most of those that an entry changes have only moved by a row."""

    def show(self, text: Text) -> None:
        if text == self.shown:
            return
        before, self._lines = self._lines, list(text.split("\n", allow_blank=True)) if text else []
        self.shown, self.display = text, bool(text)
        if len(before) != len(self._lines):
            self.refresh(layout=True)
        elif changed := [y for y, line in enumerate(self._lines) if line != before[y]]:
            self.refresh(*(Region(0, y, self.size.width, 1) for y in changed))

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return len(self._lines)

    def render_line(self, y: int) -> Strip:
        line = self._lines[y] if y < len(self._lines) else Text()
        key = (self.size.width, line.plain, line.style, *line.spans)
        if key not in self._strips:
            if len(self._strips) > _MOST_STRIPS:
                self._strips.clear()
            console, style = self.app.console, self.rich_style
            strip = Strip(line.render(console)).apply_style(style + console.get_style(line.style))
            self._strips[key] = strip.adjust_cell_length(self.size.width, style)
        return self._strips[key]


class Prompt(Input):
    """Handles every key at once and in order.

    Textual's bindings run only after a key has bubbled up to the app, by which time a fast typist's next
    letters are already in the field: Enter would send the beginning of the next report along.
    """

    def __init__(self, on_key: Callable[[str, str | None], bool]) -> None:
        super().__init__(id="input", compact=True, select_on_focus=False)
        self.cursor_blink = False
        self._handled = on_key
        self._correction: str | None = None
        """What has been typed in place of a marked word so far."""

    @property
    def content_width(self) -> int:
        """Textual lays the whole screen out anew when this changes, so it changes only once the text has to scroll."""
        return max(super().content_width, self.size.width)

    def put(self, text: str, marked: tuple[int, int] | None = None) -> None:
        """The marked part is selected, so that typing replaces it."""
        self.value = text
        self.selection = Selection(*marked or (len(text), len(text)))
        self._correction = "" if marked else None

    def _follow_correction(self, character: str | None) -> None:
        """One word corrects the marked one. With a second, the Fdl is typing the line anew, and the old one goes."""
        if self._correction is None or not character:
            self._correction = None
        elif self._correction.strip() and self._correction.endswith(" "):
            self.put(self._correction)
        else:
            self._correction += character

    def on_key(self, event: events.Key) -> None:
        if self.press(event.key, event.character if event.is_printable else None):
            event.stop()
            event.prevent_default()

    def press(self, key: str, character: str | None = None) -> bool:
        """Whether the key was more than a letter for the input."""
        self._follow_correction(character)
        if key == "ctrl+u":
            self.put("")
        elif action := _EDITING.get(key):
            getattr(self, f"action_{action}")()
        else:
            return self._handled(key, character)
        return True

    def on_paste(self, event: events.Paste) -> None:
        """Textual would keep only the first line."""
        self.insert_text_at_cursor(printable(" ".join(event.text.splitlines())))
        event.stop()
        event.prevent_default()
