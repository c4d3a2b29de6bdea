"""What can go wrong with a journal, in words that say what to do."""

import sqlite3
from pathlib import Path


class JournalError(Exception):
    """The journal cannot be read or written just now. Nothing was stored."""


class Unusable(JournalError):
    """The file is damaged, foreign or from a newer version. It is never written to."""


def damaged(path: Path, how: str) -> Unusable:
    return Unusable(
        f"Das Tagebuch {path} ist beschädigt ({how}). Es bleibt unverändert. "
        "Eine Sicherung verwenden, oder mit --journal DATEI ein neues beginnen."
    )


def explained(path: Path, error: sqlite3.Error | OSError) -> JournalError:
    name = getattr(error, "sqlite_errorname", "")
    if name.startswith(("SQLITE_BUSY", "SQLITE_LOCKED")):
        return JournalError(
            f"Das Tagebuch {path} ist von einem anderen Programm gesperrt. Es schließen, dann wiederholen."
        )
    if name.startswith(("SQLITE_FULL", "SQLITE_IOERR")):
        return JournalError(f"Der Datenträger mit {path} ist voll oder gestört. Platz schaffen, dann wiederholen.")
    if isinstance(error, OSError) or name.startswith(("SQLITE_READONLY", "SQLITE_CANTOPEN", "SQLITE_PERM")):
        return JournalError(
            f"Das Tagebuch {path} ist schreibgeschützt oder nicht erreichbar. "
            "Ordner und Rechte prüfen, oder mit --journal DATEI ein anderes wählen."
        )
    return damaged(path, str(error))
