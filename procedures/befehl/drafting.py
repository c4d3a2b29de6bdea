"""What goes on a run's Befehl, in running order."""

import re
from collections.abc import Iterator

from msgspec import structs

from procedures.befehl.additions import completed, named, wrong_lines
from procedures.befehl.signals import is_on_the_way, signals_on, standing_steps
from procedures.befehl.ways import intended
from procedures.model import entries as e
from procedures.model.befehl import Befehl, Item
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading import km
from procedures.reading.text import folded
from procedures.rulebook.route import Route
from procedures.rulebook.track import Leg
from procedures.traffic.attendants import is_attended
from procedures.traffic.register import crossing_fault, has_failed
from procedures.traffic.reminders import on_the_way
from procedures.traffic.spots import track_on

BEHIND = 500
"""Metres. A km reported by a driver is not exact, so what lies this close behind a train still goes on its Befehl."""


def draft(situation: Situation, order: e.Order, route: Route, on_sight: bool = False) -> Befehl:
    """What the rules prescribe and what the Fdl adds. Nothing prescribed can be left out."""
    run = run_for(situation, order)
    stop = order.despite.stop if on_sight and order.despite else ""
    items = [Item("sight", stop)] if stop else []
    items += (Item("signal", name) for name in dict.fromkeys(order.add_signals) if not is_on_the_way(route, name))
    items += prescribed(situation, run, order.add_signals, _km_in(stop) if stop else None)
    if stop:
        items.append(Item("text", f"Das Gleis ist besetzt. Halten Sie an: {stop}. Kein Auftrag gilt darüber hinaus."))
    securings = filter(None, map(situation.plan.securing, route.legs))
    befehl = Befehl(
        number=len(situation.befehle) + 1,
        train=order.train,
        unit=order.unit,
        start=route.start,
        end=route.end,
        items=tuple(items),
        sperrfahrt=order.sperrfahrt,
        issued_by=next((securing.issued_by for securing in securings if securing.issued_by), ""),
        signal_number=_ruled_number(situation, route),
        tracks=run.tracks,
        standing=run.km,
    )
    return completed(named(befehl, order.name_signals), situation.book, order, route)


def run_for(situation: Situation, order: e.Order) -> Run:
    """Where the Fdl sends it over the wrong line, that is the track which it claims."""
    run = intended(situation, order)
    return structs.replace(run, tracks=(*run.tracks, *wrong_lines(situation.book, order, run.route)))


def _km_in(words: str) -> str:
    match = re.search(r"-?\d{1,4}[.,]\d{1,3}|(?<=km )-?\d{1,4}", words, re.IGNORECASE)
    return km.written(match[0]) if match else ""


def _ruled_number(situation: Situation, route: Route) -> str:
    ruled = (situation.plan.rulings.get(f"befehl:{run.signals_on}") for _, run in situation.plan.rules_along(route))
    return next(filter(None, ruled), "")


def prescribed(
    situation: Situation, way: Run | Route, added: tuple[str, ...] = (), stop: str | None = None
) -> list[Item]:
    """From where the run was last seen. A bare route stands for any train, wherever on its first leg it may be.

    `stop` is given for a rescue: the km up to which it goes, or empty if its stop is no km.
    """
    run = way if isinstance(way, Run) else Run(0, "", "", way, "drafted")
    wanted = {folded(name) for name in added}
    items: list[Item] = []
    for leg in run.route.legs[run.legs_behind :]:
        placed = [*_wrong_line(situation, run, leg), *_restrictions(situation, leg), *_crossings(situation, run, leg)]
        placed[:0] = () if run.shunting else signals_on(situation, run, leg, wanted, stop)
        behind = leg.metres_to(run.km) - BEHIND if run.km and leg.km and leg is run.route.legs[0] else None
        ahead = (pair for pair in placed if behind is None or _ends(leg, *pair) >= behind)
        items += [item for _, item in sorted(ahead, key=lambda pair: pair[0])]
    return items


def _ends(leg: Leg, begins: int, item: Item) -> int:
    if item.meaning in ("speed", "sight", "wrong_line"):
        return leg.metres_to(item.span[1]) if item.span else leg.length
    return begins


def reminders(situation: Situation, route: Route) -> list[str]:
    rule = situation.plan.rule_for(route.start, route.end)
    notes = [*(rule[1].reminders + rule[0].notes if rule else ()), *on_the_way(situation.book, route)]
    return list(dict.fromkeys(map(str, notes)))


def _wrong_line(situation: Situation, run: Run, leg: Leg) -> Iterator[tuple[int, Item]]:
    if leg.tracks and track_on(situation, run, leg) == leg.tracks[1]:
        yield -2, Item("wrong_line", at=situation.book.leg(leg.name).name)


def _restrictions(situation: Situation, leg: Leg) -> Iterator[tuple[int, Item]]:
    for each in situation.restrictions.values():
        if situation.book.legs_by_name[each.leg].ends == leg.ends:
            span = each.km and (each.km if each.leg == leg.name else each.km[::-1])
            begins = leg.metres_to(span[0]) if span else 0
            if each.speed:
                yield begins, Item("speed", str(each.speed), each.leg, span=span, reason=each.reason)
            if each.sight:
                yield begins, Item("sight", "", each.leg, span=span, reason=each.reason)


def crossing_meant(leg: Leg, figure: str) -> str:
    """The register's km for one on a Befehl. The annex's short km mean signal-monitored crossings only."""
    exact = (each.km for each in leg.crossings if each.km == figure)
    monitored = (each.km for each in leg.crossings if km.names(figure, each.km) and each.signal_monitored)
    return next(exact, None) or next(monitored, figure)


def _crossings(situation: Situation, run: Run, leg: Leg) -> Iterator[tuple[int, Item]]:
    name = situation.book.legs_by_name[leg.name].name
    in_annex = {figure: crossing_meant(leg, figure) for figure in situation.plan.crossings(leg)}
    reached = -1
    for figure, meant in in_annex.items():
        # The annex's own order stands, also where the register knows nothing of the km.
        reached = max(reached, leg.metres_to(meant))
        yield reached, Item("crossing", figure, name)
    unattended = [km.written(figure) for figure in situation.plan.unattended(leg)]
    asked_for = {step.crossing for step in standing_steps(situation)}
    for crossing in leg.crossings if unattended or situation.faults or asked_for else ():
        is_guarded = is_attended(situation, crossing_fault(situation.book, leg, crossing), run.train)
        faulty = (has_failed(situation, leg, crossing) and not is_guarded) or f"{name} {crossing.km}" in asked_for
        if (faulty or km.written(crossing.km) in unattended) and crossing.km not in in_annex.values():
            yield leg.metres_to(crossing.km), Item("crossing", crossing.km, name)
