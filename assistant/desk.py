"""The one way in: judge an entry and append it, in one transaction."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path

import msgspec

from assistant.journal.errors import JournalError, damaged, newer
from assistant.journal.rows import row_of
from assistant.journal.store import Journal
from procedures.fold import apply
from procedures.incident.closing import passed_on
from procedures.intake import resolved
from procedures.judge import judge
from procedures.model import entries as e
from procedures.model.record import Record, When
from procedures.model.situation import Situation
from procedures.reading.text import Unclear
from procedures.reading.times import from_iso, stamp
from procedures.rulebook.load import rulebook_at
from procedures.rulebook.model import Rulebook

CLOCKS_DIFFER = timedelta(minutes=1)
"""How far a stated time may lie ahead of this PC's clock."""


@dataclass(frozen=True)
class Answer:
    result: str
    """accepted, alarm or refused if it is stored; invalid if it is not."""
    message: str
    record: Record | None = None


def _system_clock() -> datetime:
    return datetime.now(UTC)


class Desk:
    def __init__(
        self, journal: Journal, rulebooks: Sequence[Path] = (), clock: Callable[[], datetime] = _system_clock
    ) -> None:
        self.journal, self.rulebooks, self.clock = journal, rulebooks, clock
        self.own: set[int] = set()
        """The entries that were made here, not by another process."""
        self._known: dict[int, Situation] = {}

    def situation(self, incident: int | None = None) -> Situation | None:
        """Of that incident, else the latest, with whatever other processes have added meanwhile.

        The desk goes on changing what it returns; another thread needs a `copy()`.
        """
        latest = self.journal.latest_incident()
        if incident is not None and not 0 < incident <= latest:
            known = f"Möglich: 1 bis {latest}." if latest else "Das Tagebuch ist leer."
            raise Unclear(f"Vorfall {incident} gibt es nicht. {known}")
        number = incident or latest
        situation = self._known.get(number)
        last = situation.last if situation else None
        if last and not self.journal.holds(last.number, last.hash):
            # Its transaction was undone, or an earlier copy has been put in the journal's place.
            situation = last = None
        rows = self.journal.rows_of(number, last.number if last else 0)
        if not situation and rows and not rows[0].rulebook:
            raise damaged(self.journal.path, f"die Eröffnung von Vorfall {number} fehlt")
        # Forgotten meanwhile, so that a row which fails half-way leaves nothing behind.
        self._known = {n: known for n, known in self._known.items() if n == latest != number}
        try:
            for row in rows:
                situation = situation or Situation.blank(row.book())
                apply(situation, row.record())
        except msgspec.DecodeError:
            # Its hash is right, so it was written like this.
            raise newer(self.journal.path, f"Eintrag {row.number}") from None
        if situation:
            self._known[number] = situation
        return situation

    def submit(self, entry: e.AnyEntry, time: datetime | str | None = None, incident: int | None = None) -> Answer:
        """`time` is when it happened, if not now. When this returns a record, that is on disk."""
        try:
            record = self.store(entry, time, incident)
        except Unclear as problem:
            return Answer("invalid", str(problem))
        except JournalError as problem:
            return Answer("invalid", f"Eintrag nicht gespeichert. {problem}")
        return Answer(record.verdict.result, record.verdict.message, record)

    def store(self, entry: e.AnyEntry, time: datetime | str | None = None, incident: int | None = None) -> Record:
        """As `submit`, but raises `Unclear` or `JournalError`, which also undoes a transaction around it."""
        with self.journal.writing():
            situation = self._situation_for(entry, incident)
            record = self._append(situation, entry, time)
            closes = isinstance(entry, e.Close) and record.verdict.has_effect
            carried = self._carry_over(situation, record) if closes else []
        self.own.update((record.number, *carried))
        return record

    def _situation_for(self, entry: e.AnyEntry, incident: int | None) -> Situation:
        situation = self.situation(None if isinstance(entry, e.Open) else incident)
        if isinstance(entry, e.Open) and situation and situation.drill != entry.drill:
            raise Unclear("Übungen und echte Vorfälle stehen nie im selben Tagebuch. Mit --journal ein anderes wählen.")
        if isinstance(entry, e.Open) and (not situation or situation.closed):
            return Situation.blank(rulebook_at(entry.line, self.rulebooks, self.clock()))
        if not situation:
            raise Unclear("Es ist kein Vorfall offen. Zuerst einen eröffnen (open).")
        if situation.closed and not _is_addendum(situation, entry):
            raise Unclear(f"Vorfall {situation.incident} ist abgeschlossen. Einen neuen eröffnen (open).")
        return situation

    def _append(self, situation: Situation, entry: e.AnyEntry, time: datetime | str | None) -> Record:
        """The situation does not change here: it only ever follows what the journal holds."""
        zone, now = situation.book.tz, self.clock()
        happened = from_iso(time, zone) if isinstance(time, str) else time or now
        if happened - now > CLOCKS_DIFFER:
            raise Unclear(f"{stamp(happened, zone)} liegt in der Zukunft; es ist {stamp(now, zone)}. Zeit prüfen.")
        # Through the stored form, so that times compare as moments, also in the repeated hour.
        happened, now = (
            datetime.fromisoformat(t.astimezone(zone).isoformat(timespec="seconds")) for t in (happened, now)
        )
        entry = resolved(situation, entry)
        verdict = judge(situation, entry, When(happened, time is not None))
        last, previous = self.journal.head()
        incident = situation.incident or self.journal.latest_incident() + 1
        record = Record(last + 1, incident, happened, now, time is not None, _author(situation, entry), entry, verdict)
        row = row_of(record, None if situation.opened else situation.book, previous)
        self.journal.append(row)
        return msgspec.structs.replace(record, hash=row.hash)

    def _carry_over(self, closed: Situation, closing: Record) -> list[int]:
        """Opens the incident that takes over what outlasts this one, if anything does. Gives its entries' numbers."""
        if not (entries := passed_on(closed, closing.time)):
            return []
        following = Situation.blank(self._edition_for(closed.book, [entry for entry, _ in entries]))
        for entry, time in entries:
            apply(following, self._append(following, entry, min(time, self.clock())))
        return list(following.records)

    def _edition_for(self, earlier: Rulebook, entries: list[e.AnyEntry]) -> Rulebook:
        """Today's, unless it cannot be read or no longer knows what these entries name."""
        try:
            book = rulebook_at(earlier.line, self.rulebooks, self.clock())
            for entry in entries:
                resolved(Situation.blank(book), entry)
        except Unclear:
            return earlier
        return book


def _is_addendum(situation: Situation, entry: e.AnyEntry) -> bool:
    """What can be added after the close can also be struck out then."""
    struck = situation.records.get(entry.entry) if isinstance(entry, e.Void) else None
    return isinstance(struck.entry if struck else entry, e.AFTER_CLOSE)


def _author(situation: Situation, entry: e.AnyEntry) -> str:
    if isinstance(entry, e.Relay):
        return entry.report.by
    return entry.fdl if isinstance(entry, e.Open) else situation.fdl
