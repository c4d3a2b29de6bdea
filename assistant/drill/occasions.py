"""What a line gives occasion to practise. Each function finds one kind of trouble in a rulebook, or none."""

import re
from collections.abc import Callable, Iterator
from itertools import permutations
from random import Random
from typing import NamedTuple

from assistant.drill.exercise import Offer, Plot, Trouble, Way
from procedures.model.state import Fault
from procedures.rulebook.checklist import Checklist
from procedures.rulebook.model import Rulebook
from procedures.rulebook.staffing import DeskRule
from procedures.rulebook.track import Crossing, Leg
from procedures.traffic.register import crossing_fault

ROOM = 1000
"""Metres of open line before the crossing of an accident, for the train and for the engine that helps it."""


class Occasion(NamedTuple):
    desk: str
    alert: str
    cue: str
    failed: tuple[str, ...] = ()
    console: bool = False
    unstaffed: tuple[str, ...] = ()
    plot: Plot = Plot()


def total(offer: Offer, book: Rulebook, dice: Random) -> Occasion | None:
    term = book.terms.interlocking
    alert = f"Der {term}-Bedienplatz ist ausgefallen."
    return Occasion(book.desks[0].code, alert, term, console=True) if book.areas else None


def partial(offer: Offer, book: Rulebook, dice: Random) -> Occasion | None:
    if not (codes := list(book.areas)):
        return None
    if offer.by_chance:
        first = dice.randrange(len(codes))
        failed = tuple(codes[first : first + dice.randint(1, 2)])
    else:
        failed = offer.failed if offer.line in (book.line, *book.joins) else (_plainest_area(book),)
    names, term = " und ".join(book.names[code] for code in failed), book.terms.interlocking
    return Occasion(book.desks[0].code, f"{term}-Ausfall in {names}.", term, failed)


def _plainest_area(book: Rulebook) -> str:
    """For a beginner: something to lock, if possible nothing to crank, and few points."""

    def effort(code: str) -> tuple[bool, bool, int]:
        locks = [point.lock for point in book.areas[code].points]
        return not {"lock", "blade"}.intersection(locks), "crank" in locks, len(locks)

    return min(book.areas, key=effort)


def unstaffed(offer: Offer, book: Rulebook, dice: Random) -> Occasion | None:
    if not book.unstaffed:
        return None
    # Where runs are agreed with another desk, there is most to practise.
    agreeing = [case for case in book.unstaffed if any(run.agree_with for run in case.runs)]
    case = dice.choice(agreeing if agreeing and not offer.by_chance else book.unstaffed)
    alert = f"Die Dienstruhe ist zu Ende, aber in {book.names[case.station]} meldet sich niemand."
    return Occasion(case.desk, alert, "Nachbar", unstaffed=(case.station,))


def _legs(book: Rulebook, desk: DeskRule) -> list[Leg]:
    """Those of the line itself that this desk works, in both directions."""
    own = set(desk.stations or book.names) - {station.code for station in book.stations if station.branch}
    return [leg for leg in book.directions.values() if leg.ends <= own]


def _can_fail(crossing: Crossing) -> bool:
    has_nothing = re.search(r"(?i)^$|nicht ?technisch|übersicht|umlauf|außer betrieb|^mvs", crossing.protection)
    return crossing.signal_monitored or not has_nothing


def _crossings(book: Rulebook, leg: Leg) -> list[Fault]:
    return [crossing_fault(book, leg, each) for each in leg.crossings if _can_fail(each)]


def _signals(leg: Leg) -> list[Fault]:
    return [Fault("signal", each.name, each.station) for each in leg.facing() if each.name]


def _faulty(desk: DeskRule, plot: Plot) -> Occasion:
    assert plot.fault
    return Occasion(
        desk.code, f"{plot.fault} ist gestört.", "BÜ" if plot.fault.kind == "crossing" else "Signal", plot=plot
    )


def any_fault(book: Rulebook, dice: Random) -> Fault | None:
    found = [each for leg in _legs(book, book.desks[0]) for each in (*_crossings(book, leg), *_signals(leg))]
    return dice.choice(list(dict.fromkeys(found))) if found else None


def fault(offer: Offer, book: Rulebook, dice: Random) -> Occasion | None:
    found = any_fault(book, dice)
    return _faulty(book.desks[0], Plot(found)) if found else None


def accident(offer: Offer, book: Rulebook, dice: Random) -> Occasion | None:
    """A fault makes the train run on a Befehl, so that the journal knows of it when the alarm comes."""
    desk, stations = book.desks[0], book.layout.stations
    plots = [
        Plot(each, ((leg.start, leg.end),), crossing.km)
        for leg in _legs(book, desk)
        if leg.km and stations[leg.start].kind == "station"
        for crossing in leg.crossings
        if ROOM <= leg.metres_to(crossing.km) < leg.length
        for each in (_signals(leg) or _crossings(book, leg))[:1]
    ]
    return _faulty(desk, dice.choice(plots)) if plots else None


def zugleiter(offer: Offer, book: Rulebook, dice: Random) -> Occasion | None:
    """Two trains cross where the line has a station for it. Else one goes to and fro."""
    if "zugleit" not in book.operation.casefold():
        return None
    desks = [desk for desk in book.desks if desk.role.casefold().startswith("z")] or book.desks
    meetings = [(desk, ways) for desk in desks for ways in _meetings(book, desk)]
    shuttles = [(desk, ((g.start, g.end), (g.end, g.start))) for desk in desks for g in _legs(book, desk)]
    for options in (meetings, shuttles):
        plots = [
            (desk, Plot(each, ways)) for desk, ways in options for each in _crossings(book, book.directions[ways[0]])
        ]
        if plots:
            return _faulty(*dice.choice(plots))
    return None


def _meetings(book: Rulebook, desk: DeskRule) -> Iterator[tuple[Way, ...]]:
    for one, other in permutations(_legs(book, desk), 2):
        station = book.layout.stations[one.end]
        tracks = {each.track for each in book.layout.fahrwege_at(station.code)}
        if one.end == other.end and len(tracks) > 1 and not (station.interlocking or station.one_train):
            yield (one.start, one.end), (other.start, one.end), (one.end, other.start), (one.end, one.start)


def keys(offer: Offer, book: Rulebook, dice: Random) -> Occasion | None:
    """One checklist changes the cabinet and, if the line has one, another changes it back."""
    found = []
    for desk in book.desks if book.cabinet else ():
        lists = [each for each in book.checklists_at(desk.code).values() if _positions(each) and not each.per_train]
        for there in [each for each in lists if len(set(_positions(each))) > 1] or lists:
            back = [each.id for each in lists if each is not there and _positions(each)[-1] == _positions(there)[0]]
            plot = Plot(ways=_there_and_back(book, desk, _positions(there)[-1]), checklists=(there.id, *back[:1]))
            found.append(Occasion(desk.code, f"Verlangt wird: {there.title}.", there.title, plot=plot))
    return dice.choice(found) if found else None


def _positions(checklist: Checklist) -> list[str]:
    return [step.expect for step in checklist.steps if step.kind == "keys"]


def _there_and_back(book: Rulebook, desk: DeskRule, position: str) -> tuple[Way, ...]:
    """Over the first leg between the stations that the cabinet's position names. Without such, no train runs."""
    named = sorted((each for each in book.stations if each.name in position), key=lambda s: position.index(s.name))
    ways = book.layout.ways(named[0].code, named[-1].code) if len(named) > 1 else []
    legs = [way.legs[0] for way in ways if way.legs[0] in _legs(book, desk)]
    return ((legs[0].start, legs[0].end), (legs[0].end, legs[0].start)) if legs else ()


OCCASIONS: dict[Trouble, tuple[Callable[[Offer, Rulebook, Random], Occasion | None], str]] = {
    "partial": (partial, "keine Regeln für einen {interlocking}-Ausfall"),
    "total": (total, "keine Regeln für einen {interlocking}-Ausfall"),
    "unstaffed": (unstaffed, "keine Regeln für eine unbesetzte Stelle"),
    "fault": (fault, "weder Signale mit Namen noch technisch gesicherte BÜ"),
    "accident": (
        accident,
        "keinen BÜ, der 1 km oder mehr hinter einem Bahnhof liegt, auf einem Gleis mit Signal oder technischem BÜ",
    ),
    "zugleiter": (zugleiter, "keinen Zugleitbetrieb, in dem ein technisch gesicherter BÜ gestört sein kann"),
    "keys": (keys, "kein Schlüsselwerk mit einer Checkliste"),
}
"""How to find each, and what a line has not that lacks it."""
