"""A line as the safety properties see it. Nothing here is read from a rulebook."""

from dataclasses import dataclass, field
from functools import cache, cached_property
from itertools import pairwise

from tests.procedures import facts


@dataclass(frozen=True, eq=False)
class Line:
    name: str
    desk: str
    stations: tuple
    crossings: dict
    """Leg, in the line's direction -> km in that direction."""
    points: dict = field(default_factory=dict)
    """Area -> point -> position and key form. Without a position it needs a ruling."""
    cranked: dict = field(default_factory=dict)
    """Area -> point."""
    sections: tuple = ()
    listed: frozenset = frozenset()
    """The km that the annex puts on a Befehl. The others get there only by a fault or an empty station."""
    disputed: frozenset = frozenset()
    late_runs: dict = field(default_factory=dict)
    """Empty station -> the run through it, and its crossings."""
    agreed: bool = False
    """Whether such a run is agreed with the next desk; if not, it needs the ruling on its Befehl's number."""
    forbidden: dict = field(default_factory=dict)
    own: tuple = ()
    """Where the desk regulates trains."""
    no_following: bool = False
    stop_list: str = ""
    """The checklist that stops all traffic."""

    @property
    def measured(self):
        """The stations that the rulebook has a km for."""
        return set(self.stations) - {"NNU"}

    @cached_property
    def area_of(self):
        return {point: area for area, points in self.points.items() for point in points}

    def along(self, leg):
        return self.crossings.get(leg) or self.crossings.get(leg[::-1], ())[::-1]

    def track(self, station, toward):
        return TRACKS.get((station, toward), f"{station}{toward}")


TRACKS = {("LAU", "BHR"): "502", ("LAU", "ETL"): "501"}


@cache
def way(line, start, end):
    """The legs of a run, each as two stations in running order. A place is a station or a leg, `A-B`."""
    first, last = (sum(map(line.stations.index, p.split("-"))) / len(p.split("-")) for p in (start, end))
    low, high = sorted((first, last))
    legs = [leg for index, leg in enumerate(pairwise(line.stations)) if low <= index + 0.5 <= high]
    return tuple(legs if first < last else (leg[::-1] for leg in reversed(legs)))


def within(place, section):
    """Of a station, a leg's name or a leg."""
    return set(place.split("-") if isinstance(place, str) else place) <= set(section)


LINE_112 = Line(
    "112",
    "SOH",
    ("NNU", *facts.LINE),
    {
        ("NNU", "SOH"): ("17,4", "17,8", "18,2"),
        ("SOH", "BHR"): ("22,474",),
        ("BHR", "LAU"): ("28,0", "28,2", "33,335"),
        ("LAU", "ETL"): ("39,2", "43,624", "44,7"),
        ("ETL", "NHS"): ("23,9",),
    },
    facts.POINTS,
    {"ETL": "620"},
    facts.SECTIONS,
    frozenset(km for crossings, _ in facts.LEGS.values() for km in crossings),
    frozenset(["23,9"]),
)

LINE_1B = Line(
    "1b", "STO", ("DCAC", "DBAR", "DCS"), {("DCAC", "DBAR"): ("33,002",)}, no_following=True, stop_list="verstaendigung"
)


@cache
def line_301(desk):
    return Line(
        "301",
        desk,
        facts.LINE_301,
        {("SDU", "KDA"): ("12,870", "15,342", "20,321", "20,760"), ("KDA", "OLB"): ("21,670",)},
        late_runs={empty: (run, kms) for (at, empty), (run, _, kms) in facts.LATE_RUNS.items() if at == desk},
        agreed=desk != "KDA",
        forbidden={empty: legs for (at, empty), legs in facts.FORBIDDEN_LEGS.items() if at == desk},
        own=facts.OWN_STATIONS[desk],
    )
