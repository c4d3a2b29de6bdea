"""Printing on Linux, against a CUPS server of the test's own. `test_spooler.py` has Windows."""

import os
import socket
import sys
import time

import pytest

from assistant.paper import printer
from forms.blocks import Form, Text
from forms.pdf import pdf
from tests.forms.stories import pages
from tests.printing import device, listening, needs_cups, print_server
from tests.support import behelf

pytestmark = [needs_cups, pytest.mark.skipif(sys.platform == "win32", reason="Windows has no CUPS")]


@pytest.fixture(scope="module")
def server():
    with print_server() as server:
        yield server


@pytest.fixture
def cups(server, monkeypatch, tmp_path):
    monkeypatch.setenv("CUPS_SERVER", server.address)
    monkeypatch.setenv("HOME", str(tmp_path))
    for name in ("PRINTER", "LPDEST"):
        monkeypatch.delenv(name, raising=False)
    return server


@pytest.fixture
def sheet(tmp_path):
    path = tmp_path / "-Befehl für Dvořák; $(x).pdf"
    path.write_bytes(pdf(Form("Befehl", [Text("Zug 80501")])))
    return path


def test_the_printer_gets_the_very_file(cups, sheet):
    with device() as (port, jobs):
        cups.add("Büro", port)
        outcome = printer.deliver(sheet, "Büro")
    assert outcome.handed_over and outcome.sentence.endswith(f"ist erledigt. Datei: {sheet}")
    assert jobs == [sheet.read_bytes()]


def test_a_pc_that_speaks_german_knows_that_its_default_printer_has_printed(cups, working):
    german = os.environ | dict.fromkeys(("LC_MESSAGES", "LANG", "LANGUAGE"), "de_DE.UTF-8")
    with device() as (port, jobs):
        cups.add("deutsch", port)
        cups.run("lpadmin", "-d", "deutsch")
        done = behelf("--journal", working.path, "print", "anlage1", "--send", env=german)
        cups.run("lpadmin", "-x", "deutsch")
    assert (done.returncode, len(jobs)) == (0, 1) and "An Drucker deutsch gesendet" in done.stdout


def test_a_slow_printer_is_waited_for_and_not_called_stuck(cups, sheet, monkeypatch):
    monkeypatch.setattr(printer, "PATIENCE", 2)
    with device(lambda: time.sleep(3)) as (port, _):
        cups.add("langsam", port)
        assert "ist erledigt" in printer.deliver(sheet, "langsam").sentence
        monkeypatch.setattr(printer, "WATCH", 2)
        outcome = printer.deliver(sheet, "langsam")
    assert outcome.handed_over and "arbeitet noch" in outcome.sentence


def test_a_job_that_is_cancelled_is_not_called_printed(cups, sheet):
    with device(lambda: cups.run("cancel", "storno")) as (port, _):
        cups.add("storno", port)
        outcome = printer.deliver(sheet, "storno")
    assert not outcome.handed_over and "wurde abgebrochen" in outcome.sentence


def test_a_job_for_a_printer_that_is_off_is_reported_as_stuck_and_doctor_sees_it(cups, sheet, monkeypatch, tmp_path):
    monkeypatch.setattr(printer, "WATCH", 2)
    with socket.socket() as switched_off:
        switched_off.bind(("127.0.0.1", 0))
        cups.add("aus", switched_off)
        outcome = printer.deliver(sheet, "aus")
        assert "MANGEL  Drucker" in doctor(tmp_path, "aus")
        cups.run("lpadmin", "-x", "aus")
    assert not outcome.handed_over and str(sheet) in outcome.sentence
    assert "hängt noch in der Warteschlange: Drucker aus meldet noch keine Seite" in outcome.sentence


def doctor(folder, name, *options):
    (folder / "behelf.toml").write_text(f"printer = '{name}'\nline = '1b'")
    return behelf("--config", folder / "behelf.toml", "doctor", *options).stdout


@pytest.mark.parametrize(("tool", "told"), [("cupsdisable", "ist angehalten"), ("cupsreject", "nimmt den Auftrag")])
def test_a_queue_that_is_stopped_is_named_as_that(cups, sheet, tool, told, monkeypatch, tmp_path):
    monkeypatch.setattr(printer, "PATIENCE", 2)
    with device() as (port, jobs):
        cups.add(tool, port)
        cups.run(tool, tool)
        assert f"MANGEL  Drucker    {tool} ist angehalten" in doctor(tmp_path, tool)
        outcome = printer.deliver(sheet, tool)
    assert not outcome.handed_over and told in outcome.sentence and not jobs


def test_doctor_prints_a_test_page_only_when_asked(cups, tmp_path):
    with device() as (port, jobs):
        cups.add("probe", port)
        assert "gut     Drucker" in doctor(tmp_path, "probe") and not jobs
        assert "gut     Probeseite" in doctor(tmp_path, "probe", "--test-page")
    upright, across = pages(jobs[0])
    assert "Probeseite, hoch" in upright and "Probeseite, quer" in across


@pytest.mark.usefixtures("cups")
def test_an_unknown_printer_is_named(sheet):
    sentence = printer.deliver(sheet, "-fehlt").sentence
    assert "Drucker „-fehlt“ ist unbekannt" in sentence and str(sheet) in sentence


@pytest.mark.usefixtures("cups")
def test_without_a_default_printer_the_file_is_kept_and_the_exit_status_is_1(working):
    done = behelf("--journal", working.path, "print", "anlage1", "--send")
    (kept,) = working.path.parent.glob("journal-vorfall-1/*.pdf")
    assert done.returncode == 1
    assert "Kein Drucker" in done.stdout and str(kept) in done.stdout


def test_a_print_server_that_never_answers_is_given_up_on(sheet, monkeypatch):
    monkeypatch.setattr(printer, "PATIENCE", 0.3)
    with listening() as mute:
        monkeypatch.setenv("CUPS_SERVER", f"127.0.0.1:{mute.getsockname()[1]}")
        assert "antwortet nicht" in printer.deliver(sheet, "stellwerk").sentence


def test_a_pc_on_which_cups_does_not_run_says_so(sheet):
    sentence = printer.deliver(sheet).sentence
    assert "CUPS läuft nicht" in sentence and sentence.endswith(f"Von Hand drucken. Datei: {sheet}")


def test_only_a_pdf_that_exists_is_sent(tmp_path):
    page = tmp_path / "bericht.html"
    assert f"{page} gibt es nicht" in printer.deliver(page).sentence
    page.touch()
    assert printer.deliver(page).sentence == f"Nicht gedruckt: Zum Drucker geht nur ein PDF. Datei: {page}"
