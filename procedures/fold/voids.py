"""What striking out an entry takes back. It only ever takes back what permits: it frees no track."""

from msgspec import structs

from procedures import entries as e
from procedures.fold import failure
from procedures.fold.runs import Earlier, store
from procedures.guards.checklists import key
from procedures.record import Record
from procedures.situation import Situation
from procedures.state import Fault, Progress, Said, Unit
from procedures.text import folded


def undo(situation: Situation, struck: Record, said: Said) -> None:
    entry, number = struck.entry, struck.number
    if isinstance(entry, e.Relay | e.Take):
        relayed = situation.relays[entry.entry if isinstance(entry, e.Take) else number]
        situation.relays[relayed.number] = structs.replace(relayed, state="voided")
        entry, number = relayed.report, relayed.number
    before = situation.before.get(number)
    match entry:
        case e.Consent() if situation.consent and situation.consent.number == number:
            situation.consent = None
        case e.Completion() if situation.completion and situation.completion.number == number:
            situation.completion = None
        case e.Ruling():
            situation.rulings[entry.on] = tuple(s for s in situation.rulings[entry.on] if s.number != number)
            failure.recheck(situation, said)
        case e.Lock() | e.Unlock() if isinstance(before, tuple):
            _report(situation, entry, number, dict(before), said)
        case e.Restore() if isinstance(before, tuple):
            failure.spread(situation, e.Extend(tuple(area for area, _ in before)), said)
        case e.Crank() | e.Cranked() if crank := situation.cranks.get(entry.point):
            if crank.asked.number == number:
                del situation.cranks[entry.point]
            elif crank.answered and crank.answered.number == number:
                situation.cranks[entry.point] = structs.replace(crank, answered=None)
        case e.Units():
            situation.surveyed = {name: s for name, s in situation.surveyed.items() if s.number != number}
        case e.Withdraw() if isinstance(before, Unit):
            _hold_again(situation, before, move=False)
        case e.Order() if befehl := struck.verdict.befehl:
            situation.orders[befehl.number] = structs.replace(situation.orders[befehl.number], voided=True)
        case e.Agree() if (run := situation.runs[number]).state in ("agreed", "drafted", "valid"):
            store(situation, structs.replace(run, agreed_with=""))
        case e.Transmit() | e.Revoke() | e.Depart() | e.Arrive() | e.Terminate() if isinstance(before, Earlier):
            _step_back(situation, before, number, isinstance(entry, e.Transmit))
        case e.Acknowledge() if isinstance(before, Said) and folded(before.by) == folded(situation.fdl):
            situation.handover = before
        case e.Staffed():
            failure.spread(situation, e.Extend(unstaffed=(entry.station,)), said)
        case e.Repaired() if isinstance(before, tuple) and isinstance(before[0], Fault):
            situation.faults.setdefault(*before)
        case e.Reopen() if isinstance(before, Said):
            situation.closures.setdefault(entry.leg, before)
        case e.Step() | e.Abandon() if isinstance(before, Progress):
            now = situation.checklists.get(key(entry))
            if not now or (now.begun == before.begun and any(s.number == number for _, s in now.done)):
                situation.checklists[key(entry)] = before
        case e.Invite():
            situation.invitations.pop(number, None)


def _report(situation: Situation, entry: e.Lock | e.Unlock, number: int, restored: dict[str, Said], said: Said) -> None:
    latest = situation.report_on(entry.point)
    area = situation.book.points[entry.point].area
    situation.reports[entry.point] = tuple(r for r in situation.reports[entry.point] if r.number != number)
    if area in restored and area not in situation.failed:
        situation.restored.setdefault(area, restored[area])
    failure.recheck(situation, said)
    was_needed = area in situation.plan.areas and area not in situation.dismantling
    if isinstance(entry, e.Lock) and latest and latest.number == number and was_needed:
        failure.lapse(situation, said)


def _hold_again(situation: Situation, earlier: Unit, move: bool) -> None:
    now = situation.unit(earlier.name) or earlier
    unit = structs.replace(earlier if move else now, holds=earlier.holds | now.holds)
    situation.units[folded(earlier.name)] = unit


def _step_back(situation: Situation, earlier: Earlier, number: int, transmission: bool) -> None:
    """Only a run's last step is taken back, and only while neither train nor vehicle has gone on."""
    run = situation.runs[earlier.run.number]
    if transmission and (issued := situation.orders[earlier.run.order]).transmitted:
        if issued.transmitted.number == number:
            situation.orders[earlier.run.order] = structs.replace(issued, transmitted=None)
        if run.state == "valid" and run.order == earlier.run.order:
            store(situation, structs.replace(run, state="drafted"))
        return
    unit = folded(earlier.run.unit)
    gone_on = any(
        other.number > run.number and (folded(other.train) == folded(run.train) or unit == folded(other.unit) != "")
        for other in situation.runs.values()
    )
    if run.last != number or gone_on:
        return
    store(situation, earlier.run)
    if earlier.unit:
        _hold_again(situation, earlier.unit, move=True)
    if earlier.issued:
        issued = situation.orders[earlier.run.order]
        situation.orders[earlier.run.order] = structs.replace(issued, revoked=earlier.issued.revoked)
