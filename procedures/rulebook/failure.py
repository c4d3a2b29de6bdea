"""The operator's annex on an ESTW failure."""

from collections import Counter
from functools import cached_property
from itertools import pairwise, permutations
from typing import Literal

from msgspec import field, structs

from procedures.rulebook.base import Data, Position


class Point(Data, frozen=True):
    point: str
    position: Position | None = None
    key: str | None = None
    lock: Literal["lock", "blade", "guard", "crank", "spring", "none"] = "lock"
    guard: str = ""
    """Who guards or cranks it."""
    place: str = ""
    """Where it lies, if not in the station."""
    area: str = ""
    """Filled in from the table it stands in."""
    derailer: bool = False
    pair: tuple[str, ...] = ()
    """Of points that move together and share one lock: the number of each."""

    @property
    def noun(self) -> str:
        return "Gleissperre" if self.derailer or self.position in ("aufliegend", "abgelegt") else "Weiche"

    @property
    def means(self) -> str:
        """How it is secured, in the annex's words."""
        key = self.key or ""
        return {
            "lock": key or "Verschluss",
            "blade": f"Zungensperre {key}".strip(),
            "guard": f"Bewachung durch {self.guard}",
            "crank": f"Kurbel, {self.guard}",
            "spring": "Rückfallweiche",
            "none": "ohne Verschluss",
        }[self.lock]


class Area(Data, frozen=True):
    """What one interlocking computer (EAM) controls. It has its station's code."""

    source: str = ""
    tracks: dict[str, str] = {}  # noqa: RUF012  (msgspec copies it)
    """Neighbouring station -> the track for trains from and to it."""
    points: tuple[Point, ...] = ()
    runs_end: str = ""
    """The source of the rule that no run passes through while the area has failed."""


class Section(Data, frozen=True):
    """A run of stations that takes one train only (Einzugbetrieb)."""

    stations: tuple[str, ...]
    source: str = ""

    @cached_property
    def name(self) -> str:
        return "–".join(dict.fromkeys((self.stations[0], self.stations[-1])))

    def covers(self, stations: frozenset[str]) -> bool:
        return stations.issubset(self.stations)


class Securing(Data, frozen=True):
    """The crossings that go on the Befehl for one direction of a leg, in running order."""

    start: str = field(name="from")
    end: str = field(name="to")
    crossings: tuple[str, ...] = ()
    source: str = ""
    issued_by: str = ""
    """Who gives this Befehl, if not this desk."""


class FormRow(Data, frozen=True):
    area: str
    point: str
    position: Position


class LockForm(Data, frozen=True):
    """The operator's form for the lock reports (Anlage 1), row for row."""

    name: str
    title: str
    rows: tuple[FormRow, ...]
    source: str = ""


class Annex(Data, frozen=True):
    """What stays apart where one desk works several lines, each with an annex of its own."""

    line: str
    consent_by: str
    total: tuple[str, ...]
    areas: tuple[str, ...]
    sources: dict[str, str]


class Failure(Data, frozen=True):
    consent_by: str
    total: tuple[str, ...]
    """With all of these failed, the failure is total."""
    areas: dict[str, Area] = {}  # noqa: RUF012  (msgspec copies it)
    sections: tuple[Section, ...] = ()
    securing: tuple[Securing, ...] = ()
    form: LockForm | None = None
    annexes: tuple[Annex, ...] = ()
    """Filled in when lines are joined."""

    @cached_property
    def points(self) -> dict[str, Point]:
        """By name: the number, or `AREA number` where two stations share a number."""
        found = [structs.replace(p, area=code) for code, area in self.areas.items() for p in area.points]
        numbers = Counter(point.point for point in found)
        return {p.point if numbers[p.point] == 1 else f"{p.area} {p.point}": p for p in found}

    @cached_property
    def wheres(self) -> dict[str, tuple[str | int, ...]]:
        """By name: the keys that lead to the point in the rulebook's file."""
        found = {
            (code, point.point): ("failure", "areas", code, "points", i)
            for code, area in self.areas.items()
            for i, point in enumerate(area.points)
        }
        return {name: found[point.area, point.point] for name, point in self.points.items()}

    @cached_property
    def sections_by_place(self) -> dict[str, list[Section]]:
        """By a station's code, or a leg's name either way round."""
        found: dict[str, list[Section]] = {}
        for section in self.sections:
            codes = dict.fromkeys(section.stations)
            for place in (*codes, *map("-".join, permutations(codes, 2))):
                found.setdefault(place, []).append(section)
        return found

    def sections_along(self, stations: tuple[str, ...]) -> frozenset[str]:
        """The names of those that the legs between these stations lie in."""
        if stations not in self._along:
            found = (self.sections_by_place.get("-".join(leg), ()) for leg in pairwise(stations))
            self._along[stations] = frozenset(section.name for sections in found for section in sections)
        return self._along[stations]

    @cached_property
    def _along(self) -> dict[tuple[str, ...], frozenset[str]]:
        return {}

    def point_in(self, area: str, number: str) -> str | None:
        """The name of the point that a Fahrweg or a siding means by this number; also by one of a pair's."""
        return self._numbers.get((area, number))

    @cached_property
    def _numbers(self) -> dict[tuple[str, str], str]:
        return {(each.area, number): name for name, each in self.points.items() for number in (*each.pair, each.point)}

    def name_of(self, row: FormRow) -> str | None:
        """The point that a row of the form means."""
        return next((name for name in (f"{row.area} {row.point}", row.point) if name in self.points), None)
