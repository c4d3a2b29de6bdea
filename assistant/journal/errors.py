"""What can go wrong with a journal, in words that say what to do."""

import sqlite3
from pathlib import Path

from assistant.files import is_held_open


class JournalError(Exception):
    """The journal cannot be read or written just now. Nothing was stored."""

    def __init__(self, message: str, path: Path | None = None) -> None:
        super().__init__(message)
        self.path = path


class Unusable(JournalError):
    """The file is damaged, foreign or from a newer version. It is never written to."""


class Locked(JournalError):
    """Another program has the file to itself."""


class Diverged(JournalError):
    """What should be an earlier copy of a journal has entries of its own."""


def damaged(path: Path, how: str) -> Unusable:
    return Unusable(
        f"Das Tagebuch {path} ist beschädigt ({how}). Es bleibt unverändert. "
        "Mit behelf rescue DATEI das Lesbare retten, oder mit --journal DATEI ein neues beginnen.",
        path,
    )


def changed(path: Path, number: int) -> Unusable:
    return damaged(path, f"Eintrag {number} passt nicht zu seiner Prüfsumme")


def cut_short(path: Path) -> Unusable:
    return damaged(path, "die Datei ist gekürzt")


def newer(path: Path, sign: str) -> Unusable:
    return Unusable(
        f"Das Tagebuch {path} stammt von einer neueren Version ({sign}) und bleibt unverändert. "
        "behelf aktualisieren, oder mit --journal DATEI ein neues beginnen.",
        path,
    )


def explained(path: Path, error: sqlite3.Error | OSError) -> JournalError:
    name = getattr(error, "sqlite_errorname", "")
    if name == "SQLITE_IOERR_SHORT_READ":  # From SQLite 3.45 on; earlier ones say SQLITE_CORRUPT.
        return cut_short(path)
    if name.startswith(("SQLITE_BUSY", "SQLITE_LOCKED")) or (name == "SQLITE_CANTOPEN" and is_held_open(path)):
        text = f"Das Tagebuch {path} ist von einem anderen Programm gesperrt. Es schließen, dann wiederholen."
        return Locked(text, path)
    if name == "SQLITE_FULL":
        text = f"Der Datenträger mit {path} ist voll. Platz schaffen, dann wiederholen."
    elif name.startswith("SQLITE_IOERR"):
        text = f"Der Datenträger mit {path} ist voll, getrennt oder gestört. Platz und Verbindung prüfen."
    elif name == "SQLITE_READONLY_DBMOVED":
        text = f"Das Tagebuch {path} wurde verschoben, ersetzt oder gelöscht. behelf neu starten."
    elif isinstance(error, OSError) or name.startswith(("SQLITE_READONLY", "SQLITE_CANTOPEN", "SQLITE_PERM")):
        text = (
            f"Das Tagebuch {path} ist schreibgeschützt oder nicht erreichbar. "
            "Ordner, Rechte und freien Platz prüfen, oder mit --journal DATEI ein anderes wählen."
        )
    else:
        return damaged(path, "die Datei ist gekürzt, verändert oder kein Tagebuch")
    return JournalError(text, path)
