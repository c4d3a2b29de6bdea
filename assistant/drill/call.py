"""What a caller says, and whether an entry says the same."""

from dataclasses import dataclass
from datetime import datetime

from msgspec import structs

from assistant.drill.exercise import Slip
from procedures.model import entries as e
from procedures.reading.text import folded

COACH = "Übungsleitung"
MAINTAINER = "Sm 1"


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
            return _folded(entry.train, entry.unit, entry.start, entry.end, bool(entry.despite), entry.paper)
        case e.Transmit(heard=heard):
            if not heard:
                return _folded(entry.train)
            repeated = (*heard.crossings, *(heard.signals or ()), *(heard.speeds or ()))
            return _folded(entry.train, heard.place, heard.train, *repeated)
    free = ("by", "driver", "fdl", "text", "reason", "confirmed", "order")
    return _folded(*(value for name, value in structs.asdict(entry).items() if name not in free))


def _folded(*values: object) -> tuple[str, ...]:
    return tuple(folded(str(value or "")) for value in values)


def person(entry: e.AnyEntry) -> str:
    """Whose word the entry rests on."""
    return folded(getattr(entry, "by", "") or getattr(entry, "driver", ""))


def says_the_same(said: e.AnyEntry, entered: e.AnyEntry) -> bool:
    if isinstance(said, e.Lock) and isinstance(entered, e.Lock) and not said.key:
        entered = structs.replace(entered, key=None)
    return said.do == entered.do and facts(said) == facts(entered)
