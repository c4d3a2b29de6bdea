"""An entry as it stands in the journal: with its times, its author and the verdict on it."""

from datetime import datetime, timedelta
from typing import Literal, NamedTuple

from msgspec import Struct, structs

from procedures.model.befehl import Befehl
from procedures.model.entries import AnyEntry
from procedures.rulebook.base import DERIVED

Result = Literal["accepted", "alarm", "refused"]


class When(NamedTuple):
    time: datetime
    stated: bool = False
    """Someone gave this time; otherwise it is the PC's clock, which may jump."""
    number: int = 0
    """The entry that brought the report, where the Fdl takes it over only now."""

    def precedes(self, other: datetime) -> bool:
        """Whether this is a late entry, older than something already known."""
        return self.stated and self.time < other

    def is_behind(self, number: int, time: datetime) -> bool:
        """Whether it is older than that entry, by its time or by its arrival."""
        return self.precedes(time) or 0 < self.number < number

    def at_the_latest(self) -> "When":
        """A typed time names a whole minute. A warning is given the benefit of that doubt."""
        return self if self.time.second else self._replace(time=self.time + timedelta(seconds=59))


class Objection(Struct, frozen=True, omit_defaults=True):
    rule: str
    text: str
    source: str
    subject: str = ""
    firm: bool = False
    """No instruction sets it aside; a report that meets it changes nothing."""
    vehicle: str = ""
    """The other vehicle, where one is in the way."""
    remedy: str = ""
    """What clears the way, where that differs from what to do once a train is on it."""

    @property
    def key(self) -> str:
        return f"{self.rule} {self.subject}".strip()

    def __str__(self) -> str:
        return f"{self.text}{f' {self.remedy}' * bool(self.remedy)} ({self.source or DERIVED})"

    @property
    def as_danger(self) -> "Objection":
        """For a train that is already moving: nothing to wait for, and nothing that keeps its report from counting."""
        return structs.replace(self, remedy="", firm=False)


class Verdict(Struct, frozen=True, omit_defaults=True):
    result: Result
    summary: str
    """What was said or asked for."""
    objections: tuple[Objection, ...] = ()
    """On an accepted Befehl: those that a deviation set aside."""
    remarks: tuple[str, ...] = ()
    befehl: Befehl | None = None

    @property
    def has_effect(self) -> bool:
        return self.result != "refused" and not (self.objections and any(each.firm for each in self.objections))

    @property
    def is_believed(self) -> bool:
        """Of a report. A call to stop a train says nothing against the report that caused it."""
        return not self.objections or all(objection.rule == "stop" for objection in self.objections)

    @property
    def headline(self) -> str:
        return {"accepted": "", "alarm": "ALARM: ", "refused": "Abgelehnt: "}[self.result] + self.summary

    @property
    def message(self) -> str:
        more = [*map(str, self.objections), *self.remarks]
        # A summary may end in someone's own words, without a full stop.
        return " ".join((self.headline + "." * bool(more and self.headline[-1:].isalnum()), *more))


class Record(Struct, frozen=True):
    number: int
    incident: int
    time: datetime
    """When it happened."""
    recorded: datetime
    stated: bool
    author: str
    entry: AnyEntry
    verdict: Verdict
    hash: str = ""

    @property
    def when(self) -> When:
        return When(self.time, self.stated)

    @property
    def late(self) -> bool:
        return self.recorded - self.time > timedelta(minutes=1)
