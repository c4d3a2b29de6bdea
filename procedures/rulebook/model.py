"""A line's rulebook, and looking things up in it."""

import re
from collections.abc import Sequence
from datetime import date
from functools import cached_property
from zoneinfo import ZoneInfo

from procedures.reading.text import Unclear, choose, folded, listed, unknown
from procedures.rulebook.base import DERIVED, Data, Note, Rule
from procedures.rulebook.checklist import Cabinet, Checklist
from procedures.rulebook.failure import Annex, Area, Failure, Point, Section, Securing
from procedures.rulebook.layout import Layout
from procedures.rulebook.operating import Contact, LeftOut, Reminder, Special, Terms
from procedures.rulebook.paper import BefehlForm, BookLayout, LocalEdition
from procedures.rulebook.route import Route
from procedures.rulebook.staffing import DeskRule, Unstaffed
from procedures.rulebook.track import Fahrweg, Leg, Station

FORMAT = 2


class Settled(Data, frozen=True):
    """A contradiction that the operator has ruled on ahead of time."""

    on: str
    value: str
    by: str
    date: date
    reason: str


class Rulebook(Data, frozen=True):
    format: int
    line: str
    name: str
    document: str
    edition: str
    stations: tuple[Station, ...]
    desks: tuple[DeskRule, ...]
    operator: str = ""
    valid_from: date | None = None
    zone: str = "Europe/Berlin"
    speed: int = 0
    operation: str = ""
    train_protection: str = ""
    radio: str = ""
    sources: dict[str, str] = {}  # noqa: RUF012  (msgspec copies it)
    """`Rule` -> the section that it rests on. One not named here counts as derived."""
    notes: tuple[Note, ...] = ()
    no_following: Note | None = None
    legs: tuple[Leg, ...] = ()
    fahrwege: tuple[Fahrweg, ...] = ()
    failure: Failure | None = None
    unstaffed: tuple[Unstaffed, ...] = ()
    checklists: tuple[Checklist, ...] = ()
    cabinet: Cabinet | None = None
    books: tuple[BookLayout, ...] = ()
    joins: tuple[str, ...] = ()
    """Lines that the same desk works."""
    befehl: str | BefehlForm = "fvne-2015"
    """The name of a form's file; loading puts the form itself here."""
    editions: tuple[LocalEdition, ...] = ()
    settled: tuple[Settled, ...] = ()
    contacts: tuple[Contact, ...] = ()
    reminders: tuple[Reminder, ...] = ()
    specials: tuple[Special, ...] = ()
    terms: Terms = Terms()
    left_out: tuple[LeftOut, ...] = ()

    @property
    def title(self) -> str:
        return f"{self.line} {self.name}"

    @property
    def citation(self) -> str:
        return f"{self.document} ({self.edition})"

    @property
    def tz(self) -> ZoneInfo:
        return ZoneInfo(self.zone)

    @property
    def form(self) -> BefehlForm:
        assert isinstance(self.befehl, BefehlForm), "only a loaded rulebook has its form"
        return self.befehl

    def form_at(self, place: str) -> BefehlForm:
        """The edition that applies in this station or on this leg."""
        leg = self.legs_by_name.get(place)
        spellings = {leg.name, f"{leg.end}-{leg.start}"} if leg else {place}
        local = next((each.befehl for each in self.editions if spellings.intersection(each.at)), None)
        return local if isinstance(local, BefehlForm) else self.form

    @property
    def rulings(self) -> dict[str, str]:
        """Those made ahead of time."""
        return {each.on: each.value for each in self.settled}

    @property
    def areas(self) -> dict[str, Area]:
        return self.failure.areas if self.failure else {}

    @property
    def sections(self) -> tuple[Section, ...]:
        return self.failure.sections if self.failure else ()

    @property
    def securing(self) -> tuple[Securing, ...]:
        return self.failure.securing if self.failure else ()

    @property
    def points(self) -> dict[str, Point]:
        return self.failure.points if self.failure else {}

    @cached_property
    def annexes(self) -> tuple[Annex, ...]:
        """One for each line of the desk that has rules for an ESTW failure."""
        if not (failure := self.failure):
            return ()
        own = Annex(self.line, failure.consent_by, failure.total, tuple(failure.areas), self.sources)
        return failure.annexes or (own,)

    @cached_property
    def places(self) -> tuple[Station, ...]:
        """The stations, and the halts and sidings along the legs."""
        return (*self.stations, *(place for leg in self.legs for place in leg.places))

    @cached_property
    def names(self) -> dict[str, str]:
        """Station code or leg -> its name, written out."""
        stations = {station.code: station.name for station in self.stations}
        return stations | {leg.name: f"{stations[leg.start]} – {stations[leg.end]}" for leg in self.legs}

    @cached_property
    def directions(self) -> dict[tuple[str, str], Leg]:
        """Each leg, in both directions."""
        return {(leg.start, leg.end): leg for each in self.legs for leg in (each, each.reversed())}

    @cached_property
    def legs_by_name(self) -> dict[str, Leg]:
        """`A-B` and `B-A` both give the leg as the rulebook has it."""
        return {name: leg for leg in self.legs for name in (leg.name, f"{leg.end}-{leg.start}")}

    @cached_property
    def layout(self) -> Layout:
        """A track that the annex names for a neighbour implies a Fahrweg, if none describes it."""
        described = {(each.station, each.neighbour, each.track) for each in self.fahrwege}
        implied = (
            Fahrweg(code, neighbour, track, source=area.source)
            for code, area in self.areas.items()
            for neighbour, track in area.tracks.items()
            if (code, neighbour, track) not in described
        )
        stations = {station.code: station for station in self.stations}
        return Layout(stations, self.legs_by_name, self.directions.values(), (*self.fahrwege, *implied))

    def route(self, start: str, end: str, via: Sequence[str] = ()) -> Route:
        """Between two places, each a station's code or a leg's name."""
        return self.layout.route(start, end, via)

    def source(self, rule: Rule) -> str:
        return self.sources.get(rule, DERIVED)

    def station(self, typed: str) -> str:
        """The code of the station with this code or name."""
        by_name = {folded(station.name): station.code for station in self.stations}
        codes = {station.code: station.code for station in self.stations}
        return by_name.get(folded(typed)) or choose("Betriebsstelle", typed, codes)

    def leg(self, typed: str) -> Leg:
        try:
            return choose("Streckengleis", typed.replace("–", "-"), self.legs_by_name)
        except Unclear:
            raise unknown("Streckengleis", typed, (leg.name for leg in self.legs)) from None

    def place(self, typed: str) -> str:
        """A station's code, or a leg's name. A halt or siding along a leg gives that leg."""
        try:
            return self.station(typed)
        except Unclear:
            if along := self.place_along(typed):
                return along[0].name
            if not re.search("[-–]", typed):
                raise
        return self.leg(typed).name

    def place_along(self, typed: str) -> tuple[Leg, Station] | None:
        """The halt or siding with this code or name, and the leg that it lies on."""
        along = ((leg, place) for leg in self.legs for place in leg.places)
        return next((pair for pair in along if folded(typed) in (folded(pair[1].code), folded(pair[1].name))), None)

    def desk(self, typed: str) -> DeskRule:
        return choose("Arbeitsplatz", typed, {desk.code: desk for desk in self.desks})

    def area(self, typed: str) -> str:
        if not self.failure:
            raise Unclear(f"Strecke {self.line} hat keine Regeln für einen ESTW-Ausfall.")
        by_name = {folded(self.names[code]): code for code in self.failure.areas}
        return by_name.get(folded(typed)) or choose("Bereich", typed, {c: c for c in self.failure.areas})

    def point(self, typed: str) -> str:
        """The name of the point: `510`, `W510` and `Weiche 510` are one."""
        word = folded(typed)
        if word in self._points_with_area:
            return self._points_with_area[word]
        number = {word, re.sub(r"^(weiche|w|gleissperre)\.?", "", word)}
        found = [name for name, point in self.points.items() if folded(point.point) in number]
        found = found or [name for name, point in self.points.items() if number.intersection(map(folded, point.pair))]
        if len(found) > 1:
            raise Unclear(f"Weiche {typed} gibt es mehrmals. Mit Betriebsstelle nennen: {listed(found)}.")
        if not found:
            raise unknown("Weiche", typed, self.points)
        return found[0]

    @cached_property
    def _points_with_area(self) -> dict[str, str]:
        """Each way to write a point behind its area. Where two points share one, it is the first's."""
        return {
            folded(point.area) + colon + noun + folded(point.point): name
            for name, point in reversed(self.points.items())
            for colon in ("", ":")
            for noun in ("", "w", "weiche")
        }

    def case(self, desk: str, typed: str) -> Unstaffed:
        """The rules of this desk for that neighbour not being staffed."""
        cases = {case.station: case for case in self.unstaffed if case.desk == desk}
        code = self.station(typed)
        if code not in cases:
            choices = f"Geregelt: {listed(cases)}." if cases else "Für diesen Arbeitsplatz ist nichts geregelt."
            raise Unclear(f"Für {desk} gibt es keine Regel zu „{code} nicht besetzt“. {choices}")
        return cases[code]

    def checklists_at(self, desk: str) -> dict[str, Checklist]:
        return {each.id: each for each in self.checklists if each.desk in ("", desk)}
