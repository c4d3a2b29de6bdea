"""Keeping a second copy of the journal on a USB stick or a share. Its absence warns, and stops nothing."""

import threading
import time
from collections.abc import Callable, Iterator
from contextlib import closing
from pathlib import Path

from assistant.journal.copies import catch_up
from assistant.journal.errors import Diverged, JournalError, Locked, Unusable
from assistant.journal.store import Journal
from procedures.model.entries import Open

INTERVAL = 0.5
"""Seconds between two looks at the journal."""
PATIENCE = 5.0
"""Seconds until a share that does not answer counts as missing."""
SETTLING = 3.0
"""Seconds after which a file's time is trusted to change with the next write. A stick counts in steps of two."""


def mirrors_in(folder: Path) -> list[Path]:
    return sorted(folder.glob("behelf-*.db"))


def mirror_of(journal: Journal, folder: Path) -> Path | None:
    """Named after the first entry, so that no two journals share a file. A drill has none."""
    for first in journal.rows_of(1, most=1):
        opening = first.record().entry
        return None if isinstance(opening, Open) and opening.drill else folder / f"behelf-{first.hash[:12]}.db"
    return None


class Mirror:
    """Mirrors in the background while it is entered. `tell` hears each new warning, and "" when it ends."""

    def __init__(self, journal: Path, folder: Path | None, tell: Callable[[str], None] = lambda warning: None) -> None:
        self._journal, self._folder, self._tell = journal, folder, tell
        self._warning = ""
        self._alive = time.monotonic()
        self._leaving = threading.Event()
        self._copy: Path | None = None
        self._seen: object = None
        self._seen_since = self._compared = 0.0
        # A daemon, because a call to a dead share may never return.
        self._thread = threading.Thread(target=self._run, name="mirror", daemon=True)

    def __enter__(self) -> "Mirror":
        if self._folder:
            self._alive = time.monotonic()
            self._thread.start()
        return self

    def __exit__(self, *exception: object) -> None:
        self._leaving.set()
        while self._thread.is_alive() and not self._is_stuck():
            self._thread.join(0.1)
        if self._is_stuck():
            self._tell(self.warning)

    @property
    def warning(self) -> str:
        """Empty while all is well."""
        return (
            f"Kein Spiegel: {self._folder} antwortet nicht. Verbindung prüfen." if self._is_stuck() else self._warning
        )

    def _is_stuck(self) -> bool:
        return self._thread.is_alive() and time.monotonic() - self._alive > PATIENCE

    def _run(self) -> None:
        while True:
            last = self._leaving.is_set()
            warning = self._update()
            if warning != self._warning:
                self._warning = warning
                self._tell(warning)
            if last:
                return
            self._leaving.wait(INTERVAL)

    def _update(self) -> str:
        """Gives the warning."""
        try:
            if self._warning or self._leaving.is_set() or not self._is_at_rest():
                started = time.monotonic()
                for _ in self._batches():
                    self._alive = time.monotonic()
                self._compared = started
        except (JournalError, OSError) as problem:
            return f"Kein Spiegel: {problem}"
        except Exception as error:  # Else the thread would end, and nobody would know that nothing is mirrored.
            return f"Kein Spiegel: Unerwarteter Fehler ({type(error).__name__}). Mit behelf backup sichern."
        finally:
            self._alive = time.monotonic()
        return ""

    def _is_at_rest(self) -> bool:
        """Neither file has changed for a while. Then neither is opened, so that Windows lets them be renamed."""
        try:
            files = [path.stat() for path in (self._journal, self._copy) if path]
        except OSError:
            return False
        seen = [(file.st_ino, file.st_size, file.st_mtime_ns) for file in files]
        if seen != self._seen:
            self._seen, self._seen_since = seen, time.monotonic()
        return bool(self._copy) and self._compared > self._seen_since + SETTLING

    def _batches(self) -> Iterator[int]:
        if not self._folder:
            return
        # Never made here: it would land on the PC's own disk while the stick is out.
        if not self._folder.is_dir():
            raise JournalError(f"{self._folder} fehlt. USB-Stick oder Netzlaufwerk anschließen.")
        if not self._journal.is_file():
            return
        # Both are opened anew each time, because a stick may have been out meanwhile.
        with closing(Journal(self._journal)) as journal:
            path = self._copy = mirror_of(journal, self._folder)
            if not path:
                return
            if path.exists() and path.samefile(self._journal):
                raise JournalError("Das Tagebuch ist selbst der Spiegel. Mit behelf resume auf diesen PC holen.")
            try:
                with closing(Journal(path)) as copy:
                    yield from catch_up(copy, journal)
            except Diverged:
                raise JournalError(
                    f"{path} enthält Einträge, die hier fehlen. Arbeitet ein anderer PC weiter? "
                    "Erst klären, dann die Datei umbenennen."
                ) from None
            except JournalError as problem:
                if problem.path != path:
                    raise
                if isinstance(problem, Unusable):
                    raise JournalError(f"{path} ist unbrauchbar. Umbenennen; dann entsteht er neu.") from None
                if isinstance(problem, Locked):
                    raise JournalError(f"{path} ist von einem anderen Programm gesperrt. Es schließen.") from None
                raise JournalError(f"{path} ist nicht beschreibbar. Platz und Schreibschutz prüfen.") from None
