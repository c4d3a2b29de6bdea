"""How vehicles, runs and Befehle change the situation."""

from typing import NamedTuple

from msgspec import structs

from procedures import entries as e
from procedures.befehl import Befehl
from procedures.places import sections_along, sections_at, sections_held
from procedures.record import When
from procedures.route import Route, find_route
from procedures.situation import Situation
from procedures.state import Issued, Move, Run, Said, Unit
from procedures.text import folded


class Earlier(NamedTuple):
    """A run, its vehicle and its Befehl before an entry changed them."""

    run: Run
    unit: Unit | None
    issued: Issued | None


def store(situation: Situation, run: Run) -> None:
    situation.runs[run.number] = run
    if run.state in ("ended", "revoked"):
        del situation.trains[folded(run.train)]
    else:
        situation.trains[folded(run.train)] = run.number


def _change(situation: Situation, run: Run, said: Said, **changes: object) -> Run:
    situation.before[said.number] = Earlier(run, situation.unit(run.unit), situation.orders.get(run.order))
    changed = structs.replace(run, last=said.number, **changes)
    store(situation, changed)
    return changed


def _open_run(situation: Situation, train: str) -> Run:
    return situation.runs[situation.trains[folded(train)]]


def reserve(situation: Situation, name: str, route: Route, said: Said) -> None:
    """The vehicle holds every section of its way, and whatever it held before."""
    unit = situation.unit(name) or Unit(name, route.start, said.time)
    holds = unit.holds | sections_along(situation.book, route)
    at = unit.at if situation.run_with(name) else route.start
    situation.units[folded(name)] = structs.replace(unit, at=at, holds=holds, time=max(unit.time, said.time))


def _settle(situation: Situation, run: Run, place: str, said: Said) -> None:
    """The vehicle stands complete at this place, and is out of the sections that it is not in."""
    if not run.unit and place not in (*situation.unstaffed, *situation.book.legs_by_name):
        return
    name = run.unit or f"Zug {run.train}"
    unit = situation.unit(name) or Unit(name, place, said.time)
    here = frozenset(section.name for section in sections_at(situation.book, place))
    leg = situation.book.legs_by_name.get(place)
    if leg.ends in run.route.track if leg else place in run.route.touched:
        holds = here & sections_along(situation.book, run.route) or here & unit.holds
    else:
        holds = here & unit.holds if len(here & unit.holds) == 1 else here
    situation.units[folded(name)] = Unit(unit.name, place, said.time, holds)


def survey(situation: Situation, entry: e.Units, said: Said, when: When) -> None:
    """It frees nothing: a vehicle that is not named, or is named elsewhere, holds what it held."""
    for standing in entry.units:
        holds = sections_held(situation.plan, standing)
        unit = Unit(standing.unit, standing.at, said.time, holds, standing.track or "")
        if known := situation.unit(standing.unit):
            stays = when.precedes(known.time) or situation.run_with(known.name)
            unit = structs.replace(known if stays else unit, holds=known.holds | holds)
        situation.units[folded(standing.unit)] = unit
    situation.surveyed = {section.name: said for section in situation.plan.sections} | situation.surveyed
    situation.resumed = None


def withdraw(situation: Situation, entry: e.Withdraw, said: Said) -> None:
    situation.before[said.number] = situation.units.pop(folded(entry.unit))


def agree(situation: Situation, entry: e.Agree, said: Said) -> None:
    route = find_route(situation.book, entry.start, entry.end)
    store(situation, Run(said.number, entry.train, "", route, "agreed", entry.by, last=said.number))


def order(situation: Situation, entry: e.Order, said: Said, befehl: Befehl) -> None:
    route = find_route(situation.book, entry.start, entry.end)
    reserve(situation, entry.unit, route, said)
    run = structs.replace(
        situation.run_of(entry.train) or Run(said.number, entry.train, "", route, "drafted"),
        unit=situation.units[folded(entry.unit)].name,
        state="valid" if entry.paper else "drafted",
        sperrfahrt=entry.sperrfahrt,
        order=befehl.number,
        last=said.number,
    )
    store(situation, run)
    situation.orders[befehl.number] = Issued(befehl, said, said, "paper") if entry.paper else Issued(befehl, said)
    _use_cranks(situation, run)


def _use_cranks(situation: Situation, run: Run) -> None:
    for point in situation.plan.cranked_on(run.route):
        if (crank := situation.cranks.get(point)) and not crank.used_by:
            situation.cranks[point] = structs.replace(crank, used_by=run.number)


def transmit(situation: Situation, entry: e.Transmit, said: Said) -> None:
    run = _open_run(situation, entry.train)
    _change(situation, run, said, state="running" if run.state == "running" else "valid")
    situation.orders[run.order] = structs.replace(
        situation.orders[run.order],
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
    _settle(situation, run, run.standing_at or run.route.start, said)
    revoked = structs.replace(said, value=entry.driver)
    situation.orders[run.order] = structs.replace(situation.orders[run.order], revoked=revoked)


def depart(situation: Situation, entry: e.Depart, said: Said) -> None:
    """With a Befehl or without: the train is under way."""
    run = situation.run_of(entry.train)
    if run:
        move = Move("depart", run.standing_at or run.route.start, said.time)
        run = _change(situation, run, said, state="running", moves=(*run.moves, move))
        if run.unit and entry.end and entry.end != move.at:
            reserve(situation, run.unit, find_route(situation.book, move.at, entry.end), said)
    else:
        route = find_route(situation.book, entry.start, entry.end)
        reserve(situation, entry.unit, route, said)
        moves = (Move("depart", entry.start, said.time),)
        run = Run(said.number, entry.train, entry.unit, route, "running", moves=moves, last=said.number)
        store(situation, run)
    _use_cranks(situation, run)


def arrive(situation: Situation, entry: e.Arrive, said: Said, believed: bool) -> None:
    run = _open_run(situation, entry.train)
    moves = (*run.moves, Move("arrive", entry.at, said.time))
    if not believed:
        # Whatever is wrong with the report, the train can no longer be taken to stand where it started.
        stays = run.moves if run.standing_at is None or not run.moves else run.moves[:-1]
        _change(situation, run, said, state="running", moves=stays)
    elif entry.at == run.route.end:
        _settle(situation, _change(situation, run, said, state="ended", moves=moves), entry.at, said)
    else:
        _change(situation, run, said, state="running", moves=moves)


def terminate(situation: Situation, entry: e.Terminate, said: Said) -> None:
    run = _open_run(situation, entry.train)
    moved = run.state == "running" or entry.at != run.route.start
    moves = (*run.moves, Move("arrive", entry.at, said.time)) if moved else ()
    _settle(situation, _change(situation, run, said, state="ended", moves=moves), entry.at, said)
