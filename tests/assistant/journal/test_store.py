import hashlib
import json
import shutil
import sqlite3
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

import pytest
from sqlite_utils import Database

from assistant import desk
from assistant.journal import schema
from assistant.journal.errors import Unusable
from assistant.journal.store import Journal
from assistant.journal.verify import verify
from procedures.model.entries import Note
from tests.assistant.journal.support import tamper
from tests.support import Shift, behelf, lines

FORMAT_1 = Path(__file__).parents[2] / "released" / "format-1" / "journal.db"

EDITS = [
    "UPDATE entries SET author = 'jemand'",
    "DELETE FROM entries",
    "REPLACE INTO entries SELECT * FROM entries WHERE number = 1",
    "INSERT INTO entries SELECT * FROM entries WHERE true ON CONFLICT DO UPDATE SET author = 'jemand'",
]


def assert_append_only(path):
    with closing(sqlite3.connect(path)) as db:
        for sql in EDITS:
            with pytest.raises(sqlite3.IntegrityError, match="append-only"):
                db.execute(sql)


def test_no_sql_tool_updates_deletes_or_replaces_a_row_after_all_migrations(working):
    assert_append_only(working.path)


def test_the_chain_can_be_checked_with_nothing_but_its_description(working):
    working.must("note", text='Tür "zu"\n\t\x01 → \u2028 \\ 🚂')
    previous = ""
    with closing(sqlite3.connect(working.path)) as db:
        for *columns, stored in db.execute("SELECT * FROM entries ORDER BY number"):
            text = json.dumps([previous, *columns], ensure_ascii=False, separators=(",", ":"))
            previous = hashlib.sha256(text.encode()).hexdigest()
            assert previous == stored
    assert previous == working.desk.journal.head()[1]


def test_every_entry_is_synced_and_the_file_alone_holds_it(working, tmp_path):
    number = working.must("note", text="zuletzt").record.number
    shutil.copy(working.path, tmp_path / "copy.db")
    with closing(Journal(tmp_path / "copy.db")) as copy:
        assert copy.head()[0] == number
        pragmas = [copy.connection.execute(f"PRAGMA {name}").fetchone()[0] for name in ("journal_mode", "synchronous")]
    assert pragmas == ["delete", 3]


def test_nobody_writes_between_judging_an_entry_and_appending_it(working, monkeypatch):
    judge, refusals = desk.judge, []

    def judge_while_another_tries(*arguments):
        with closing(sqlite3.connect(working.path, timeout=0)) as other, pytest.raises(sqlite3.Error) as refusal:
            other.execute("BEGIN IMMEDIATE")
        refusals.append(refusal.value.sqlite_errorname)
        return judge(*arguments)

    monkeypatch.setattr(desk, "judge", judge_while_another_tries)
    working.must("note", text="allein")
    assert refusals == ["SQLITE_BUSY"]


def test_two_processes_are_never_granted_the_same_section(shift):
    shift.prepare(failed=["BHR"], units=[])

    def ask(number):
        order = {"do": "order", "train": f"8050{number}", "unit": f"VT {number}", "from": "SOH", "to": "LAU"}
        remarks = [{"do": "note", "text": f"{number}"}] * 20
        done = behelf("--journal", shift.path, "apply", "-", stdin=lines(*remarks, order, *remarks))
        return [json.loads(line) for line in done.stdout.splitlines()]

    with ThreadPoolExecutor() as pool:
        first, second = pool.map(ask, (1, 2))
    assert sorted(answers[20]["result"] for answers in (first, second)) == ["accepted", "refused"]
    assert len({answer["entry"] for answer in first + second}) == 82
    assert not verify(shift.desk.journal).findings


def test_a_desk_judges_by_what_another_has_just_stored(shift):
    shift.prepare(failed=["BHR"], units=[])
    other = Shift(shift.path)
    other.now = shift.now
    with closing(other.desk.journal):
        assert not other.situation.open_runs
        assert shift.order("80501", "VT 1").result == "accepted"
        assert "VT 1" in other.order("80503", "VT 3").message
        assert len(other.situation.open_runs) == 1


def test_several_first_starts_at_once_make_one_journal(tmp_path):
    together = threading.Barrier(4)

    def start(_):
        together.wait()
        with closing(Journal(tmp_path / "new" / "journal.db")) as journal:
            return journal.head()

    with ThreadPoolExecutor(4) as pool:
        assert list(pool.map(start, range(4))) == [(0, "")] * 4


def test_a_reader_half_way_through_keeps_no_writer_out(working):
    with closing(Journal(working.path)) as reader:
        rows = reader.rows()
        next(rows)
        assert working.do("note", text="dazwischen").result == "accepted"


def test_use_from_another_thread_is_a_programming_error_and_not_called_damage(working):
    with ThreadPoolExecutor(1) as pool, pytest.raises(sqlite3.ProgrammingError):
        pool.submit(working.desk.journal.head).result()


@pytest.fixture
def released(tmp_path):
    """A journal of format 1."""
    shift = Shift(Path(shutil.copy(FORMAT_1, tmp_path / "alt.db")))
    shift.now = datetime.now(UTC)
    yield shift
    shift.desk.journal.close()


def test_an_older_journal_is_read_unchanged_and_migrated_with_its_first_new_entry(released, working):
    before = list(released.desk.journal.rows())
    assert released.situation and released.path.read_bytes() == FORMAT_1.read_bytes()
    released.must("note", text="neu")
    assert schema.version(released.desk.journal.connection, released.path) == len(schema.MIGRATIONS)
    assert list(released.desk.journal.rows())[:-1] == before
    old, new = (Database(shift.desk.journal.connection) for shift in (released, working))
    assert set(old.execute("SELECT sql FROM sqlite_master")) == set(new.execute("SELECT sql FROM sqlite_master"))
    assert_append_only(released.path)


def test_a_write_protected_copy_of_an_older_format_is_resumed_from_and_stays_as_it_is(tmp_path):
    stick = Path(shutil.copy(FORMAT_1, tmp_path / "stick.db"))
    stick.chmod(0o444)
    done = behelf("--journal", tmp_path / "spare.db", "resume", stick)
    assert "vollständig bis Eintrag" in done.stdout and stick.read_bytes() == FORMAT_1.read_bytes()


def test_a_migration_that_fails_leaves_the_journal_as_it_was(released, monkeypatch):
    def half_done(db):
        db["more"].create({"id": int})
        raise OSError("the disk is gone")

    monkeypatch.setattr(schema, "MIGRATIONS", [*schema.MIGRATIONS, half_done])
    assert "nicht gespeichert" in released.do("note", text="neu").message
    assert released.path.read_bytes() == FORMAT_1.read_bytes()


def test_a_journal_that_a_newer_version_migrates_meanwhile_takes_no_more_entries(working):
    tamper(working.path, "PRAGMA user_version = 99")
    answer = working.do("note", text="zu spät")
    assert answer.result == "invalid" and "neueren Version" in answer.message


def test_an_entry_of_a_kind_that_this_version_does_not_know_is_not_skipped(working):
    journal = working.desk.journal
    last = journal.last()
    row = last._replace(number=last.number + 1, kind="beam", entry='{"do":"beam"}')
    journal.append(row._replace(hash=row.digest(last.hash)))
    for _ in range(2):
        with pytest.raises(Unusable, match="neueren Version"):
            working.desk.situation()


def test_a_transaction_around_several_entries_stores_all_or_none(working):
    before = working.desk.journal.head()
    with pytest.raises(ValueError, match="leer"), working.desk.journal.writing():
        working.desk.store(Note("eins"))
        working.desk.store(Note(""))
    assert working.desk.journal.head() == before
    assert working.must("note", text="zwei").record.number == before[0] + 1
    assert "eins" not in str(working.situation.records.values())
