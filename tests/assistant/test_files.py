"""Files that are held open, protected or far away get the right result or their true cause."""

import os
import sys
from contextlib import closing, contextmanager
from pathlib import Path

import pytest

from assistant import files
from assistant.cli import expanded
from assistant.installation import doctor
from assistant.journal.mirror import Mirror
from assistant.journal.store import read_only
from assistant.paper.making import make
from assistant.settings import Settings, default_journal
from assistant.tui import start
from procedures.reading.text import Unclear
from tests.support import behelf

windows = pytest.mark.skipif(sys.platform != "win32", reason="only Windows has this; .ci/run tries it under Wine")


@contextmanager
def held(path, others_may_read=True):
    """As Excel or a PDF viewer holds a file."""
    import _winapi

    handle = _winapi.CreateFile(str(path), _winapi.GENERIC_READ, int(others_may_read), 0, _winapi.OPEN_EXISTING, 0, 0)
    try:
        yield
    finally:
        _winapi.CloseHandle(handle)


@pytest.fixture
def forbidden(tmp_path, monkeypatch):
    """A folder that refuses new files as Windows does: to root and to Wine, real rights forbid nothing."""
    (folder := tmp_path / "verboten").mkdir()

    def guarded(function):
        def call(path, *arguments, **options):
            if not isinstance(path, int) and Path(path).parent == folder and not Path(path).exists():
                raise PermissionError(13, "Permission denied")
            return function(path, *arguments, **options)

        return call

    monkeypatch.setattr(os, "open", guarded(os.open))
    monkeypatch.setattr(Path, "open", guarded(Path.open))
    return folder


@windows
@pytest.mark.parametrize("others_may_read", [True, False])
@pytest.mark.parametrize("form", ["anlage1", "csv"])
def test_a_form_is_made_again_while_a_program_shows_the_last_one(working, form, others_may_read):
    first = make(Settings(working.path), working.situation, form)
    with held(first, others_may_read):
        second = make(Settings(working.path), working.situation, form)
    assert second != first and second.read_bytes() == first.read_bytes()


@windows
def test_a_named_file_that_excel_has_open_is_said_to_be_open(working, tmp_path):
    (tmp_path / "liste.csv").write_text("alt")
    with held(tmp_path / "liste.csv"):
        done = behelf("--journal", working.path, "export", "-o", tmp_path / "liste.csv")
    assert done.returncode == 2 and "in einem anderen Programm geöffnet" in done.stderr
    assert (tmp_path / "liste.csv").read_text() == "alt" and not list(tmp_path.glob(".*.part"))


@windows
def test_a_journal_mirror_backup_or_input_that_another_program_keeps_to_itself_is_said_to_be_that(working, tmp_path):
    working.desk.journal.close()
    (stick := tmp_path / "stick").mkdir()
    with Mirror(working.path, stick):
        pass
    with held(next(stick.iterdir()), others_may_read=False), Mirror(working.path, stick) as mirror:
        pass
    assert "anderen Programm" in mirror.warning
    behelf("--journal", working.path, "backup", copy := tmp_path / "kopie.db")
    with held(copy, others_may_read=False):
        assert "anderen Programm" in behelf("--journal", working.path, "backup", copy).stderr
        assert "anderen Programm" in behelf("--journal", copy, "status").stderr
        assert "anderen Programm" in behelf("--journal", working.path, "apply", copy).stderr


def test_a_write_protected_file_is_told_from_a_folder_that_may_not_be_written(tmp_path):
    (tmp_path / "alt.pdf").write_text("alt")
    assert "Datei ist schreibgeschützt" in files.cause(tmp_path / "alt.pdf", PermissionError(13, "Access is denied"))


@pytest.mark.skipif("BEHELF_TEST_SHARE" not in os.environ, reason="needs a share; .ci/run makes one under Wine")
def test_a_backup_on_a_share_is_renewed(working):
    copy = Path(os.environ["BEHELF_TEST_SHARE"], "Sicherung #1 für 100%.db")
    assert copy.drive.startswith("\\\\")
    for _ in range(2):
        number = working.must("note", text="später").record.number
        assert f"{number} Einträge gesichert" in behelf("--journal", working.path, "backup", copy).stdout


def test_a_journal_is_read_under_any_name(working, tmp_path):
    (odd := tmp_path / "a #1 %41 ü.db").write_bytes(working.path.read_bytes())
    with closing(read_only(odd)) as connection:
        assert connection.execute("SELECT count(*) FROM entries").fetchone()[0] == working.desk.journal.head()[0]


@pytest.mark.parametrize(("name", "cause"), [("fehlt/a.pdf", "fehlt oder ist nicht erreichbar"), ("da", "ein Ordner")])
def test_a_missing_folder_and_a_folder_in_the_way_are_told_apart(tmp_path, name, cause):
    (tmp_path / "da").mkdir()
    with pytest.raises(Unclear, match=cause):
        files.write(tmp_path / name, b"neu")


def test_a_folder_that_may_not_be_written_is_named_and_doctor_does_not_hang_on_it(forbidden, working):
    with pytest.raises(Unclear, match=r"darf in .*verboten nicht schreiben"):
        files.write(forbidden / "a.pdf", b"neu")
    checks = doctor.checks(Settings(forbidden / "journal.db", line="1b", mirror=forbidden), working.now)
    assert {"Tagebuch", "Spiegel"} <= {check.topic for check in checks if check.ready is False}


def test_a_spare_journal_is_offered_only_in_a_folder_that_may_be_written(forbidden, tmp_path):
    assert start._spare(tmp_path / "journal.db", None).parent == tmp_path
    assert start._spare(forbidden / "journal.db", None).parent == default_journal().parent


@pytest.mark.skipif(os.name != "posix", reason="Windows is asked to write the rename through")
def test_the_folder_is_synced_after_the_file_has_its_name(tmp_path, monkeypatch):
    synced = []
    monkeypatch.setattr(os, "fsync", lambda fd: synced.append((os.fstat(fd).st_ino, (tmp_path / "a").exists())))
    files.write(tmp_path / "a", b"neu")
    assert synced == [((tmp_path / "a").stat().st_ino, False), (tmp_path.stat().st_ino, True)]


def test_brackets_are_part_of_a_name_and_a_star_is_a_pattern(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("Weichen1.jsonl").write_text("falsch\n")
    Path("Weichen[1].jsonl").write_text("")
    assert "Weichen[1].jsonl enthält keinen Eintrag" in behelf("apply", "Weichen[1].jsonl").stderr
    assert expanded(["Weichen[1].*", "W*.jsonl", "x*"]) == [
        "Weichen[1].jsonl",
        "Weichen1.jsonl",
        "Weichen[1].jsonl",
        "x*",
    ]
