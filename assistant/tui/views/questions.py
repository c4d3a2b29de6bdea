"""A dialogue: what has been answered, what the question is about, and what there is to choose."""

from collections.abc import Sequence

from rich.text import Text

from assistant.tui.dialogue import Choice, Dialogue
from assistant.tui.views.text import KEY, QUIET, clickable, cut, plain, side_by_side, stacked
from procedures.reading.text import shortened


def dialogue_page(dialogue: Dialogue, typed: str, width: int) -> Text:
    ask = dialogue.ask
    assert ask
    if ask.live:
        return ask.live(typed, width)
    if ask.page:
        parts = [ask.page(width)]
    else:
        answers = dialogue.answers[-2 if ask.choices else -8 :]
        parts = [
            cut(plain(f"{prompt} ", QUIET) + plain(shortened(text, width) or "–"), width) for prompt, text in answers
        ]
    return stacked([*parts, *([choice_list(ask.choices, width)] if ask.choices else [])])


def choice_list(choices: Sequence[Choice], width: int) -> Text:
    size = max(len(choice.key) for choice in choices)
    rows = [clickable(plain(f" {c.key:<{size}}  ", KEY) + plain(c.label), "text", c.key) for c in choices]
    columns = max(width // (max(map(len, rows)) + 1), 1) if len(rows) > 7 else 1
    depth = -(-len(rows) // columns)
    return side_by_side([stacked(rows[top : top + depth]) for top in range(0, len(rows), depth)], width, columns)
