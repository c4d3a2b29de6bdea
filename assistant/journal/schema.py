"""The journal's tables. `PRAGMA user_version` is its format: the number of migrations it has had."""

import sqlite3
from collections.abc import Callable
from pathlib import Path
from typing import TYPE_CHECKING

from assistant.journal.errors import Unusable, newer
from assistant.journal.views import VIEWS

if TYPE_CHECKING:
    from sqlite_utils import Database

APPLICATION_ID = int.from_bytes(b"Bhlf")
HAS_CODE = "kind = 'transmit' AND json_valid(entry)"
CODE = "lower(replace(json_extract(entry, '$.code'), ' ', ''))"
"""A query finds a transmission's code in the index only if it has these very words."""


def _entries(db: "Database") -> None:
    if db["entries"].exists():  # Format 1 kept no list of its migrations.
        return
    columns = {
        "number": int,
        "incident": int,
        "time": str,
        "recorded": str,
        "stated": int,
        "author": str,
        "kind": str,
        "result": str,
        "entry": str,
        "verdict": str,
        "rulebook": str,
        "hash": str,
    }
    db.execute(db.create_table_sql("entries", columns, pk="number", not_null=set(columns)))
    db.execute("CREATE INDEX by_incident ON entries (incident, number)")
    db.execute("CREATE INDEX openings ON entries (incident) WHERE kind IN ('open', 'close') AND result = 'accepted'")
    refuse = "BEGIN SELECT RAISE(ABORT, 'the journal is append-only'); END"
    db.execute(f"CREATE TRIGGER no_update BEFORE UPDATE ON entries {refuse}")
    db.execute(f"CREATE TRIGGER no_delete BEFORE DELETE ON entries {refuse}")
    # REPLACE deletes without asking the delete trigger.
    db.execute(
        "CREATE TRIGGER no_replace BEFORE INSERT ON entries "
        f"WHEN EXISTS (SELECT 1 FROM entries WHERE number = NEW.number) {refuse}"
    )


def _second_views(db: "Database") -> None:
    """Format 2 also holds kinds of entry and a rulebook format that the first release cannot read."""
    for name in db.view_names():
        if name in VIEWS:
            db.view(name).drop()
    for name, query in VIEWS.items():
        db.create_view(name, query)
    db.execute(f"CREATE INDEX IF NOT EXISTS codes ON entries ({CODE}) WHERE {HAS_CODE}")


MIGRATIONS: list[Callable[["Database"], None]] = [_entries, _second_views]
"""Only ever added to, and never renamed. None may use `Table.transform`, which drops the triggers."""


def version(connection: sqlite3.Connection, path: Path) -> int:
    """Raises `Unusable` for a file that this program must leave alone."""
    found, owner, tables = connection.execute(
        "SELECT user_version, application_id, (SELECT count(*) FROM sqlite_master) "
        "FROM pragma_user_version, pragma_application_id"
    ).fetchone()
    if (owner, found, tables) != (0, 0, 0) and (owner != APPLICATION_ID or found < 1):
        text = f"{path} ist kein Tagebuch von behelf und bleibt unverändert. Mit --journal ein anderes wählen."
        raise Unusable(text, path)
    if found > len(MIGRATIONS):
        raise newer(path, f"Format {found}")
    return int(found)


def migrate(connection: sqlite3.Connection, path: Path) -> None:
    """Inside the caller's transaction."""
    from sqlite_utils import Database, Migrations  # Slow to import, and needed only here.

    db, migrations = Database(connection, execute_plugins=False), Migrations("behelf")
    version(connection, path)  # sqlite-utils would go on with a file that has had migrations it does not know.
    for migration in MIGRATIONS:
        migrations()(migration)
    migrations.apply(db)
    db.execute(f"PRAGMA application_id = {APPLICATION_ID}")
    db.execute(f"PRAGMA user_version = {len(MIGRATIONS)}")
