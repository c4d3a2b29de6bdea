"""A station as a schematic: its tracks, the neighbours on either side, and what the locks make of each Fahrweg."""

from collections.abc import Mapping
from itertools import zip_longest
from typing import Literal, NamedTuple

from forms.geometry.strands import strands
from procedures.rulebook.failure import Point
from procedures.rulebook.model import Rulebook
from procedures.rulebook.track import Fahrweg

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
    named: str
    """The track that the annex names for trains from and to this neighbour, if any."""

    @property
    def fit(self) -> Fit:
        """That of its worst point."""
        fits = {setting.fit for setting in self.settings}
        if self.named != self.fahrweg.track and (self.named or not fits):
            fits.add("spare" if self.named else "unknown")
        worst: tuple[Fit, ...] = ("against", "spare", "unknown", "disputed", "loose", "cranked")
        return next((fit for fit in worst if fit in fits), "held")


class Row(NamedTuple):
    """A track takes as many rows as it has Fahrwege on one side."""

    track: str
    left: Way | None
    right: Way | None


def ways(book: Rulebook, station: str, points: Mapping[str, Point]) -> list[Way]:
    """`points` are the annex's, with their positions as ruled."""
    named = book.areas[station].tracks if station in book.areas else {}
    return [
        Way(each, [_setting(book, each, number, points) for number in each.points], named.get(each.neighbour, ""))
        for each in book.layout.fahrwege_at(station)
    ]


def _setting(book: Rulebook, fahrweg: Fahrweg, number: str, points: Mapping[str, Point]) -> Setting:
    needed = fahrweg.points[number]
    name = book.failure and book.failure.point_in(fahrweg.station, number)
    if not name or not (point := points.get(name)):
        return Setting(number, needed, "", "loose")
    if point.lock == "crank":
        return Setting(number, needed, name, "cranked")
    if not point.position:
        return Setting(number, needed, name, "disputed")
    trailed = point.lock == "spring" and fahrweg.use == "out"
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
