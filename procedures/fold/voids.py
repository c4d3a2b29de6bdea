"""What striking out an entry takes back. It only ever takes back what permits: it frees no track."""

from msgspec import structs

from procedures import entries as e
from procedures.fold import failure
from procedures.fold.runs import Earlier, store
from procedures.guards.checklists import key
from procedures.record import Record
from procedures.situation import Situation
from procedures.state import Fault, Progress, Run, Said, Unit
from procedures.text import folded


def undo(situation: Situation, struck: Record, said: Said) -> None:
    entry, number = struck.entry, struck.number
    if isinstance(entry, e.Relay | e.Take):
        relayed = situation.relays[entry.entry if isinstance(entry, e.Take) else number]
        situation.relays[relayed.number] = structs.replace(relayed, state="voided")
        entry, number = relayed.report, relayed.number
    before = situation.before.get(number)
    if not isinstance(entry, e.Extend | e.Defect):  # What these report stays, and so does its time.
        situation.latest = {thing: each for thing, each in situation.latest.items() if each.number != number}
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
            _fail_again(situation, dict(before), said)
        case e.Crank() | e.Cranked() if crank := situation.cranks.get(entry.point):
            if crank.asked.number == number:
                del situation.cranks[entry.point]
            elif crank.answered and crank.answered.number == number:
                situation.cranks[entry.point] = structs.replace(crank, answered=None)
        case e.Units():
            situation.surveyed = {name: s for name, s in situation.surveyed.items() if s.number != number}
            if isinstance(before, Said):
                situation.resumed = before
        case e.Withdraw() if isinstance(before, tuple):
            _hold_again(situation, before[0], move=False)
        case e.Order() if befehl := struck.verdict.befehl:
            situation.orders[befehl.number] = structs.replace(situation.orders[befehl.number], voided=True)
        case e.Agree():
            situation.runs[number] = structs.replace(situation.runs[number], agreed_with="")
        case e.Transmit() if isinstance(before, Earlier):
            _transmission(situation, before.run, number)
        case e.Revoke() | e.Depart() | e.Arrive() | e.Terminate() if isinstance(before, Earlier):
            if can_step_back(situation, number):
                _step_back(situation, before)
        case e.Acknowledge() if isinstance(before, Said) and folded(before.by) == folded(situation.fdl):
            situation.handover = before
        case e.Staffed() if isinstance(before, tuple):
            for unit in before:
                situation.units.setdefault(folded(unit.name), unit)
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


def _fail_again(situation: Situation, areas: dict[str, Said], said: Said) -> None:
    """Whatever time the void is given. Where the vehicles stood, and since when each area has failed, is kept."""
    units, latest = dict(situation.units), situation.latest
    situation.latest = {}
    failure.spread(situation, e.Extend(tuple(areas)), said)
    situation.units, situation.latest = units, latest
    for area, since in areas.items():
        latest.setdefault(("area", area), since)


def _report(situation: Situation, entry: e.Lock | e.Unlock, number: int, restored: dict[str, Said], said: Said) -> None:
    """The report before it counts again, but trains run on it only after a new completion."""
    latest, was_leaving = situation.report_on(entry.point), situation.dismantling
    area = situation.book.points[entry.point].area
    situation.reports[entry.point] = tuple(r for r in situation.reports[entry.point] if r.number != number)
    if area in restored and area not in situation.failed:
        situation.restored.setdefault(area, restored[area])
    failure.recheck(situation, said)
    is_needed = area in situation.plan.areas and area not in situation.dismantling
    if is_needed and (area in was_leaving or (latest and latest.number == number)):
        failure.lapse(situation, said)


def _hold_again(situation: Situation, earlier: Unit, move: bool) -> None:
    now = situation.unit(earlier.name) or earlier
    unit = structs.replace(earlier if move else now, holds=earlier.holds | now.holds)
    situation.units[folded(earlier.name)] = unit


def _transmission(situation: Situation, earlier: Run, number: int) -> None:
    issued, run = situation.orders[earlier.order], situation.runs[earlier.number]
    if issued.transmitted and issued.transmitted.number == number:
        situation.orders[earlier.order] = structs.replace(issued, transmitted=None)
        if run.state == "valid" and run.order == earlier.order:
            store(situation, structs.replace(run, state="drafted"))


def can_step_back(situation: Situation, number: int) -> bool:
    """Only a run's last step is taken back, and only while neither train nor vehicle has gone on."""
    earlier = situation.before.get(number)
    if not isinstance(earlier, Earlier) or situation.runs[earlier.run.number].last != number:
        return False
    train, vehicle = folded(earlier.run.train), folded(earlier.run.vehicle)
    return not any(
        folded(other.train) == train or folded(other.vehicle) == vehicle
        for other in situation.runs.values()
        if other.last > number and (other.moves or other.state not in ("ended", "revoked"))
    )


def _step_back(situation: Situation, earlier: Earlier) -> None:
    """What other voids have taken from the run meanwhile stays taken."""
    run = structs.replace(earlier.run, agreed_with=situation.runs[earlier.run.number].agreed_with)
    if earlier.issued:
        issued = situation.orders[run.order]
        situation.orders[run.order] = structs.replace(issued, revoked=earlier.issued.revoked)
        if run.state == "valid" and not issued.transmitted:
            run = structs.replace(run, state="drafted")
    store(situation, run)
    if earlier.unit:
        _hold_again(situation, earlier.unit, move=True)
