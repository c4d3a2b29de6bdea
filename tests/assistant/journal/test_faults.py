"""Whatever happens to the disk or the file: nothing advances unstored, and nothing is overwritten."""

import json
import os
import sqlite3
import sys
import tempfile
from contextlib import closing, contextmanager
from pathlib import Path

import pytest

from assistant.desk import Desk
from assistant.journal.errors import Unusable
from assistant.journal.store import Journal
from assistant.journal.verify import verify
from tests.assistant.journal.support import change_bytes, tamper
from tests.benchmarks import kills
from tests.support import Shift, behelf, lines

posix = pytest.mark.skipif(os.name != "posix", reason="needs POSIX files")


def assert_not_stored(shift, cause, **more):
    before = shift.situation.copy()
    answer = shift.order(**more)
    assert (answer.result, answer.record) == ("invalid", None)
    assert "nicht gespeichert" in answer.message and cause in answer.message
    assert shift.situation == before


def test_a_full_disk_says_nicht_gespeichert_and_the_entry_can_be_repeated(working):
    connection = working.desk.journal.connection
    connection.execute("PRAGMA max_page_count = 1")
    assert_not_stored(working, "voll", text="x" * 9000)
    connection.execute("PRAGMA max_page_count = 100000")
    assert working.order().record.verdict.befehl.number == 1


@posix
def test_when_the_system_refuses_to_grow_the_file_just_the_answered_entries_are_stored(working):
    import resource

    limit, before = working.path.stat().st_size + 20_000, working.desk.journal.head()[0]
    done = behelf(
        *("--journal", working.path, "apply", "-"),
        stdin=lines(*[{"do": "note", "text": "x" * 3000}] * 8),
        preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (limit, limit)),
    )
    answers = [json.loads(line) for line in done.stdout.splitlines()]
    stored = [answer["entry"] for answer in answers if answer["result"] == "accepted"]
    assert stored and "nicht gespeichert" in answers[-1]["message"] and done.returncode == 2
    assert verify(working.desk.journal)[::2] == (before + len(stored), [])


@pytest.mark.parametrize("hold", ["BEGIN IMMEDIATE", "BEGIN; SELECT * FROM entries"])
def test_a_journal_locked_by_a_writer_or_a_reader_says_nicht_gespeichert(working, hold):
    working.desk.journal.connection.execute("PRAGMA busy_timeout = 10")
    with closing(sqlite3.connect(working.path)) as other:
        other.executescript(hold)
        assert_not_stored(working, "gesperrt")
    assert working.order().result == "accepted"


@contextmanager
def without_privilege():
    """Root writes to a read-only file all the same."""
    user = os.geteuid()
    os.seteuid(user or 65534)
    try:
        yield
    finally:
        os.seteuid(user)


@posix
@pytest.mark.parametrize(("file", "folder"), [(0o444, 0o777), (0o666, 0o555)])
def test_a_read_only_journal_can_be_read_and_says_nicht_gespeichert(working, file, folder):
    working.order(train="1", start="LAU", end="SOH")  # Loads all code while it can still be read.
    with tempfile.TemporaryDirectory() as name:
        path = Path(name) / "journal.db"
        path.write_bytes(working.path.read_bytes())
        path.chmod(file)
        path.parent.chmod(folder)
        with without_privilege(), closing(Journal(path)) as journal:
            working.desk, desk = Desk(journal, clock=working.desk.clock), working.desk
            try:
                assert_not_stored(working, "schreibgeschützt")
            finally:
                working.desk = desk


@posix
def test_a_journal_deleted_while_in_use_takes_no_more_entries(working):
    working.path.unlink()
    assert_not_stored(working, "gelöscht")


def cut(length):
    return lambda path: path.write_bytes(path.read_bytes()[:length])


def foreign(path):
    path.unlink()
    with closing(sqlite3.connect(path)) as db:
        db.execute("CREATE TABLE fahrplan (zug)")


UNUSABLE = {
    "cut to a byte": (cut(1), "beschädigt"),
    "cut in the header": (cut(50), "beschädigt"),
    "cut by a page": (cut(-4096), "beschädigt"),
    "cut by a little": (cut(-300), "beschädigt"),
    "a changed word": (lambda path: change_bytes(path, b"stimmt dem", b"stimmt nie"), "Eintrag 2"),
    "a byte that is no text": (lambda path: change_bytes(path, b"stimmt dem", b"stimmt \xff\xff\xff"), "beschädigt"),
    "a missing row": (lambda path: tamper(path, "DELETE FROM entries WHERE number = 3"), "Eintrag 4"),
    "a hidden last row": (lambda path: tamper(path, "UPDATE entries SET incident = 0 WHERE number = 7"), "Eintrag 7"),
    "a hidden row": (lambda path: tamper(path, "UPDATE entries SET incident = 0 WHERE number = 5"), "Eintrag 5"),
    "a hidden opening": (lambda path: tamper(path, "UPDATE entries SET incident = 0 WHERE number = 1"), "Eröffnung"),
    "a text file": (lambda path: path.write_text("Zug 80501\n" * 100), "kein Tagebuch"),
    "another database": (foreign, "kein Tagebuch"),
    "a newer format": (lambda path: tamper(path, "PRAGMA user_version = 99"), "neueren Version"),
}


@pytest.mark.parametrize("case", UNUSABLE)
def test_a_damaged_foreign_or_newer_file_guides_nobody_and_is_never_written_to(working, case):
    spoil, cause = UNUSABLE[case]
    working.desk.journal.close()
    spoil(working.path)
    before = working.path.read_bytes()
    with pytest.raises(Unusable, match=cause) as refusal, closing(Journal(working.path)) as journal:
        Desk(journal).situation()
    assert "--journal" in str(refusal.value)
    try:
        shift = Shift(working.path)
    except Unusable:
        pass
    else:
        assert shift.do("note", text="trotzdem").result == "invalid"
        shift.desk.journal.close()
    assert working.path.read_bytes() == before


def test_a_journal_cut_at_any_length_is_called_damaged_and_never_a_full_disk(working, tmp_path):
    whole = working.path.read_bytes()
    for length in (1, 99, 100, 512, 4095, *range(4096, len(whole), 2048), len(whole) - 1):
        (tmp_path / "cut.db").write_bytes(whole[:length])
        with pytest.raises(Unusable, match="beschädigt"), closing(Journal(tmp_path / "cut.db")):
            pass


def test_a_journal_cut_while_it_is_open_is_called_damaged(working):
    with closing(Journal(working.path)) as journal:
        os.truncate(working.path, 8192 + 100)
        with pytest.raises(Unusable, match="beschädigt"):
            list(journal.rows())


def test_no_answered_entry_is_lost_to_a_kill(tmp_path):
    result = kills.run(tmp_path, 6)
    assert result.faults == [] and result.answered >= 5


@pytest.mark.skipif(sys.platform == "win32", reason="the file is open")
def test_the_kill_check_notices_a_lost_entry(working):
    answer = working.must("note", text="bestätigt")
    tamper(working.path, "DELETE FROM entries WHERE number = ?", answer.record.number)
    answers = [{"entry": answer.record.number, "message": answer.message}]
    assert [fault[:4] for fault in kills.faults_in(working.path.parent, answers)] == ["lost"]
