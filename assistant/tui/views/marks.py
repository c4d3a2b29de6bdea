"""What the line diagram says about the situation, apart from where it is drawn."""

from collections.abc import Iterator
from typing import NamedTuple

from assistant.tui.views.occupants import Occupant, busy_legs
from assistant.tui.views.text import ALARM, DONE, MARKED, QUIET
from procedures.model.situation import Situation
from procedures.traffic.places import located
from procedures.traffic.zones import vehicles_in

_ONE_TRAIN = "Einzugbetrieb: "


class Span(NamedTuple):
    """Legs that hold one train."""

    covered: frozenset[frozenset[str]]
    labels: list[str]
    """The longest first."""
    named: list[Occupant]
    """Whom the first two labels name."""


class Marks(NamedTuple):
    present: list[Occupant]
    busy: set[str]
    closed: set[str]
    affected: frozenset[str]
    troubles: dict[str, str]
    """By leg."""
    states: dict[str, tuple[str, str]]
    """By station: the words beneath it, and their style."""
    spans: list[Span]


def marks_of(situation: Situation, present: list[Occupant]) -> Marks:
    plan, busy = situation.plan, busy_legs(situation, present)
    troubles = {leg: " ".join(_troubles(situation, leg)) for leg in busy}
    closed, spans = set(situation.closures), list(_spans(situation, present))
    return Marks(present, busy, closed, plan.areas | plan.unstaffed, troubles, _states(situation), spans)


def _troubles(situation: Situation, leg: str) -> Iterator[str]:
    if any(each.place == leg for each in situation.emergencies.values()):
        yield "NOTFALL"
    if any(fault.at == leg for fault in situation.faults):
        yield "BÜ"
    if any(each.leg == leg for each in situation.restrictions.values()):
        yield "La"


def _states(situation: Situation) -> dict[str, tuple[str, str]]:
    """A graver one replaces what stands before it."""
    states = {situation.desk: ("hier", QUIET)} if len(situation.book.desks) > 1 else {}
    states |= {fault.at: ("! Signal", ALARM) for fault in situation.faults}
    states |= dict.fromkeys(situation.unstaffed, ("unbes.", ALARM))
    points: dict[str, list[str]] = {code: [] for code in (*situation.failed, *situation.restored)}
    for name, point in situation.plan.locks.items():
        points.get(point.area, []).append(name)
    for code, names in points.items():
        if code in situation.restored:
            states[code] = f"noch {sum(map(situation.is_fitted, names))}", MARKED
        else:
            done = sum(map(situation.is_locked, names))
            states[code] = (f"✓ {done}/{done}", DONE) if done == len(names) else (f"{done}/{len(names)}", MARKED)
    return states | {each.place: ("NOTFALL", ALARM) for each in situation.emergencies.values()}


def _spans(situation: Situation, present: list[Occupant]) -> Iterator[Span]:
    for section in situation.plan.sections:
        covered = frozenset(leg.ends for leg in situation.book.legs if section.covers(leg.ends))
        units = {vehicle.name for vehicle in vehicles_in(situation, section)}
        holders = [each for each in present if each.unit in units]
        names = ", ".join(f"{each.label} {'fährt' if each.toward else located(each.at)}" for each in holders)
        if section in situation.unsurveyed:
            yield Span(covered, [f"{_ONE_TRAIN}nicht erfasst", "nicht erfasst", "?"], [])
        else:
            labels = [_ONE_TRAIN * (len(holders) < 2) + (names or "frei"), names or "frei"]
            count = ["belegt" if len(holders) == 1 else f"{len(holders)} Fahrzeuge", "■"] if holders else []
            yield Span(covered, labels + count, [each for each in holders if not each.toward])
    for track in dict.fromkeys(stretch.track for _, _, stretch in situation.plan.stretches):
        yield Span(track, ["ein Zug"], [])
