import os
import shutil
from dataclasses import replace
from datetime import timedelta

import pytest

from assistant.installation import doctor
from assistant.journal.mirror import mirrors_in
from assistant.settings import Settings
from procedures.rulebook.load import BUNDLED
from tests.assistant.journal.support import change_bytes
from tests.support import behelf

pytestmark = pytest.mark.skipif(os.name != "posix", reason="stands in for lpstat with a shell script")

IDLE = "printer Buero is idle.  enabled since Mon\nBuero accepting requests since Mon"


@pytest.fixture(autouse=True)
def cups(tmp_path, monkeypatch):
    """Sets what `lpstat` says."""
    (tmp_path / "bin").mkdir()
    monkeypatch.setenv("PATH", str(tmp_path / "bin"))

    def says(default="system default destination: Buero", state=IDLE, jobs=""):
        script = f"case $1 in -d) echo '{default}';; -pBuero) echo '{state}';; -o*) printf '{jobs}';; esac"
        (tmp_path / "bin" / "lpstat").write_text(f"#!/bin/sh\n{script}\n")
        (tmp_path / "bin" / "lpstat").chmod(0o755)

    says()
    return says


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


def test_a_desk_that_is_ready_is_told_so_and_its_journal_is_not_changed(ready, tmp_path):
    (tmp_path / "behelf.toml").write_text("journal = 'journal.db'\nline = '1b'\nmirror = 'stick'")
    before = ready.journal.read_bytes()
    done = behelf("--config", tmp_path / "behelf.toml", "doctor")
    assert done.returncode == 0 and done.stdout.endswith("Der Arbeitsplatz ist bereit.\n")
    for topic in ("Tagebuch", "Spiegel", "Platz", "Uhr", "Zeitzone", "Drucker", "Regelwerk", "Entscheide"):
        assert topic in done.stdout
    assert ready.journal.read_bytes() == before


def test_a_new_pc_gets_no_journal_from_the_check_and_hears_of_its_open_rulings(tmp_path):
    done = behelf("--journal", tmp_path / "new" / "journal.db", "doctor")
    assert done.returncode == 1 and done.stdout.endswith("Zu beheben: Entscheide.\n")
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


def test_a_pc_in_another_zone_is_told_which_time_behelf_shows(ready):
    done = behelf("--journal", ready.journal, "doctor", env=os.environ | {"TZ": "JST-9"})
    assert "Hinweis Zeitzone" in done.stdout and "Europe/Berlin" in done.stdout


@pytest.mark.parametrize(
    ("answers", "cause"),
    [
        ({"default": "no system default destination"}, "Kein Standarddrucker"),
        ({"state": "printer Buero disabled since Mon"}, "angehalten"),
        ({"state": IDLE.replace("accepting", "not accepting")}, "angehalten"),
        ({"jobs": "Buero-7 fdl 1024\n"}, "warten"),
    ],
)
def test_a_printer_that_will_not_print_is_found(ready, lacks, cups, answers, cause):
    cups(**answers)
    assert cause in lacks(ready)["Drucker"]


def test_an_unknown_printer_and_a_pc_without_cups_are_found(ready, lacks, tmp_path):
    assert "„Flur“ ist unbekannt" in lacks(replace(ready, printer="Flur"))["Drucker"]
    (tmp_path / "bin" / "lpstat").unlink()
    assert "CUPS fehlt" in lacks(ready)["Drucker"]


def test_a_broken_rulebook_a_missing_folder_and_an_unknown_desk_are_found(ready, lacks, tmp_path):
    own = replace(ready, rulebooks=[tmp_path / "regeln"])
    assert "fehlt" in lacks(own)["Regelwerk"]
    (tmp_path / "regeln").mkdir()
    (tmp_path / "regeln" / "1b.toml").write_bytes((BUNDLED / "1b.toml").read_bytes() + b"\n[[")
    assert "1b.toml" in lacks(own)["Regelwerk"]
    assert "„XYZ“ ist nicht bekannt" in lacks(replace(ready, desk="XYZ"))["Regelwerk"]
