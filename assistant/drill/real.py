"""Warning a trainee that a real incident is open."""

import sqlite3
import time
from collections.abc import Callable
from contextlib import closing
from functools import lru_cache
from pathlib import Path

from assistant.journal.store import read_only


def real_incident(journal: Path) -> str:
    """A warning, if one is open. The file is opened read-only: a drill does not even migrate it."""
    sql = (
        "SELECT incident, kind, json_extract(entry, '$.drill') FROM entries "
        "WHERE kind IN ('open', 'close') AND result = 'accepted' ORDER BY number"
    )
    try:
        if not journal.is_file():
            return ""
        with closing(read_only(journal, timeout=0.2)) as connection:
            rows = connection.execute(sql).fetchall()
    except (sqlite3.Error, OSError):
        return "Das echte Tagebuch ist nicht lesbar: Ob ein Vorfall offen ist, ist unklar."
    if rows and rows[-1][1:] == ("open", None):
        return f"Der ECHTE Vorfall {rows[-1][0]} ist offen. Zu ihm: Übung verlassen, behelf starten."
    return ""


LOOK = 5
"""Seconds between looks at the real journal."""


def watch(journal: Path) -> Callable[[], str]:
    look = lru_cache(maxsize=1)(lambda _: real_incident(journal))
    return lambda: look(time.monotonic() // LOOK)
