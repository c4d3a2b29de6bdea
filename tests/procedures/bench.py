"""A shift without a journal, so that the rules can be tried many thousand times."""

from datetime import timedelta
from functools import cache

import pytest
from msgspec import structs

from assistant.desk import Answer
from procedures.fold import apply
from procedures.intake import resolved
from procedures.judge import judge
from procedures.model.record import Record, When
from procedures.model.situation import Situation
from procedures.reading.text import Unclear
from procedures.rulebook.load import load
from tests.procedures.facts import name_of
from tests.support import FAILURE_CASES, Shift

book = cache(load)
every_failure = pytest.mark.parametrize("case", FAILURE_CASES, ids=name_of)

DESPITE = {"by": "EBL", "reason": "Weisung"}
ON_SIGHT = DESPITE | {"stop": "km 24,0"}


def enter(situation, entry, when):
    """Judges a resolved entry and adds it to the situation."""
    number = next(reversed(situation.records), 0) + 1
    record = Record(number, 1, when.time, when.time, when.stated, "Fdl", entry, judge(situation, entry, when))
    apply(situation, record)
    return record


class Bench(Shift):
    """It is its own desk."""

    def __init__(self, rulebook):
        self.known = Situation.blank(rulebook)
        super().__init__(None)

    def restart(self):
        self.desk = self

    @property
    def situation(self):
        return self.known

    def submit(self, entry, time):
        try:
            record = enter(self.known, resolved(self.known, entry), When(time or self.now, time is not None))
        except Unclear as problem:
            return Answer("invalid", str(problem))
        return Answer(record.verdict.result, record.verdict.message, record)

    def ago(self, minutes):
        return self.now - timedelta(minutes=minutes)

    def void(self, answer, **more):
        return self.do("void", entry=answer.record.number, reason="Irrtum", **more)

    def lock(self, point, position, key=None, **more):
        return self.do("lock", point=point, position=position, key=key, by="Sm 1", **more)

    def unlock(self, point, **more):
        return self.do("unlock", point=point, by="Sm 1", **more)

    def crank(self, position="links"):
        self.must("crank", point="620", position=position)
        return self.must("cranked", point="620", position=position, by="Posten")

    def place(self, unit, at, track=None, **more):
        return self.do("units", units=[{"unit": unit, "at": at, "track": track}], **more)

    def clear(self, train="80501", unit="VT 1", start="SOH", end="LAU", **more):
        """Up to the valid Befehl. Gives the transmission."""
        self.must("order", train=train, unit=unit, start=start, end=end, **more)
        return self.must("transmit", train=train, driver="Tf")

    def deviate(self, *run, despite=ON_SIGHT, **more):
        assert self.order(*run, **more).result == "refused"
        answer = self.order(*run, despite=despite, **more)
        assert answer.result == "accepted", answer.message
        return answer

    def arrive(self, at, train="80501", complete=True, **more):
        return self.do("arrive", train=train, at=at, complete=complete, **more)

    def terminate(self, at, train="80501", complete=True, **more):
        return self.do("terminate", train=train, at=at, complete=complete, by="Tf", **more)

    def agree(self, train, start, end):
        return self.must("agree", train=train, start=start, end=end, by="Nachbar")

    def restore(self, *areas, **more):
        return self.must("restore", areas=list(areas), by="Sm 1", **more)

    def places(self):
        return {vehicle.name: vehicle.at for vehicle in self.situation.vehicles.values()}

    def states(self):
        """Of every run, as the report lists them."""
        return [run.state for run in self.situation.runs.values()]

    def holds(self, unit="VT 1"):
        return sorted(self.situation.vehicle(unit).holds)


def opened(line="112", desk="SOH", **trouble):
    bench = Bench(book(line))
    bench.open(line, desk, **trouble or {"subject": "Einzelstörung"})
    return bench


def varied(line, desk, trouble=None, **changes):
    """On a rulebook that differs from the line's, as another operator's might."""
    bench = Bench(structs.replace(book(line), **changes))
    bench.open(line, desk, **trouble or {"subject": "Einzelstörung"})
    return bench


def with_leg(name, **changes):
    """The legs of line 112 with that one changed, for `varied`."""
    return tuple(structs.replace(leg, **changes) if leg.name == name else leg for leg in book("112").legs)


def with_securing(*securing):
    """The annex of line 112 with only these lists of crossings, for `varied`."""
    return structs.replace(book("112").failure, securing=securing)


def ready(*failed, units=({"unit": "VT 1", "at": "SOH"},), **case):
    """Line 112, ready for the first train. Unless told otherwise, Blechhammer has failed."""
    return Bench(book("112")).prepare(units, **case or {"failed": list(failed or ["BHR"])})


def ready_on(*failed, **changes):
    """As `ready`, on a varied line 112 and without vehicles."""
    return Bench(structs.replace(book("112"), **changes)).prepare([], failed=list(failed))


def late(desk, *unstaffed):
    return opened("301", desk, unstaffed=list(unstaffed))


def outcome(answer):
    """The result, and the rules that objected."""
    objections = answer.record.verdict.objections if answer.record else ()
    return " ".join((answer.result, *(each.rule for each in objections)))


def befehl(answer):
    assert answer.record.verdict.befehl, answer.message
    return answer.record.verdict.befehl


def values(answer):
    return [item.value for item in befehl(answer).items]
