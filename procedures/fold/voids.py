"""What striking out an entry takes back. It only ever takes back what permits: it frees no track."""

from msgspec import structs

from procedures.faults import find_fault
from procedures.fold import failure
from procedures.fold.runs import store
from procedures.model import entries as e
from procedures.model.record import Record
from procedures.model.situation import Situation
from procedures.model.state import Replaced, Run, Said, Vehicle
from procedures.reading.text import folded


def undo(situation: Situation, struck: Record, said: Said) -> None:
    entry, number = struck.entry, struck.number
    if isinstance(entry, e.Relay | e.Take):
        relayed = situation.relays[entry.entry if isinstance(entry, e.Take) else number]
        situation.relays[relayed.number] = structs.replace(relayed, state="voided")
        entry, number = relayed.report, relayed.number
    before = situation.replaced.get(number, Replaced())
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
        case e.Lock() | e.Unlock() if number in situation.replaced:  # Else it was still waiting to be taken.
            _report(situation, entry, number, dict(before.areas), said)
        case e.Restore():
            _fail_again(situation, dict(before.areas), said)
        case e.Crank() | e.Cranked() if crank := situation.cranks.get(entry.point):
            if crank.asked.number == number:
                del situation.cranks[entry.point]
            elif crank.answered and crank.answered.number == number:
                situation.cranks[entry.point] = structs.replace(crank, answered=None)
        case e.Units():
            situation.surveyed = {name: s for name, s in situation.surveyed.items() if s.number != number}
            situation.resumed = before.since or situation.resumed
        case e.Withdraw():
            _hold_again(situation, before.vehicles[0], move=False)
        case e.Order() if befehl := struck.verdict.befehl:
            situation.befehle[befehl.number] = structs.replace(situation.befehle[befehl.number], voided=True)
        case e.Agree():
            situation.runs[number] = structs.replace(situation.runs[number], agreed_with="")
        case e.Transmit() if before.run:
            _transmission(situation, before.run)
        case e.Revoke() | e.Depart() | e.Arrive() | e.Terminate() if can_step_back(situation, number) and before.run:
            _step_back(situation, before.run, before)
        case e.Acknowledge() if before.since and folded(before.since.by) == folded(situation.fdl):
            situation.handover = before.since
        case e.Staffed():
            for vehicle in before.vehicles:
                situation.vehicles.setdefault(folded(vehicle.name), vehicle)
            failure.spread(situation, e.Extend(unstaffed=(entry.station,)), said)
        case e.Repaired() if before.since:
            situation.faults.setdefault(find_fault(situation.book, entry), before.since)
        case e.Reopen() if before.since:
            situation.closures.setdefault(entry.leg, before.since)
        case e.Step() | e.Abandon() if earlier := before.progress:
            now = situation.checklists.get(e.checklist_key(entry))
            if not now or any(done.number == number for _, done in now.done):
                situation.checklists[e.checklist_key(entry)] = earlier
        case e.Invite():
            situation.invitations.pop(number, None)


def _fail_again(situation: Situation, areas: dict[str, Said], said: Said) -> None:
    """Whatever time the void is given. Where the vehicles stood, and since when each area has failed, is kept."""
    vehicles, latest = dict(situation.vehicles), situation.latest
    situation.latest = {}
    failure.spread(situation, e.Extend(tuple(areas)), said)
    situation.vehicles, situation.latest = vehicles, latest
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


def _hold_again(situation: Situation, earlier: Vehicle, move: bool) -> None:
    now = situation.vehicle(earlier.name) or earlier
    situation.vehicles[folded(earlier.name)] = structs.replace(
        earlier if move else now, holds=earlier.holds | now.holds
    )


def _transmission(situation: Situation, earlier: Run) -> None:
    situation.befehle[earlier.order] = structs.replace(situation.befehle[earlier.order], transmitted=None)
    run = situation.runs[earlier.number]
    if run.state == "valid" and run.order == earlier.order:
        store(situation, structs.replace(run, state="drafted"))


def can_step_back(situation: Situation, number: int) -> bool:
    """Only a run's last step is taken back, and only while neither train nor vehicle has gone on."""
    run = situation.replaced.get(number, Replaced()).run
    if not run or situation.runs[run.number].last != number:
        return False
    train, vehicle = folded(run.train), folded(run.vehicle)
    return not any(
        folded(other.train) == train or folded(other.vehicle) == vehicle
        for other in situation.runs.values()
        if other.last > number and (other.moves or other.state not in ("ended", "revoked"))
    )


def _step_back(situation: Situation, run: Run, before: Replaced) -> None:
    """What other voids have taken from the run meanwhile stays taken."""
    run = structs.replace(run, agreed_with=situation.runs[run.number].agreed_with)
    if before.issued:
        issued = situation.befehle[run.order]
        situation.befehle[run.order] = structs.replace(issued, revoked=before.issued.revoked)
        if run.state == "valid" and not issued.transmitted:
            run = structs.replace(run, state="drafted")
    store(situation, run)
    for vehicle in before.vehicles:
        _hold_again(situation, vehicle, move=True)
