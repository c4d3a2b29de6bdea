"""Where things are, for one start of the program."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from platformdirs import user_data_path

from assistant.desk import Desk
from assistant.journal.errors import JournalError
from assistant.journal.store import Journal
from procedures.model.situation import Situation
from procedures.reading.text import Unclear


def default_journal() -> Path:
    return user_data_path("behelf", appauthor=False) / "journal.db"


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

    def open_desk(self, create: bool = True) -> Desk:
        if not create and not self.journal.is_file():
            raise JournalError(f"Unter {self.journal} gibt es kein Tagebuch. Mit --journal DATEI eines nennen.")
        return Desk(Journal(self.journal), self.rulebooks)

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
