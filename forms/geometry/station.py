"""A station as a schematic: its tracks, the neighbours on either side, and what the locks make of each Fahrweg."""

from itertools import zip_longest
from typing import Literal, NamedTuple, get_args

from forms.geometry.strands import strands
from procedures.model.plan import Plan
from procedures.rulebook.model import Rulebook
from procedures.rulebook.track import Fahrweg
from procedures.traffic.fahrwege import Use, left_by_the_locks

Fit = Literal["held", "cranked", "against", "disputed", "loose", "spare", "unknown"]
"""How the annex secures a point, as against what a Fahrweg needs. `loose`: the annex does not name it.

Of a whole Fahrweg, `spare`: the annex names another track for its neighbour. `unknown`: it has no points to go by.
"""

WORDS: dict[Fit, str] = {
    "held": "festgelegt",
    "cranked": "je Fahrt kurbeln",
    "against": "nicht befahrbar",
    "disputed": "Lage strittig",
    "loose": "nicht gesichert",
    "spare": "im Ausfall nicht vorgesehen",
    "unknown": "Weichen nicht angegeben",
}


class Setting(NamedTuple):
    """One point of a Fahrweg."""

    number: str
    needed: str
    name: str
    """In the annex; empty if that does not name it."""
    fit: Fit


class Way(NamedTuple):
    fahrweg: Fahrweg
    settings: list[Setting]
    fit: Fit
    use: str
    """That of the Fahrweg, unless a spring point leaves only the way out."""

    @property
    def is_usable(self) -> bool:
        return self.fit in ("held", "cranked")


class Row(NamedTuple):
    """A track takes as many rows as it has Fahrwege on one side."""

    track: str
    left: Way | None
    right: Way | None


def ways(plan: Plan, station: str) -> list[Way]:
    """With the station failed."""
    return [_way(plan, fahrweg) for fahrweg in plan.book.layout.fahrwege_at(station)]


def _way(plan: Plan, fahrweg: Fahrweg) -> Way:
    """Whether it can be used is the guards' own answer. The points only say why."""
    left = {use: left_by_the_locks(plan, fahrweg.station, fahrweg.neighbour, use) for use in get_args(Use)}
    uses = [use for use, usable in left.items() if fahrweg in (usable or ())]
    use = uses[0] if len(uses) == 1 else fahrweg.use
    settings = [_setting(plan, fahrweg, number, use) for number in fahrweg.points]
    fits = {setting.fit for setting in settings}
    if not settings and any(each.lock == "crank" and each.area == fahrweg.station for each in plan.points.values()):
        fits.add("cranked")  # A Fahrweg that names no points may run over any of its station's.
    if uses:
        fit: Fit = "disputed" if fits & {"against", "disputed"} else "cranked" if "cranked" in fits else "held"
    else:
        reasons: tuple[Fit, ...] = ("against", "disputed", "loose")
        fit = next((each for each in reasons if each in fits), "unknown" if left["in"] is None else "spare")
    return Way(fahrweg, settings, fit, use)


def _setting(plan: Plan, fahrweg: Fahrweg, number: str, use: str) -> Setting:
    needed, failure = fahrweg.points[number], plan.book.failure
    name = failure and failure.point_in(fahrweg.station, number)
    if not name or not (point := plan.points.get(name)):
        return Setting(number, needed, "", "loose")
    if point.lock == "crank":
        return Setting(number, needed, name, "cranked")
    if not point.position:
        return Setting(number, needed, name, "disputed")
    trailed = point.lock == "spring" and use == "out"
    return Setting(number, needed, name, "held" if trailed or point.position == needed else "against")


def rows(book: Rulebook, station: str, found: list[Way]) -> list[Row]:
    """A rulebook does not say at which end a leg comes in. Here the way back to the line's start is on the left."""
    strand = next(each for each in strands(book) if station in each)
    index = strand.index(station)
    neighbours = {leg.end for leg in book.layout.leaving[station]}
    left = {strand[index - 1]} if index else neighbours - set(strand[1:2])
    result = []
    for track in dict.fromkeys((*book.layout.tracks(station), *(way.fahrweg.track for way in found))):
        own = [way for way in found if way.fahrweg.track == track]
        sides = ([way for way in own if (way.fahrweg.neighbour in left) == side] for side in (True, False))
        result += [Row(track, *pair) for pair in zip_longest(*sides)] or [Row(track, None, None)]
    return result
