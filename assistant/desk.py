"""The one way in: judge an entry and append it, in one transaction."""

from collections.abc import Callable, Sequence
from contextlib import suppress
from datetime import UTC, datetime, timedelta
from pathlib import Path

import msgspec

from assistant.journal.codes import ensure_new
from assistant.journal.errors import JournalError, damaged, newer
from assistant.journal.rows import row_of
from assistant.journal.store import Journal
from procedures.fold import apply
from procedures.incident.closing import inherited, passed_on
from procedures.intake import resolved
from procedures.judge import judge
from procedures.model import entries as e
from procedures.model.record import Record, Verdict, When
from procedures.model.situation import Situation
from procedures.reading.text import Unclear
from procedures.reading.times import from_iso, stamp
from procedures.rulebook.base import NO_LINE
from procedures.rulebook.model import FORMAT, Rulebook
from procedures.rulebook.staffing import DeskRule
from procedures.rulebook.track import Station

CLOCKS_DIFFER = timedelta(minutes=1)
"""How far a stated time may lie ahead of this PC's clock."""

NO_NAME = "Fdl (ohne Namen)"
"""Opens the incident that an emergency needs."""


class Answer(msgspec.Struct, frozen=True):
    result: str
    """accepted, alarm or refused if it is stored; invalid if it is not."""
    message: str
    record: Record | None = None


def _system_clock() -> datetime:
    return datetime.now(UTC)


class Desk:
    def __init__(
        self,
        journal: Journal,
        rulebooks: Sequence[Path] = (),
        clock: Callable[[], datetime] = _system_clock,
        home: tuple[str, str] = ("", ""),
    ) -> None:
        self.journal, self.rulebooks, self.clock = journal, rulebooks, clock
        self.home = home
        """The line and desk that this PC is set up for, if any."""
        self.own: set[int] = set()
        """The entries that were made here, not by another process."""
        self.unwritten: list[tuple[e.Emergency, datetime]] = []
        """Emergencies that the journal would not take. Nothing else is stored, and so permitted, before them."""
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
        try:
            self.catch_up()
            record = self._write(entry, time, incident)
        except JournalError:
            if isinstance(entry, e.Emergency):
                self.unwritten.append((entry, self.clock()))
            raise
        if not isinstance(entry, e.Timetable):
            self.keep_timetable(record.time)
        return record

    def catch_up(self) -> None:
        """Stores the emergencies that are still unwritten. Raises `JournalError` while that is not possible."""
        while self.unwritten:
            entry, time = self.unwritten[0]
            self._write(entry, min(time, self.clock()), None)
            del self.unwritten[0]

    def keep_timetable(self, time: datetime | None = None) -> None:
        """Copies that day's trains from the operator's folder into the open incident. It never holds anything up."""
        with suppress(Unclear, JournalError):
            if situation := self.situation() if self.rulebooks else None:
                from procedures.timetable.filed import to_keep

                for entry in list(to_keep(situation, self.rulebooks, time or self.clock())):
                    self.store(entry, time)

    def _rulebook(self, line: str) -> Rulebook:
        """Today's edition. Going on with an open incident needs none, so the loader is imported only here."""
        from procedures.rulebook.load import rulebook_at

        return rulebook_at(line, self.rulebooks, self.clock())

    def _write(self, entry: e.AnyEntry, time: datetime | str | None, incident: int | None) -> Record:
        with self.journal.writing():
            first = self.journal.last_number() + 1
            if isinstance(entry, e.Emergency):
                self._open_for_an_emergency()
            record = self._open(entry, time) if isinstance(entry, e.Open) else self._add(entry, time, incident)
            last = self.journal.last_number()
        self.own.update(range(first, last + 1))
        return record

    def _open_for_an_emergency(self) -> None:
        """An emergency waits for no question, not even for which line this is."""
        last = self.situation()
        if last and not last.closed:
            return
        line, desk = self.home if self.home[0] or not last else (last.book.line, last.desk)
        try:
            book = self._rulebook(line)
            desk = book.desk(desk or (last.desk if last and last.book.line == line else book.desks[0].code)).code
        except Unclear:
            book, desk = _no_line(), NO_LINE
        opening = e.Open(book.line, desk, NO_NAME, subject="Notfall", drill=bool(last and last.drill))
        self._begin(Situation.blank(book), opening, None, last)

    def _open(self, entry: e.Open, time: datetime | str | None) -> Record:
        last = self.situation()
        if last and last.drill != entry.drill:
            raise Unclear("Übungen und echte Vorfälle stehen nie im selben Tagebuch. Mit --journal ein anderes wählen.")
        if last and not last.closed and not _only_an_emergency(last):
            return self._append(last, entry, time)
        blank = Situation.blank(self._rulebook(entry.line))
        if last and not last.closed:
            self._append(last, e.Close(), None, Verdict("accepted", f"Weiter im Vorfall der Strecke {entry.line}."))
        return self._begin(blank, entry, time, last)

    def _begin(self, blank: Situation, entry: e.Open, time: datetime | str | None, last: Situation | None) -> Record:
        apply(blank, record := self._append(blank, entry, time))
        for each in inherited(last, blank.book) if last else ():
            apply(blank, self._append(blank, each, record.time if record.stated else None))
        return record

    def _add(self, entry: e.AnyEntry, time: datetime | str | None, incident: int | None) -> Record:
        situation = self.situation(None if isinstance(entry, e.Emergency) else incident)
        if not situation:
            raise Unclear("Es ist kein Vorfall offen. Zuerst einen eröffnen (open).")
        if situation.closed and not _is_addendum(situation, entry):
            raise Unclear(f"Vorfall {situation.incident} ist abgeschlossen. Einen neuen eröffnen (open).")
        record = self._append(situation, entry, time)
        if isinstance(entry, e.Close) and record.verdict.has_effect:
            self._carry_over(situation, record)
        return record

    def _append(
        self, situation: Situation, entry: e.AnyEntry, time: datetime | str | None, verdict: Verdict | None = None
    ) -> Record:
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
        if isinstance(entry, e.Transmit) and not verdict:
            ensure_new(self.journal, situation.incident, entry.code)
        verdict = verdict or judge(situation, entry, When(happened, time is not None))
        last, previous = self.journal.head()
        incident = situation.incident or self.journal.latest_incident() + 1
        record = Record(last + 1, incident, happened, now, time is not None, _author(situation, entry), entry, verdict)
        row = row_of(record, None if situation.opened else situation.book, previous)
        self.journal.append(row)
        return msgspec.structs.replace(record, hash=row.hash)

    def _carry_over(self, closed: Situation, closing: Record) -> None:
        """Opens the incident that takes over what outlasts this one, if anything does."""
        if not (entries := passed_on(closed, closing.time)):
            return
        following = Situation.blank(self._edition_for(closed.book, [entry for entry, _ in entries]))
        for entry, time in entries:
            apply(following, self._append(following, entry, min(time, self.clock())))
        for entry in inherited(closed, following.book):
            apply(following, self._append(following, entry, min(closing.time, self.clock())))

    def _edition_for(self, earlier: Rulebook, entries: list[e.AnyEntry]) -> Rulebook:
        """Today's, unless it cannot be read or no longer knows what these entries name."""
        try:
            book = self._rulebook(earlier.line)
            for entry in entries:
                resolved(Situation.blank(book), entry)
        except Unclear:
            return earlier
        return book


def _only_an_emergency(situation: Situation) -> bool:
    """It was opened by the emergency key, and holds nothing that an incident opened properly could not take over."""
    first, *rest = (record.entry for record in situation.records.values())
    plain = e.Emergency | e.AllClear | e.Notify | e.Note | e.Timetable | e.Keys
    by_the_key = isinstance(first, e.Open) and first.fdl == NO_NAME
    return by_the_key and (situation.book.line == NO_LINE or all(isinstance(entry, plain) for entry in rest))


def _no_line() -> Rulebook:
    """It has no track, so all that can be stored under it is the emergency, calls and notes."""
    from procedures.rulebook.load import files, load

    stations, desks = (Station(NO_LINE, NO_LINE),), (DeskRule(NO_LINE),)
    blank = Rulebook(FORMAT, NO_LINE, "Strecke nicht genannt", NO_LINE, NO_LINE, stations, desks)
    return msgspec.structs.replace(blank, befehl=load(next(iter(files()))).befehl)


def _is_addendum(situation: Situation, entry: e.AnyEntry) -> bool:
    """What can be added after the close can also be struck out then."""
    struck = situation.records.get(entry.entry) if isinstance(entry, e.Void) else None
    return isinstance(struck.entry if struck else entry, e.AFTER_CLOSE)


def _author(situation: Situation, entry: e.AnyEntry) -> str:
    if isinstance(entry, e.Relay):
        return entry.report.by
    if isinstance(entry, e.Receive):
        return entry.by
    return entry.fdl if isinstance(entry, e.Open) else situation.fdl
