"""What is known about an incident. `procedures.fold` builds it up; everything else only reads it."""

from collections import ChainMap
from collections.abc import Callable, Iterator, MutableMapping
from datetime import date
from functools import cached_property, wraps
from itertools import takewhile
from typing import Any, Literal, TypeVar, cast

from msgspec import Struct, field, structs

from procedures.model.entries import Abandon, Lock, Restrict, Step, Transmit, checklist_key
from procedures.model.expected import Day, Wish
from procedures.model.issued import Issued
from procedures.model.plan import Plan
from procedures.model.record import Record, When
from procedures.model.said import Said
from procedures.model.state import (
    Cranking,
    Emergency,
    Fault,
    PointReport,
    Progress,
    Relayed,
    Replaced,
    Run,
    Shunting,
    Vehicle,
)
from procedures.reading.text import folded, unknown
from procedures.rulebook.failure import Annex, Section
from procedures.rulebook.model import Rulebook

Thing = Fault | tuple[Literal["area", "vehicle", "cabinet", "attendant"], str]


class Situation(Struct, dict=True):
    """Every value in its dicts and sets is frozen, so that `copy` is cheap."""

    book: Rulebook
    plan: Plan
    incident: int = 0
    desk: str = ""
    fdl: str = ""
    subject: str = ""
    drill: bool = False
    widest: Plan | None = None
    """The plan at the height of the incident."""
    opened: Said | None = None
    closed: Said | None = None
    handover: Said | None = None
    """Until the new Fdl has acknowledged the open items."""
    resumed: Said | None = None
    """Until the vehicles are confirmed after a change to a copy of the journal."""
    records: MutableMapping[int, Record] = field(default_factory=dict)
    voided: dict[int, Said] = field(default_factory=dict)

    failed: dict[str, Said] = field(default_factory=dict)
    restored: dict[str, Said] = field(default_factory=dict)
    """Working again, with locks still on."""
    unstaffed: dict[str, Said] = field(default_factory=dict)
    consents: dict[str, Said] = field(default_factory=dict)
    """By the line whose annex it is for."""
    rulings: dict[str, tuple[Said, ...]] = field(default_factory=dict)
    reports: dict[str, tuple[PointReport, ...]] = field(default_factory=dict)
    """By point, oldest first."""
    completion: Said | None = None
    lapsed: Said | None = None
    """What last undid the completion, or would have."""
    cranks: dict[str, Cranking] = field(default_factory=dict)
    leads: dict[tuple[str, str], str] = field(default_factory=dict)
    """A cranked point and a neighbour -> the position in which the first train went there."""
    sidings: dict[str, tuple[str, Said]] = field(default_factory=dict)
    """A point that is opened to serve its siding -> the leg. The value is the vehicle that serves it."""

    surveyed: dict[str, Said] = field(default_factory=dict)
    """The sections whose vehicles are recorded."""
    vehicles: dict[str, Vehicle] = field(default_factory=dict)
    """By folded name."""
    runs: dict[int, Run] = field(default_factory=dict)
    trains: dict[str, int] = field(default_factory=dict)
    """Folded train number -> its open run."""
    befehle: dict[int, Issued] = field(default_factory=dict)
    """By their own numbers, which count from 1 in each incident."""
    restricting: tuple[int, ...] = ()
    """The numbers of those that only restrict, which every frame looks for."""
    shown: dict[str, frozenset[str]] = field(default_factory=dict)
    """A refused request -> the keys of the objections that the Fdl has seen."""

    faults: dict[Fault, Said] = field(default_factory=dict)
    attendants: dict[Fault, Said] = field(default_factory=dict)
    confirmed: dict[tuple[Fault, str], Said] = field(default_factory=dict)
    """A crossing and a folded train number: its attendant knows of that train."""
    closures: dict[str, Said] = field(default_factory=dict)
    holders: dict[str, tuple[tuple[str, Said], ...]] = field(default_factory=dict)
    """A closed leg -> who holds it, and why. A closure of the Fdl's own has no name."""
    restrictions: dict[int, Restrict] = field(default_factory=dict)
    shunting: dict[str, Shunting] = field(default_factory=dict)
    """By folded vehicle name."""
    emergencies: dict[int, Emergency] = field(default_factory=dict)
    notified: dict[str, Said] = field(default_factory=dict)
    """Folded name -> the last call to him."""
    keys: frozenset[int] | None = None
    """The locks of the key cabinet that hold their key; None until someone has said."""
    finished: dict[tuple[str, str], Said] = field(default_factory=dict)
    """Checklists that are done, by checklist and folded train number, until that train's run ends."""
    timetables: dict[date, Day] = field(default_factory=dict)
    wishes: dict[str, Wish] = field(default_factory=dict)
    """The trains that wait or have to go on, by folded number."""
    cancelled: dict[int, Said] = field(default_factory=dict)
    """By the entry; the value is the train."""
    checklists: dict[tuple[str, str], Progress] = field(default_factory=dict)
    """By checklist and folded train number."""
    invitations: dict[int, Said] = field(default_factory=dict)
    """By the maintainer; the value is the digest of the link."""
    relays: dict[int, Relayed] = field(default_factory=dict)
    latest: dict[Thing, Said] = field(default_factory=dict)
    """The newest report on a thing, which no late entry overrides. A vehicle's value is its place, if it has one."""
    replaced: MutableMapping[int, Replaced] = field(default_factory=dict)

    @cached_property
    def memo(self) -> dict[object, Any]:
        """What `remembered` functions have worked out since the last entry. No copy takes it along."""
        return {}

    @classmethod
    def blank(cls, book: Rulebook) -> "Situation":
        return cls(book, Plan(book))

    def copy(self) -> "Situation":
        return self._with(records=dict(self.records), replaced=dict(self.replaced))

    def trial(self) -> "Situation":
        """A copy to try an entry on. It shares the long history with this one, and lasts only until that changes."""
        return self._with(records=ChainMap({}, self.records), replaced=ChainMap({}, self.replaced))

    def _with(self, **history: object) -> "Situation":
        parts = (part for part in structs.asdict(self).items() if part[0] not in history)
        return structs.replace(self, **history, **{name: dict(part) for name, part in parts if isinstance(part, dict)})

    def newest_first(self) -> Iterator[Record]:
        if isinstance(self.records, dict):
            return reversed(self.records.values())
        layers = cast("ChainMap[int, Record]", self.records).maps
        return (record for layer in layers for record in reversed(cast("dict[int, Record]", layer).values()))

    @property
    def headline(self) -> str:
        return self.widest.title if self.widest else ""

    @property
    def title(self) -> str:
        return self.plan.title or self.headline or self.subject

    @property
    def is_back_to_normal(self) -> bool:
        return bool(self.widest and self.widest.areas) and not (self.plan.areas or self.unstaffed or self.fitted)

    @property
    def last(self) -> Record:
        """Only an opened incident has one."""
        return next(self.newest_first())

    @property
    def role(self) -> str:
        return self.book.desk(self.desk).role

    @property
    def lacking_consent(self) -> list[Annex]:
        return [annex for annex in self.plan.annexes if annex.line not in self.consents]

    @property
    def consent(self) -> Said | None:
        """The last, once every annex that applies has its own."""
        return None if self.lacking_consent else next(reversed(self.consents.values()), None)

    def leader_of(self, name: str) -> Vehicle | None:
        """The vehicle that this one is coupled to."""
        return next((each for each in self.vehicles.values() if folded(name) in map(folded, each.coupled)), None)

    def before(self, number: int) -> Replaced:
        """What stood before that entry changed it."""
        return self.replaced.get(number, Replaced())

    def report_on(self, point: str) -> PointReport | None:
        reports = self.reports.get(point)
        return reports[-1] if reports else None

    def is_fitted(self, point: str) -> bool:
        """Rightly or wrongly, something is on it that has to come off."""
        report = self.report_on(point)
        return report is not None and isinstance(report.entry, Lock)

    def is_locked(self, point: str) -> bool:
        """The latest report counts, and only in the position that is now required."""
        report, required = self.report_on(point), self.plan.locks.get(point)
        if not (report and required and report.accepted and isinstance(report.entry, Lock)):
            return False
        return report.entry.position == required.position

    @property
    def fitted(self) -> list[str]:
        """A spring point is only checked, so it has nothing to take off."""
        return [name for name, point in self.book.points.items() if self.is_fitted(name) and point.lock != "spring"]

    @property
    def dismantling(self) -> list[str]:
        """Areas that work again and have lost their first lock, but not their last."""
        return [
            area
            for area, since in self.restored.items()
            if any(self._came_off(name, since) for name, point in self.book.points.items() if point.area == area)
        ]

    def _came_off(self, point: str, since: Said) -> bool:
        reports = self.reports.get(point, ())
        return any(
            report.number > since.number
            and not isinstance(report.entry, Lock)
            and all(newer.number > report.number for newer in reports[index + 1 :])  # Else it was a late entry.
            for index, report in enumerate(reports)
        )

    @property
    def missing_locks(self) -> list[str]:
        leaving = self.dismantling
        required = (name for name, point in self.plan.locks.items() if point.area not in leaving)
        return [name for name in required if not self.is_locked(name) and name not in self.sidings]

    @property
    def unsurveyed(self) -> list[Section]:
        return [section for section in self.plan.to_survey if section.name not in self.surveyed]

    @property
    def open_runs(self) -> list[Run]:
        return [self.runs[number] for number in self.trains.values()]

    @property
    def waiting(self) -> list[Relayed]:
        return [relayed for relayed in self.relays.values() if relayed.state == "waiting"]

    def arrival_of(self, relayed: Relayed) -> When:
        return When(relayed.time, self.records[relayed.number].stated, relayed.number)

    def progress_of(self, entry: Step | Abandon) -> Progress:
        if not (progress := self.checklists.get(key := checklist_key(entry))):
            raise unknown("Offene Checkliste", " ".join(key).strip(), (" ".join(k).strip() for k in self.checklists))
        return progress

    def run_of(self, train: str) -> Run | None:
        return self.runs.get(self.trains.get(folded(train), 0))

    def run_with(self, unit: str) -> Run | None:
        return next((run for run in self.open_runs if folded(run.unit) == folded(unit)), None)

    def vehicle(self, name: str) -> Vehicle | None:
        return self.vehicles.get(folded(name))

    def vehicles_in(self, section: Section) -> list[Vehicle]:
        return [vehicle for vehicle in self.vehicles.values() if section.name in vehicle.holds]

    def is_inbound(self, run: Run) -> bool:
        """Sent the other way by the other desk: it runs without a Befehl from here."""
        return bool(run.agreed_with) and not run.order and not self.plan.rule_for(run.route.start, run.route.end)

    def is_cleared(self, run: Run) -> bool:
        """It has a valid Befehl, or needs none."""
        issued = self.befehle.get(run.order)
        if not issued:
            return self.is_inbound(run)
        return issued.valid or not (issued.befehl.items or issued.voided or issued.befehl.issued_by)

    def is_out(self, run: Run) -> bool:
        """The train may be moving, or has been stopped on its way."""
        return run.state == "running" or self.is_cleared(run) or self._may_hold_a_befehl(run)

    def _may_hold_a_befehl(self, run: Run) -> bool:
        """Striking out a Befehl or its transmission does not take it from the driver. Only a revocation does."""
        issued = self.befehle.get(run.order)
        if issued and issued.voided and (issued.transmitted or not issued.befehl.items):
            return True
        return run.last in self.voided and isinstance(self.records[run.last].entry, Transmit)

    def is_overtaken(self, thing: Thing, when: When) -> bool:
        """Whether a newer report on this thing is known."""
        return thing in self.latest and when.precedes(self.latest[thing].time)

    def newer_reports(self, point: str, when: When) -> int:
        """How many of the reports on this point are newer than one of this time."""
        newest_first = reversed(self.reports.get(point, ()))
        return len(list(takewhile(lambda report: when.is_behind(report.number, report.time), newest_first)))


T = TypeVar("T")


def remembered(work: Callable[[Situation], T]) -> Callable[[Situation], T]:
    """Worked out once for each state of a situation. Not for use in a fold, where the situation is changing."""

    @wraps(work)
    def once(situation: Situation) -> T:
        if work not in situation.memo:
            situation.memo[work] = work(situation)
        result: T = situation.memo[work]
        return result

    return once
