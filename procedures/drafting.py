"""What goes on a run's Befehl, in running order."""

from collections.abc import Iterator

from msgspec import structs

from procedures import km
from procedures.befehl import Befehl, Item
from procedures.entries import Order
from procedures.faults import crossing_fault
from procedures.places import tracks_at
from procedures.route import Route
from procedures.rulebook.track import Leg, Signal
from procedures.situation import Situation
from procedures.state import Fault
from procedures.text import Unclear, folded


def draft(situation: Situation, order: Order, route: Route, on_sight: bool = False) -> Befehl:
    """What the rules prescribe and what the Fdl adds. Nothing prescribed can be left out."""
    known = {name for leg in route.legs for signal in _met(route, leg) for name in _spellings(signal)}
    items = [Item("signal", name) for name in dict.fromkeys(order.add_signals) if folded(name) not in known]
    items += _named(prescribed(situation, route, order.add_signals), order.name_signals)
    texts = [order.text] if order.text else []
    if order.speed:
        items.insert(0, Item("speed", str(order.speed), detail=order.speed_reason))
    if on_sight and order.despite:
        items.insert(0, Item("sight", order.despite.stop))
        texts.insert(0, f"Das Gleis ist besetzt. Halten Sie an: {order.despite.stop}.")
    securings = filter(None, map(situation.plan.securing, route.legs))
    rule = situation.plan.rule_for(route.start, route.end)
    return Befehl(
        number=len(situation.orders) + 1,
        train=order.train,
        unit=order.unit,
        start=route.start,
        end=route.end,
        items=(*items, *(Item("text", text) for text in texts)),
        sperrfahrt=order.sperrfahrt,
        issued_by=next((securing.issued_by for securing in securings if securing.issued_by), ""),
        signal_number=situation.plan.rulings.get(f"befehl:{rule[1].signals_on}", "") if rule else "",
    )


def prescribed(situation: Situation, route: Route, added: tuple[str, ...] = ()) -> list[Item]:
    """A train out on a leg may be anywhere on it, so the whole leg's crossings apply."""
    wanted = {folded(name) for name in added}
    items: list[Item] = []
    for leg in route.legs:
        placed = [*_signals(situation, route, leg, wanted), *_crossings(situation, route, leg)]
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


def _signals(situation: Situation, route: Route, leg: Leg, added: set[str]) -> Iterator[tuple[int, Item]]:
    plan = situation.plan
    rule = plan.rule_for(route.start, route.end)
    asked_for = {progress.step.signal for progress in situation.checklists.values()}
    for signal in _met(route, leg):
        failed = signal.station in plan.areas
        on_fixed_route = signal.track in ("", tracks_at(plan.book, signal.station).get(leg.end))
        certain = (
            (failed and on_fixed_route)
            or bool(rule and signal.station == rule[0].station and signal.name in rule[1].signals)
            or bool(_spellings(signal) & added)
        )
        faulty = Fault("signal", signal.name, signal.station) in situation.faults
        if certain or (not failed and (faulty or f"{signal.station} {signal.name}" in asked_for)):
            # In a working station the track is not known here, so the Befehl says which one it means.
            item = Item("signal", signal.name, signal.station, signal.kind, "" if certain else signal.track)
            end = -1 if signal.kind == "Asig" else leg.length + 1
            yield (leg.metres_to(signal.km) if signal.km and leg.km else end), item


def _crossings(situation: Situation, route: Route, leg: Leg) -> Iterator[tuple[int, Item]]:
    name = situation.book.legs_by_name[leg.name].name
    listed = situation.plan.crossings(leg)
    reached = -1
    for figure in listed:
        meant = [each.km for each in leg.crossings if each.signal_monitored and km.names(figure, each.km)]
        # The annex's own order stands, also where the register knows nothing of the km.
        reached = max(reached, leg.metres_to(meant[0] if meant else figure))
        yield reached, Item("crossing", figure, name)
    rule = situation.plan.rule_for(route.start, route.end)
    for crossing in leg.crossings:
        if crossing.signal_monitored and any(km.names(figure, crossing.km) for figure in listed):
            continue
        faulty = crossing_fault(situation.book, leg, crossing) in situation.faults
        if faulty or (rule and km.written(crossing.km) in map(km.written, rule[1].crossings)):
            yield leg.metres_to(crossing.km), Item("crossing", crossing.km, name)


def _named(items: list[Item], names: tuple[str, ...]) -> list[Item]:
    blanks = [index for index, item in enumerate(items) if item.meaning == "signal" and not item.value]
    if len(names) > len(blanks):
        raise Unclear(f"Die Fahrt hat {len(blanks)} unbenannte Signale. Weitere unter add_signals angeben.")
    for index, name in zip(blanks, names, strict=False):
        items[index] = structs.replace(items[index], value=name)
    return items
