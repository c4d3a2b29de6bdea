"""Printing, against a CUPS server of the test's own on loopback."""

import os
import shutil
import socket
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

import pytest

from assistant.paper import printer
from forms.blocks import Form, Text
from forms.pdf import pdf
from tests.support import behelf

TOOLS = {
    name: shutil.which(name) or shutil.which(name, path="/usr/sbin") for name in ("cupsd", "lpadmin", "lp", "lpstat")
}
needs_cups = pytest.mark.skipif(not all(TOOLS.values()), reason="CUPS (cupsd, lpadmin, lp, lpstat) is not installed")
posix = pytest.mark.skipif(sys.platform == "win32", reason="Windows does not print with lp")


def listening():
    return socket.create_server(("127.0.0.1", 0))


@pytest.fixture(scope="module")
def root():
    """Started by root, cupsd prints as another user, who cannot enter pytest's folders."""
    with tempfile.TemporaryDirectory() as folder:
        Path(folder).chmod(0o755)
        yield Path(folder)


@pytest.fixture(scope="module")
def cupsd(root):
    """Its address."""
    with listening() as probe:
        address = probe.getsockname()
    folders = {name: root / name for name in ("ServerRoot", "RequestRoot", "CacheDir", "StateDir", "TempDir")}
    for folder in folders.values():
        folder.mkdir()
    logs = {name: root / name for name in ("ErrorLog", "AccessLog", "PageLog", "Printcap")}
    (root / "files.conf").write_text("".join(f"{name} {path}\n" for name, path in (folders | logs).items()))
    (root / "cupsd.conf").write_text(
        f"Listen 127.0.0.1:{address[1]}\nBrowsing No\nWebInterface No\n"
        "<Policy default>\n<Limit All>\nOrder deny,allow\n</Limit>\n</Policy>\n"
    )
    server = subprocess.Popen([TOOLS["cupsd"], "-f", "-c", root / "cupsd.conf", "-s", root / "files.conf"])
    try:
        for _ in range(300):
            with socket.socket() as client:
                if client.connect_ex(address) == 0:
                    break
            time.sleep(0.1)
        yield f"127.0.0.1:{address[1]}"
    finally:
        server.terminate()
        server.wait(30)


@pytest.fixture
def queue(cupsd, monkeypatch):
    """Sets up a raw queue whose printer is a socket on loopback."""
    monkeypatch.setenv("CUPS_SERVER", cupsd)

    def set_up(name, device, *more):
        uri = f"socket://127.0.0.1:{device.getsockname()[1]}/?snmp=false"
        subprocess.run([TOOLS["lpadmin"], "-p", name, "-v", uri, "-E", *more], check=True, capture_output=True)

    return set_up


@pytest.fixture
def sheet(tmp_path):
    path = tmp_path / "-Befehl für Dvořák; $(x).pdf"
    path.write_bytes(pdf(Form("Befehl", [Text("Zug 80501")])))
    return path


def received(device):
    device.settimeout(60)
    connection, _ = device.accept()
    with connection, connection.makefile("rb") as stream:
        return stream.read()


@needs_cups
def test_the_printer_gets_the_very_file(queue, sheet, monkeypatch):
    monkeypatch.setattr(printer, "PATIENCE", 30)
    with listening() as device, ThreadPoolExecutor() as pool:
        queue("stellwerk", device)
        arriving = pool.submit(received, device)
        assert printer.deliver(sheet, "stellwerk").sentence == f"An Drucker stellwerk gesendet. Datei: {sheet}"
        assert arriving.result() == sheet.read_bytes()


@needs_cups
def test_a_job_that_lp_takes_while_the_printer_is_off_is_reported_as_stuck(queue, sheet, monkeypatch):
    monkeypatch.setattr(printer, "PATIENCE", 2)
    with socket.socket() as switched_off:
        switched_off.bind(("127.0.0.1", 0))
        queue("aus", switched_off)
        outcome = printer.deliver(sheet, "aus")
        subprocess.run([TOOLS["lpadmin"], "-x", "aus"], check=True)
    assert not outcome.handed_over
    assert "hängt noch in der Warteschlange" in outcome.sentence and str(sheet) in outcome.sentence


@needs_cups
@pytest.mark.usefixtures("queue")
def test_an_unknown_printer_is_named(sheet):
    sentence = printer.deliver(sheet, "-fehlt").sentence
    assert "Drucker „-fehlt“ nimmt den Auftrag nicht an" in sentence and str(sheet) in sentence


@needs_cups
@pytest.mark.usefixtures("queue")
def test_without_a_default_printer_the_file_is_kept_and_the_exit_status_is_1(working, monkeypatch):
    for name in ("PRINTER", "LPDEST"):
        monkeypatch.delenv(name, raising=False)
    done = behelf("--journal", working.path, "print", "anlage1", "--send")
    (kept,) = working.path.parent.glob("journal-vorfall-1/*.pdf")
    assert done.returncode == 1
    assert "Kein Drucker" in done.stdout and str(kept) in done.stdout


@needs_cups
def test_a_print_server_that_never_answers_is_given_up_on(sheet, monkeypatch):
    monkeypatch.setattr(printer, "PATIENCE", 0.3)
    with listening() as mute:
        monkeypatch.setenv("CUPS_SERVER", f"127.0.0.1:{mute.getsockname()[1]}")
        assert "antwortet nicht" in printer.deliver(sheet, "stellwerk").sentence


@posix
def test_a_pc_without_cups_says_so(sheet, tmp_path, monkeypatch):
    monkeypatch.setenv("PATH", str(tmp_path))
    assert printer.deliver(sheet).sentence == (
        f"Nicht gedruckt: Kein Drucker ist eingerichtet (CUPS fehlt). Von Hand drucken. Datei: {sheet}"
    )


def test_only_a_pdf_that_exists_is_sent(tmp_path):
    page = tmp_path / "bericht.html"
    assert f"{page} gibt es nicht" in printer.deliver(page).sentence
    page.touch()
    assert printer.deliver(page).sentence == f"Nicht gedruckt: Zum Drucker geht nur ein PDF. Datei: {page}"


@pytest.fixture
def on_windows(monkeypatch):
    def send(startfile, *arguments):
        with monkeypatch.context() as patch:
            patch.setattr(sys, "platform", "win32")
            patch.setattr(os, "startfile", startfile, raising=False)
            return printer.deliver(*arguments).sentence

    return send


@pytest.mark.parametrize(("name", "verb"), [("", ("print",)), ("Büro 1", ("printto", '"Büro 1"'))])
def test_windows_is_given_the_print_verb(on_windows, sheet, name, verb):
    calls = []
    assert "An Windows" in on_windows(lambda *arguments: calls.append(arguments), sheet, name)
    assert calls == [(sheet, *verb)]


def test_windows_without_a_program_for_pdfs_says_so(on_windows, sheet):
    def refuse(*_):
        raise OSError("keine Zuordnung")

    assert "Kein Programm druckt hier PDFs" in on_windows(refuse, sheet)


def test_a_windows_shell_that_hangs_is_given_up_on(on_windows, sheet, monkeypatch):
    monkeypatch.setattr(printer, "PATIENCE", 0.05)
    released = threading.Event()
    assert "antwortet nicht" in on_windows(lambda *_: released.wait(30), sheet)
    released.set()
