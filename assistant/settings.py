"""Where things are, for one start of the program."""

import os
import sys
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from platformdirs import user_data_path

from assistant.desk import Desk
from assistant.journal.errors import JournalError
from assistant.journal.store import Journal
from procedures.model.situation import Situation
from procedures.reading.text import Unclear

JOURNAL, CONFIG = "journal.db", "behelf.toml"


def bundle() -> Path | None:
    """The folder of the version that is running, if it came in a bundle."""
    folder = os.environ.get("BEHELF_BUNDLE")
    return Path(folder) if folder else None


def own_folder() -> Path:
    """For the data of the account that is logged in."""
    return user_data_path("behelf", appauthor=False)


def shared_folder() -> Path | None:
    """For the desk's data on Windows, where the relief may log in with another account.

    Every account may change what another has put below Public. Below ProgramData it could only read it.
    """
    if sys.platform != "win32":
        return None
    return Path(os.environ.get("PUBLIC") or Path.home().parent / "Public") / "behelf"


def usual_place(own: Path) -> Path:
    """The desk's file of that name, unless so far only this account has one."""
    shared = shared_folder()
    return shared / own.name if shared and ((shared / own.name).exists() or not own.exists()) else own


def default_journal() -> Path:
    return usual_place(own_folder() / JOURNAL)


@dataclass(frozen=True)
class Settings:
    journal: Path
    rulebooks: Sequence[Path] = ()
    incident: int | None = None
    line: str = ""
    """With `desk`: what this PC works, if the operator has fixed that."""
    desk: str = ""
    printer: str = ""
    """Empty for the system's default."""
    public_url: str = ""
    """Where maintainers reach `behelf serve`."""
    mirror: Path | None = None
    """The folder that holds the journal's second copy."""
    driver_page: bool = False
    """Whether the operator lets a Befehl be sent to the driver's phone."""
    certificate: Path | None = None
    """With it, `behelf serve` speaks TLS itself."""
    key: Path | None = None
    """The certificate's, unless that file holds it too."""

    def open_desk(self, create: bool = True) -> Desk:
        if not create and not self.journal.is_file():
            raise JournalError(f"Unter {self.journal} gibt es kein Tagebuch. Mit --journal DATEI eines nennen.")
        return self.desk_on(Journal(self.journal))

    def desk_on(self, journal: Journal) -> Desk:
        return Desk(journal, self.rulebooks, home=(self.line, self.desk))

    def chosen(self, incident: int | None) -> int | None:
        """`--incident` may stand before the command or after it."""
        return self.incident if incident is None else incident

    def situation(self, incident: int | None = None) -> Situation:
        """Of the incident that a command acts on."""
        desk = self.open_desk(create=False)
        try:
            found = desk.situation(self.chosen(incident))
        finally:
            desk.journal.close()
        if not found:
            raise Unclear("Das Tagebuch enthält noch keinen Vorfall. Zuerst einen eröffnen.")
        return found
