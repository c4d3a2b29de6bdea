"""A single crossing or signal out of order, and its repair."""

from collections.abc import Iterator
from typing import Any

from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds
from procedures.model.latest import is_news
from procedures.model.objections import objection
from procedures.model.record import Objection, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Fault, Replaced
from procedures.reading.text import listed
from procedures.rulebook.route import Route
from procedures.traffic.register import crossing_fault, find_fault
from procedures.traffic.reminders import reminded


def _names(situation: Situation, entry: e.Defect | e.Repaired) -> dict[str, Any]:
    fault = find_fault(situation.book, entry)
    return {fault.kind: fault.name, "at": fault.at}


def _words(situation: Situation, entry: e.Defect | e.Repaired) -> str:
    state = "gestört" if isinstance(entry, e.Defect) else "wieder in Ordnung"
    return f"{entry.by} meldet {find_fault(situation.book, entry)} {state}."


def fault_is_news(situation: Situation, entry: e.Defect, when: When) -> Iterator[Objection]:
    fault = find_fault(situation.book, entry)
    if fault not in situation.faults and situation.is_overtaken(fault, when):
        yield objection(situation, "late", f"{fault} ist danach wieder in Ordnung gemeldet worden.", firm=True)


def _remarks(situation: Situation, entry: e.Defect, when: When) -> Iterator[str]:
    leg = situation.book.legs_by_name.get(entry.at)
    for crossing in (each for each in (leg.crossings if leg else ()) if each.km == entry.crossing):
        alike = (each.km for each in leg.crossings if each.installation == crossing.installation) if leg else ()
        if crossing.installation and (others := [figure for figure in alike if figure != crossing.km]):
            yield f"Zur selben Anlage gehört BÜ km {listed(others)}; er kommt mit in den Befehl."
        if crossing.covered_by:
            yield f"Signal {listed(crossing.covered_by)} kommt nicht in Fahrt, und darum mit in den Befehl."
    yield from reminded(situation.book, "defect", entry.at, crossing=entry.crossing)


def _fail(situation: Situation, entry: e.Defect, said: Said) -> None:
    if is_news(situation, fault := find_fault(situation.book, entry), said):
        situation.faults.setdefault(fault, said)


def repair_follows_its_fault(situation: Situation, entry: e.Repaired, when: When) -> Iterator[Objection]:
    fault = find_fault(situation.book, entry)
    if not (since := situation.faults.get(fault)):
        text = f"{fault} ist nicht als gestört geführt. Gestört: {listed(map(str, situation.faults)) or 'nichts'}."
        yield objection(situation, "defect", text, firm=True)
    elif when.precedes(since.time) or situation.is_overtaken(fault, when):
        yield objection(situation, "late", f"{fault} ist erst danach gestört gemeldet worden.", firm=True)


def _repair(situation: Situation, entry: e.Repaired, said: Said) -> None:
    fault = find_fault(situation.book, entry)
    situation.replaced[said.number] = Replaced(since=situation.faults.pop(fault))
    situation.latest[fault] = said
    situation.attendants.pop(fault, None)


def _fail_again(situation: Situation, entry: e.Repaired, number: int, said: Said) -> None:
    if since := situation.before(number).since:
        situation.faults.setdefault(find_fault(situation.book, entry), since)


def faults_on(situation: Situation, route: Route) -> list[Fault]:
    met = [crossing_fault(situation.book, leg, each) for leg in route.legs for each in leg.crossings]
    met += [Fault("signal", each.name, each.station) for leg in route.legs for each in leg.facing()]
    return [fault for fault in situation.faults if fault in met]


KINDS: Kinds = {
    e.Defect: Kind(
        names=_names,
        words=_words,
        guard=fault_is_news,
        remarks=_remarks,
        fold=_fail,
        stays="Die Störung gilt weiter, bis sie behoben gemeldet ist.",
    ),
    e.Repaired: Kind(names=_names, words=_words, guard=repair_follows_its_fault, fold=_repair, void=_fail_again),
}
