"""Finding one's way on the track: routes between places, and the Fahrwege and tracks of a station."""

from collections import defaultdict, deque
from collections.abc import Collection, Iterator, Mapping, Sequence
from functools import cached_property
from itertools import islice

from msgspec import Struct, field

from procedures.reading.text import Unclear, listed
from procedures.rulebook.route import Route
from procedures.rulebook.track import Fahrweg, Leg, Station


class Layout(Struct, frozen=True, dict=True):
    stations: Mapping[str, Station]
    legs: Mapping[str, Leg]
    """By name, either way round."""
    directions: Collection[Leg]
    fahrwege: tuple[Fahrweg, ...]
    _routes: dict[tuple[str, ...], Route | None] = field(default_factory=dict)
    """An incident takes the same few ways again and again."""

    @cached_property
    def leaving(self) -> dict[str, list[Leg]]:
        """Station -> the legs out of it."""
        found: dict[str, list[Leg]] = defaultdict(list)
        for leg in self.directions:
            found[leg.start].append(leg)
        return found

    def route(self, start: str, end: str, via: Sequence[str] = ()) -> Route:
        """The way with the fewest legs that passes these stations in this order."""
        if start == end:
            raise Unclear(f"Start und Ziel sind beide {start}. Ein anderes Ziel angeben.")
        if (key := (start, end, *via)) not in self._routes:
            self._routes[key] = next((way for way in self._ways(start, end) if way.leads_by(via)), None)
        if not (found := self._routes[key]):
            if via and (ways := self.ways(start, end)):
                choices = "; ".join(way.by for way in ways)
                raise Unclear(f"Von {start} nach {end} führt kein Weg über {listed(via)}. Möglich: {choices}.")
            raise Unclear(f"Von {start} nach {end} führt im Regelwerk kein Gleis. Start und Ziel prüfen.")
        return found

    def ways(self, start: str, end: str) -> list[Route]:
        """The shortest few. Only a line with a triangle or a loop has more than one."""
        return list(islice(self._ways(start, end), _MOST_WAYS)) if self._has_ring else [self.route(start, end)]

    def _ways(self, start: str, end: str) -> Iterator[Route]:
        on, last = self.legs.get(start), self.legs.get(end)
        first = [leg for leg in self.directions if leg.ends == on.ends] if on else self.leaving[start]
        ways = deque[tuple[Leg, ...]]((leg,) for leg in first)
        for _ in range(_MOST_STEPS):
            if not ways:
                return
            way = ways.popleft()
            if way[-1].ends == last.ends if last else way[-1].end == end:
                yield Route(start, end, way)
            else:
                seen = {leg.start for leg in way}
                ways.extend((*way, leg) for leg in self.leaving[way[-1].end] if leg.end not in seen)

    @cached_property
    def _has_ring(self) -> bool:
        joined = {code: {code} for code in self.stations}
        for one, other in {leg.ends for leg in self.directions}:
            if joined[one] is joined[other]:
                return True
            both = joined[one] | joined[other]
            joined |= dict.fromkeys(both, both)
        return False

    def open_line(self, place: str) -> list[Leg]:
        """The legs from station to station that a leg, halt or siding lies on."""
        return self._open_lines[place]

    @cached_property
    def _open_lines(self) -> dict[str, list[Leg]]:
        found: dict[str, list[Leg]] = {name: [leg] for name, leg in self.legs.items()}
        for code, station in self.stations.items():
            found[code] = []
            if not station.divides_the_line:
                legs = list({each.name: each for leg in self.leaving[code] for each in found[leg.name]}.values())
                found |= {name: legs for name, known in found.items() if any(leg in legs for leg in known)}
                found[code] = legs
        return found

    def fahrwege_at(self, station: str) -> list[Fahrweg]:
        return self._by_station[station]

    @cached_property
    def _by_station(self) -> dict[str, list[Fahrweg]]:
        found: dict[str, list[Fahrweg]] = defaultdict(list)
        for fahrweg in self.fahrwege:
            found[fahrweg.station].append(fahrweg)
        return found

    def tracks(self, place: str) -> list[str]:
        """Of a station: those that the rulebook names anywhere, which need not be all. Of a double track: its two."""
        if leg := self.legs.get(place):
            return list(leg.tracks or ())
        if not (station := self.stations[place]).divides_the_line:
            return [*station.tracks, *next((leg.tracks for leg in self.leaving[place] if leg.tracks), ())]
        signalled = (each.track for leg in self.leaving[place] for each in leg.signals if each.station == place)
        named = {*(each.track for each in self.fahrwege_at(place)), *signalled} - {""}
        return list(self.stations[place].tracks) or sorted(named, key=lambda name: (len(name), name))


_MOST_WAYS = 8
_MOST_STEPS = 200_000
"""A dense mesh has more ways than anyone could list."""
