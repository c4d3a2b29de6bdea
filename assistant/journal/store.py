"""Reading and appending rows. There is no update and no delete."""

import sqlite3
from collections.abc import Iterator
from contextlib import closing, contextmanager
from pathlib import Path
from typing import Any
from urllib.parse import quote

from assistant.journal import schema
from assistant.journal.errors import changed, cut_short, damaged, explained
from assistant.journal.rows import Row

PATIENCE = 3.0
"""Seconds to wait for another writer."""
BATCH = 1000

_COLUMNS = ", ".join(Row._fields)
_HASH_OF = "SELECT coalesce((SELECT hash FROM entries WHERE number = ?), '')"
_SPAN = "SELECT " + ", ".join(
    f"(SELECT {end}(number) FROM entries WHERE incident = ?)" for end in ("min", "max", "min")
)
_NO_END = 2**62


def read_only(path: Path, timeout: float = PATIENCE) -> sqlite3.Connection:
    """A connection that changes nothing. `Path.as_uri` would make a share's server the host, which SQLite refuses."""
    name = path.absolute().as_posix()
    address = quote(name if name.startswith("/") else f"/{name}", errors="surrogateescape")
    return sqlite3.connect(f"file://{address}?mode=ro", uri=True, timeout=timeout)


class Journal:
    """A connection belongs to its thread, and so does a journal.

    It keeps SQLite's rollback journal: WAL fails on network shares, and a copy of the file alone would
    lose its last rows.

    A file of an older format is read as it is, and migrated with the first row that is added to it. So a backup or
    a write-protected stick opens, and looking at a journal never locks an older version out.
    """

    def __init__(self, path: Path) -> None:
        self.path = path
        with self._guarded():
            path.parent.mkdir(parents=True, exist_ok=True)
            self.connection = sqlite3.connect(path, timeout=PATIENCE, isolation_level=None)
        try:
            with self._guarded():
                self._check_length()
                is_new = not schema.version(self.connection, path)
                self.connection.execute("PRAGMA synchronous = EXTRA")
            if is_new:
                with self.writing():
                    self._migrate()
        except BaseException:
            self.close()
            raise

    def close(self) -> None:
        self.connection.close()

    def _check_length(self) -> None:
        """SQLite fills a page that is cut short with zeros, and notices only when it needs what stood there."""
        self.connection.execute("BEGIN")  # Undoes a write that a crash left half done, and keeps others' out.
        try:
            self.connection.execute("PRAGMA schema_version").fetchall()
            if self.path.stat().st_size % self.connection.execute("PRAGMA page_size").fetchall()[0][0]:
                raise cut_short(self.path)
        finally:
            self.connection.rollback()

    def _migrate(self) -> None:
        with self._guarded():
            schema.migrate(self.connection, self.path)

    @contextmanager
    def _guarded(self) -> Iterator[None]:
        try:
            yield
        except sqlite3.ProgrammingError:
            raise  # Says nothing about the file.
        except (sqlite3.Error, OSError) as error:
            raise explained(self.path, error) from error
        except UnicodeError as error:
            raise damaged(self.path, "unlesbarer Text") from error

    @contextmanager
    def writing(self) -> Iterator[None]:
        """No other process writes between what is read in here and what is appended.

        Inside another `writing`, it is part of that transaction.
        """
        if self.connection.in_transaction:
            yield
            return
        self._query("BEGIN IMMEDIATE")
        try:
            with self._guarded():
                # A newer program may have migrated the file since it was opened.
                schema.version(self.connection, self.path)
            yield
            self._query("COMMIT")
        finally:
            if self.connection.in_transaction:
                self._query("ROLLBACK")

    @contextmanager
    def impatient(self) -> Iterator[None]:
        """Does not wait for a lock: for a UI that looks several times a second and must not freeze."""
        self._query("PRAGMA busy_timeout = 0")
        try:
            yield
        finally:
            self._query(f"PRAGMA busy_timeout = {int(PATIENCE * 1000)}")

    def _query(self, sql: str, *values: object) -> list[Any]:
        """Fetches at once: a half-read cursor would keep every writer out."""
        with self._guarded():
            return self.connection.execute(sql, values).fetchall()

    def append(self, row: Row) -> None:
        if self._query("PRAGMA user_version")[0][0] < len(schema.MIGRATIONS):
            with self.writing():
                self._migrate()
        self._query(f"INSERT INTO entries ({_COLUMNS}) VALUES ({', '.join('?' * len(row))})", *row)

    def head(self) -> tuple[int, str]:
        """The last row's number and hash."""
        last = self.last()
        return (last.number, last.hash) if last else (0, "")

    def last_number(self) -> int:
        return int(self._query("SELECT coalesce(max(number), 0) FROM entries")[0][0])

    def last(self) -> Row | None:
        return next(iter(self._checked("ORDER BY number DESC LIMIT 1")), None)

    def holds(self, number: int, digest: str) -> bool:
        return bool(self._query("SELECT 1 FROM entries WHERE number = ? AND hash = ?", number, digest))

    def latest_incident(self) -> int:
        """An incident opens only when the one before is closed, so only this one can be open."""
        return int(self._query("SELECT coalesce(max(incident), 0) FROM entries")[0][0])

    def rows_of(self, incident: int, after: int = 0, most: int = -1) -> list[Row]:
        """Reads the whole stretch that the incident spans, so that a row cannot hide behind a changed `incident`."""
        first, last, following = self._query(_SPAN, incident, incident, incident + 1)[0]
        if not first:
            return []
        end = max(last, following - 1) if following else _NO_END
        clauses = "WHERE number BETWEEN ? AND ? ORDER BY number LIMIT ?"
        return [row for row in self._checked(clauses, max(first, after + 1), end, most) if row.incident == incident]

    def since(self, number: int) -> list[Row]:
        return self._checked("WHERE number > ? ORDER BY number", number)

    def _checked(self, clauses: str, *values: object) -> list[Row]:
        """Each is checked against its hash: nobody is guided by a changed row."""
        rows = list(map(Row._make, self._query(f"SELECT {_COLUMNS} FROM entries {clauses}", *values)))
        number, previous = 0, ""
        for row in rows:
            if row.number != number + 1:
                previous = self._query(_HASH_OF, row.number - 1)[0][0]
            if row.digest(previous) != row.hash:
                raise changed(self.path, row.number)
            number, previous = row.number, row.hash
        return rows

    def rows(self, after: int = 0) -> Iterator[Row]:
        """Every row, unchecked, a batch at a time."""
        sql = f"SELECT {_COLUMNS} FROM entries WHERE number > ? ORDER BY number LIMIT {BATCH}"
        while batch := self._query(sql, after):
            yield from map(Row._make, batch)
            after = batch[-1][0]

    def openings(self) -> list[Row]:
        """The rows that open and close incidents."""
        where = "kind IN ('open', 'close') AND result = 'accepted'"
        return [Row(*columns) for columns in self._query(f"SELECT {_COLUMNS} FROM entries WHERE {where}")]

    def file_faults(self) -> list[str]:
        return [text for (text,) in self._query("PRAGMA integrity_check(5)") if text != "ok"]

    def continues(self, other: Path) -> bool:
        """Whether that file is an earlier copy of this journal, so that nothing is lost by replacing it."""
        from sqlite_utils import Database  # Slow to import, and needed only for a backup.

        if not other.is_file() or other.samefile(self.path):
            return False
        try:
            with closing(read_only(other)) as copy:
                entries = Database(copy, execute_plugins=False).table("entries")
                last = list(entries.rows_where(select="number, hash", order_by="number DESC", limit=1))
                return entries.exists() and all(self.holds(row["number"], row["hash"]) for row in last)
        except sqlite3.Error:
            return False

    def probe(self) -> None:
        """Raises unless an entry could be stored. A read-only file grants the lock, and fails only at a write."""
        with self._guarded():
            self.connection.execute("BEGIN IMMEDIATE")
            try:
                self.connection.execute(f"PRAGMA application_id = {schema.APPLICATION_ID}")
            finally:
                self.connection.rollback()
