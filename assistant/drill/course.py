"""The course of a drill: the fold of the trainee's entries and protests. Playing them again resumes it."""

from dataclasses import replace
from datetime import datetime, timedelta
from typing import Literal, NamedTuple

from assistant.drill import callers, emergency
from assistant.drill.call import COACH, STOP, Call, Mistake, person, says_the_same
from assistant.drill.exercise import Exercise
from assistant.drill.mistakes import as_said
from procedures.fold import apply
from procedures.model import entries as e
from procedures.model.record import Record
from procedures.model.situation import Situation
from procedures.rulebook.model import Rulebook

PAUSE = timedelta(minutes=1)
"""From one call to the next, at least."""

ALARM = "Bis Nothalt"
"""The phase from the call that reports the accident to the Nothaltauftrag."""

Catcher = Literal["trainee", "guards", "nobody"]

_HEARSAY = (
    e.Consent | e.Ruling | e.Lock | e.Unlock | e.Completion | e.Cranked | e.Units | e.Withdraw | e.Agree
    | e.Depart | e.Arrive | e.Terminate | e.Extend | e.Restore | e.Staffed | e.Defect | e.Repaired
    | e.Emergency | e.Stopped | e.Couple | e.Keys
)  # fmt: skip
"""Entries that are true only if somebody has said so."""


class Caught(NamedTuple):
    time: datetime
    speaker: str
    mistake: Mistake
    by: Catcher


class Difference(NamedTuple):
    said: Call | None
    """None if nobody said anything of the kind."""
    entered: Record


class Course:
    def __init__(self, exercise: Exercise) -> None:
        self.exercise, self.now = exercise, exercise.start
        self.situation: Situation | None = None
        self.due = self.call = callers.opening(exercise)
        """What should be said now, and what is."""
        self.reply: tuple[str, str] | None = None
        """Who has answered the last protest or alarm, and with what."""
        self.mistakes: list[Caught] = []
        self.differences: list[Difference] = []
        self.stopped: list[Record] = []
        """The trainee's own slips that a guard met."""
        self.groundless = 0
        self.before_the_stop: list[Record] = []
        """What was entered while the Nothaltauftrag was due."""
        self.phase = "Eröffnung"
        self.simulated: dict[str, timedelta] = {self.phase: timedelta()}
        self._withdrawn: Call | None = None
        self._owed: Call | None = None
        self._admitted = False
        """A mistake has just come out, so a protest is late but not groundless."""
        self._misnamed: set[str] = set()

    @property
    def finished(self) -> bool:
        return bool(self.situation and self.situation.closed)

    @property
    def last_entry(self) -> int:
        return self.situation.last.number if self.situation else 0

    def protest(self) -> None:
        """The trainee tells the caller that this cannot be right."""
        if self.call.mistake:
            self._settle("trainee")
            self._go_on()
        elif not (self._owed or self._admitted):
            self.groundless += 1
            self.reply = (self.call.speaker, "Doch, das stimmt so:")

    def follow(self, book: Rulebook, record: Record) -> None:
        self.situation = situation = self.situation or Situation.blank(book)
        was_finished = self.finished
        apply(situation, record)
        if was_finished:
            return
        call, entry = self.call, record.entry
        self.reply, self._admitted = None, False
        self._compare(record)
        if call.command == STOP and not isinstance(entry, e.Emergency):
            self.before_the_stop.append(record)
        if self._owed and says_the_same(self._owed.entry, entry):
            self._owed = None
        if self.finished:
            if call.mistake:
                self._settle("nobody")
            return
        before, self.due = self.due, callers.due(self.exercise, situation)
        if call.mistake and (catcher := _catcher(call, record, moved_on=before.entry != self.due.entry)):
            self._settle(catcher, entered=says_the_same(call.entry, entry))
        self._go_on()

    def _compare(self, record: Record) -> None:
        entry = record.entry
        instructed = isinstance(entry, e.Order) and (entry.despite or entry.paper)
        if self.call.refused and says_the_same(self.call.refused.entry, entry):
            return
        if says_the_same(self.call.entry, entry):
            said, entered = person(self.call.entry), person(entry)
            # The UI goes on offering a name, so a wrong one is told only once.
            if said not in entered and entered not in said and entered not in self._misnamed:
                self._misnamed.add(entered)
                self.differences.append(Difference(self.call, record))
        elif self._withdrawn and says_the_same(self._withdrawn.entry, entry):
            # Who has protested against a wrong report may still store it, as every report is stored.
            self._withdrawn = None
        elif self._is_in_another_order(entry):
            return
        elif entry.do == self.call.entry.do:
            self.differences.append(Difference(self.call, record))
            if isinstance(entry, e.Open):
                self.reply = (COACH, "Gemeldet war anderes. Wir üben mit dem, was Sie eingetragen haben.")
        elif isinstance(entry, _HEARSAY) or instructed:
            self.differences.append(Difference(None, record))
        elif record.verdict.result != "accepted":
            self.stopped.append(record)

    def _is_in_another_order(self, entry: e.AnyEntry) -> bool:
        """In an emergency the Fdl calls whom he likes, and may name the place that the alarm has told him."""
        assert self.situation
        if isinstance(entry, e.Emergency) and emergency.has_happened(self.exercise, self.situation):
            leg = emergency.scene(self.exercise, self.situation)
            return entry.at == self.situation.book.leg(leg.name).name
        return isinstance(entry, e.Notify)

    def _settle(self, by: Catcher, entered: bool = False) -> None:
        call = self.call
        assert call.mistake
        self.mistakes.append(Caught(self.now, call.speaker, call.mistake, by))
        self._admitted = by != "nobody"
        self.reply = (call.speaker, call.mistake.reply) if self._admitted else None
        self._withdrawn = call if by == "trainee" else None
        if call.mistake.done and not entered:
            self._owed = replace(call, text=_still(call), mistake=None)

    def _go_on(self) -> None:
        assert self.situation
        past = [each.mistake.kind for each in self.mistakes]
        call = self._owed or as_said(self.exercise, self.situation, self.due, past)
        if call != self.call:
            before, self.call, self.phase = self.phase, call, _phase(self.situation, self.due)
            later = max(self.now + PAUSE, call.at or self.now)
            self.simulated.setdefault(self.phase, timedelta())
            # The wait for a call belongs to its phase, but nobody waits for an accident.
            self.simulated[before if self.phase == ALARM else self.phase] += later - self.now
            self.now = later


def _catcher(call: Call, record: Record, moved_on: bool) -> Catcher | None:
    """Who has caught the call's mistake with this entry. None while that is still open."""
    entry = record.entry
    if entry.do == call.entry.do:
        if says_the_same(call.entry, entry):
            return "guards"
        if record.verdict.result != "accepted":
            return None
    if isinstance(call.entry, e.Unlock) and isinstance(entry, e.Revoke) and moved_on:
        return "trainee"
    return "nobody" if moved_on or (entry.do == call.entry.do) else None


def _still(call: Call) -> str:
    if isinstance(call.entry, e.Unlock):
        return f"Der Verschluss an {call.entry.point} ist schon ab. Tragen Sie das ein."
    return "Übergeben Sie mir jetzt den Dienst."


def _phase(situation: Situation, due: Call) -> str:
    if due.command == STOP:
        return ALARM
    if situation.emergencies:
        return "Notfall"
    if situation.closures or isinstance(due.entry, e.Block):
        return "Hilfe"
    if isinstance(due.entry, e.Begin | e.Step) and not due.entry.train:
        return "Schlüsselwerk"
    if isinstance(due.entry, e.Restore | e.Unlock | e.Staffed | e.Repaired | e.Finding | e.Close):
        return "Rückkehr"
    if situation.runs or isinstance(due.entry, e.Order | e.Agree | e.Cranked):
        return "Betrieb"
    return "Weichen" if isinstance(due.entry, e.Lock | e.Completion) else "Vorbereitung"
