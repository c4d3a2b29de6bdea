"""How far the work at the track has got, in the maintainer's words."""

from typing import Literal, NamedTuple

from procedures.model.entries import Completion, Lock
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Relayed
from procedures.reading.text import shortened
from procedures.reading.times import clock
from procedures.rulebook.failure import Point

Mark = Literal["open", "waiting", "done", "alarm", "idle"]


class Status(NamedTuple):
    mark: Mark
    text: str


class PointStatus(NamedTuple):
    name: str
    point: Point
    status: Status
    to_lock: bool
    to_remove: bool

    @property
    def due(self) -> bool:
        return self.status.mark in ("open", "alarm")


class Station(NamedTuple):
    code: str
    name: str
    points: list[PointStatus]

    def marked(self, mark: Mark) -> list[str]:
        return [each.point.point for each in self.points if each.status.mark == mark]


def stations(situation: Situation) -> list[Station]:
    """Those with something to lock or to take off, in the line's order."""
    waiting = {each.report.point: each for each in situation.waiting if isinstance(each.report, Lock)}
    found: dict[str, Station] = {}
    for name, listed in situation.book.points.items():
        if name in situation.plan.points or situation.is_fitted(name) or name in waiting:
            point = situation.plan.points.get(name, listed)
            station = found.setdefault(point.area, Station(point.area, situation.book.names[point.area], []))
            status = _of_point(situation, name, point, waiting.get(name))
            to_lock = name in situation.plan.locks and point.area in situation.failed
            station.points.append(
                PointStatus(name, point, status, to_lock, situation.is_fitted(name) or name in waiting)
            )
    return list(found.values())


def _of_point(situation: Situation, name: str, point: Point, waiting: Relayed | None) -> Status:
    report = situation.report_on(name)
    if point.lock == "crank":
        return Status("idle", "Vor jeder Fahrt fernmündlich mit dem Fdl")
    if waiting and not (report and report.number > waiting.number):
        return _waits(situation, waiting)
    if not report:
        if point.area not in situation.failed:
            return Status("idle", "Nichts abzunehmen")
        return Status("open", "Offen" if point.position else "Offen; der Fdl muss erst die Lage entscheiden lassen")
    said = _said(situation, Said(report.number, report.time, report.entry.by))
    if not isinstance(report.entry, Lock):
        needed = point.area in situation.failed
        return Status("open", f"Offen; Abnahme {said}") if needed else Status("done", f"Abnahme {said}")
    if point.area not in situation.failed:
        return Status("open", f"Noch abzunehmen; Sicherung {said}")
    if situation.is_locked(name):
        return Status("done", f"Vom Fdl übernommen; {said}")
    heard = shortened(f"{report.entry.position} {report.entry.key or ''}", 20)
    return Status("alarm", f"Zählt nicht: {heard}, {said}")


def completion(situation: Situation) -> Status:
    if situation.completion:
        return Status("done", f"Vom Fdl übernommen; {_said(situation, situation.completion)}")
    for each in reversed(situation.waiting):
        if isinstance(each.report, Completion):
            return _waits(situation, each)
    return Status("open", "Offen")


def _waits(situation: Situation, relayed: Relayed) -> Status:
    said = _said(situation, Said(relayed.number, relayed.time, relayed.report.by))
    return Status("waiting", f"Wartet auf den Fdl; {said}")


def _said(situation: Situation, said: Said) -> str:
    return f"gemeldet {clock(said.time, situation.book.tz)} von {shortened(said.by)}"
