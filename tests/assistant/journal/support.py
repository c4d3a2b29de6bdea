"""Doing to a journal what the program never would."""

import sqlite3
from contextlib import closing


def tamper(path, sql, *values):
    """As someone with an SQLite tool could: past the triggers."""
    with closing(sqlite3.connect(path, isolation_level=None)) as db:
        for trigger in ("no_update", "no_delete", "no_replace"):
            db.execute(f"DROP TRIGGER IF EXISTS {trigger}")
        db.execute(sql, values)


def change_bytes(path, old, new):
    data = path.read_bytes()
    assert old in data and len(old) == len(new)
    path.write_bytes(data.replace(old, new))
