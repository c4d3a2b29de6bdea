import shutil
import threading
import time
from contextlib import closing

import pytest

from assistant.journal import mirror as mirroring
from assistant.journal.mirror import Mirror, mirrors_in
from assistant.journal.store import Journal
from assistant.settings import Settings
from tests.assistant.journal.support import change_bytes
from tests.support import Shift, behelf, lines, rules


@pytest.fixture
def stick(tmp_path, monkeypatch):
    monkeypatch.setattr(mirroring, "INTERVAL", 0.02)
    (tmp_path / "stick").mkdir()
    return tmp_path / "stick"


def eventually(condition):
    deadline = time.monotonic() + 30
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.02)


def mirrored(stick):
    """The rows of each mirror on it."""
    found = []
    for path in mirrors_in(stick):
        with closing(Journal(path)) as journal:
            found.append(list(journal.rows()))
    return found


def once(shift, stick):
    with Mirror(shift.path, stick) as mirror:
        pass
    return mirror.warning


def test_each_entry_reaches_the_mirror_while_the_program_runs(working, stick):
    settings = Settings(working.path, mirror=stick)
    with Mirror(settings.journal, settings.mirror) as mirror, Mirror(settings.journal, settings.mirror) as servers:
        for _ in range(3):
            working.must("note", text="weiter")
            eventually(lambda: mirrored(stick) == [list(working.desk.journal.rows())])
    assert mirror.warning == servers.warning == ""


def test_a_mirror_at_rest_opens_no_file_and_wakes_with_the_next_entry(working, stick, monkeypatch):
    opened = []
    monkeypatch.setattr(mirroring, "SETTLING", 0.1)
    monkeypatch.setattr(mirroring, "Journal", lambda path: opened.append(time.monotonic()) or Journal(path))
    with Mirror(working.path, stick):
        eventually(lambda: mirrored(stick) and opened and time.monotonic() - opened[-1] > 0.5)
        working.must("note", text="weiter")
        eventually(lambda: mirrored(stick) == [list(working.desk.journal.rows())])


def test_without_a_mirror_in_the_settings_nothing_runs(working):
    before = threading.active_count()
    with Mirror(working.path, None) as mirror:
        assert (mirror.warning, threading.active_count()) == ("", before)


def test_a_missing_stick_warns_stops_nothing_and_catches_up_when_it_is_back(working, stick, tmp_path):
    once(working, stick)
    stick.rename(tmp_path / "pocket")
    told = []
    with Mirror(working.path, stick, told.append) as mirror:
        eventually(lambda: "anschließen" in mirror.warning)
        working.run()
        assert mirror.warning and not stick.exists()
        (tmp_path / "pocket").rename(stick)
        eventually(lambda: not mirror.warning)
    assert mirrored(stick) == [list(working.desk.journal.rows())]
    assert [bool(warning) for warning in told] == [True, False]


def test_a_share_that_hangs_warns_and_does_not_keep_the_program_from_ending(working, stick, monkeypatch):
    released = threading.Event()
    monkeypatch.setattr(mirroring, "PATIENCE", 0.1)
    monkeypatch.setattr(mirroring, "catch_up", lambda *_: [released.wait(60)])
    try:
        with Mirror(working.path, stick) as mirror:
            eventually(lambda: "antwortet nicht" in mirror.warning)
            working.run()
        assert "antwortet nicht" in mirror.warning
    finally:
        released.set()


def test_a_fault_in_the_mirroring_itself_is_a_warning_too(working, stick, monkeypatch):
    monkeypatch.setattr(mirroring, "catch_up", lambda *_: 1 / 0)
    assert "Unerwarteter Fehler" in once(working, stick)


def test_a_fresh_journal_gets_a_mirror_of_its_own_and_a_drill_none(working, stick, tmp_path):
    once(working, stick)
    for name, drill in (("fresh.db", False), ("drill.db", True)):
        other = Shift(tmp_path / name)
        with closing(other.desk.journal):
            other.open(failed=["LAU"], drill=drill)
            assert once(other, stick) == ""
    assert sorted(map(len, mirrored(stick))) == [1, working.desk.journal.head()[0]]


def test_a_changed_row_never_reaches_the_mirror(working, stick):
    once(working, stick)
    before = mirrored(stick)
    working.must("note", text="so gesagt")
    working.must("note", text="danach")
    change_bytes(working.path, b"so gesagt", b"so gelogn")
    assert "beschädigt" in once(working, stick) and mirrored(stick) == before


def test_a_damaged_mirror_warns_and_is_left_alone(working, stick):
    once(working, stick)
    mirrors_in(stick)[0].write_text("kaputt")
    assert "Umbenennen" in once(working, stick) and mirrors_in(stick)[0].read_text() == "kaputt"


def test_apply_mirrors_before_it_ends_and_only_warns_without_the_stick(working, stick, tmp_path):
    (tmp_path / "behelf.toml").write_text("journal = 'journal.db'\nmirror = 'stick'")
    call = ("--config", tmp_path / "behelf.toml", "apply", "-")
    assert behelf(*call, stdin=lines({"do": "note", "text": "eins"})).stderr == ""
    assert mirrored(stick) == [list(working.desk.journal.rows())]
    shutil.rmtree(stick)
    done = behelf(*call, stdin=lines({"do": "note", "text": "zwei"}))
    assert done.returncode == 0 and done.stderr.count("Kein Spiegel") == 1 and "accepted" in done.stdout


def test_a_spare_pc_resumes_from_the_mirror_and_gives_no_befehl_until_the_vehicles_are_confirmed(
    working, stick, tmp_path
):
    working.run("80501", start="SOH", end="LAU")
    once(working, stick)
    last = working.desk.journal.head()[0]
    working.run("80502", start="LAU", end="SOH")  # The PC dies before this reaches the stick.

    (tmp_path / "spare.toml").write_text("journal = 'spare.db'\nmirror = 'stick'")
    done = behelf("--config", tmp_path / "spare.toml", "resume")
    assert done.returncode == 0 and f"vollständig bis Eintrag {last} vom 02.03.2026 06:50" in done.stdout
    assert "VT 1 in LAU" in done.stdout

    spare = Shift(tmp_path / "spare.db")
    with closing(spare.desk.journal):
        spare.now = working.now
        assert rules(spare.order("80504", start="LAU", end="SOH")) == ["resumed"]
        despite = {"by": "EBL", "reason": "Eile"}
        assert spare.order("80504", start="LAU", end="SOH", despite=despite).result == "refused"
        spare.do("units", units=[{"unit": "VT 1", "at": "SOH"}])
        assert spare.order("80503", start="SOH", end="LAU").result == "accepted"

        assert once(spare, stick) == ""
        assert "anderer PC" in once(working, stick)
        assert mirrored(stick) == [list(spare.desk.journal.rows())]


def test_resuming_overwrites_no_journal_that_has_entries_of_its_own(working, stick, tmp_path):
    once(working, stick)
    spare = Shift(tmp_path / "spare.db")
    spare.open(failed=["NHS"])
    spare.desk.journal.close()
    before = spare.path.read_bytes()
    done = behelf("--journal", spare.path, "resume", stick)
    assert done.returncode == 2 and "eigene Einträge" in done.stderr and spare.path.read_bytes() == before


def test_a_journal_that_is_ahead_of_the_mirror_is_left_as_it_is(working, stick):
    once(working, stick)
    working.must("note", text="neuer")
    assert "schon alles" in behelf("--journal", working.path, "resume", stick).stdout
    assert not working.situation.resumed


def test_from_a_damaged_mirror_nothing_is_taken_and_the_rescue_is_named(working, stick, tmp_path):
    once(working, stick)
    change_bytes(mirrors_in(stick)[0], b"stimmt dem", b"stimmt nie")
    done = behelf("--journal", tmp_path / "spare.db", "resume", stick)
    assert done.returncode == 2 and "rescue" in done.stderr
    with closing(Journal(tmp_path / "spare.db")) as spare:
        assert spare.head() == (0, "")


def test_among_several_mirrors_resume_does_not_guess(working, stick, tmp_path):
    assert "kein Spiegel" in behelf("--journal", tmp_path / "spare.db", "resume", stick).stderr
    other = Shift(tmp_path / "other.db")
    with closing(other.desk.journal):
        other.open(failed=["NHS"])
        once(other, stick)
    once(working, stick)
    done = behelf("--journal", tmp_path / "spare.db", "resume", stick)
    assert done.returncode == 2 and all(f"behelf resume {path}" in done.stderr for path in mirrors_in(stick))
    assert "meldet Vollzug" in done.stderr and not (tmp_path / "spare.db").exists()
