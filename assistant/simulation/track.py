"""What never changes on the simulated railway: where its points lead, and what stands along its legs."""

from dataclasses import dataclass
from functools import cached_property

from procedures.reading import km
from procedures.rulebook.base import Position
from procedures.rulebook.model import Rulebook
from procedures.rulebook.track import Crossing, Fahrweg, Leg, Signal, Station

UNMEASURED = 5000
"""The length of a leg that has no km."""


@dataclass(frozen=True)
class Way:
    """Between a leg and a station track."""

    track: str
    points: dict[str, Position]
    signals: tuple[str, ...] | None = None


def length(leg: Leg) -> int:
    return leg.length or UNMEASURED


def km_at(leg: Leg, metres: int) -> str:
    """What the km post says so far from the leg's start; nothing where the leg has no km."""
    for first, last in ((km.metres(first), km.metres(last)) for first, last in leg.stretches):
        if metres <= abs(last - first):
            return f"{(first + (metres if last > first else -metres)) / 1000:.3f}".replace(".", ",")
        metres -= abs(last - first)
    return ""


def metres_to(leg: Leg, thing: Crossing | Signal) -> int:
    """An exit signal stands where the leg begins; an entry signal without a km, where it ends."""
    if isinstance(thing, Signal) and (thing.kind == "Asig" or not (thing.km and leg.km)):
        return 0 if thing.kind == "Asig" else length(leg)
    return min(max(leg.metres_to(thing.km), 1), length(leg)) if leg.km else length(leg) // 2


class Track:
    """Read from a rulebook that is taken to be true. A desk may have been told less."""

    def __init__(self, book: Rulebook) -> None:
        self.book, self.stations = book, book.layout.stations
        self._ways: dict[tuple[str, str, str], list[Way]] = {}

    def name(self, leg: Leg) -> str:
        """The same in both directions."""
        return self.book.legs_by_name[leg.name].name

    def neighbours(self, station: str) -> list[str]:
        return [leg.end for leg in self.book.layout.leaving[station]]

    def tracks(self, station: str) -> list[str]:
        """A station whose tracks are not known is taken to have one."""
        return self.book.layout.tracks(station) or [""]

    def point(self, station: str, number: str) -> str:
        failure = self.book.failure
        return (failure and failure.point_in(station, number)) or f"{station} {number}"

    def position(self, point: str) -> Position | None:
        """The one in which the annex means it to be locked. A cranked point has none."""
        choices: dict[str, Position] = {"links": "links", "rechts": "rechts"}
        return choices.get(self.book.rulings.get(f"point:{point}", "")) or self.book.points[point].position

    def points_of(self, area: str) -> list[str]:
        return [name for name, point in self.book.points.items() if point.area == area]

    @cached_property
    def siding_points(self) -> dict[str, tuple[str, int]]:
        """Point -> the leg or siding where it lies out on the line, and how far along the leg."""
        along = [(leg, place) for leg in self.book.legs for place in leg.places]
        found = {
            point: (leg.name, leg.metres_to(place.km) if place.km and leg.km else length(leg) // 2)
            for leg, place in along
            for point in self._opened_for(place, [leg.start, leg.end])
        }
        for code, station in self.stations.items():
            found |= dict.fromkeys(self._opened_for(station, [code, *self.neighbours(code)]), (code, 0))
        return found

    def _opened_for(self, siding: Station, areas: list[str]) -> list[str]:
        known = ([n for area in areas if (n := self.point(area, each)) in self.book.points] for each in siding.points)
        return [found[0] for found in known if found]

    def ways(self, station: str, neighbour: str, use: str) -> list[Way]:
        """Those `in` from the neighbour or `out` to it, for when no interlocking sets them."""
        if (key := (station, neighbour, use)) not in self._ways:
            described = [each for each in self.book.layout.fahrwege_at(station) if each.neighbour == neighbour]
            area = self.book.areas.get(station)
            meant = area.tracks.get(neighbour, "") if area else ""
            fahrwege = [each for each in described if each.use in ("both", use)]
            fahrwege = fahrwege if described else [Fahrweg(station, neighbour, self.tracks(station)[0])]
            fahrwege.sort(key=lambda each: each.track != meant)
            # Of Fahrwege whose points are not known, the locks can leave only one.
            self._ways[key] = [self._way(each) for i, each in enumerate(fahrwege) if each.points or not i or not area]
        return self._ways[key]

    def _way(self, fahrweg: Fahrweg) -> Way:
        """A point of the annex that no Fahrweg names lies in all of them. Cranked, it leads to a neighbour a side."""
        station = fahrweg.station
        described = self.book.layout.fahrwege_at(station) if fahrweg.points else []
        named = {self.point(station, number) for each in described for number in each.points}
        side: Position = "rechts" if self.neighbours(station).index(fahrweg.neighbour) % 2 else "links"
        others = (name for name in self.points_of(station) if name not in named and name not in self.siding_points)
        points = {name: self.position(name) or side for name in others}
        points |= {self.point(station, number): position for number, position in fahrweg.points.items()}
        return Way(fahrweg.track, points, fahrweg.signals)

    def night_track(self, station: str) -> str:
        """The track that the points are left for when its Fdl goes home."""
        passed = {n for case in self.book.unstaffed if case.station == station for r in case.runs for n in r.signals}
        signals = (each for leg in self.book.layout.leaving[station] for each in leg.facing())
        tracks = (each.track for each in signals if each.station == station and each.name in passed and each.track)
        return next(tracks, self.tracks(station)[0])

    def crossings(self, leg: Leg) -> list[Crossing]:
        """Where a leg has no register, the annex's lists tell which crossings it has."""
        lists = (each.crossings for each in self.book.securing if {each.start, each.end} == leg.ends)
        listed = dict.fromkeys(figure for figures in lists for figure in figures)
        return list(leg.crossings) or [Crossing(figure, interlocked=True) for figure in listed]

    def fails_with(self, leg: Leg, crossing: Crossing) -> list[str]:
        """The stations without whose interlocking the crossing stays open for a train in this direction."""
        if not leg.crossings:
            return [leg.start, leg.end]
        nearest = leg.start if 2 * metres_to(leg, crossing) < length(leg) else leg.end
        return [nearest] if crossing.fails_for(leg) else []

    def closed_by(self, leg: Leg, crossing: Crossing) -> list[str]:
        """The stations whose Fdl closes it, as the rules for his absence tell."""
        return [
            case.station
            for case in self.book.unstaffed
            if case.station in leg.ends and any(km.names(f, crossing.km) for run in case.runs for f in run.crossings)
        ]
