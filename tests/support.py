"""A desk on a journal of its own, with a clock that the test moves."""

import itertools
import json
import subprocess
import sys
from datetime import datetime, timedelta

from assistant.desk import Desk
from assistant.journal.store import Journal
from procedures.intake import read_entry

START = datetime.fromisoformat("2026-03-02T06:00:00+01:00")
AREAS = ("SOH", "BHR", "LAU", "ETL", "NHS")
FAILURE_CASES = [
    *({"failed": list(areas)} for size in range(1, 6) for areas in itertools.combinations(AREAS, size)),
    {"console": True},
]
EXAMPLE_RULINGS = {"point:107": "rechts", "point:701": "links", "crossing:23,9": "23,6", "befehl:10": "2"}


def rules(answer):
    """The names of the rules that objected."""
    return [objection.rule for objection in answer.record.verdict.objections]


def behelf(*arguments, stdin=b"", **options):
    """The command, as a script would call it."""
    command = [sys.executable, "-m", "assistant", *map(str, arguments)]
    done = subprocess.run(command, input=stdin, capture_output=True, timeout=120, **options)
    done.stdout, done.stderr = done.stdout.decode(), done.stderr.decode()
    return done


def lines(*entries):
    return "".join(json.dumps(entry) + "\n" for entry in entries).encode()


class Shift:
    def __init__(self, path, rulebooks=()):
        self.path, self.rulebooks, self.now = path, rulebooks, START
        self.desk = None
        self.restart()

    def restart(self):
        if self.desk:
            self.desk.journal.close()
        self.desk = Desk(Journal(self.path), self.rulebooks, lambda: self.now)
        self.desk.journal.connection.execute("PRAGMA synchronous = OFF")

    @property
    def situation(self):
        return self.desk.situation()

    def do(self, kind, /, after=None, time=None, **fields):
        """One entry of `behelf apply`, with `start` and `end` for `from` and `to`."""
        self.now += timedelta(minutes=(40 if kind == "arrive" else 1) if after is None else after)
        fields = {{"start": "from", "end": "to"}.get(name, name): value for name, value in fields.items()}
        return self.desk.submit(read_entry({"do": kind, **fields}), time)

    def must(self, kind, /, **fields):
        answer = self.do(kind, **fields)
        assert answer.result == "accepted", answer.message
        return answer

    def open(self, line="112", desk="SOH", **trouble):
        return self.must("open", line=line, desk=desk, fdl="Fdl A", **trouble)

    def rule(self):
        for question in self.situation.plan.open_rulings:
            self.must("ruling", on=question.id, value=EXAMPLE_RULINGS[question.id], by="EBL")

    def lock_all(self):
        for name in self.situation.missing_locks:
            point = self.situation.plan.points[name]
            self.must("lock", point=name, position=point.position, key=point.key, by="Sm 1")

    def prepare(self, units=({"unit": "VT 1", "at": "SOH"},), **trouble):
        """An ESTW failure on line 112, ready for the first train."""
        self.open(**trouble)
        self.must("consent", by="Sm 1")
        self.must("units", units=list(units))
        self.rule()
        self.lock_all()
        self.must("completion", by="Sm 1")
        return self

    def order(self, train="80501", unit="VT 1", start="SOH", end="LAU", **more):
        return self.do("order", train=train, unit=unit, start=start, end=end, **more)

    def send(self, train="80501", unit="VT 1", start="SOH", end="LAU", **more):
        """Up to the departure. Gives the Befehl."""
        answer = self.must("order", train=train, unit=unit, start=start, end=end, **more)
        self.must("transmit", train=train, driver="Tf")
        self.must("depart", train=train)
        return answer.record.verdict.befehl

    def run(self, train="80501", unit="VT 1", start="SOH", end="LAU", **more):
        befehl = self.send(train, unit, start, end, **more)
        self.must("arrive", train=train, at=end, complete=True)
        return befehl

    def wind_up(self):
        self.must("restore", areas=list(self.situation.failed), by="Sm 1")
        for name in self.situation.fitted:
            self.must("unlock", point=name, by="Sm 1")
        return self.must("close")
