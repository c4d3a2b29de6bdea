"""Plays a rulebook's failures and missing neighbours with orderly people, one train at a time: for `behelf check`."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import permutations
from typing import Literal

from assistant.simulation.dispatcher import Dispatcher
from assistant.simulation.preparing import Case, ask, begin, cases, prepare, set_off
from assistant.simulation.railway import Mishap, Train
from assistant.simulation.telephone import Answer, Desk, Item, Objection
from procedures.rulebook.model import Rulebook
from procedures.rulebook.route import Route

Scope = Literal["leg", "through", "described"]


@dataclass(frozen=True)
class TriedRun:
    start: str
    end: str
    via: tuple[str, ...]
    scope: Scope
    """`leg`: to the next station. `through`: past one. `described`: one that the rules on a missing neighbour name."""
    outcome: Literal["works", "blocked", "mishap"]
    objections: tuple[Objection, ...] = ()
    """Of a blocked run. An entry that the desk did not understand gives one with the rule `invalid`."""
    mishap: Mishap | None = None
    """What the train met on the Befehl that it was given."""
    blanks: tuple[Item, ...] = ()
    """The signals that its Befehl has no name for."""


@dataclass(frozen=True)
class TriedCase:
    case: Case
    runs: tuple[TriedRun, ...]


def try_out(
    book: Rulebook, new_desk: Callable[[], Desk], progress: Callable[[int, int], object] = lambda done, total: None
) -> list[TriedCase]:
    """`new_desk` gives an empty desk that works by this rulebook. `progress` hears how many runs of all are done."""
    planned = [(case, list(_runs(book, case))) for case in cases(book)]
    done, total, tried = 0, sum(len(runs) for _, runs in planned), []
    for case, runs in planned:
        fdl, results = None, []
        for route, scope in runs:
            fdl = fdl or ready(book, new_desk(), case)
            results.append(try_run(fdl, route, scope))
            if fdl.railway.vehicles:
                # What is left of this run must not hold up the next.
                fdl = None
            progress(done := done + 1, total)
        tried.append(TriedCase(case, tuple(results)))
    return tried


def ready(book: Rulebook, desk: Desk, case: Case) -> Dispatcher:
    fdl = Dispatcher(book, desk)
    begin(fdl, case)
    prepare(fdl)
    return fdl


def _runs(book: Rulebook, case: Case) -> Iterator[tuple[Route, Scope]]:
    if case.unstaffed:
        (rules,) = (each for each in book.unstaffed if (each.desk, each.station) == (case.desk, *case.unstaffed))
        yield from ((book.route(run.start, run.end), "described") for run in rules.runs)
        described = {(run.start, run.end) for run in rules.runs}
        own = book.desk(case.desk).stations or tuple(book.layout.stations)
        legs = (leg for leg in book.directions.values() if leg.ends <= set(own))
        yield from ((Route(leg.start, leg.end, (leg,)), "leg") for leg in legs if (leg.start, leg.end) not in described)
        return
    for leg in book.directions.values():
        if leg.ends.intersection(case.failed):
            yield Route(leg.start, leg.end, (leg,)), "leg"
    for station in case.failed:
        for back, onward in permutations(book.layout.leaving[station], 2):
            yield Route(back.end, onward.end, (back.reversed(), onward)), "through"


def try_run(fdl: Dispatcher, route: Route, scope: Scope = "leg") -> TriedRun:
    """With a vehicle that is brought out for it, and put away afterwards."""
    vehicle = fdl.bring_out(route.start, starting_track(fdl, route))
    fdl.survey([vehicle])
    train = fdl.new_train(vehicle, route)
    try:
        answer = run(fdl, train)
    except Mishap as mishap:
        return TriedRun(route.start, route.end, route.passed, scope, "mishap", mishap=mishap, blanks=_blanks(train))
    if train not in fdl.railway.trains:
        fdl.stable(vehicle)
    if train.legs or train in fdl.railway.trains:
        objections = answer.objections or (Objection(answer.result, answer.message),)
        return TriedRun(route.start, route.end, route.passed, scope, "blocked", objections)
    return TriedRun(route.start, route.end, route.passed, scope, "works", blanks=_blanks(train))


def _blanks(train: Train) -> tuple[Item, ...]:
    return tuple(item for item in train.items if item.meaning == "signal" and not item.value)


def starting_track(fdl: Dispatcher, route: Route) -> str:
    """One that the points lead out of, if there is any."""
    railway, station = fdl.railway, route.start
    if not railway.track.stations[station].divides_the_line:
        return (route.legs[0].tracks or ("",))[0]
    if station in railway.unstaffed:
        return railway.track.night_track(station)
    ways = railway.track.ways(station, route.legs[0].end, "out")
    locked = [name for name in railway.lying if fdl.book.points[name].lock != "crank"]
    ways = sorted(ways, key=lambda way: sum(name in locked for name in railway.against(way, leaving=True)))
    return ways[0].track if ways else railway.track.tracks(station)[0]


def run(fdl: Dispatcher, train: Train, **more: object) -> Answer:
    """From the request to the arrival, or as far as it gets. Gives the last answer."""
    answer = ask(fdl, train, **more)
    if answer.accepted and not train.halted and fdl.transmit(train).accepted and set_off(fdl, train).accepted:
        while fdl.move(train):
            pass
    return fdl.phone.calls[-1].answer if answer.accepted else answer
