"""From the real UI to a drill and back, in a real terminal."""

import sys

import pytest
from pypdf import PdfReader

from tests.assistant.drill.trainees import begin, careful, seated, work
from tests.terminal import BEHELF, Terminal

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")


def test_a_drill_is_begun_from_the_ui_left_and_offered_again(working):
    with Terminal([*BEHELF, "--journal", working.path]) as terminal:
        terminal.shows("Teilausfall")
        terminal.send("übung\r")
        terminal.shows("Der ECHTE Vorfall 1 ist offen")
        terminal.send("99\r")
        terminal.shows("„99“ steht nicht zur Wahl")
        terminal.send("\x151\r")
        terminal.shows("Ihr Name?")
        terminal.send("Fdl B\r112\r1\rbhr\rj\r")
        terminal.shows("Ich stimme dem Behelfsbetrieb zu")
        terminal.send("\x11")
        terminal.shows("Befehl für die nächste Fahrt")
        terminal.send("übung\r")
        terminal.shows("Erste Übung, Fdl B")
        terminal.send("fortsetzen\r")
        terminal.shows("Ich stimme dem Behelfsbetrieb zu")
    assert working.situation.last.entry.do == "completion"


def test_after_a_finished_drill_one_key_writes_the_record(settings):
    with seated(settings, folder := begin(settings, "first")) as workplace:
        work(workplace, careful)
    with Terminal([*BEHELF, "--journal", settings.journal, "drill"], PATH="") as terminal:
        terminal.shows("Auswertung")
        terminal.send("auswertung\r")
        terminal.shows("Nachweis drucken")
        terminal.send("\x10")
        terminal.shows("✗ Nicht gedruckt")
        terminal.send("\r")
        terminal.shows("Welche Übung?")
    assert "Übungsnachweis" in PdfReader(folder / "uebungsnachweis.pdf").pages[0].extract_text()
