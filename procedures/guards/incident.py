"""Guards on the incident itself, and on who works it."""

from collections.abc import Iterator

from procedures.guards.objections import objection
from procedures.guards.orders import desk_is_ready
from procedures.model import entries as e
from procedures.model.record import Objection, When
from procedures.model.situation import Situation
from procedures.reading.text import Unclear, folded, listed


def open_(situation: Situation, entry: e.Open, when: When) -> Iterator[Objection]:
    if situation.opened:
        text = f"Vorfall {situation.incident} ({situation.title}) ist noch offen. Ihn ausweiten oder abschließen."
        yield objection(situation, "incident-open", text)


def close(situation: Situation, entry: e.Close, when: When) -> Iterator[Objection]:
    """Single faults and closed track do not hold it up: they pass to a new incident."""
    if situation.resumed or situation.faults or situation.closures:
        # Else closing would be a way round what holds back the next Befehl.
        yield from desk_is_ready(situation)
    for what, names in (
        ("Noch ausgefallen", list(situation.failed)),
        ("Noch nicht besetzt", list(situation.unstaffed)),
        ("Noch nicht abgenommen: Weiche", situation.fitted),
        ("Noch offen", [str(run) for run in situation.open_runs]),
        ("Noch auf der Strecke", [u.name for u in situation.vehicles.values() if u.at in situation.closures]),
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


def uninvite(situation: Situation, entry: e.Uninvite, when: When) -> Iterator[Objection]:
    if entry.entry not in situation.invitations:
        known = listed(map(str, situation.invitations)) or "keiner"
        yield objection(situation, "invitation", f"Eintrag {entry.entry} ist kein gültiger Zugang. Gültig: {known}.")
