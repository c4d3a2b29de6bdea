"""The two widgets that the screen is made of."""

from bisect import bisect_left, bisect_right
from collections.abc import Callable
from functools import cached_property
from itertools import accumulate

from rich.segment import Segment
from rich.style import Style
from rich.text import Span, Text
from textual import events
from textual.color import Color
from textual.geometry import Region, Size, Spacing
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
_Line = tuple[str, tuple[Span, ...]]


class Pane(Widget):
    """Shows lines that are already wrapped, and takes no room while it has none.

    It styles each line once, and repaints only those that change: `Static` would lay out and restyle all of its
    text on every entry. Of CSS it draws colours and the padding at its sides, but no border.
    """

    ALLOW_SELECT = False

    def __init__(self, name: str) -> None:
        super().__init__(id=name, markup=False)
        self.shown: Text | None = None
        self._lines: list[_Line] = []
        self._strips: dict[tuple[int, _Line], Strip] = {}
        """Lines as drawn. Most of those that an entry changes have only moved by a row."""

    def show(self, text: Text) -> None:
        if text == self.shown:
            return
        before, self._lines = self._lines, _lines_of(text)
        is_first, self.shown = self.shown is None, text
        if is_first or len(before) != len(self._lines):
            self.display = bool(text)
            self.refresh(layout=True)
        elif changed := [y for y, line in enumerate(self._lines) if line != before[y]]:
            width = self.size.width
            self.refresh(*(Region(0, y, width, 1) for y in changed))

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        return len(self._lines)

    def render_lines(self, crop: Region) -> list[Strip]:
        width, count = self.outer_size.width, len(self._lines)
        strips = [self._strip(width, self._lines[y] if y < count else ("", ())) for y in crop.line_range]
        return strips if crop.width == width else [strip.crop(crop.x, crop.right) for strip in strips]

    def _strip(self, width: int, line: _Line) -> Strip:
        if (width, line) not in self._strips:
            if len(self._strips) > _MOST_STRIPS:
                self._strips.clear()
            (style, background, padding), text = self._look, Text(line[0], spans=list(line[1]))
            strip = Strip([Segment(" " * padding.left), *text.render(self.app.console)]).apply_style(style)
            strip = strip.adjust_cell_length(width - padding.right, style).adjust_cell_length(width, style)
            for colours in self.get_line_filters():
                strip = strip.apply_filter(colours, background)
            self._strips[width, line] = strip
        return self._strips[width, line]

    @cached_property
    def _look(self) -> tuple[Style, Color, Spacing]:
        """It does not change while the app runs."""
        return self.rich_style, self.background_colors[1], self.styles.padding


def _lines_of(text: Text) -> list[_Line]:
    """As `Text.split`, but each line is hashable, so that it can key the cache of strips."""
    rows = text.plain.split("\n") if text else []
    starts = [0, *accumulate(len(row) + 1 for row in rows)]
    spans = [[Span(0, len(row), text.style)] if text.style else [] for row in rows]
    for start, end, style in text.spans:
        for y in range(bisect_right(starts, start) - 1, min(bisect_left(starts, end), len(rows))):
            spans[y].append(Span(max(start - starts[y], 0), min(end - starts[y], len(rows[y])), style))
    return list(zip(rows, map(tuple, spans), strict=True))


class Prompt(Input, inherit_css=False):
    """Handles every key at once and in order.

    Textual's bindings run only after a key has bubbled up to the app, by which time a fast typist's next
    letters are already in the field: Enter would send the beginning of the next report along.
    All of its look is in app.tcss.
    """

    COMPONENT_CLASSES = Input.COMPONENT_CLASSES

    def __init__(self, on_key: Callable[[str, str | None], bool]) -> None:
        super().__init__(id="input", select_on_focus=False)
        self.cursor_blink = False
        self._handled = on_key
        self._empty: dict[tuple[int, bool], Strip] = {}
        """As it looks after each entry."""
        self._correction: str | None = None
        """What has been typed in place of a marked word so far."""

    @property
    def content_width(self) -> int:
        """Textual lays the whole screen out anew when this changes, so it changes only once the text has to scroll."""
        return max(super().content_width, self.size.width)

    def render_line(self, y: int) -> Strip:
        if self.value or y:
            return super().render_line(y)
        if (key := (self.size.width, self.has_focus)) not in self._empty:
            self._empty[key] = super().render_line(y)
        return self._empty[key]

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
