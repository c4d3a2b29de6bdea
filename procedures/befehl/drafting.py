"""What goes on a run's Befehl, in running order."""

from collections.abc import Iterator

from msgspec import structs

from procedures.model.befehl import Befehl, Item
from procedures.model.entries import Order
from procedures.model.situation import Situation
from procedures.model.state import Fault
from procedures.reading import km
from procedures.reading.text import Unclear, folded, listed
from procedures.rulebook.checklist import Step
from procedures.rulebook.route import Route
from procedures.rulebook.track import Leg, Signal
from procedures.traffic.places import tracks_at
from procedures.traffic.register import crossing_fault


def draft(situation: Situation, order: Order, route: Route, on_sight: bool = False) -> Befehl:
    """What the rules prescribe and what the Fdl adds. Nothing prescribed can be left out."""
    unlisted = [name for name in dict.fromkeys(order.add_signals) if not _is_on_the_way(route, name)]
    items = [Item("signal", name) for name in unlisted]
    items += _named(prescribed(situation, route, order.add_signals), order.name_signals)
    texts = [order.text] if order.text else []
    if order.speed:
        items.insert(0, Item("speed", str(order.speed), detail=order.speed_reason))
    if on_sight and order.despite:
        items.insert(0, Item("sight", order.despite.stop))
        texts.insert(
            0, f"Das Gleis ist besetzt. Halten Sie an: {order.despite.stop}. Kein Auftrag gilt darüber hinaus."
        )
    securings = filter(None, map(situation.plan.securing, route.legs))
    return Befehl(
        number=len(situation.befehle) + 1,
        train=order.train,
        unit=order.unit,
        start=route.start,
        end=route.end,
        items=(*items, *(Item("text", text) for text in texts)),
        sperrfahrt=order.sperrfahrt,
        issued_by=next((securing.issued_by for securing in securings if securing.issued_by), ""),
        signal_number=_ruled_number(situation, route),
    )


def _ruled_number(situation: Situation, route: Route) -> str:
    ruled = (situation.plan.rulings.get(f"befehl:{run.signals_on}") for _, run in situation.plan.rules_along(route))
    return next(filter(None, ruled), "")


def prescribed(situation: Situation, route: Route, added: tuple[str, ...] = (), legs_behind: int = 0) -> list[Item]:
    """A train out on a leg may be anywhere on it, so the whole leg's crossings apply."""
    wanted = {folded(name) for name in added}
    items: list[Item] = []
    for leg in route.legs[legs_behind:]:
        placed = [*_signals(situation, route, leg, wanted), *_crossings(situation, leg)]
        items += [item for _, item in sorted(placed, key=lambda pair: pair[0])]
    return items


def reminders(situation: Situation, route: Route) -> list[str]:
    rule = situation.plan.rule_for(route.start, route.end)
    notes = [*(rule[1].reminders + rule[0].notes if rule else ())]
    for leg in route.legs:
        crossings = sorted(leg.crossings, key=lambda crossing: leg.metres_to(crossing.km))
        notes += [*(crossing.stop for crossing in crossings if crossing.stop), *leg.reminders]
    return [str(note) for note in dict.fromkeys(notes)]


def _met(route: Route, leg: Leg) -> list[Signal]:
    return [signal for signal in leg.facing() if signal.station in route.stations]


def _spellings(signal: Signal) -> set[str]:
    return {folded(signal.name), folded(signal.station + signal.name)}


def _is_on_the_way(route: Route, typed: str) -> bool:
    """A name that two stations on the way share would let the train pass both signals."""
    met = (signal for leg in route.legs for signal in _met(route, leg))
    meant = {f"{signal.station} {signal.name}" for signal in met if folded(typed) in _spellings(signal)}
    if len(meant) > 1:
        raise Unclear(f"Signal {typed} gibt es auf der Fahrt mehrmals. Genauer nennen: {listed(sorted(meant))}.")
    return bool(meant)


def _standing_steps(situation: Situation) -> list[Step]:
    return [step for progress in situation.checklists.values() for step in (progress.step, *progress.restrictions)]


def _signals(situation: Situation, route: Route, leg: Leg, added: set[str]) -> Iterator[tuple[int, Item]]:
    plan = situation.plan
    unattended = {(case.station, name) for case, run in plan.rules_along(route) for name in run.signals}
    asked_for = {step.signal for step in _standing_steps(situation)}
    for signal in _met(route, leg):
        failed = signal.station in plan.areas
        on_fixed_route = signal.track in ("", tracks_at(plan.book, signal.station).get(leg.end))
        is_added = bool(_spellings(signal) & added)
        certain = (failed and on_fixed_route) or (signal.station, signal.name) in unattended or is_added
        faulty = Fault("signal", signal.name, signal.station) in situation.faults
        if certain or (not failed and (faulty or f"{signal.station} {signal.name}" in asked_for)):
            # In a working station the track is not known here, so the Befehl says which one it means.
            item = Item("signal", signal.name, signal.station, signal.kind, "" if certain else signal.track)
            end = -1 if signal.kind == "Asig" else leg.length + 1
            yield (leg.metres_to(signal.km) if signal.km and leg.km else end), item


def crossing_meant(leg: Leg, figure: str) -> str:
    """The register's km for one on a Befehl. The annex's short km mean signal-monitored crossings only."""
    exact = (each.km for each in leg.crossings if each.km == figure)
    monitored = (each.km for each in leg.crossings if km.names(figure, each.km) and each.signal_monitored)
    return next(exact, None) or next(monitored, figure)


def _crossings(situation: Situation, leg: Leg) -> Iterator[tuple[int, Item]]:
    name = situation.book.legs_by_name[leg.name].name
    in_annex = {figure: crossing_meant(leg, figure) for figure in situation.plan.crossings(leg)}
    reached = -1
    for figure, meant in in_annex.items():
        # The annex's own order stands, also where the register knows nothing of the km.
        reached = max(reached, leg.metres_to(meant))
        yield reached, Item("crossing", figure, name)
    unattended = [km.written(figure) for figure in situation.plan.unattended(leg)]
    asked_for = {step.crossing for step in _standing_steps(situation)}
    for crossing in leg.crossings if unattended or situation.faults or asked_for else ():
        fault = crossing_fault(situation.book, leg, crossing)
        faulty = fault in situation.faults or f"{name} {crossing.km}" in asked_for
        if (faulty or km.written(crossing.km) in unattended) and crossing.km not in in_annex.values():
            yield leg.metres_to(crossing.km), Item("crossing", crossing.km, name)


def _named(items: list[Item], names: tuple[str, ...]) -> list[Item]:
    blanks = [index for index, item in enumerate(items) if not item.value]
    if len(names) > len(blanks):
        raise Unclear(f"Die Fahrt hat {len(blanks)} unbenannte Signale. Weitere unter add_signals angeben.")
    for index, name in zip(blanks, names, strict=False):
        items[index] = structs.replace(items[index], value=name)
    return items
