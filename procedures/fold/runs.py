"""How runs and Befehle change the situation."""

from msgspec import structs

from procedures.fold import vehicles
from procedures.model import entries as e
from procedures.model.befehl import Befehl
from procedures.model.situation import Situation
from procedures.model.state import Issued, Move, Replaced, Run, Said
from procedures.places import other_way
from procedures.reading.text import folded


def store(situation: Situation, run: Run) -> None:
    situation.runs[run.number] = run
    if run.state in ("ended", "revoked"):
        del situation.trains[folded(run.train)]
    else:
        situation.trains[folded(run.train)] = run.number


def _change(situation: Situation, run: Run, said: Said, **changes: object) -> Run:
    vehicle = situation.vehicle(run.unit)
    situation.replaced[said.number] = Replaced(run, situation.befehle.get(run.order), (vehicle,) if vehicle else ())
    changed = structs.replace(run, last=said.number, **changes)
    store(situation, changed)
    return changed


def _open_run(situation: Situation, train: str) -> Run:
    return situation.runs[situation.trains[folded(train)]]


def agree(situation: Situation, entry: e.Agree, said: Said) -> None:
    route = situation.book.route(entry.start, entry.end)
    store(situation, Run(said.number, entry.train, "", route, "agreed", entry.by, last=said.number))


def order(situation: Situation, entry: e.Order, said: Said, befehl: Befehl) -> None:
    route = situation.book.route(entry.start, entry.end)
    run = situation.run_of(entry.train) or Run(said.number, entry.train, "", route, "drafted")
    if draft := situation.befehle.get(run.order):
        # The Befehl given on paper takes its place.
        situation.befehle[run.order] = structs.replace(draft, revoked=said)
    if not run.unit:
        run = _with_vehicle(situation, run, entry.unit, said)
    state = "running" if run.state == "running" else "valid" if entry.paper else "drafted"
    run = structs.replace(run, state=state, sperrfahrt=entry.sperrfahrt, order=befehl.number, last=said.number)
    store(situation, run)
    situation.befehle[befehl.number] = Issued(befehl, said, said, "paper") if entry.paper else Issued(befehl, said)
    _use_cranks(situation, run, run.number)


def _with_vehicle(situation: Situation, run: Run, name: str, said: Said) -> Run:
    known = situation.vehicle(name)
    vehicles.reserve(situation, name, run.route, said)
    return structs.replace(run, unit=known.name, held=known.holds) if known else structs.replace(run, unit=name)


def _use_cranks(situation: Situation, run: Run, number: int) -> None:
    for point in situation.plan.cranked_on(run.route):
        if (crank := situation.cranks.get(point)) and not crank.used_by:
            situation.cranks[point] = structs.replace(crank, used_by=number)


def transmit(situation: Situation, entry: e.Transmit, said: Said) -> None:
    run = _open_run(situation, entry.train)
    _change(situation, run, said, state="running" if run.state == "running" else "valid")
    situation.befehle[run.order] = structs.replace(
        situation.befehle[run.order],
        transmitted=structs.replace(said, value=entry.driver),
        manner="in_person" if entry.in_person else "dictated",
    )


def revoke(situation: Situation, entry: e.Revoke, said: Said) -> None:
    """An agreement with the other desk outlasts the Befehl."""
    run = _open_run(situation, entry.train)
    if run.agreed_with and not run.moves:
        _change(situation, run, said, state="agreed", order=0, unit="")
    else:
        _change(situation, run, said, state="ended" if run.moves else "revoked")
    if run.moves:
        vehicles.settle(situation, run, run.last_seen, said)
    else:
        vehicles.release(situation, run)
    revoked = structs.replace(said, value=entry.driver)
    situation.befehle[run.order] = structs.replace(situation.befehle[run.order], revoked=revoked)


def depart(situation: Situation, entry: e.Depart, said: Said) -> None:
    """With a Befehl or without: the train is under way."""
    if run := situation.run_of(entry.train):
        way = other_way(situation.book, run, entry)
        move = Move("depart", entry.start if entry.start in run.stations_ahead else run.last_seen, said.time)
        repeats = any((each.kind, each.at) == (move.kind, move.at) for each in run.moves)
        run = _change(situation, run, said, state="running", moves=run.moves if repeats else (*run.moves, move))
        if way and (name := entry.unit or run.unit):
            vehicles.hold(situation, name, way, said)
    else:
        route = situation.book.route(entry.start, entry.end)
        moves = (Move("depart", entry.start, said.time),)
        run = Run(said.number, entry.train, "", route, "running", moves=moves, last=said.number)
        store(situation, run := _with_vehicle(situation, run, entry.unit, said))
    _spend_cranks(situation, run, said)


def _spend_cranks(situation: Situation, run: Run, said: Said) -> None:
    """The train has moved. A point that was cranked after its Befehl is spent by it, but was not set for it."""
    _use_cranks(situation, run, said.number if run.order else run.number)


def arrive(situation: Situation, entry: e.Arrive, said: Said, believed: bool) -> None:
    run = _open_run(situation, entry.train)
    moves = (*run.moves, Move("arrive", entry.at, said.time))
    _spend_cranks(situation, run, said)
    if not believed:
        _change(situation, run, said, state="running", doubted=True)
    elif entry.at == run.route.end:
        vehicles.settle(situation, _change(situation, run, said, state="ended", moves=moves), entry.at, said)
    else:
        _change(situation, run, said, state="running", moves=moves, doubted=False)


def terminate(situation: Situation, entry: e.Terminate, said: Said) -> None:
    run = _open_run(situation, entry.train)
    if run.state != "running" and entry.at == run.route.start:
        vehicles.release(situation, _change(situation, run, said, state="ended"))
    else:
        _spend_cranks(situation, run, said)
        moves = (*run.moves, Move("arrive", entry.at, said.time))
        vehicles.settle(situation, _change(situation, run, said, state="ended", moves=moves), entry.at, said)
