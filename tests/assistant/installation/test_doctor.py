import os
import shutil
from dataclasses import replace
from datetime import timedelta

import pytest
from msgspec import structs

from assistant.installation import doctor
from assistant.journal.mirror import mirrors_in
from assistant.paper.jobs import Printer
from assistant.settings import Settings
from procedures.rulebook.load import BUNDLED, load
from procedures.rulebook.operating import Contact
from tests.assistant.journal.support import change_bytes
from tests.printing import device, needs_cups, print_server
from tests.support import behelf


@pytest.fixture(autouse=True)
def idle_printer(monkeypatch):
    """`paper/test_printer.py` asks a real CUPS."""
    monkeypatch.setattr(doctor, "found", lambda name: Printer("Büro", "", 0))


@pytest.fixture
def ready(working, tmp_path):
    (tmp_path / "stick").mkdir()
    return Settings(working.path, line="1b", mirror=tmp_path / "stick")


@pytest.fixture
def lacks(working):
    def lacks(settings, ahead=timedelta(0)):
        return {
            check.topic: check.text for check in doctor.checks(settings, working.now + ahead) if check.ready is False
        }

    return lacks


@needs_cups
def test_a_desk_that_is_ready_is_told_so_and_its_journal_is_not_changed(ready, tmp_path):
    (tmp_path / "behelf.toml").write_text("journal = 'journal.db'\nline = '1b'\nmirror = 'stick'\nprinter = 'a'")
    before = ready.journal.read_bytes()
    with print_server() as cups, device() as (port, _):
        cups.add("a", port)
        done = behelf("--config", tmp_path / "behelf.toml", "doctor", env=os.environ | {"CUPS_SERVER": cups.address})
    assert done.returncode == 0 and done.stdout.endswith("Der Arbeitsplatz ist bereit.\n")
    for topic in ("Tagebuch", "Spiegel", "Platz", "Uhr", "Zeitzone", "Drucker", "Regelwerk", "Entscheide"):
        assert topic in done.stdout
    assert ready.journal.read_bytes() == before


def test_a_new_pc_gets_no_journal_from_the_check_and_hears_of_its_open_rulings(tmp_path):
    done = behelf("--journal", tmp_path / "new" / "journal.db", "doctor")
    assert done.returncode == 1 and done.stdout.rstrip().endswith("Entscheide.")
    assert all(ruling in done.stdout for ruling in ("point:107", "point:701", "crossing:23,9", "befehl:10"))
    assert not (tmp_path / "new").exists()


def test_a_changed_journal_is_found(ready, lacks):
    change_bytes(ready.journal, b"stimmt dem", b"stimmt nie")
    assert "Eintrag 2 wurde verändert" in lacks(ready)["Tagebuch"]


def test_a_journal_that_cannot_be_made_is_found(ready, lacks):
    assert "nicht erreichbar" in lacks(replace(ready, journal=ready.journal / "below-a-file.db"))["Tagebuch"]


def test_a_mirror_that_is_changed_or_missing_is_found(ready, lacks):
    assert lacks(ready) == {}
    change_bytes(mirrors_in(ready.mirror)[0], b"stimmt dem", b"stimmt nie")
    assert "verändert" in lacks(ready)["Spiegel"]
    shutil.rmtree(ready.mirror)
    assert list(lacks(ready)) == ["Spiegel"]


def test_too_little_space_is_found(ready, lacks, monkeypatch):
    monkeypatch.setattr(doctor, "LEAST_SPACE", 10**18)
    assert list(lacks(ready)) == ["Platz"]


def test_a_clock_behind_the_last_entry_is_found(ready, lacks):
    assert "Die Uhr stellen" in lacks(ready, timedelta(hours=-1))["Uhr"]


@pytest.mark.skipif(os.name != "posix", reason="Windows does not read TZ")
def test_a_pc_in_another_zone_is_told_which_time_behelf_shows(ready):
    done = behelf("--journal", ready.journal, "doctor", env=os.environ | {"TZ": "JST-9"})
    assert "Hinweis Zeitzone" in done.stdout and "Europe/Berlin" in done.stdout


def test_a_printer_with_trouble_or_waiting_jobs_is_found(ready, lacks, monkeypatch):
    monkeypatch.setattr(doctor, "found", lambda name: Printer("Büro", "ohne Papier", 0))
    assert "Büro ist ohne Papier" in lacks(ready)["Drucker"]
    monkeypatch.setattr(doctor, "found", lambda name: Printer("Büro", "", 2))
    assert "warten Aufträge: 2" in lacks(ready)["Drucker"]


@pytest.mark.parametrize(
    ("contacts", "told"),
    [
        ((), (None, "keine Rufliste")),
        ((Contact("Sm", "12", ("failure",)),), (None, "keine Rufliste")),
        ((Contact("Leitstelle", "112", ("emergency",)), Contact("EBL", "", ("emergency",))), (None, "Nummer für EBL")),
        ((Contact("Leitstelle", "112", ("emergency",)),), (True, "Leitstelle")),
    ],
)
def test_a_line_without_a_whole_emergency_call_list_is_told_so(ready, working, monkeypatch, contacts, told):
    book = structs.replace(load("1b"), contacts=contacts)
    monkeypatch.setattr(doctor, "rulebook_at", lambda *_: book)
    [check] = [check for check in doctor.checks(ready, working.now) if check.topic == "Rufliste"]
    assert check.ready is told[0] and told[1] in check.text


def test_a_broken_rulebook_a_missing_folder_and_an_unknown_desk_are_found(ready, lacks, tmp_path):
    own = replace(ready, rulebooks=[tmp_path / "regeln"])
    assert "fehlt" in lacks(own)["Regelwerk"]
    (tmp_path / "regeln").mkdir()
    (tmp_path / "regeln" / "1b.toml").write_bytes((BUNDLED / "1b.toml").read_bytes() + b"\n[[")
    assert "1b.toml" in lacks(own)["Regelwerk"]
    assert "„XYZ“ ist nicht bekannt" in lacks(replace(ready, desk="XYZ"))["Regelwerk"]
