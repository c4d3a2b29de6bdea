"""What becomes of the text in the input when the question above it changes."""

import re
from collections.abc import Callable
from typing import NamedTuple

from assistant.tui.workplace import Workplace

SHORT = 30
"""A refused text this long is too dear to be replaced by the next key."""


class Typed(NamedTuple):
    text: str
    marked: tuple[int, int] | None = None
    """The part that the next key replaces."""


def after_key(workplace: Workplace, key: str, typed: str) -> Typed | None:
    """The input's new content, if that changes."""
    if key == "enter":
        return after(workplace, "", lambda: workplace.enter(typed))
    return after(workplace, typed, lambda: workplace.press(key))


def after(workplace: Workplace, typed: str, act: Callable[[], str | None]) -> Typed | None:
    """Half-typed text stays with its question while another is on top, and comes back with it."""
    before = workplace.on_top
    before.aside = typed
    text = act()
    now = workplace.on_top
    restored, now.aside = now.aside, ""
    if text:
        return Typed(text, _marked(text, workplace.doubtful))
    if now is before:
        return None if text is None else Typed("")
    is_gone = before is not workplace and not any(each is before for each in workplace.dialogues)
    return Typed(restored or (typed if is_gone and text is None else ""))


def _marked(text: str, word: str | None) -> tuple[int, int] | None:
    if word is None:
        return None
    for pattern in (rf"(?<!\w){re.escape(word)}(?!\w)", re.escape(word)) if word else ():
        if found := list(re.finditer(pattern, text, re.IGNORECASE)):
            return found[-1].span()
    return (0, len(text)) if len(text) < SHORT else None
