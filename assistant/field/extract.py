"""A maintainer's own reports and what became of them: his extract for the Fernsprechbuch."""

from typing import NamedTuple

from assistant.field.progress import Status
from assistant.field.sending import Report
from procedures.model.entries import Completion, Lock, Relay, Take, Unlock
from procedures.model.record import Record
from procedures.model.situation import Situation
from procedures.reading.text import folded, shortened
from procedures.reading.times import clock, stamp


class Line(NamedTuple):
    number: int
    time: str
    words: str
    way: str
    status: Status
    objections: list[str]


def reports_by(situation: Situation, name: str) -> list[Record]:
    """Also those that he gave by telephone."""
    return [
        record
        for record in situation.records.values()
        if (report := _report(record)) and folded(report.by) == folded(name)
    ]


def line_of(situation: Situation, record: Record) -> Line:
    zone, report = situation.book.tz, _report(record)
    relayed = situation.relays.get(record.number)
    decided = _taking(situation, record.number) if relayed and relayed.state == "taken" else record
    if record.number in situation.voided or (relayed and relayed.state == "voided"):
        status = Status("idle", "Vom Fdl gestrichen")
    elif relayed and relayed.state == "waiting":
        status = Status("waiting", "Gespeichert; wartet auf den Fdl")
    elif decided.verdict.result != "accepted":
        status = Status("alarm", "Gespeichert, mit Alarm. Den Fdl anrufen")
    elif relayed and relayed.state == "immediate":
        status = Status("done", "Gespeichert; gilt sofort")
    else:
        status = Status("done", f"Übernommen {clock(decided.recorded, zone)} von {shortened(decided.author)}")
    way = "Meldeseite" if relayed else "fernmündlich"
    objections = [each.text for each in decided.verdict.objections]
    return Line(record.number, stamp(record.time, zone), _words(report), way, status, objections)


def _report(record: Record) -> Report | None:
    entry = record.entry.report if isinstance(record.entry, Relay) else record.entry
    return entry if isinstance(entry, Lock | Unlock | Completion) else None


def _taking(situation: Situation, number: int) -> Record:
    return next(r for r in situation.newest_first() if isinstance(r.entry, Take) and r.entry.entry == number)


def _words(report: Report | None) -> str:
    match report:
        case Lock():
            key = f", Schlüssel {shortened(report.key, 20)}" if report.key else ""
            return f"Weiche {report.point} {report.position}{key}{'' if report.secured else ', nicht gesichert'}"
        case Unlock():
            return f"Weiche {report.point}: Sicherung aufgehoben"
    return "Vollzug"
