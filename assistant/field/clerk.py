"""The server's one desk, in a thread of its own: a connection belongs to its thread."""

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from typing import TypeVar

from assistant.desk import Desk
from assistant.journal.errors import JournalError
from assistant.journal.store import Journal
from assistant.settings import Settings
from procedures.model.situation import Situation

T = TypeVar("T")


class Clerk:
    def __init__(self, settings: Settings) -> None:
        self._settings = settings
        self._thread = ThreadPoolExecutor(1, "clerk")
        self._desk: Desk | None = None

    def ask(self, task: Callable[[Desk], T]) -> T:
        return self._thread.submit(self._do, task).result()

    def situation(self) -> Situation | None:
        """Of the latest incident, for the calling thread to keep."""
        if not self._settings.journal.exists():
            return None
        return self.ask(lambda desk: (situation := desk.situation()) and situation.copy())

    def close(self) -> None:
        self._thread.shutdown()

    def _do(self, task: Callable[[Desk], T]) -> T:
        """The journal is open only meanwhile. The server runs for months, and Windows renames no open file.

        The desk keeps what it has read, and notices by the hashes when another journal has taken this one's place.
        """
        if not os.path.isfile(self._settings.journal):  # noqa: PTH113  (it never raises)
            raise JournalError(f"Das Tagebuch {self._settings.journal} ist nicht erreichbar.")
        with closing(Journal(self._settings.journal)) as journal:
            self._desk = self._desk or self._settings.desk_on(journal)
            self._desk.journal = journal
            return task(self._desk)
