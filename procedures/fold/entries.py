"""Adding one record to a situation."""

from collections.abc import Iterable

from msgspec import structs

from procedures.faults import find_fault
from procedures.fold import checklists, failure, runs, vehicles, voids
from procedures.fold.latest import is_news
from procedures.model import entries as e
from procedures.model.record import Record, When
from procedures.model.situation import Situation
from procedures.model.state import Relayed, Replaced, Said
from procedures.rulebook.model import Rulebook


def fold(book: Rulebook, records: Iterable[Record]) -> Situation:
    situation = Situation.blank(book)
    for record in records:
        apply(situation, record)
    return situation


def apply(situation: Situation, record: Record) -> None:
    entry, verdict = record.entry, record.verdict
    situation.records[record.number] = record
    said = Said(record.number, record.time, getattr(entry, "by", record.author))
    if isinstance(entry, e.Order):
        _order(situation, entry, record, said)
    elif isinstance(entry, e.Relay | e.Take):
        _relay(situation, entry, record)
    elif verdict.has_effect:
        _change(situation, entry, record, said, record.when)


def _order(situation: Situation, entry: e.Order, record: Record, said: Said) -> None:
    verdict = record.verdict
    situation.shown.pop(entry.key, None)
    if verdict.befehl:
        runs.order(situation, entry, said, verdict.befehl)
    elif entry.paper:
        vehicles.hold(situation, entry.unit, situation.book.route(entry.start, entry.end), said)
    else:
        situation.shown[entry.key] = frozenset(objection.key for objection in verdict.objections)


def _relay(situation: Situation, entry: e.Relay | e.Take, record: Record) -> None:
    """Whichever entry makes the report count, it stands under the number and time of its arrival."""
    if isinstance(entry, e.Take):
        relayed = structs.replace(situation.relays[entry.entry], state="taken")
    else:
        waits = record.verdict.result == "accepted" and not isinstance(entry.report, e.Unlock)
        relayed = Relayed(
            record.number,
            record.time,
            entry.invitation,
            entry.nonce,
            entry.report,
            "waiting" if waits else "immediate",
        )
    situation.relays[relayed.number] = relayed
    if relayed.state != "waiting" and record.verdict.has_effect:
        said = Said(relayed.number, relayed.time, relayed.report.by)
        _change(situation, relayed.report, record, said, situation.arrival_of(relayed))


def _change(situation: Situation, entry: e.AnyEntry, record: Record, said: Said, when: When) -> None:
    # A call to stop a train says nothing against the report that caused it.
    right = all(objection.rule == "stop" for objection in record.verdict.objections)
    match entry:
        case e.Lock() | e.Unlock():
            failure.report(situation, entry, said, when, right)
        case e.Transmit():
            runs.transmit(situation, entry, said)
        case e.Depart():
            runs.depart(situation, entry, said)
        case e.Arrive():
            runs.arrive(situation, entry, said, right)
        case e.Terminate():
            runs.terminate(situation, entry, said)
        case e.Revoke():
            runs.revoke(situation, entry, said)
        case e.Agree():
            runs.agree(situation, entry, said)
        case e.Units():
            vehicles.survey(situation, entry, said)
        case e.Withdraw():
            vehicles.withdraw(situation, entry, said)
        case e.Consent():
            situation.consent = said
        case e.Completion():
            situation.completion = said
        case e.Ruling():
            failure.rule(situation, entry, said, when)
        case e.Crank():
            failure.crank(situation, entry, said)
        case e.Cranked():
            failure.cranked(situation, entry, said, right)
        case e.Extend():
            failure.spread(situation, entry, said)
        case e.Restore():
            failure.restore(situation, entry, said)
        case e.Begin():
            checklists.begin(situation, entry, said)
        case e.Step():
            checklists.step(situation, entry, said)
        case e.Abandon():
            checklists.abandon(situation, entry, said)
        case _:
            _change_desk(situation, entry, record, said)


def _change_desk(situation: Situation, entry: e.AnyEntry, record: Record, said: Said) -> None:
    match entry:
        case e.Open():
            situation.incident, situation.opened, situation.drill = record.incident, said, entry.drill
            situation.desk, situation.fdl, situation.subject = entry.desk, entry.fdl, entry.subject
            failure.spread(situation, entry, said)
        case e.Close():
            situation.closed, situation.invitations = said, {}
        case e.Relieve():
            situation.fdl, situation.handover = entry.fdl, structs.replace(said, by=entry.fdl)
            situation.shown = {}
        case e.Acknowledge():
            situation.replaced[said.number], situation.handover = Replaced(since=situation.handover), None
        case e.Resume():
            situation.resumed = said
        case e.Void():
            situation.voided[entry.entry] = structs.replace(said, value=entry.reason)
            struck = situation.records[entry.entry]
            if struck.verdict.has_effect:
                voids.undo(situation, struck, said)
        case e.Staffed():
            del situation.unstaffed[entry.station]
            vehicles.hand_over(situation, entry.station, said)
            failure.replan(situation)
        case e.Defect():
            if is_news(situation, fault := find_fault(situation.book, entry), said):
                situation.faults.setdefault(fault, said)
        case e.Repaired():
            fault = find_fault(situation.book, entry)
            situation.replaced[said.number] = Replaced(since=situation.faults.pop(fault))
            situation.latest[fault] = said
        case e.Block():
            situation.closures[entry.leg] = structs.replace(said, value=entry.reason)
        case e.Reopen():
            situation.replaced[said.number] = Replaced(since=situation.closures.pop(entry.leg))
        case e.Invite():
            situation.invitations[said.number] = Said(said.number, said.time, entry.name, entry.digest)
        case e.Uninvite():
            del situation.invitations[entry.entry]
