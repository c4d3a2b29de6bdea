"""From an account's own folder to the desk's. Only Windows does this, but it needs nothing of Windows."""

import sys
from contextlib import closing

import pytest

from assistant.installation.config import configured
from assistant.installation.moving import left_behind, move_in
from assistant.journal.store import Journal
from tests.support import Shift


def journal_in(folder, area="BHR"):
    shift = Shift(folder / "journal.db")
    shift.open(failed=[area])
    shift.desk.journal.close()
    return shift.path.read_bytes()


@pytest.fixture
def own(tmp_path):
    return tmp_path / "Users" / "fdl" / "AppData" / "Local" / "behelf"


@pytest.fixture
def shared(tmp_path):
    (tmp_path / "Users" / "Public").mkdir(parents=True)
    return tmp_path / "Users" / "Public" / "behelf"


def test_journal_forms_and_configuration_move_once_and_the_originals_are_kept(own, shared):
    journal = journal_in(own)
    (own / "journal-vorfall-1").mkdir()
    (own / "journal-vorfall-1" / "befehl.pdf").write_text("Befehl")
    (own / "behelf.toml").write_text(f"# Süd\njournal = '{own}/journal.db'\nmirror = '../stick'", encoding="cp1252")
    assert str(shared) in move_in(own, shared)
    settings = configured(shared / "behelf.toml")
    assert (settings.journal, settings.mirror) == (shared / "journal.db", own.parent / "stick")
    assert settings.journal.read_bytes() == journal == next(own.glob("uebernommen-*/journal.db")).read_bytes()
    assert (shared / "journal-vorfall-1" / "befehl.pdf").exists() and "Süd" in (shared / "behelf.toml").read_text(
        "utf-8"
    )
    assert (move_in(own, shared), left_behind(own, shared, settings.journal)) == ("", [])


def test_a_damaged_journal_moves_too(own, shared):
    (own / "journal.db").write_bytes(cut := journal_in(own)[:5000])
    assert move_in(own, shared) and (shared / "journal.db").read_bytes() == cut


def test_the_empty_journal_of_a_relief_who_came_first_gives_way(own, shared):
    journal = journal_in(own)
    Journal(shared / "journal.db").close()
    assert move_in(own, shared) and (shared / "journal.db").read_bytes() == journal


def test_two_journals_with_entries_both_stay_and_every_account_is_told(own, shared, tmp_path):
    before = journal_in(own), journal_in(shared, "LAU")
    assert move_in(own, shared) == ""
    assert ((own / "journal.db").read_bytes(), (shared / "journal.db").read_bytes()) == before
    for account in (own, tmp_path / "other"):
        [warning] = left_behind(account, shared, shared / "journal.db")
        assert str(own / "journal.db") in warning


def test_a_journal_is_not_moved_to_where_the_desks_configuration_would_hide_it(own, shared):
    journal_in(own)
    shared.mkdir()
    (shared / "behelf.toml").write_text("journal = 'anderes.db'")
    assert move_in(own, shared) == "" and left_behind(own, shared, shared / "anderes.db")


def test_an_accounts_configuration_that_no_longer_counts_is_named(own, shared):
    for folder in (own, shared):
        folder.mkdir(parents=True)
        (folder / "behelf.toml").write_text("line = '112'")
    assert move_in(own, shared) == "" and "gilt nicht mehr" in left_behind(own, shared, shared / "journal.db")[0]


@pytest.mark.skipif(sys.platform != "win32", reason="only Windows has this; .ci/run tries it under Wine")
def test_a_journal_that_the_old_serve_has_open_stays_with_a_warning_until_that_ends(own, shared):
    journal_in(own)
    with closing(Journal(own / "journal.db")):
        assert move_in(own, shared) == "" and not shared.exists()
        assert "auch serve" in left_behind(own, shared, own / "journal.db")[0]
    assert move_in(own, shared)
