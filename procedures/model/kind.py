"""What a subject says about one kind of entry."""

from collections.abc import Callable, Iterable
from typing import Any, NamedTuple

from msgspec import structs

from procedures.model import entries as e
from procedures.model.record import Objection, Verdict, When
from procedures.model.said import Said
from procedures.model.situation import Situation


def _no_names(situation: Situation, entry: Any) -> dict[str, Any]:
    return {}


def _nothing(*_: Any) -> tuple[()]:
    return ()


class Kind(NamedTuple):
    """In the order in which an entry meets them."""

    words: Callable[[Situation, Any], str]
    """The entry as the journal words it."""
    names: Callable[[Situation, Any], dict[str, Any]] = _no_names
    """Its fields, spelled as the rulebook spells them. Raises `Unclear` for what the line does not have."""
    guard: Callable[[Situation, Any, When], Iterable[Objection]] = _nothing
    remarks: Callable[[Situation, Any, When], Iterable[str]] = _nothing
    """What else the Fdl should know, if it takes effect."""
    verdict: Callable[[Situation, Any, When], Verdict] | None = None
    """In place of guard and remarks, where the verdict carries more, such as a Befehl."""
    fold: Callable[[Situation, Any, Said], object] = _nothing
    """How it changes the situation, if it takes effect."""
    attempt: Callable[[Situation, Any, Said], object] = _nothing
    """What is kept of it if it does not."""
    void: Callable[[Situation, Any, int, Said], object] = _nothing
    """What striking it out takes back, given its number and the void. Only ever what it permitted."""
    stays: str = ""
    """Said when it is struck out, where its effect stays all the same."""


Kinds = dict[type, Kind]


def plain_verdict(kind: Kind, situation: Situation, entry: e.Entry, when: When) -> Verdict:
    """On the entry by itself. An objection refuses a permission, and makes a report an alarm."""
    if kind.verdict:
        return kind.verdict(situation, entry, when)
    found = tuple(kind.guard(situation, entry, when))
    if found and entry.permission:
        return Verdict("refused", kind.words(situation, entry), found)
    verdict = Verdict("alarm" if found else "accepted", kind.words(situation, entry), found)
    if not verdict.has_effect:
        return verdict
    return structs.replace(verdict, remarks=tuple(kind.remarks(situation, entry, when)))
