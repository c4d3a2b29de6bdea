"""The distance axis of a time-distance picture: strands side by side, with a gap between them.

Distance is summed leg by leg, so a km count that jumps or starts anew bends no line.
"""

from collections.abc import Sequence
from itertools import pairwise
from typing import NamedTuple

from forms.geometry.strands import Strand, end_to_end, legs_of
from procedures.rulebook.model import Rulebook
from procedures.rulebook.track import Leg


class Spot(NamedTuple):
    """A place on the track. A junction is drawn once on each of its strands, so it too is named by a leg."""

    leg: str
    share: float
    """Of the way from the leg's start to its end, as the rulebook has them."""


class Axis(NamedTuple):
    stations: list[tuple[str, float]]
    """From left to right."""
    legs: dict[str, tuple[float, float]]
    """Where each starts and ends."""

    def x(self, spot: Spot) -> float | None:
        if spot.leg not in self.legs:
            return None
        start, end = self.legs[spot.leg]
        return start + (end - start) * spot.share

    def of(self, station: str) -> list[float]:
        return [x for code, x in self.stations if code == station]


def axis(book: Rulebook, parts: Sequence[Strand], left: float, right: float, gap: float, least: float = 0) -> Axis:
    """To scale, but no leg is shorter than `least` while there is room. One without km is as long as the average."""
    lines = end_to_end(parts)
    legs = [leg for line in lines for leg in legs_of(book, line)]
    known = [leg.length for leg in legs if leg.length] or [1]
    lengths = {leg.name: leg.length or sum(known) / len(known) for leg in legs}
    widths = _shared(lengths, right - left - gap * (len(lines) - 1), least)
    found, x = Axis([], {}), left
    for line in lines:
        found.stations.append((line[0], x))
        for (start, end), leg in zip(pairwise(line), legs_of(book, line), strict=True):
            before, x = x, x + widths[leg.name]
            found.legs[leg.name] = (before, x) if leg.start == start else (x, before)
            found.stations.append((end, x))
        x += gap
    return found


def _shared(lengths: dict[str, float], room: float, least: float) -> dict[str, float]:
    widths, rest = {}, sum(lengths.values())
    least = min(least, room / max(len(lengths), 1))
    for name in sorted(lengths, key=lengths.__getitem__):
        widths[name] = max(least, room * lengths[name] / rest)
        room, rest = room - widths[name], rest - lengths[name]
    return widths


def spot_on(leg: Leg, km: str = "") -> Spot:
    """Out on the leg; at its middle where the km is not known."""
    return Spot(leg.name, leg.metres_to(km) / leg.length if km and leg.length and leg.has_km(km) else 0.5)
