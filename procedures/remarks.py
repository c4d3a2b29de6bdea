"""What the Fdl should know after an entry has taken effect."""

from collections.abc import Iterable, Iterator

from procedures.faults import crossing_fault
from procedures.fold.voids import can_step_back
from procedures.guidance.consequences import consequences
from procedures.guidance.items import open_items
from procedures.model import entries as e
from procedures.model.plan import Plan
from procedures.model.record import When
from procedures.model.situation import Situation
from procedures.model.state import Fault
from procedures.outlasting import on_the_line
from procedures.reading.text import folded, is_yes, listed
from procedures.reading.times import clock
from procedures.rulebook.base import DERIVED
from procedures.rulebook.checklist import END
from procedures.rulebook.route import Route

_STAYS = {
    e.Extend: "Der Ausfall gilt weiter, bis sein Ende gemeldet ist.",
    e.Units: "Die Fahrzeuge belegen ihre Abschnitte weiter, bis sie herausgenommen sind.",
    e.Order: "Der Fahrweg bleibt belegt, bis der Befehl widerrufen oder die Fahrt beendet ist.",
    e.Agree: "Die Strecke bleibt belegt, bis die Fahrt beendet ist.",
    e.Depart: "Der Fahrweg bleibt belegt.",
    e.Defect: "Die Störung gilt weiter, bis sie behoben gemeldet ist.",
    e.Block: "Die Sperrung gilt weiter, bis sie aufgehoben ist.",
    e.Begin: "Die Checkliste bleibt offen, bis sie beendet oder abgebrochen ist.",
    e.Relieve: "Den richtigen Namen mit einer neuen Übergabe eintragen.",
    e.Resume: "Die Standorte sind trotzdem zu bestätigen, wenn das noch aussteht.",
    e.Uninvite: "Der Zugang bleibt zurückgezogen. Einen neuen geben.",
}


def remarks(situation: Situation, entry: e.AnyEntry, when: When) -> Iterator[str]:
    match entry:
        case e.Open() | e.Extend():
            every = situation.book.areas if entry.console else ()
            areas = situation.plan.areas.union(entry.failed, every)
            desk = situation.desk or getattr(entry, "desk", "")
            yield from consequences(Plan(situation.book, areas, desk, situation.plan.unstaffed.union(entry.unstaffed)))
        case e.Lock() | e.Unlock() if situation.newer_reports(entry.point, when):
            yield f"Zu Weiche {entry.point} liegt eine neuere Meldung vor; sie gilt weiter."
        case e.Restore():
            left = listed(name for name in situation.fitted if situation.book.points[name].area in entry.areas)
            if left:
                yield f"Noch abzunehmen: Weiche {left}. Vom ersten bis zum letzten Verschluss fährt dort kein Zug."
        case e.Relieve():
            yield f"Offen: {' '.join(open_items(situation)) or 'nichts.'}"
        case e.Void() if stays := _STAYS.get(type(situation.records[entry.entry].entry)):
            yield stays
        case e.Void() if _is_spent(situation, entry.entry):
            yield "Zug oder Fahrzeug sind seither weitergemeldet; an Fahrt und Standort ändert sich nichts."
        case e.Units():
            yield from _overtaken(situation, (each.unit for each in entry.units), when)
        case e.Arrive() | e.Terminate() if run := situation.run_of(entry.train):
            yield from _overtaken(situation, [run.vehicle], when)
            if isinstance(entry, e.Arrive) and run.state != "running" and not situation.is_cleared(run):
                yield f"{run} ist ohne gültigen Befehl gefahren."
        case e.Agree() if not situation.plan.rule_for(entry.start, entry.end):
            if faults := listed(map(str, _faults_on(situation, situation.book.route(entry.start, entry.end)))):
                yield f"{entry.by} muss in seinen Befehl aufnehmen: {faults}. ({DERIVED})"
        case e.Staffed():
            yield f"Inzwischen gefahren: {'; '.join(_ran_meanwhile(situation, entry.station)) or 'kein Zug'}."
            yield from (f"Im Bahnhof steht {u.name}." for u in situation.vehicles.values() if u.at == entry.station)
        case e.Close():
            if situation.faults or situation.closures:
                yield "Einzelstörungen und Sperrungen gelten in einem neuen Vorfall weiter."
            yield from (f"Auf {each.at} steht noch {each.name}." for each in on_the_line(situation))
        case e.Step():
            progress = situation.progress_of(entry)
            yes = progress.step.kind != "question" or is_yes(entry.value)
            if progress.step.unstaffed and not yes:
                yield from consequences(
                    Plan(situation.book, desk=situation.desk, unstaffed=frozenset([progress.step.unstaffed]))
                )
            if progress.checklist.after(progress.step, yes) == END:
                yield "Die Checkliste ist beendet."


def _is_spent(situation: Situation, number: int) -> bool:
    record = situation.records[number]
    ends_run = isinstance(record.entry, e.Arrive | e.Terminate | e.Revoke) and record.verdict.has_effect
    return ends_run and not can_step_back(situation, number)


def _overtaken(situation: Situation, vehicles: Iterable[str], when: When) -> Iterator[str]:
    for name in vehicles:
        if situation.is_overtaken(("vehicle", folded(name)), when):
            yield f"Über {name} liegt eine neuere Meldung vor; sie gilt weiter."


def _faults_on(situation: Situation, route: Route) -> list[Fault]:
    met = [crossing_fault(situation.book, leg, each) for leg in route.legs for each in leg.crossings]
    met += [Fault("signal", each.name, each.station) for leg in route.legs for each in leg.facing()]
    return [fault for fault in situation.faults if fault in met]


def _ran_meanwhile(situation: Situation, station: str) -> list[str]:
    zone, since = situation.book.tz, situation.unstaffed[station].number
    return [
        f"{run} {run.route}, " + listed(f"{move} {clock(move.time, zone)}" for move in run.moves)
        for run in situation.runs.values()
        if run.last > since and run.moves and station in run.route.touched
    ]
