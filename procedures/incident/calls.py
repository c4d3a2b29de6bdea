"""Whom the Fdl has to tell, and that he has."""

from typing import Any, NamedTuple

from msgspec import structs

from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.reading.text import Unclear, folded
from procedures.rulebook.model import Rulebook
from procedures.rulebook.operating import Contact, Occasion
from procedures.traffic.attendants import crossing_has_an_attendant, crossing_names, crossing_of


class Call(NamedTuple):
    contact: Contact
    made: Said | None
    """The value is what was noted of it, such as who answered."""


def calls(situation: Situation, occasion: Occasion) -> list[Call]:
    """The operator's list for it, each ticked if it was made since the occasion arose. Empty before that."""
    if not (since := _since(situation, occasion)):
        return []
    listed_for_it = (each for each in situation.book.contacts if occasion in each.when)
    made = {who: said for who, said in situation.notified.items() if said.number > since}
    return [Call(each, made.get(folded(each.who))) for each in listed_for_it]


def calls_due(situation: Situation, occasion: Occasion) -> list[Contact]:
    return [call.contact for call in calls(situation, occasion) if not call.made]


def _since(situation: Situation, occasion: Occasion) -> int:
    if occasion == "emergency":
        return min(situation.emergencies, default=0)
    if occasion == "failure":
        return min((said.number for said in situation.failed.values()), default=0)
    restored = (
        said.number for thing, said in situation.latest.items() if isinstance(thing, tuple) and thing[0] == "area"
    )
    return 0 if situation.plan.areas else max(restored, default=0)


def with_number(book: Rulebook, who: str) -> str:
    number = next((each.number for each in book.contacts if folded(each.who) == folded(who)), "")
    return f"{who} (Tel. {number})" if number else who


def _names(situation: Situation, entry: e.Notify) -> dict[str, Any]:
    if entry.crossing and not entry.train:
        raise Unclear("Der Posten bestätigt einen bestimmten Zug. Die Zugnummer angeben (train).")
    return crossing_names(situation, entry) if entry.crossing else {}


def _words(situation: Situation, entry: e.Notify) -> str:
    if entry.crossing:
        return f"{entry.who} bestätigt Zug {entry.train} für den {crossing_of(situation.book, entry)}."
    about = f" über Zug {entry.train}" if entry.train else ""
    return f"{entry.who} ist{about} verständigt" + (f": {entry.text}" if entry.text else ".")


def _note(situation: Situation, entry: e.Notify, said: Said) -> None:
    if entry.crossing:
        situation.confirmed[crossing_of(situation.book, entry), folded(entry.train)] = said
    else:
        situation.notified[folded(entry.who)] = structs.replace(said, value=entry.text)


def _take_back(situation: Situation, entry: e.Notify, number: int, said: Said) -> None:
    situation.confirmed = {key: each for key, each in situation.confirmed.items() if each.number != number}
    situation.notified = {who: each for who, each in situation.notified.items() if each.number != number}


KINDS: Kinds = {
    e.Notify: Kind(
        names=_names,
        words=_words,
        guard=lambda situation, entry, when: (
            crossing_has_an_attendant(situation, entry, when) if entry.crossing else ()
        ),
        fold=_note,
        void=_take_back,
    ),
}
