"""Keeping runs: each step is stored with what stood before it, so that a void can take it back."""

from collections.abc import Iterator

from msgspec import structs

from procedures.model import entries as e
from procedures.model.objections import objection
from procedures.model.record import Objection
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Replaced, Run
from procedures.reading.text import folded
from procedures.rulebook.checklist import Checklist
from procedures.rulebook.track import Leg
from procedures.traffic.whereabouts import hold_again, reserve


def store(situation: Situation, run: Run) -> None:
    situation.runs[run.number] = run
    if run.state in ("ended", "revoked"):
        del situation.trains[folded(run.train)]
        if run.moves:  # What was confirmed or checked for this train does not hold for its next run.
            situation.confirmed = {
                key: each for key, each in situation.confirmed.items() if key[1] != folded(run.train)
            }
            situation.finished = {
                key: each
                for key, each in situation.finished.items()
                if key[1] != folded(run.train) or each.time > run.moves[0].time
            }
    else:
        situation.trains[folded(run.train)] = run.number


def change(situation: Situation, run: Run, said: Said, **changes: object) -> Run:
    vehicle = situation.vehicle(run.unit)
    situation.replaced[said.number] = Replaced(run, situation.befehle.get(run.order), (vehicle,) if vehicle else ())
    changed = structs.replace(run, last=said.number, **changes)
    store(situation, changed)
    return changed


def open_run(situation: Situation, train: str) -> Run:
    return situation.runs[situation.trains[folded(train)]]


def with_vehicle(situation: Situation, run: Run, name: str, said: Said) -> Run:
    known = situation.vehicle(name)
    nameless = situation.vehicle(f"Zug {run.train}")
    if nameless and nameless.at == run.route.start and nameless is not known and not situation.run_with(nameless.name):
        # It came in on an agreement, and goes on under its vehicle's name.
        del situation.vehicles[folded(nameless.name)]
    reserve(situation, name, run.route, said)
    return structs.replace(run, unit=known.name, held=known.holds) if known else structs.replace(run, unit=name)


def train_and_vehicle_are_idle(situation: Situation, run: Run) -> Iterator[Objection]:
    busy = (situation.run_of(run.train), situation.run_with(run.unit) if run.unit else None)
    for other in {each.number: each for each in busy if each and each.number != run.number}.values():
        yield run_is_open(situation, other)


def run_is_open(situation: Situation, run: Run) -> Objection:
    remedy = "„rangiert“" if run.shunting else "„an“, „beenden“ oder „widerruf“"
    return objection(
        situation, "run-open", f"{run} hat noch die offene Fahrt {run.route}. Erst {remedy}.", run.train, True
    )


def vehicle_is_free(situation: Situation, name: str, may_shunt_in: str = "") -> Iterator[Objection]:
    if leader := situation.leader_of(name):
        text = f"{name} ist an {leader.name} gekuppelt. Mit {leader.name} fahren, oder erst „trennen“."
        yield objection(situation, "coupled", text, firm=True)
    if (shunting := situation.shunting.get(folded(name))) and shunting.station != may_shunt_in:
        yield objection(situation, "shunting", f"{name} rangiert in {shunting.station}. Erst „rangiert“.", firm=True)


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


def step_back(situation: Situation, entry: e.Entry, number: int, said: Said) -> None:
    """What other voids have taken from the run meanwhile stays taken."""
    before = situation.before(number)
    if not (before.run and can_step_back(situation, number)):
        return
    now = situation.runs[before.run.number]
    run = structs.replace(before.run, agreed_with=now.agreed_with, halted=now.halted)
    if before.issued:
        issued = situation.befehle[run.order]
        situation.befehle[run.order] = structs.replace(issued, revoked=before.issued.revoked)
        if run.state == "valid" and not issued.transmitted:
            run = structs.replace(run, state="drafted")
    store(situation, run)
    for vehicle in before.vehicles:
        hold_again(situation, vehicle, move=True)


def checklists_lacking(situation: Situation, run: Run, leg: Leg) -> list[Checklist]:
    """Those without which no train leaves over this leg, and which nobody has begun for it."""
    begun = {*situation.checklists, *situation.finished}
    return [
        checklist
        for checklist in situation.book.checklists_at(situation.desk).values()
        if any((each.start, each.end) == (leg.start, leg.end) for each in checklist.departures)
        if leg.start in run.route.stations and not run.shunting and not situation.is_inbound(run)
        if (checklist.id, folded(run.train) if checklist.per_train else "") not in begun
    ]
