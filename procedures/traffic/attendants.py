"""An attendant at a faulty crossing. Only a train that he has confirmed passes it without Befehl 8."""

from collections.abc import Iterator
from typing import Any

from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds
from procedures.model.latest import is_news
from procedures.model.objections import objection
from procedures.model.record import Objection, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Fault
from procedures.reading.text import folded, listed
from procedures.rulebook.base import AS_IN_RIL_408
from procedures.rulebook.model import Rulebook
from procedures.traffic.register import find_fault


def crossing_of(book: Rulebook, entry: e.Attend | e.Unattend | e.Notify) -> Fault:
    return find_fault(book, e.Defect("", crossing=entry.crossing, at=entry.at))


def crossing_names(situation: Situation, entry: e.Attend | e.Unattend | e.Notify) -> dict[str, Any]:
    fault = crossing_of(situation.book, entry)
    return {"crossing": fault.name, "at": fault.at}


def is_attended(situation: Situation, crossing: Fault, train: str) -> bool:
    attendant, confirmed = situation.attendants.get(crossing), situation.confirmed.get((crossing, folded(train)))
    return bool(attendant and confirmed and confirmed.number > attendant.number)


def crossing_has_an_attendant(situation: Situation, entry: e.Unattend | e.Notify, when: When) -> Iterator[Objection]:
    if (crossing := crossing_of(situation.book, entry)) not in situation.attendants:
        others = listed(map(str, situation.attendants)) or "nirgends"
        text = f"Am {crossing} steht kein Posten; eintragen mit „posten“. Posten stehen: {others}."
        yield objection(situation, "attendant", text, firm=True)


def _remarks(situation: Situation, entry: e.Attend, when: When) -> Iterator[str]:
    yield (
        "Ihm jeden Zug vor der Abfahrt melden. Ohne seine Bestätigung, und wo der Anhang es vorschreibt, bleibt der BÜ "
        f"im Befehl. ({situation.book.sources.get('attendant', AS_IN_RIL_408)})"
    )


def _attend(situation: Situation, entry: e.Attend, said: Said) -> None:
    if is_news(situation, ("attendant", str(crossing := crossing_of(situation.book, entry))), said):
        situation.attendants[crossing] = said


def _unattend(situation: Situation, entry: e.Unattend, said: Said) -> None:
    crossing = crossing_of(situation.book, entry)
    situation.latest["attendant", str(crossing)] = said
    del situation.attendants[crossing]


def _take_back(situation: Situation, entry: e.Attend, number: int, said: Said) -> None:
    situation.attendants = {crossing: each for crossing, each in situation.attendants.items() if each.number != number}


KINDS: Kinds = {
    e.Attend: Kind(
        names=crossing_names,
        words=lambda situation, entry: f"{entry.by} sichert als Posten den {crossing_of(situation.book, entry)}.",
        remarks=_remarks,
        fold=_attend,
        void=_take_back,
    ),
    e.Unattend: Kind(
        names=crossing_names,
        words=lambda situation, entry: (
            f"{entry.by} meldet: Am {crossing_of(situation.book, entry)} steht kein Posten mehr."
        ),
        guard=crossing_has_an_attendant,
        fold=_unattend,
        stays="Der BÜ gilt weiter als unbewacht. Den Posten neu eintragen („posten“).",
    ),
}
