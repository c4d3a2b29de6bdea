"""Guards on agreeing a run, and on drafting its Befehl."""

from collections.abc import Iterator

from msgspec import structs

from procedures.drafting import draft, reminders
from procedures.guards import way
from procedures.guards.objections import objection
from procedures.guards.occupancy import leg_is_free, stretch_is_free
from procedures.model import entries as e
from procedures.model.befehl import Befehl, Deviation
from procedures.model.record import Objection, Verdict, When
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.places import located
from procedures.reading.text import Unclear, folded, listed
from procedures.rulebook.base import DERIVED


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


def desk_is_ready(situation: Situation) -> Iterator[Objection]:
    if situation.handover:
        yield objection(situation, "handover", f"{situation.fdl} hat die offenen Punkte nicht bestätigt.", firm=True)
    if situation.resumed:
        text = "Das Tagebuch ist eine Kopie. Zuerst die Standorte aller Fahrzeuge bestätigen."
        yield objection(situation, "resumed", text, firm=True)


def train_and_vehicle_are_idle(situation: Situation, run: Run) -> Iterator[Objection]:
    busy = (situation.run_of(run.train), situation.run_with(run.unit) if run.unit else None)
    for other in {each.number: each for each in busy if each and each.number != run.number}.values():
        text = f"{other} hat noch die offene Fahrt {other.route}. Erst beenden oder widerrufen."
        yield objection(situation, "run-open", text, other.train, firm=True)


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


def order(situation: Situation, entry: e.Order, summary: str) -> Verdict:
    if entry.speed and situation.book.speed and entry.speed > situation.book.speed:
        raise Unclear(f"{entry.speed} km/h liegt über der Strecke. Höchstens {situation.book.speed} angeben.")
    run = intended(situation, entry)
    found = [
        *(() if entry.paper else desk_is_ready(situation)),
        *train_and_vehicle_are_idle(situation, run),
        *vehicle_starts_where_it_stands(situation, run),
        *way.against(situation, run),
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
    return order(situation, entry, "").objections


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


def agree(situation: Situation, entry: e.Agree, when: When) -> Iterator[Objection]:
    plan = situation.plan
    run = Run(0, entry.train, "", situation.book.route(entry.start, entry.end), "agreed", entry.by)
    found = way.against(situation, run, (way.run_is_not_forbidden, way.run_is_covered))
    if not found and not (plan.rule_for(entry.start, entry.end) or plan.rule_for(entry.end, entry.start)):
        text = f"Die Fahrt {run.route} führt durch keine unbesetzte Stelle; es ist nichts zu vereinbaren."
        yield objection(situation, "not-covered", text)
    yield from found
    yield from train_and_vehicle_are_idle(situation, run)
    if situation.is_inbound(run):
        # It gets no Befehl from here, so this is the only time that its way is checked.
        yield from (each for each in way.against(situation, run) if each not in found)
    else:
        yield from way.against(situation, run, (stretch_is_free, leg_is_free, way.traffic_is_not_stopped))
