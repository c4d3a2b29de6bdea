"""What was, as against what is: a situation forgets a failure once it is over, and paper must not."""

from collections.abc import Iterator
from datetime import datetime
from typing import Literal, NamedTuple

from procedures.fold import apply
from procedures.model import entries as e
from procedures.model.plan import Plan
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.traffic.restrictions import restriction_words

Kind = Literal[
    "emergency", "failed", "restored", "unstaffed", "phase", "fault", "attendant", "closure", "restriction", "shunting",
    "checklist", "duty",
]  # fmt: skip


class Span(NamedTuple):
    kind: Kind
    name: str
    detail: str
    begin: datetime
    end: datetime | None = None


def rulings_in_force(situation: Situation) -> dict[str, str]:
    return situation.book.rulings | dict(situation.plan.rulings)


def widest_plan(situation: Situation) -> Plan:
    """For all that has failed or been unstaffed at some time. Without an incident: for every area."""
    book = situation.book
    every = frozenset(book.areas)
    areas, unstaffed = set(() if situation.opened else every), set(situation.unstaffed)
    for record in situation.records.values():
        if isinstance(record.entry, e.Open | e.Extend) and record.verdict.has_effect:
            areas.update(every if record.entry.console else record.entry.failed)
            unstaffed.update(record.entry.unstaffed)
    return Plan(book, frozenset(areas), situation.desk, frozenset(unstaffed), rulings_in_force(situation))


def said(situation: Situation, kind: type[e.Consent | e.Completion]) -> list[Said]:
    """Each that counted and is not struck out, whether told by telephone or taken from the maintainers' page."""
    found = []
    for record in situation.records.values():
        entry, number, time = record.entry, record.number, record.time
        if isinstance(entry, e.Take):
            relayed = situation.relays[entry.entry]
            entry, number, time = relayed.report, relayed.number, relayed.time
        struck = number in situation.voided or record.number in situation.voided
        if isinstance(entry, kind) and record.verdict.has_effect and not struck:
            found.append(Said(number, time, entry.by))
    return found


def spans(situation: Situation) -> list[Span]:
    """From when to when each state lasted, found by folding the entries once more.

    A fault or a closure that outlasts the incident has no end.
    """
    replay = Situation.blank(situation.book)
    found: list[Span] = []
    lasting: dict[tuple[Kind, str, str], int] = {}
    for record in situation.records.values():
        apply(replay, record)
        states = dict.fromkeys(_states(replay))
        for state in lasting.keys() - states.keys():
            index = lasting.pop(state)
            found[index] = found[index]._replace(end=max(record.time, found[index].begin))
        for state in states:
            if state not in lasting:
                lasting[state] = len(found)
                found.append(Span(*state, record.time))
    return found


def _states(now: Situation) -> Iterator[tuple[Kind, str, str]]:
    yield from (("emergency", place or "überall", said.value) for place, said in now.emergencies.values())
    yield from (("failed", area, "") for area in now.failed)
    yield from (("restored", area, "") for area in now.restored)
    yield from (("unstaffed", station, "") for station in now.unstaffed)
    if now.plan.areas:
        yield "phase", _phase(now), ""
    yield from (("fault", str(fault), "") for fault in now.faults)
    yield from (("closure", leg, since.value) for leg, since in now.closures.items())
    yield from (("attendant", str(crossing), said.by) for crossing, said in now.attendants.items())
    yield from (("restriction", each.leg, restriction_words(each)) for each in now.restrictions.values())
    yield from (("shunting", station, unit) for unit, station, _ in now.shunting.values())
    yield from (("checklist", progress.checklist.title, progress.train) for progress in now.checklists.values())
    if not now.closed:
        yield "duty", now.fdl, ""


def _phase(now: Situation) -> str:
    if not now.failed:
        return "Rückkehr zum Regelbetrieb"
    if not now.consent:
        return "Warten auf Zustimmung"
    return "Behelfsbetrieb" if now.completion else "Sichern der Weichen"
