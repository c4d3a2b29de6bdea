"""Asking for a run, and drafting its Befehl."""

from collections.abc import Iterator

from msgspec import structs

from procedures.befehl.conditions import against
from procedures.befehl.contents import contents
from procedures.befehl.drafting import draft, reminders, run_for
from procedures.befehl.rescue import stop_is_short
from procedures.befehl.speeds import slower_places
from procedures.befehl.ways import way_named, way_remarks
from procedures.failure.cranking import use_cranks
from procedures.model import entries as e
from procedures.model.befehl import Deviation
from procedures.model.issued import Issued
from procedures.model.kind import Kind, Kinds
from procedures.model.objections import desk_is_ready, objection
from procedures.model.record import Objection, Verdict
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading.text import listed
from procedures.rulebook.base import DERIVED
from procedures.traffic.fahrwege import can_change_section
from procedures.traffic.places import located, sections_at
from procedures.traffic.runs import store, train_and_vehicle_are_idle, vehicle_is_free, with_vehicle
from procedures.traffic.whereabouts import is_tracked, may_take
from procedures.traffic.zones import vehicles_in


def _words(situation: Situation, entry: e.Order) -> str:
    kind = "Sperrfahrt" if entry.sperrfahrt else "Zug"
    way = f" Gleis {entry.track}" * bool(entry.track) + f" über {listed(entry.via)}" * bool(entry.via)
    what = "Befehl auf Papier" if entry.paper else "Befehl"
    return f"{what} für {kind} {entry.train} ({entry.unit}) {entry.start} → {entry.end}{way}."


def vehicle_starts_where_it_stands(situation: Situation, run: Run) -> Iterator[Objection]:
    plan, vehicle = situation.plan, situation.vehicle(run.unit)
    if not vehicle or situation.run_with(run.unit):
        return
    if (is_tracked(situation, vehicle) or plan.governs(run.route)) and vehicle.at != run.route.start:
        where = f"{located(vehicle.at)}, nicht {located(run.route.start)}"
        text = f"{vehicle.name} steht {where}. Den Start berichtigen, oder den Standort („standorte“)."
        yield objection(situation, "place", text, firm=True)
    elif elsewhere := sorted(vehicle.maybe - {vehicle.at}):
        text = f"{vehicle.name} kann auch woanders sein: {listed(elsewhere)}. Den Standort klären („standorte“)."
        yield objection(situation, "place", text, firm=True)
    held = [section for section in plan.sections if section.name in vehicle.holds]
    for section in plan.sections_on(run.route):
        is_there = section in sections_at(plan.book, vehicle.at) and section.covers(run.route.legs[0].ends)
        if held and section not in held and not (is_there and can_change_section(plan, vehicle)):
            text = (
                f"{vehicle.name} gehört zum Abschnitt {held[0].name}. "
                f"Die Zugnummer geht auf das Fahrzeug von {section.name} über („befehl“)."
            )
            if not vehicles_in(situation, section):
                text += " Dort ist keines erfasst („standorte“)."
            yield Objection("other-section", text, section.source, section.name)


def _verdict(situation: Situation, entry: e.Order) -> Verdict:
    run, summary = run_for(situation, entry), _words(situation, entry)
    slower = slower_places(situation.book, run.route, entry.speed)
    found = [
        *(() if entry.paper else desk_is_ready(situation)),
        *train_and_vehicle_are_idle(situation, run),
        *vehicle_is_free(situation, run.unit),
        *vehicle_starts_where_it_stands(situation, run),
        *against(situation, structs.replace(run, halted=0)),
    ]
    in_the_way = tuple(dict.fromkeys(each.vehicle for each in found if each.vehicle))
    needs_sight = in_the_way or any(each.rule == "emergency" for each in found)
    befehl = draft(situation, entry, run.route, on_sight=bool(needs_sight and entry.despite and entry.despite.stop))
    remarks = (
        contents(situation.book, befehl, entry.paper),
        *way_remarks(situation, run),
        *slower,
        *reminders(situation, run.route),
    )
    if not found:
        return Verdict("accepted", summary, (), remarks, befehl)
    if entry.despite:
        if not (lacking := list(_deviation_is_in_order(situation, entry, run, entry.despite, found))):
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
    situation: Situation, entry: e.Order, run: Run, despite: e.Despite, found: list[Objection]
) -> Iterator[Objection]:
    shown = situation.shown.get(entry.key, frozenset())
    if any(each.firm for each in found):
        what = listed(each.text.rstrip(".") for each in found if each.firm)
        yield objection(situation, "deviation", f"Keine Weisung ersetzt das: {what}.", firm=True)
    elif not entry.paper and any(each.key not in shown for each in found):
        text = "Eine Weisung deckt nur Gründe, die schon angezeigt waren. Diese prüfen, dann „abweichung“."
        yield objection(situation, "deviation", text, firm=True)
    if any(each.vehicle for each in found) and not despite.stop:
        text = "In besetztes Gleis geht es nur auf Sicht bis zu einer genannten Stelle. Halteort (stop) angeben."
        yield objection(situation, "deviation", text, firm=True)
    elif vehicles := [each.vehicle for each in found if each.vehicle]:
        yield from stop_is_short(situation, run, despite.stop, dict.fromkeys(vehicles))


def _grant(situation: Situation, entry: e.Order, said: Said) -> None:
    befehl = situation.last.verdict.befehl
    assert befehl, "an order that takes effect has its Befehl"
    situation.shown.pop(entry.key, None)
    route = situation.book.route(entry.start, entry.end, entry.via)
    run = situation.run_of(entry.train) or Run(said.number, entry.train, "", route, "drafted")
    if draft := situation.befehle.get(run.order):
        # The Befehl given on paper takes its place.
        situation.befehle[run.order] = structs.replace(draft, revoked=said)
    if not run.unit:
        run = with_vehicle(situation, run, entry.unit, said)
    state = "running" if run.state == "running" else "valid" if entry.paper else "drafted"
    run = structs.replace(run, state=state, sperrfahrt=entry.sperrfahrt, order=befehl.number, last=said.number)
    run = structs.replace(run, tracks=befehl.tracks, km=befehl.standing, special=entry.special, halted=0, stand=None)
    store(situation, run)
    situation.befehle[befehl.number] = Issued(befehl, said, said, "paper") if entry.paper else Issued(befehl, said)
    use_cranks(situation, run, run.number)


def _remember(situation: Situation, entry: e.Order, said: Said) -> None:
    """A Befehl on paper is out even so. Of a refusal, the reasons are kept: a deviation covers no others."""
    situation.shown.pop(entry.key, None)
    if entry.paper:
        may_take(situation, entry.unit, situation.book.route(entry.start, entry.end, entry.via), said)
    else:
        situation.shown[entry.key] = frozenset(each.key for each in situation.last.verdict.objections)


def _take_back(situation: Situation, entry: e.Order, number: int, said: Said) -> None:
    if befehl := situation.records[number].verdict.befehl:
        situation.befehle[befehl.number] = structs.replace(situation.befehle[befehl.number], voided=True)


KINDS: Kinds = {
    e.Order: Kind(
        names=way_named,
        words=_words,
        verdict=lambda situation, entry, when: _verdict(situation, entry),
        fold=_grant,
        attempt=_remember,
        void=_take_back,
        stays="Der Fahrweg bleibt belegt, bis der Befehl widerrufen oder die Fahrt beendet ist.",
    ),
}
