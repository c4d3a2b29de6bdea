"""Something that the Fdl can do, under the word that starts it."""

from collections.abc import Callable
from typing import NamedTuple

from assistant.tui.dialogue import Asking, Outcome
from assistant.tui.state import UiState
from procedures.model.situation import Situation


class Action(NamedTuple):
    word: str
    title: str
    script: Callable[..., Asking[Outcome]]
    when: Callable[[UiState], object]
    do: str = ""
    """The next step that it carries out."""
    takes_subject: bool = False
    also: tuple[str, ...] = ()
    """Other words for it."""
    only_shows: bool = False
    """It stores nothing, so the beginning of its word is enough."""


def while_open(holds: Callable[[Situation], object] = bool) -> Callable[[UiState], object]:
    """In an open incident of which this holds."""
    return lambda ui: ui.is_open and holds(ui.situation)


def any_incident(ui: UiState) -> object:
    return ui.current
