"""`verify` and `backup`."""

from contextlib import closing

import pytest

from assistant.journal import copies
from assistant.journal.rows import Row
from assistant.journal.store import Journal
from assistant.journal.verify import verify
from tests.assistant.journal.support import change_bytes, tamper
from tests.support import Shift, behelf


@pytest.mark.parametrize("column", Row._fields[1:])
def test_verify_finds_a_change_to_any_column(working, column):
    tamper(working.path, f"UPDATE entries SET {column} = {column} || '1' WHERE number = 3")
    assert verify(working.desk.journal).findings[0] == "Eintrag 3 wurde verändert."


def test_verify_finds_a_missing_row(working):
    tamper(working.path, "DELETE FROM entries WHERE number = 3")
    assert verify(working.desk.journal).findings == ["Vor Eintrag 4 fehlen Einträge."]


def test_only_a_hash_kept_elsewhere_shows_that_the_end_was_cut_off(working):
    number, digest = working.desk.journal.head()
    assert behelf("--journal", working.path, "verify", "--hash", f"{digest[:32].upper()} {digest[32:]}").returncode == 0
    tamper(working.path, "DELETE FROM entries WHERE number = ?", number)
    assert not verify(working.desk.journal).findings
    done = behelf("--journal", working.path, "verify", "--hash", digest)
    assert done.returncode == 1 and "gekürzt" in done.stdout


def test_verify_reports_unreadable_bytes_as_a_finding_and_names_the_rescue(working):
    change_bytes(working.path, b"stimmt dem", b"stimmt \xff\xff\xff")
    done = behelf("--journal", working.path, "verify")
    assert done.returncode == 1 and "beschädigt" in done.stdout and "behelf rescue" in done.stdout


@pytest.mark.parametrize("command", [["verify"], ["backup", "copy.db"], ["rescue", "copy.db"]])
def test_a_mistyped_journal_is_not_created(tmp_path, command):
    done = behelf("--journal", "typo.db", *command, cwd=tmp_path)
    assert done.returncode == 2 and "--journal" in done.stderr and not list(tmp_path.glob("*.db"))


def test_a_backup_holds_every_row_and_may_replace_an_earlier_one(working, tmp_path):
    for _ in range(2):
        working.must("note", text="weiter")
        assert behelf("--journal", working.path, "backup", tmp_path / "copy.db").returncode == 0
        with closing(Journal(tmp_path / "copy.db")) as copy:
            assert list(copy.rows()) == list(working.desk.journal.rows())


def test_a_backup_never_replaces_the_journal_itself_or_another(working, tmp_path):
    other = Shift(tmp_path / "other.db")
    other.open(failed=["LAU"])
    other.desk.journal.close()
    for target in (working.path, other.path):
        before = target.read_bytes()
        done = behelf("--journal", working.path, "backup", target)
        assert done.returncode == 2 and "nicht überschrieben" in done.stderr and target.read_bytes() == before


def test_a_damaged_journal_does_not_replace_its_sound_backup(working, tmp_path):
    behelf("--journal", working.path, "backup", tmp_path / "copy.db")
    before = (tmp_path / "copy.db").read_bytes()
    change_bytes(working.path, b"stimmt dem", b"stimmt nie")
    done = behelf("--journal", working.path, "backup", tmp_path / "copy.db")
    assert done.returncode == 2 and "Nicht gesichert" in done.stderr and "Eintrag 2" in done.stderr
    assert (tmp_path / "copy.db").read_bytes() == before and not list(tmp_path.glob(".*.part"))


def test_the_fdl_stores_entries_while_a_copy_is_being_written_and_the_copy_still_ends(working, tmp_path, monkeypatch):
    monkeypatch.setattr(copies, "BATCH", 2)
    working.desk.journal.connection.execute("PRAGMA busy_timeout = 0")
    at_start = working.desk.journal.head()[0]
    with closing(Journal(working.path)) as source, closing(Journal(tmp_path / "copy.db")) as copy:
        append = copy.append
        monkeypatch.setattr(copy, "append", lambda row: (working.must("note", text="derweil"), append(row)))
        assert max(copies.catch_up(copy, source)) >= at_start
        assert not verify(copy).findings and source.holds(*copy.head())


def test_a_spare_pc_goes_on_from_the_backup_that_the_timer_leaves_in_a_folder(working, tmp_path):
    (folder := tmp_path / "backups").mkdir()
    assert behelf("--journal", working.path, "backup", folder).returncode == 0
    [copy] = folder.iterdir()
    done = behelf("--journal", tmp_path / "spare.db", "resume", copy)
    assert f"vollständig bis Eintrag {working.situation.last.number}" in done.stdout
    assert "Standorte aller Fahrzeuge bestätigen" in behelf("--journal", tmp_path / "spare.db", "status").stdout
