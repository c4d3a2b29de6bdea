"""What a caller says, and whether an entry says the same."""

import re
from dataclasses import dataclass
from datetime import datetime

from msgspec import structs

from assistant.drill.exercise import Slip
from procedures.model import entries as e
from procedures.model.situation import Situation
from procedures.reading.text import folded

COACH = "Übungsleitung"
STOP = "\x05"
"""Stands for Ctrl+E, among texts that are each followed by Enter."""


def maintainer(situation: Situation) -> str:
    return f"{situation.book.terms.maintainer} 1"


@dataclass(frozen=True)
class Mistake:
    kind: Slip
    what: str
    """For the debrief."""
    reply: str
    """What the caller says once it has come out."""
    done: bool = False
    """It has happened, so it has to be entered even if the trainee objects."""


@dataclass(frozen=True)
class Call:
    speaker: str
    text: str
    entry: e.AnyEntry
    """The call as one would enter it who writes down what is said."""
    words: tuple[str, ...] = ()
    """Its answers to the UI's questions, in their order. The UI need not ask for all."""
    at: datetime | None = None
    """It does not come before this time."""
    mistake: Mistake | None = None
    command: str | None = None
    """What starts its dialogue, where that is not told by the entry alone. Empty for Enter."""
    refused: "Call | None" = None
    """Of a Weisung: the request that has to have been refused just before."""


def facts(entry: e.AnyEntry) -> object:
    """What has to be entered as it was said. People are compared apart, and free text not at all."""
    match entry:
        case e.Open():
            return entry.line, entry.desk, set(entry.failed), entry.console, set(entry.unstaffed)
        case e.Units():
            return {(folded(each.unit), each.at, each.track or "") for each in entry.units}
        case e.Restore():
            return set(entry.areas)
        case e.Order():
            stop = entry.despite and entry.despite.stop.replace(".", ",")
            return _folded(entry.train, entry.unit, entry.start, entry.end, bool(entry.despite), stop, entry.paper)
        case e.Emergency():
            return entry.at
        case e.Step():
            # The numbers of a cabinet's locks may be typed with or without anything between them.
            return _folded(entry.checklist, entry.step, entry.train, re.sub("[,;]", "", entry.value))
        case e.Transmit(heard=heard):
            if not heard:
                return _folded(entry.train)
            repeated = (*heard.crossings, *(heard.signals or ()), *(heard.speeds or ()))
            return _folded(entry.train, heard.place, heard.train, *repeated)
    free = ("by", "driver", "fdl", "text", "reason", "confirmed", "order", "line")
    return _folded(*(value for name, value in structs.asdict(entry).items() if name not in free))


def _folded(*values: object) -> tuple[str, ...]:
    return tuple(folded(str(value or "")) for value in values)


def person(entry: e.AnyEntry) -> str:
    """Whose word the entry rests on."""
    return folded(getattr(entry, "by", "") or getattr(entry, "driver", ""))


def says_the_same(said: e.AnyEntry, entered: e.AnyEntry) -> bool:
    if isinstance(said, e.Lock) and isinstance(entered, e.Lock) and not said.key:
        entered = structs.replace(entered, key=None)
    if isinstance(said, e.Couple | e.Arrive | e.Depart) and type(entered) is type(said):
        # What the desk fills in, and what the Fdl may add of his own knowledge.
        extra = {"couple": ("train",), "arrive": ("track",), "depart": ("start", "end")}[said.do]
        entered = structs.replace(entered, **dict.fromkeys(extra, ""))
    if isinstance(said, e.Transmit) and isinstance(entered, e.Transmit) and said.heard and entered.heard:
        # A drill that an earlier version began has read-backs without place and speeds.
        lacking = {name: getattr(said.heard, name) for name in ("place", "speeds") if not getattr(entered.heard, name)}
        entered = structs.replace(entered, heard=structs.replace(entered.heard, track="", **lacking))
    return said.do == entered.do and facts(said) == facts(entered)
