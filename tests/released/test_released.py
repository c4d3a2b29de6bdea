"""What a release has stored opens in every later one. The folders here are added to, and never changed."""

import json
import shutil
from datetime import UTC, datetime
from pathlib import Path

import pytest

from assistant.cli.status import as_data
from assistant.journal.schema import MIGRATIONS
from assistant.journal.verify import verify
from procedures.rulebook.base import LOADING
from procedures.rulebook.load import load
from tests.support import Shift, behelf

FOLDERS = sorted(Path(__file__).parent.glob("format-*"))


@pytest.fixture(params=FOLDERS, ids=lambda folder: folder.name)
def folder(request):
    return request.param


@pytest.fixture
def stored(folder, tmp_path):
    shift = Shift(Path(shutil.copy(folder / "journal.db", tmp_path)))
    yield shift
    shift.desk.journal.close()


def test_todays_format_has_its_folder():
    assert f"format-{len(MIGRATIONS)}" in [folder.name for folder in FOLDERS]


def test_the_journal_opens_whole_and_reads_as_it_did(folder, stored):
    expected = json.loads((folder / "expected.json").read_text(encoding="utf-8"))
    assert verify(stored.desk.journal) == (expected["entries"], expected["hash"], [])
    for then in expected["status"]:
        now = as_data(stored.desk.situation(then["incident"]))
        assert {name: now[name] for name in then} == then


def test_its_open_incident_goes_on(stored):
    stored.now = datetime.now(UTC)
    stored.must("arrive", train="80601", at="OLB", complete=True)
    stored.must("staffed", station="KDA", by="Fdl K")
    assert stored.do("close").result == "accepted"


def test_its_report_is_written(stored, tmp_path):
    assert behelf("--journal", stored.path, "report", "--incident", 1, "-o", tmp_path / "report.html").returncode == 0
    assert "Blitzschlag" in (tmp_path / "report.html").read_text(encoding="utf-8")


def test_its_rulebooks_load(folder):
    books = [load(path.stem, [folder / "rulebooks"]) for path in (folder / "rulebooks").glob("*.toml")]
    assert len(books) == 5
    assert [note for book in books for note in book.notes if note.source == LOADING] == []
