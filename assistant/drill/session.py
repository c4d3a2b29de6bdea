"""A drill on disk and in progress: its desk, its log and its course, kept in step."""

import time
from collections.abc import Callable, Sequence
from datetime import datetime
from pathlib import Path

from msgspec import structs

from assistant.desk import Desk
from assistant.drill import folder
from assistant.drill.course import Course
from assistant.drill.debrief import debrief
from assistant.journal.store import Journal
from assistant.settings import Settings
from forms.training import Debrief
from procedures.model import entries as e
from procedures.model.record import Record
from procedures.reading.text import Unclear


class DrillDesk(Desk):
    """Whatever is opened here is a drill."""

    def store(self, entry: e.AnyEntry, time: datetime | str | None = None, incident: int | None = None) -> Record:
        return super().store(structs.replace(entry, drill=True) if isinstance(entry, e.Open) else entry, time, incident)


class Session:
    def __init__(self, settings: Settings, path: Path, stopwatch: Callable[[], float] = time.monotonic) -> None:
        self.folder, self.log = path, folder.read(path)
        self.settings = folder.inside(settings, path, self.log)
        self.course = Course(self.log.exercise)
        self.desk = DrillDesk(Journal(self.settings.journal), settings.rulebooks, lambda: self.course.now)
        self._stopwatch, self._since = stopwatch, stopwatch()
        self._protest_again(0, self.log.protests)
        self._catch_up(self.log.protests)

    @property
    def debrief(self) -> Debrief:
        return self.log.debrief or debrief(self.course, self.log)

    def close(self) -> None:
        try:
            self.save()
        finally:
            self.desk.journal.close()

    def follow(self) -> None:
        """Lets the callers hear what has been entered."""
        self._count_time()
        if self._catch_up():
            self.save()

    def protest(self) -> None:
        self._count_time()
        self.log.protests.append(self.course.last_entry)
        self.course.protest()
        self.save()

    def save(self) -> None:
        self._count_time()
        situation = self.course.situation
        self.log.name = situation.opened.by if situation and situation.opened else ""
        if self.course.finished:
            self.log.debrief = self.debrief
        folder.save(self.folder, self.log)

    def _count_time(self) -> None:
        since, self._since = self._since, self._stopwatch()
        if not self.course.finished:
            phase = self.course.phase
            self.log.seconds[phase] = self.log.seconds.get(phase, 0) + self._since - since

    def _catch_up(self, protests: Sequence[int] = ()) -> bool:
        situation = self.desk.situation(1) if self.desk.journal.latest_incident() else None
        if not situation:
            return False
        if not situation.drill:
            raise Unclear(f"In {self.settings.journal} steht ein echter Vorfall. Eine neue Übung beginnen.")
        new = [record for number, record in situation.records.items() if number > self.course.last_entry]
        for record in new:
            self.course.follow(situation.book, record)
            self._protest_again(record.number, protests)
        return bool(new)

    def _protest_again(self, entry: int, protests: Sequence[int]) -> None:
        for _ in range(protests.count(entry)):
            self.course.protest()
