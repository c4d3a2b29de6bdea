"""Printing on Windows. Wine's spooler prints, but its jobs have no states: those bits are set here."""

import os
import sys

import pytest

from assistant.paper import printer
from forms.blocks import Form, Text
from forms.pdf import pdf

PRINTER = os.environ.get("BEHELF_TEST_PRINTER", "")

pytestmark = pytest.mark.skipif(
    sys.platform != "win32" or not PRINTER, reason="needs Windows and a printer to spare; .ci/run has both under Wine"
)

RETAINED, PRINTING, PRINTED, DELETING, PAPER_OUT, PAUSED = 0x2000, 0x10, 0x80, 0x4, 0x40, 0x1


@pytest.fixture
def sheet(tmp_path, monkeypatch):
    monkeypatch.setattr(os, "startfile", lambda path: None)
    path = tmp_path / "Befehl für Dvořák & Co.pdf"
    path.write_bytes(pdf(Form("Befehl", [Text("Zug 80501")])))
    return path


def test_the_spooler_knows_its_printer_and_gives_each_job_a_number(sheet):
    assert printer.found(PRINTER) == (PRINTER, "", 0)
    first, second = (printer.deliver(sheet, PRINTER) for _ in range(2))
    assert first.handed_over and second.handed_over and first.sentence != second.sentence


@pytest.mark.parametrize(
    ("states", "handed_over", "told"),
    [
        ([RETAINED, RETAINED | PRINTING, RETAINED | PRINTED], True, "ist erledigt"),
        ([RETAINED, RETAINED | PRINTING, None], False, "abgebrochen"),
        ([0, DELETING], False, "abgebrochen"),
        ([0, PRINTING, None], True, "nicht mehr in der Warteschlange"),
        ([0, PRINTING | PAPER_OUT], False, "ist ohne Papier"),
        ([0, PAUSED], False, "ist angehalten"),
    ],
)
def test_a_job_is_reported_as_the_spooler_has_it(sheet, monkeypatch, states, handed_over, told):
    from assistant.paper import spooler

    monkeypatch.setattr(spooler, "_status", lambda *_: states.pop(0) if len(states) > 1 else states[0])
    monkeypatch.setattr(printer, "WATCH", 1)
    outcome = printer.deliver(sheet, PRINTER)
    assert outcome.handed_over is handed_over and told in outcome.sentence


def test_a_file_that_is_no_pdf_is_not_spooled(sheet):
    sheet.write_text("kaputt")
    assert "kein lesbares PDF" in printer.deliver(sheet, PRINTER).sentence
