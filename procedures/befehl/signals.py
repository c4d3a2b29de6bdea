"""The signals that a run has to pass on its Befehl. Where the rulebook lacks one, the Befehl has a blank for it."""

from collections.abc import Iterator

from procedures.model.befehl import Item
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading.text import Unclear, folded, listed
from procedures.rulebook.checklist import Step
from procedures.rulebook.route import Route
from procedures.rulebook.track import Leg, Signal
from procedures.traffic.fahrwege import tracks_of
from procedures.traffic.register import has_failed


def met(route: Route, leg: Leg) -> list[Signal]:
    return [signal for signal in leg.facing() if signal.station in route.stations]


def spellings(signal: Signal) -> set[str]:
    return {folded(signal.name), folded(signal.station + signal.name)}


def is_on_the_way(route: Route, typed: str) -> bool:
    """A name that two stations on the way share would let the train pass both signals."""
    ahead = (signal for leg in route.legs for signal in met(route, leg))
    meant = {f"{signal.station} {signal.name}" for signal in ahead if folded(typed) in spellings(signal)}
    if len(meant) > 1:
        raise Unclear(f"Signal {typed} gibt es auf der Fahrt mehrmals. Genauer nennen: {listed(sorted(meant))}.")
    return bool(meant)


def standing_steps(situation: Situation) -> list[Step]:
    return [step for progress in situation.checklists.values() for step in (progress.step, *progress.restrictions)]


def signals_on(
    situation: Situation, run: Run, leg: Leg, added: set[str], stop: str | None = None
) -> Iterator[tuple[int, Item]]:
    """Each with its distance from the leg's start. `stop` is as in `drafting.prescribed`."""
    plan = situation.plan
    unattended = {(case.station, name) for case, rule in plan.rules_along(run.route) for name in rule.signals}
    stuck = {step.signal for step in standing_steps(situation)}
    stuck |= {f"{fault.at} {fault.name}" for fault in situation.faults if fault.kind == "signal"}
    covering = {
        name
        for each in leg.crossings
        if each.covered_by and has_failed(situation, leg, each)
        for name in each.covered_by
    }
    for station, kind in ((leg.start, "Asig"), (leg.end, "Esig")):
        # A run that ends on the leg stays out of that station, but its stop may lie behind the entry signal.
        is_short = station not in run.route.stations
        if is_short and not (kind == "Esig" and stop is not None):
            continue
        failed, end = station in plan.areas, -1 if kind == "Asig" else leg.length + 1
        own, is_known = _of_its_fahrweg(situation, run, leg, station)
        for signal in (each for each in leg.facing() if each.station == station):
            if is_short and _lies_beyond(leg, signal, stop):
                continue
            certain = (station, signal.name) in unattended or bool(spellings(signal) & added)
            is_dark = failed or f"{station} {signal.name}" in stuck or signal.name in covering
            if certain or (is_dark and signal in own):
                # Where the train's track is not known, the Befehl says which one each signal is for.
                is_settled = certain or len(tracks_of(plan, run, station)) == 1
                item = Item("signal", signal.name, station, signal.called or kind, "" if is_settled else signal.track)
                yield (leg.metres_to(signal.km) if signal.km and leg.km else end), item
        if is_short and is_known:
            continue
        if failed and not own and is_known:
            yield end, Item("leave" if kind == "Asig" else "enter", at=station)
        elif failed and not own and situation.book.layout.stations[station].divides_the_line:
            yield end, Item("signal", "", station, kind)


def _lies_beyond(leg: Leg, signal: Signal, stop: str | None) -> bool:
    """Only where both km are known."""
    return bool(stop and signal.km and leg.has_km(stop) and leg.metres_to(signal.km) > leg.metres_to(stop))


def _of_its_fahrweg(situation: Situation, run: Run, leg: Leg, station: str) -> tuple[list[Signal], bool]:
    """The signals that the train may meet at that end of the leg, and whether there are known to be no others."""
    facing = [each for each in leg.facing() if each.station == station]
    tracks, use = tracks_of(situation.plan, run, station), "out" if station == leg.start else "in"
    ways = [
        each
        for each in situation.book.layout.fahrwege_at(station)
        if each.neighbour in leg.ends and each.track in tracks and each.use in ("both", use)
    ]
    if ways and all(each.signals is not None for each in ways):
        named = {name for each in ways for name in each.signals or ()}
        return [each for each in facing if each.name in named or (not each.name and each.track in ("", *tracks))], True
    return [each for each in facing if not tracks or each.track in ("", *tracks)], False
