"""What a line at the main prompt can say, and the form in which a kind of report says it."""

from collections.abc import Callable, Collection, Mapping
from typing import Literal, NamedTuple

from assistant.tui.grammar.line import Found, Slot
from assistant.tui.grammar.places import Spot
from procedures.model.state import Fault
from procedures.rulebook.base import Position


class Report(NamedTuple):
    """No more than was typed. What is missing is asked for afterwards."""

    kind: Literal["point", "removal", "consent", "completion", "departure", "arrival", "crossing", "signal"]
    points: tuple[str, ...] = ()
    position: Position | None = None
    key: str | None = None
    """Empty where it is said that there is none."""
    secured: bool = True
    train: str = ""
    spot: Spot | None = None
    end: str = ""
    complete: bool | None = None
    here: bool = False
    """„Hier“ is said for a place. A driver and the Fdl mean different ones by that."""
    onward: bool = False
    """The train has run through without stopping."""
    fault: Fault | None = None
    repaired: bool = False
    by: str = ""
    time: str = ""
    terse: bool = False
    """Without a word that says what it is, so that it might as well be the answer to a question."""


class Form(NamedTuple):
    slots: Mapping[str, Slot]
    fillers: Collection[str]
    meaning: Callable[[Found], Report | None]
    """None where the phrases found do not make this kind of report."""
    example: str
