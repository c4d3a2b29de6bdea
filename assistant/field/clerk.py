"""The server's one desk, in a thread of its own: a connection belongs to its thread."""

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from assistant.desk import Desk
from assistant.journal.errors import JournalError
from assistant.settings import Settings
from procedures.model.situation import Situation

T = TypeVar("T")


class Clerk:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._thread = ThreadPoolExecutor(1, "clerk")
        self._desk: Desk | None = None
        self._file = 0

    def ask(self, task: Callable[[Desk], T]) -> T:
        return self._thread.submit(lambda: task(self._current())).result()

    def situation(self) -> Situation | None:
        """Of the latest incident, for the calling thread to keep."""
        if not self._settings.journal.exists():
            return None
        return self.ask(lambda desk: (situation := desk.situation()) and situation.copy())

    def close(self) -> None:
        self._thread.submit(self._leave)
        self._thread.shutdown()

    def _current(self) -> Desk:
        """The server runs for months; meanwhile a rescued journal may take the old one's place."""
        try:
            file = self._settings.journal.stat().st_ino
        except OSError as error:
            raise JournalError(f"Das Tagebuch {self._settings.journal} ist nicht erreichbar.") from error
        if not self._desk or file != self._file:
            self._leave()
            self._desk, self._file = self._settings.open_desk(create=False), file
        return self._desk

    def _leave(self) -> None:
        if self._desk:
            self._desk.journal.close()
        self._desk = None
