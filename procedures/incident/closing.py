"""Closing an incident, and what it passes on to a new one."""

from collections.abc import Iterator
from datetime import datetime

from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds
from procedures.model.objections import desk_is_ready, objection
from procedures.model.record import Objection, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Vehicle
from procedures.reading.text import listed


def nothing_is_open(situation: Situation, entry: e.Close, when: When) -> Iterator[Objection]:
    """Single faults and closed track do not hold it up: they pass to a new incident."""
    if situation.resumed or situation.faults or situation.closures:
        # Else closing would be a way round what holds back the next Befehl.
        yield from desk_is_ready(situation)
    for what, names in (
        ("Noch ausgefallen", list(situation.failed)),
        ("Noch nicht besetzt", list(situation.unstaffed)),
        ("Noch nicht abgenommen: Weiche", situation.fitted),
        ("Noch offen", [str(run) for run in situation.open_runs]),
        ("Noch auf der Strecke", [u.name for u in situation.vehicles.values() if u.at in situation.closures]),
        ("Checkliste noch offen", [str(progress) for progress in situation.checklists.values()]),
        ("Noch nicht übernommen: Meldung", [str(relayed.number) for relayed in situation.waiting]),
    ):
        if names:
            yield objection(situation, "close", f"{what}{'' if ':' in what else ':'} {listed(names)}.", what)


def _remarks(situation: Situation, entry: e.Close, when: When) -> Iterator[str]:
    if situation.faults or situation.closures:
        yield "Einzelstörungen und Sperrungen gelten in einem neuen Vorfall weiter."
    yield from (f"Auf {each.at} steht noch {each.name}." for each in on_the_line(situation))


def _close(situation: Situation, entry: e.Close, said: Said) -> None:
    situation.closed, situation.invitations = said, {}


def on_the_line(situation: Situation) -> list[Vehicle]:
    return [each for each in situation.vehicles.values() if each.at in situation.book.legs_by_name]


def passed_on(closed: Situation, closing: datetime) -> list[tuple[e.AnyEntry, datetime]]:
    """The new incident's entries with their times. None, unless a single fault or a closure still stands."""
    standing = [*closed.faults.values(), *closed.closures.values()]
    if not standing:
        return []
    subject = f"Fortbestehende Störungen aus Vorfall {closed.incident}"
    opening = e.Open(closed.book.line, closed.desk, closed.fdl, subject=subject, drill=closed.drill)
    return [
        (opening, closing),
        *((closed.records[said.number].entry, said.time) for said in standing),
        *((e.Units((e.Standing(each.name, each.at),)), each.time) for each in on_the_line(closed)),
    ]


KINDS: Kinds = {
    e.Close: Kind(words=lambda *_: "Abschluss des Vorfalls.", guard=nothing_is_open, remarks=_remarks, fold=_close),
}
