"""Guards on the incident itself, on who works it, and on closed track."""

from collections.abc import Iterator

from procedures import entries as e
from procedures.faults import find_fault
from procedures.guards.way import objection
from procedures.record import Objection, When
from procedures.situation import Situation
from procedures.text import Unclear, folded, listed


def open_(situation: Situation, entry: e.Open, when: When) -> Iterator[Objection]:
    if situation.opened:
        text = f"Vorfall {situation.incident} ({situation.title}) ist noch offen. Ihn ausweiten oder abschließen."
        yield objection(situation, "incident-open", text)


def close(situation: Situation, entry: e.Close, when: When) -> Iterator[Objection]:
    """Single faults and closed track do not hold it up: they pass to a new incident."""
    for what, names in (
        ("Noch ausgefallen", list(situation.failed)),
        ("Noch nicht besetzt", list(situation.unstaffed)),
        ("Noch nicht abgenommen: Weiche", situation.fitted),
        ("Noch offen", [str(run) for run in situation.open_runs]),
        ("Noch auf der Strecke", [u.name for u in situation.units.values() if u.at in situation.closures]),
        ("Checkliste noch offen", [str(progress) for progress in situation.checklists.values()]),
        ("Noch nicht übernommen: Meldung", [str(relayed.number) for relayed in situation.waiting]),
    ):
        if names:
            yield objection(situation, "close", f"{what}{'' if ':' in what else ':'} {listed(names)}.", what)


def acknowledge(situation: Situation, entry: e.Acknowledge, when: When) -> Iterator[Objection]:
    if not situation.handover:
        yield objection(situation, "handover", "Es ist keine Übergabe offen.")
    elif folded(entry.fdl) != folded(situation.fdl):
        yield objection(situation, "handover", f"Bestätigen muss, wer übernommen hat: {situation.fdl}.")


def void(situation: Situation, entry: e.Void, when: When) -> Iterator[Objection]:
    if not (record := situation.records.get(entry.entry)):
        first, last = min(situation.records), max(situation.records)
        raise Unclear(f"Eintrag {entry.entry} gehört nicht zu diesem Vorfall. Möglich: {first} bis {last}.")
    if entry.entry in situation.voided:
        yield objection(situation, "void", f"Eintrag {entry.entry} ist schon gestrichen.")
    elif isinstance(record.entry, e.Open | e.Void) and record.verdict.has_effect:
        text = "Eröffnung und Streichung lassen sich nicht streichen. Das Richtige neu eintragen."
        yield objection(situation, "void", text)


def staffed(situation: Situation, entry: e.Staffed, when: When) -> Iterator[Objection]:
    case = next((each for each in situation.plan.cases if each.station == entry.station), None)
    if not case:
        text = f"{entry.station} gilt nicht als unbesetzt. Unbesetzt: {listed(situation.unstaffed) or 'nichts'}."
        yield objection(situation, "takeover", text)
        return
    for run in situation.open_runs:
        if entry.station in run.route.touched:
            text = f"Erst endet die Fahrt von {run}, dann übernimmt {entry.by}."
            yield Objection("takeover", text, case.takeover or situation.book.source("takeover"), run.train)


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
    inside += [unit.name for unit in situation.units.values() if unit.at == entry.leg]
    if inside:
        yield objection(situation, "closed", f"Gleis {entry.leg} ist nicht frei: {listed(inside)}.")


def uninvite(situation: Situation, entry: e.Uninvite, when: When) -> Iterator[Objection]:
    if entry.entry not in situation.invitations:
        known = listed(map(str, situation.invitations)) or "keiner"
        yield objection(situation, "invitation", f"Eintrag {entry.entry} ist kein gültiger Zugang. Gültig: {known}.")
