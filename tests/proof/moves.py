"""What can happen next. A move is a few entries that belong together."""

from dataclasses import dataclass
from typing import NamedTuple

from msgspec import structs

from procedures.model import entries as e
from tests.proof.lines import Line, way

OTHER = {"links": "rechts", "rechts": "links"}
RULINGS = {"point": "links", "crossing": "23,6", "befehl": "2"}


class Late(NamedTuple):
    """Entered with a time before everything else."""

    entry: e.Entry


class AtOnce(NamedTuple):
    """Entered with the time of the entry before it."""

    entry: e.Entry


@dataclass(frozen=True)
class Scope:
    """The bounds of one search."""

    name: str
    line: Line
    trouble: dict
    runs: tuple
    """Those that are asked for, also some that must never be granted."""
    vehicles: int
    disturbances: int

    @property
    def opening(self):
        return e.Open(self.line.name, self.line.desk, "Fdl A", **self.trouble)

    @property
    def legs(self):
        return sorted({leg for run in self.runs for leg in way(self.line, *sorted(run, key=self.line.stations.index))})


def _lock(witness, point):
    position, key = witness.required(point)
    return e.Lock(point, position or "links", "Sm 1", key)


def preparation(situation, witness):
    """What is still to be done before the first train. The points of an area are reported in one go."""
    if witness.areas and not situation.consent:
        yield (e.Consent("Sm 1"),)
    if situation.unsurveyed:
        yield (e.Units(()),)
    for question in situation.plan.open_rulings:
        yield (e.Ruling(question.id, RULINGS[question.id.partition(":")[0]], "EBL"),)
    missing = situation.missing_locks
    for points in witness.line.points.values():
        if ready := [point for point in points if point in missing and witness.required(point)[0]]:
            yield tuple(_lock(witness, point) for point in ready)
    if witness.areas and not situation.completion:
        yield (e.Completion("Sm 1"),)


def _orders(scope, situation):
    """For the vehicles that are known and one more: they are all alike. Each keeps its train number."""
    names = [f"VT {number}" for number in range(1, scope.vehicles + 1)]
    new = [name for name in names if not situation.vehicle(name)]
    for name in (name for name in names if name not in new[1:]):
        unit = situation.vehicle(name)
        back_in = [(unit.at, scope.runs[0][0])] if unit and "-" in unit.at else []
        yield from (e.Order(f"80{name[-1]}", name, start, end) for start, end in (*back_in, *scope.runs))


def ordinary(scope, situation, witness):
    """Working by the book, and asking for what the book forbids."""
    yield from preparation(situation, witness)
    for order in _orders(scope, situation):
        yield (order,)
        if scope.line.agreed:
            yield (e.Agree(order.train, order.start, order.end, "Nachbar"),)
    for run in situation.open_runs:
        yield (e.Transmit(run.train, "Tf"),)
        yield (e.Revoke(run.train, "Tf"),)
        if run.state == "running":
            yield (e.Arrive(run.train, run.route.end, complete=True, confirmed=not run.moves),)
        elif situation.is_cleared(run):
            yield (e.Depart(run.train),)
        else:
            yield (e.Terminate(run.train, run.route.start, complete=True, by="Tf"),)
    yield from ((e.Withdraw(unit.name, "Tf"),) for unit in situation.vehicles.values())
    for area, point in scope.line.cranked.items():
        if area in witness.areas and any(area in run for run in scope.runs):
            crank = situation.cranks.get(point)
            yield (e.Cranked(point, "links", "Posten"),) if crank and not crank.answered else (e.Crank(point, "links"),)
    yield from _ways_back(scope, situation)
    yield (e.Close(),)


def _ways_back(scope, situation):
    if situation.handover:
        yield from ((e.Acknowledge(name),) for name in ("Fdl A", "Fdl B"))
    for area in situation.restored:
        first, *others = (e.Unlock(point, "Sm 1") for point in scope.line.points[area] if situation.is_fitted(point))
        yield (first, *others) if area in situation.dismantling else (first,)
    yield from ((e.Repaired("Sm 1", fault.name, at=fault.at),) for fault in situation.faults)
    for leg in situation.closures:
        yield (e.Reopen(leg, "Bm 1"),)
        yield (e.Order("801", "VT 1", *leg.split("-"), sperrfahrt=True),)
    yield from ((e.Abandon(name, "behoben"),) for name, _ in situation.checklists)


def disturbances(scope, situation, witness):
    """What goes wrong, comes unasked, or changes the failure."""
    yield from _of_the_failure(scope, situation, witness)
    yield from _of_runs(scope, situation)
    if not situation.handover:
        yield (e.Relieve("Fdl B"),)
    yield from ((e.Staffed(station, "Fdl C"),) for station in situation.unstaffed)
    for station in sorted({*scope.line.late_runs, *scope.line.forbidden} - situation.unstaffed.keys()):
        yield (e.Extend(unstaffed=(station,)),)
    plain = [(km, leg) for leg in scope.legs for km in scope.line.along(leg) if km not in scope.line.listed]
    for km, leg in plain[-1:]:
        yield (e.Defect("Tf", km, at="-".join(leg)), Late(e.Repaired("Sm 1", km, at="-".join(leg))))
    yield (e.Block(situation.book.leg("-".join(scope.legs[0])).name, "Baum"),)
    if scope.line.stop_list:
        yield (e.Begin(scope.line.stop_list),)
    latest = {record.entry.do: number for number, record in situation.records.items() if record.verdict.has_effect}
    yield from ((e.Void(number, "Irrtum"),) for number in latest.values())


def _of_the_failure(scope, situation, witness):
    """Like areas are treated alike: one that the runs touch stands for all of them, and one that they do not."""
    touched = {station for run in scope.runs[:2] for leg in way(scope.line, *run) for station in leg}

    def two_of(areas):
        return {area in touched: area for area in scope.line.points if area in areas}.values()

    for area in two_of(situation.failed):
        right = _lock(witness, next(iter(scope.line.points[area])))
        wrong = structs.replace(right, position=OTHER[right.position])
        yield (wrong, Late(right))
        yield (e.Unlock(right.point, "Sm 1"),)
        yield (structs.replace(right, key="x9"), right, Late(e.Completion("Sm 1")))
        yield (Late(restore := e.Restore((area,), "Sm 1")), restore)
    yield from ((e.Extend((area,)),) for area in two_of(scope.line.points.keys() - situation.failed.keys()))
    yield from ((e.Cranked(point, "rechts", "Posten"),) for point in situation.cranks)
    for on, given in situation.rulings.items():
        if given:
            yield (
                e.Ruling(
                    on, {"links": "rechts", "23,6": "23,9", "2": "10"}.get(given[-1].value, given[0].value), "EBL"
                ),
            )


def _of_runs(scope, situation):
    for order in _orders(scope, situation):
        if situation.run_of(order.train) and situation.run_with(order.unit):
            continue
        despite = structs.replace(order, despite=e.Despite("EBL", "Weisung", "km 1,0"))
        yield (order, despite)
        if (order.start, order.end) == scope.runs[0]:
            yield (despite,)
            yield (order, structs.replace(order, despite=e.Despite("EBL", "Weisung")))
            yield (structs.replace(order, paper=True),)
            yield (e.Depart(order.train, order.unit, order.start, order.end),)
            yield (e.Units((e.Standing(order.unit, "-".join(scope.legs[-1])),)),)
    for run in situation.open_runs:
        train, first = run.train, situation.book.leg(run.route.legs[0].name).name
        if run.state == "running":
            yield (e.Arrive(train, run.route.end, complete=False),)
            yield (e.Terminate(train, run.route.start, complete=False, by="Tf"),)
            yield from ((e.Arrive(train, station, complete=True),) for station in run.stations_ahead)
            if first.split("-") in map(list, scope.legs):
                yield (e.Terminate(train, first, complete=True, by="Tf"),)
        else:
            yield (e.Depart(train), AtOnce(e.Arrive(train, run.route.end, complete=True)))
            yield (e.Depart(train, end=run.route.start),)
            yield (e.Transmit(train, "Tf", e.Heard(train, ("0,0",))),)


def winding_up(situation):
    """The next entries on the way to a close, from any situation."""
    if runs := situation.open_runs:
        return [e.Terminate(run.train, run.route.start, complete=True, by="Tf") for run in runs]
    if situation.vehicles:
        return [e.Withdraw(unit.name, "Tf") for unit in situation.vehicles.values()]
    return [
        *([e.Acknowledge(situation.fdl)] if situation.handover else []),
        *(e.Take(relayed.number) for relayed in situation.waiting),
        *(e.Abandon(each.checklist.id, "Ende", each.train) for each in situation.checklists.values()),
        *(e.Staffed(station, "Fdl C") for station in situation.unstaffed),
        *([e.Restore(tuple(situation.failed), "Sm 1")] if situation.failed else []),
    ] or [*(e.Unlock(point, "Sm 1") for point in situation.fitted), e.Close()]
