"""What the rules ask for, given what has failed and who is missing."""

from collections.abc import Mapping
from functools import cached_property
from typing import Literal

from msgspec import Struct, field, structs

from procedures.reading.text import listed
from procedures.rulebook.contradictions import Contradiction, contradictions, crossing_id
from procedures.rulebook.failure import Annex, Point, Section, Securing
from procedures.rulebook.model import Rulebook
from procedures.rulebook.route import Route
from procedures.rulebook.staffing import RunRule, Unstaffed
from procedures.rulebook.track import Leg


class Plan(Struct, frozen=True, dict=True):
    book: Rulebook
    areas: frozenset[str] = frozenset()
    """Where the annex's measures apply."""
    desk: str = ""
    unstaffed: frozenset[str] = frozenset()
    rulings: Mapping[str, str] = field(default_factory=dict)

    @property
    def case(self) -> Literal["total", "partial", "unstaffed", "none"]:
        if self.annexes:
            return "total" if all(self.areas.issuperset(annex.total) for annex in self.annexes) else "partial"
        return "unstaffed" if self.unstaffed else "none"

    @property
    def title(self) -> str:
        return {
            "total": "Gesamtausfall",
            "partial": f"Teilausfall {listed(self.area_codes)}",
            "unstaffed": f"{listed(case.station for case in self.cases)} nicht besetzt",
            "none": "",
        }[self.case]

    @cached_property
    def annexes(self) -> list[Annex]:
        """Those that apply."""
        return [annex for annex in self.book.annexes if self.areas.intersection(annex.areas)]

    @cached_property
    def area_codes(self) -> list[str]:
        """In the line's order."""
        return [code for code in self.book.areas if code in self.areas]

    @cached_property
    def contradictions(self) -> dict[str, Contradiction]:
        return contradictions(self.book)

    @cached_property
    def points(self) -> dict[str, Point]:
        """The points of those areas. One that the text disagrees on has its ruled position, or none."""
        return {
            name: structs.replace(point, position=self.rulings.get(f"point:{name}"))
            if f"point:{name}" in self.contradictions
            else point
            for name, point in self.book.points.items()
            if point.area in self.areas
        }

    @cached_property
    def locks(self) -> dict[str, Point]:
        """The points that are reported once, not for each run."""
        return {name: point for name, point in self.points.items() if point.lock != "crank"}

    @cached_property
    def sections(self) -> tuple[Section, ...]:
        """Those with Einzugbetrieb: any of their stations has failed."""
        return tuple(section for section in self.book.sections if self.areas.intersection(section.stations))

    @cached_property
    def to_survey(self) -> tuple[Section, ...]:
        """Where every vehicle has to be recorded: the sections, and in format 2 each failed station outside them."""
        inside = {code for section in self.sections for code in section.stations}
        alone = (Section((code,)) for code in self.area_codes if code not in inside and self.book.format > 1)
        return (*self.sections, *alone)

    @cached_property
    def legs(self) -> tuple[Leg, ...]:
        """Each direction of each leg of which either end has failed."""
        return tuple(leg for leg in self.book.directions.values() if leg.ends & self.areas)

    @cached_property
    def cases(self) -> tuple[Unstaffed, ...]:
        return tuple(c for c in self.book.unstaffed if c.desk == self.desk and c.station in self.unstaffed)

    @cached_property
    def stretches(self) -> tuple[tuple[Unstaffed, RunRule, Route], ...]:
        """The ways through an empty station that the rules allow. Each holds one train."""
        return tuple((case, run, self.book.route(run.start, run.end)) for case in self.cases for run in case.runs)

    @cached_property
    def contradictions_met(self) -> list[Contradiction]:
        """Ruled on or not."""
        ids = [f"point:{name}" for name in self.points]
        ids += [crossing_id(self.book, leg, figure) for leg in self.legs for figure in self._listed(leg)]
        ids += [f"befehl:{run.signals_on}" for _, run, _ in self.stretches]
        return [self.contradictions[each] for each in dict.fromkeys(ids) if each in self.contradictions]

    @cached_property
    def open_rulings(self) -> list[Contradiction]:
        return [contradiction for contradiction in self.contradictions_met if contradiction.id not in self.rulings]

    def securing(self, leg: Leg) -> Securing | None:
        if not leg.ends & self.areas:
            return None
        return next((s for s in self.book.securing if (s.start, s.end) == (leg.start, leg.end)), None)

    def crossings(self, leg: Leg) -> list[str]:
        """The annex's km for this direction of the leg, as ruled."""
        return [self.rulings.get(crossing_id(self.book, leg, figure), figure) for figure in self._listed(leg)]

    def _listed(self, leg: Leg) -> tuple[str, ...]:
        securing = self.securing(leg)
        return securing.crossings if securing else ()

    def sections_on(self, route: Route) -> list[Section]:
        return list(dict.fromkeys(section for leg in route.legs for section in self._sections_by_leg[leg.ends]))

    @cached_property
    def _sections_by_leg(self) -> dict[frozenset[str], list[Section]]:
        return {leg.ends: [section for section in self.sections if section.covers(leg.ends)] for leg in self.book.legs}

    def governs(self, route: Route) -> bool:
        """Whether the annex has a say in this run."""
        return bool(self.areas.intersection(route.touched) or self.sections_on(route))

    def cranked_on(self, route: Route) -> list[str]:
        return [name for name in self.cranked if self.points[name].area in route.stations]

    @cached_property
    def cranked(self) -> list[str]:
        return [name for name, point in self.points.items() if point.lock == "crank"]

    def rule_for(self, start: str, end: str) -> tuple[Unstaffed, RunRule] | None:
        return next(((c, run) for c, run, _ in self.stretches if (run.start, run.end) == (start, end)), None)

    def rules_along(self, route: Route) -> list[tuple[Unstaffed, RunRule]]:
        """Also those of which the run takes only a part, or more: it meets the same signals."""
        legs = {leg.name for leg in route.legs}
        return [(case, run) for case, run, way in self.stretches if any(leg.name in legs for leg in way.legs)]

    def unattended(self, leg: Leg) -> list[str]:
        """The km of the crossings that nobody works while a station is empty, whichever way the leg is run."""
        return [figure for _, run, way in self.stretches if leg.ends in way.track for figure in run.crossings]

    def rulings_for(self, route: Route) -> list[Contradiction]:
        """The open rulings that hold up this run: a point's holds up all, a crossing's those over it."""
        if not self.open_rulings:
            return []
        ids = {f"point:{name}" for name in self.points} if self.governs(route) else set()
        ids |= {crossing_id(self.book, leg, figure) for leg in route.legs for figure in self._listed(leg)}
        ids |= {f"befehl:{run.signals_on}" for _, run in self.rules_along(route)}
        return [contradiction for contradiction in self.open_rulings if contradiction.id in ids]
