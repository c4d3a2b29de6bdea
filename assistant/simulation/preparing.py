"""What orderly people do before a train runs: open the incident, rule, lock, crank, and walk a checklist."""

from itertools import product
from typing import NamedTuple

from assistant.simulation.dispatcher import Dispatcher
from assistant.simulation.railway import Train
from assistant.simulation.telephone import Answer
from assistant.simulation.track import Way
from procedures.reading import km
from procedures.rulebook.base import Position
from procedures.rulebook.checklist import END, Checklist
from procedures.rulebook.contradictions import Contradiction, contradictions
from procedures.rulebook.model import Rulebook


class Case(NamedTuple):
    """What is wrong when the incident begins; or nothing."""

    desk: str
    failed: tuple[str, ...] = ()
    unstaffed: tuple[str, ...] = ()


def cases(book: Rulebook) -> list[Case]:
    """Each area failed by itself, each total failure, and each neighbour missing."""
    totals = [*(annex.total for annex in book.annexes), tuple(book.areas)]
    failures = {frozenset(areas): areas for areas in (*((area,) for area in book.areas), *totals) if areas}
    return [
        *(Case(book.desks[0].code, areas) for areas in failures.values()),
        *(Case(each.desk, unstaffed=(each.station,)) for each in book.unstaffed),
    ]


def begin(fdl: Dispatcher, case: Case) -> Answer:
    fdl.railway.failed, fdl.railway.unstaffed = set(case.failed), set(case.unstaffed)
    fdl.absences = [each for each in fdl.book.unstaffed if each.desk == case.desk]
    if own := fdl.book.desk(case.desk).stations:
        fdl.railway.elsewhere = fdl.railway.track.stations.keys() - set(own)
    trouble = {"failed": list(case.failed) or None, "unstaffed": list(case.unstaffed) or None}
    subject = "" if case.failed or case.unstaffed else "Probe"
    return fdl.tell("open", line=fdl.book.line, desk=case.desk, fdl="Fdl", subject=subject, **trouble)


def prepare(fdl: Dispatcher) -> None:
    """Everything that is still to be done, and the Vollzug."""
    railway = fdl.railway
    rule(fdl)
    if railway.failed:
        for _ in (annex for annex in fdl.book.annexes if railway.failed.intersection(annex.areas)):
            fdl.tell("consent", by="Sm")
        fdl.survey(railway.idle())
        for point in lockable(fdl):
            lock(fdl, point)
        fdl.tell("completion", by="Sm")


def rule(fdl: Dispatcher) -> None:
    """The EBL knows how things really are."""
    for each in contradictions(fdl.book).values():
        if each.id not in fdl.book.rulings:
            fdl.tell("ruling", on=each.id, value=_truth(fdl, each), by="EBL")
    track = fdl.railway.track
    for station in sorted(fdl.railway.failed):
        for point, neighbour in product(_cranked(fdl, station), track.neighbours(station)):
            ways = (*track.ways(station, neighbour, "in"), *track.ways(station, neighbour, "out"))
            if len(positions := {way.points.get(point) for way in ways}) == 1 and None not in positions:
                fdl.tell("ruling", on=f"crank:{point} {neighbour}", value=positions.pop(), by="EBL")


def _truth(fdl: Dispatcher, contradiction: Contradiction) -> str:
    kind, _, name = contradiction.id.partition(":")
    if kind == "point":
        return str(fdl.railway.track.position(name))
    monitored = [each.km for each in contradiction.leg.crossings if each.signal_monitored] if contradiction.leg else []
    fitting = (choice for choice in contradiction.choices if any(km.names(choice, each) for each in monitored))
    return next(fitting, contradiction.choices[-1])


def lockable(fdl: Dispatcher) -> list[str]:
    return [name for name, each in fdl.book.points.items() if each.area in fdl.railway.failed and each.lock != "crank"]


def lock(fdl: Dispatcher, point: str, position: Position | None = None) -> None:
    """The Sm reports what he has done, right or wrong."""
    if position := position or fdl.railway.track.position(point):
        fdl.railway.lying[point] = position
        fdl.tell("lock", point=point, position=position, key=fdl.book.points[point].key, by="Sm")


def _cranked(fdl: Dispatcher, station: str) -> list[str]:
    return [name for name in fdl.railway.track.points_of(station) if fdl.book.points[name].lock == "crank"]


def crank(fdl: Dispatcher, point: str, asked: Position, done: Position | None = None) -> None:
    if fdl.tell("crank", point=point, position=asked).accepted:
        fdl.railway.lying[point] = done or asked
        fdl.tell("cranked", point=point, position=done or asked, by="Posten")


def cranks_for(fdl: Dispatcher, train: Train) -> dict[str, Position]:
    """The positions that take the train along its way, to a free track where there is one."""
    railway, found = fdl.railway, dict[str, Position]()
    track: str | None = train.vehicle.track
    for index, leg in enumerate(train.legs):
        ways: list[Way] = []
        if leg.start in railway.failed and (index or not railway.is_on_the_line(train.vehicle)):
            ways += [way for way in railway.track.ways(leg.start, leg.end, "out") if way.track == track][:1]
        track = None
        if leg.end in railway.failed and (train.stop is None or leg is not train.legs[-1]):
            entering = [way for way in railway.track.ways(leg.end, leg.start, "in") if _can_be_set(fdl, way)]
            ways += sorted(entering, key=lambda way: bool(railway.standing(leg.end, way.track)))[:1]
            track = ways[-1].track if entering else None
        for way in ways:
            found |= {name: position for name, position in way.points.items() if _is_cranked(fdl, name)}
    return found


def _is_cranked(fdl: Dispatcher, point: str) -> bool:
    return point in fdl.book.points and fdl.book.points[point].lock == "crank"


def _can_be_set(fdl: Dispatcher, way: Way) -> bool:
    return all(_is_cranked(fdl, name) for name in fdl.railway.against(way, leaving=False))


def ask(fdl: Dispatcher, train: Train, **more: object) -> Answer:
    """Cranks and agrees what the run needs, then asks for its Befehl."""
    for point, position in cranks_for(fdl, train).items():
        crank(fdl, point, position)
    start, agreed = train.vehicle.place, False
    runs = (run for case in fdl.absences if case.station in fdl.railway.unstaffed for run in case.runs)
    if partner := next((run.agree_with for run in runs if (run.start, run.end) == (start, train.end)), ""):
        agreed = fdl.tell("agree", train=train.number, start=start, end=train.end, by=partner).accepted
    answer = fdl.order(train, **more)
    if agreed and not answer.accepted:
        fdl.tell("terminate", train=train.number, at=start, complete=True, by=partner)
    return answer


def set_off(fdl: Dispatcher, train: Train) -> Answer:
    """Walks the checklists that the run's legs have, and reports the departure."""
    legs = {(leg.start, leg.end) for leg in train.legs}
    due = [each for each in fdl.book.checklists if any((way.start, way.end) in legs for way in each.departures)]
    unfinished = [each for each in due if not _walk(fdl, each, train.number if each.per_train else "")]
    answer = fdl.depart(train)
    for each in unfinished:
        fdl.tell("abandon", checklist=each.id, reason="Probe", train=train.number if each.per_train else "")
    return answer


def _walk(fdl: Dispatcher, checklist: Checklist, train: str) -> bool:
    """Up to its end, or to a step that waits. Whether nothing of it is left open."""
    if not fdl.tell("begin", checklist=checklist.id, train=train).accepted:
        return True
    step = checklist.steps[0]
    for _ in checklist.steps:
        value = {"question": "ja", "notify": "Fdl", "value": step.for_train(step.expect, train) or "1"}.get(step.kind)
        if step.kind == "keys" and fdl.book.cabinet:
            value = " ".join(map(str, fdl.book.cabinet.positions[step.expect]))
        if step.waits or not fdl.tell("step", checklist=checklist.id, step=step.id, value=value, train=train).accepted:
            break
        if checklist.after(step) == END:
            return True
        step = checklist.step(checklist.after(step))
    return False
