"""Asking for a run, and drafting its Befehl."""

from collections.abc import Iterator
from typing import Any

from msgspec import structs

from procedures.befehl.conditions import against
from procedures.befehl.drafting import draft, reminders
from procedures.failure.cranking import use_cranks
from procedures.model import entries as e
from procedures.model.befehl import Befehl, Deviation
from procedures.model.issued import Issued
from procedures.model.kind import Kind, Kinds
from procedures.model.objections import desk_is_ready, objection
from procedures.model.record import Objection, Verdict
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading.text import Unclear, folded, listed
from procedures.rulebook.base import DERIVED
from procedures.traffic.places import located
from procedures.traffic.runs import store, train_and_vehicle_are_idle, with_vehicle
from procedures.traffic.whereabouts import hold


def ends_named(situation: Situation, entry: e.Order | e.Agree) -> dict[str, Any]:
    return {"start": situation.book.place(entry.start), "end": situation.book.place(entry.end)}


def _words(situation: Situation, entry: e.Order) -> str:
    kind = "Sperrfahrt" if entry.sperrfahrt else "Zug"
    what = "Befehl auf Papier" if entry.paper else "Befehl"
    return f"{what} für {kind} {entry.train} ({entry.unit}) {entry.start} → {entry.end}."


def intended(situation: Situation, order: e.Order) -> Run:
    """The run that the order asks for. It continues an agreement, and on paper also a run that lacks its Befehl."""
    route = situation.book.route(order.start, order.end)
    known = situation.run_of(order.train)
    if known and known.route == route and _awaits(situation, known, order):
        return structs.replace(known, unit=order.unit, sperrfahrt=order.sperrfahrt, order=0)
    return Run(0, order.train, order.unit, route, "drafted", sperrfahrt=order.sperrfahrt)


def _awaits(situation: Situation, run: Run, order: e.Order) -> bool:
    issued = situation.befehle.get(run.order)
    lacks_befehl = not (issued and issued.transmitted) and folded(run.unit) in ("", folded(order.unit))
    return run.state == "agreed" or (order.paper and lacks_befehl)


def vehicle_starts_where_it_stands(situation: Situation, run: Run) -> Iterator[Objection]:
    plan, vehicle = situation.plan, situation.vehicle(run.unit)
    if not vehicle or situation.run_with(run.unit):
        return
    held = [section for section in plan.sections if section.name in vehicle.holds]
    # In ordinary working only some runs are recorded, so where a vehicle last arrived says nothing.
    is_tracked = held or plan.governs(run.route) or vehicle.at in (*plan.unstaffed, *situation.book.legs_by_name)
    if is_tracked and vehicle.at != run.route.start:
        where = f"{located(vehicle.at)}, nicht {located(run.route.start)}"
        text = f"{vehicle.name} steht {where}. Start oder Standort berichtigen."
        yield objection(situation, "place", text, firm=True)
    for section in plan.sections_on(run.route):
        if held and section not in held:
            text = (
                f"{vehicle.name} gehört zum Abschnitt {held[0].name}. "
                f"Die Zugnummer geht auf das Fahrzeug von {section.name} über."
            )
            yield Objection("other-section", text, section.source, section.name)


def _verdict(situation: Situation, entry: e.Order) -> Verdict:
    if entry.speed and situation.book.speed and entry.speed > situation.book.speed:
        raise Unclear(f"{entry.speed} km/h liegt über der Strecke. Höchstens {situation.book.speed} angeben.")
    run, summary = intended(situation, entry), _words(situation, entry)
    found = [
        *(() if entry.paper else desk_is_ready(situation)),
        *train_and_vehicle_are_idle(situation, run),
        *vehicle_starts_where_it_stands(situation, run),
        *against(situation, run),
    ]
    in_the_way = tuple(dict.fromkeys(each.vehicle for each in found if each.vehicle))
    befehl = draft(situation, entry, run.route, on_sight=bool(in_the_way and entry.despite and entry.despite.stop))
    remarks = (_contents(situation, befehl, entry.paper), *reminders(situation, run.route))
    if not found:
        return Verdict("accepted", summary, (), remarks, befehl)
    if entry.despite:
        if not (lacking := list(_deviation_is_in_order(situation, entry, entry.despite, found))):
            deviation = Deviation(entry.despite.by, entry.despite.reason, tuple(each.key for each in found), in_the_way)
            summary = f"ABWEICHUNG auf Weisung von {deviation.by} ({deviation.reason}): {summary}"
            remarks += tuple(f"{other} muss stehen bleiben: Tf verständigen. ({DERIVED})" for other in in_the_way)
            return Verdict("accepted", summary, tuple(found), remarks, structs.replace(befehl, deviation=deviation))
        found += lacking
    if not entry.paper:
        return Verdict("refused", summary, tuple(found))
    # Already given: whatever speaks against it, the train has it. But a train number names one open run.
    if not run.number and situation.run_of(entry.train):
        return Verdict("alarm", summary, tuple(found))
    return Verdict("alarm", summary, tuple(structs.replace(each, firm=False) for each in found), remarks, befehl)


def foreseen(situation: Situation, entry: e.Order) -> tuple[Objection, ...]:
    """What would speak against the order, for a door that looks ahead. The desk judges for itself."""
    return _verdict(situation, entry).objections


def _deviation_is_in_order(
    situation: Situation, entry: e.Order, despite: e.Despite, found: list[Objection]
) -> Iterator[Objection]:
    shown = situation.shown.get(entry.key, frozenset())
    if any(each.firm for each in found):
        what = listed(each.text.rstrip(".") for each in found if each.firm)
        yield objection(situation, "deviation", f"Keine Weisung ersetzt das: {what}.", firm=True)
    elif not entry.paper and any(each.key not in shown for each in found):
        text = "Eine Weisung deckt nur Gründe, die schon angezeigt waren. Diese prüfen, dann wiederholen."
        yield objection(situation, "deviation", text, firm=True)
    if any(each.vehicle for each in found) and not despite.stop:
        text = "In besetztes Gleis geht es nur auf Sicht bis zu einer genannten Stelle. Halteort (stop) angeben."
        yield objection(situation, "deviation", text, firm=True)


def _contents(situation: Situation, befehl: Befehl, paper: bool) -> str:
    if not befehl.items and not befehl.issued_by:
        return f"Nr. {befehl.number}: nichts zu diktieren."
    fields = situation.book.form.fields
    parts = [f"Nr. {befehl.number}, {'schon erteilt' if paper else 'noch nicht gültig'}."]
    if signals := listed(item.value or "unbenannt" for item in befehl.items if item.meaning == "signal"):
        parts.append(f"Befehl {befehl.signal_number or fields['signal'].number}: {signals}.")
    if befehl.crossings:
        parts.append(f"Befehl {fields['crossing'].number}: km {'; '.join(befehl.crossings)}.")
    if befehl.issued_by:
        parts.append(f"Diesen Befehl erteilt {befehl.issued_by}; das bestätigen lassen.")
    return " ".join(parts)


def _grant(situation: Situation, entry: e.Order, said: Said) -> None:
    befehl = situation.last.verdict.befehl
    assert befehl, "an order that takes effect has its Befehl"
    situation.shown.pop(entry.key, None)
    route = situation.book.route(entry.start, entry.end)
    run = situation.run_of(entry.train) or Run(said.number, entry.train, "", route, "drafted")
    if draft := situation.befehle.get(run.order):
        # The Befehl given on paper takes its place.
        situation.befehle[run.order] = structs.replace(draft, revoked=said)
    if not run.unit:
        run = with_vehicle(situation, run, entry.unit, said)
    state = "running" if run.state == "running" else "valid" if entry.paper else "drafted"
    run = structs.replace(run, state=state, sperrfahrt=entry.sperrfahrt, order=befehl.number, last=said.number)
    store(situation, run)
    situation.befehle[befehl.number] = Issued(befehl, said, said, "paper") if entry.paper else Issued(befehl, said)
    use_cranks(situation, run, run.number)


def _remember(situation: Situation, entry: e.Order, said: Said) -> None:
    """A Befehl on paper is out even so. Of a refusal, the reasons are kept: a deviation covers no others."""
    situation.shown.pop(entry.key, None)
    if entry.paper:
        hold(situation, entry.unit, situation.book.route(entry.start, entry.end), said)
    else:
        situation.shown[entry.key] = frozenset(each.key for each in situation.last.verdict.objections)


def _take_back(situation: Situation, entry: e.Order, number: int, said: Said) -> None:
    if befehl := situation.records[number].verdict.befehl:
        situation.befehle[befehl.number] = structs.replace(situation.befehle[befehl.number], voided=True)


KINDS: Kinds = {
    e.Order: Kind(
        names=ends_named,
        words=_words,
        verdict=lambda situation, entry, when: _verdict(situation, entry),
        fold=_grant,
        attempt=_remember,
        void=_take_back,
        stays="Der Fahrweg bleibt belegt, bis der Befehl widerrufen oder die Fahrt beendet ist.",
    ),
}
