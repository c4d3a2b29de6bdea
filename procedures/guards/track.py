"""Guards on single faults and closed track."""

from collections.abc import Iterator

from procedures.faults import find_fault
from procedures.guards.objections import objection
from procedures.model import entries as e
from procedures.model.record import Objection, When
from procedures.model.situation import Situation
from procedures.reading.text import listed


def defect(situation: Situation, entry: e.Defect, when: When) -> Iterator[Objection]:
    fault = find_fault(situation.book, entry)
    if fault not in situation.faults and situation.is_overtaken(fault, when):
        yield objection(situation, "late", f"{fault} ist danach wieder in Ordnung gemeldet worden.", firm=True)


def repaired(situation: Situation, entry: e.Repaired, when: When) -> Iterator[Objection]:
    fault = find_fault(situation.book, entry)
    if not (since := situation.faults.get(fault)):
        text = f"{fault} ist nicht als gestört geführt. Gestört: {listed(map(str, situation.faults)) or 'nichts'}."
        yield objection(situation, "defect", text, firm=True)
    elif when.precedes(since.time) or situation.is_overtaken(fault, when):
        yield objection(situation, "late", f"{fault} ist erst danach gestört gemeldet worden.", firm=True)


def block(situation: Situation, entry: e.Block, when: When) -> Iterator[Objection]:
    if entry.leg in situation.closures:
        yield objection(situation, "closed", f"Gleis {entry.leg} ist schon gesperrt.")
    for run in situation.open_runs:
        if situation.book.legs_by_name[entry.leg].ends in run.route.track and not run.sperrfahrt:
            text = f"{run} hat eine offene Fahrt über {entry.leg}. Erst beenden oder widerrufen."
            yield objection(situation, "closed", text, run.train)


def reopen(situation: Situation, entry: e.Reopen, when: When) -> Iterator[Objection]:
    if not (closure := situation.closures.get(entry.leg)):
        yield objection(situation, "closed", f"Gleis {entry.leg} ist nicht gesperrt.")
    elif when.precedes(closure.time):
        yield objection(situation, "late", f"Gleis {entry.leg} ist erst danach gesperrt worden.")
    ends = situation.book.legs_by_name[entry.leg].ends
    inside = [str(run) for run in situation.open_runs if ends in run.route.track]
    inside += [vehicle.name for vehicle in situation.vehicles.values() if vehicle.at == entry.leg]
    if inside:
        yield objection(situation, "closed", f"Gleis {entry.leg} ist nicht frei: {listed(inside)}.")
