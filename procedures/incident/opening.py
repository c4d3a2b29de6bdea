"""Opening an incident."""

from collections.abc import Iterator
from typing import Any

from procedures.failure.extent import trouble_names, trouble_remarks, trouble_words
from procedures.failure.planning import spread
from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds
from procedures.model.objections import objection
from procedures.model.record import Objection, When
from procedures.model.said import Said
from procedures.model.situation import Situation


def _names(situation: Situation, entry: e.Open) -> dict[str, Any]:
    if situation.opened:
        return {}
    desk = situation.book.desk(entry.desk).code
    return {"line": situation.book.line, "desk": desk} | trouble_names(situation, entry, desk)


def _words(situation: Situation, entry: e.Open) -> str:
    return f"Eröffnet von {entry.fdl}, Strecke {entry.line}, Arbeitsplatz {entry.desk}: {trouble_words(entry)}."


def no_incident_is_open(situation: Situation, entry: e.Open, when: When) -> Iterator[Objection]:
    if situation.opened:
        text = f"Vorfall {situation.incident} ({situation.title}) ist noch offen."
        yield objection(situation, "incident-open", f"{text} Ihn ausweiten („ausfall“) oder abschließen („abschluss“).")


def _open(situation: Situation, entry: e.Open, said: Said) -> None:
    situation.incident, situation.opened, situation.drill = situation.last.incident, said, entry.drill
    situation.desk, situation.fdl, situation.subject = entry.desk, entry.fdl, entry.subject
    spread(situation, entry, said)


KINDS: Kinds = {
    e.Open: Kind(names=_names, words=_words, guard=no_incident_is_open, remarks=trouble_remarks, fold=_open)
}
