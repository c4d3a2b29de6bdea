"""Striking out an entry. That never makes track free: a train whose departure is struck out still holds its way."""

from collections.abc import Iterator
from functools import partial

from msgspec import structs

from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds
from procedures.model.latest import forget
from procedures.model.objections import objection
from procedures.model.record import Objection, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.reading.text import Unclear, shortened
from procedures.traffic.runs import can_step_back


def _words(situation: Situation, entry: e.Void) -> str:
    struck = shortened(situation.records[entry.entry].verdict.summary, 70)
    return f"Streichung von Eintrag {entry.entry} („{struck}“): {entry.reason}"


def entry_can_be_struck(situation: Situation, entry: e.Void, when: When) -> Iterator[Objection]:
    if not (record := situation.records.get(entry.entry)):
        first, last = min(situation.records), max(situation.records)
        raise Unclear(f"Eintrag {entry.entry} gehört nicht zu diesem Vorfall. Möglich: {first} bis {last}.")
    if entry.entry in situation.voided:
        yield objection(situation, "void", f"Eintrag {entry.entry} ist schon gestrichen.")
    elif isinstance(record.entry, e.Open | e.Void) and record.verdict.has_effect:
        text = "Eröffnung und Streichung lassen sich nicht streichen. Das Richtige neu eintragen."
        yield objection(situation, "void", text)


def _remarks(kinds: Kinds, situation: Situation, entry: e.Void, when: When) -> Iterator[str]:
    struck = situation.records[entry.entry]
    ends_run = isinstance(struck.entry, e.Arrive | e.Terminate | e.Revoke) and struck.verdict.has_effect
    if stays := kinds[type(struck.entry)].stays:
        yield stays
    elif ends_run and not can_step_back(situation, entry.entry):
        yield "Zug oder Fahrzeug sind seither weitergemeldet; an Fahrt und Standort ändert sich nichts."


def _strike(kinds: Kinds, situation: Situation, entry: e.Void, said: Said) -> None:
    situation.voided[entry.entry] = structs.replace(said, value=entry.reason)
    struck = situation.records[entry.entry]
    if not struck.verdict.has_effect:
        return
    if not isinstance(struck.entry, e.Extend | e.Defect):  # What these report stays, and so does its time.
        forget(situation, struck.number)
    kinds[type(struck.entry)].void(situation, struck.entry, struck.number, said)


def void_of(kinds: Kinds) -> Kind:
    """What a void takes back is up to the kind of entry that it strikes."""
    return Kind(words=_words, guard=entry_can_be_struck, remarks=partial(_remarks, kinds), fold=partial(_strike, kinds))
