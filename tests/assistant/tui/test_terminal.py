"""What only a real terminal shows."""

import re
import sys

import pytest

from tests.support import behelf
from tests.terminal import BEHELF, Terminal

pytestmark = pytest.mark.skipif(sys.platform == "win32", reason="needs a pseudo-terminal")


def ui(path, **options):
    return Terminal([*BEHELF, "--journal", path], **options)


def test_a_latin_1_byte_is_the_letter_that_was_meant(working):
    with ui(working.path) as terminal:
        terminal.shows("Teilausfall")
        terminal.send("vermerk Tür hängt\r".encode("latin-1"))
        terminal.shows("✓ Vermerk: Tür hängt")


def test_a_closed_terminal_ends_the_program_and_the_next_start_resumes(shift):
    with ui(shift.path) as terminal:
        terminal.shows("Ihr Name?")
        terminal.send("Fdl A\r112\r1\rbhr\rj\r\rSm 1\r")
        terminal.shows("✓ Sm 1 stimmt")
        terminal.hang_up()
        terminal.process.wait(60)
    with ui(shift.path) as terminal:
        terminal.shows("▸ Standorte aller Fahrzeuge")


def test_typing_is_corrected_in_place_and_a_paste_of_several_lines_is_one_entry(working):
    with ui(working.path) as terminal:
        terminal.shows("Teilausfall")
        terminal.send("falsch\x15vermerk eins zweii\x7f ")
        terminal.send("\x1b[200~drei\nvier\x1b[201~")
        terminal.shows("drei vier")
        terminal.send("\r")
        terminal.shows("✓ Vermerk: eins zwei drei vier")
        terminal.send("\x11")
        while terminal.read(5):
            pass
        assert terminal.process.wait(60) == 0


def test_of_two_uis_that_ask_for_one_section_at_once_only_one_gets_it(working):
    with ui(working.path) as first, ui(working.path) as second:
        for terminal, train in ((first, "80501"), (second, "80503")):
            terminal.shows("Teilausfall")
            terminal.send(f"befehl {train} lau\r")
            terminal.shows("Enter fertigt aus")
        before = working.situation.last.number
        first.send("\r")
        second.send("\r")
        for terminal in (first, second):
            terminal.shows("Abgelehnt: Befehl")
        granted, refused = (working.situation.records[before + n] for n in (1, 2))
        assert (granted.verdict.result, refused.verdict.result) == ("accepted", "refused")
        winner, loser = (first, second) if granted.entry.train == "80501" else (second, first)
        loser.send("vermerk vom anderen Platz\r")
        winner.shows("Vermerk: vom anderen Platz")
    assert list(working.situation.trains) == [granted.entry.train]


def test_a_terminal_below_80x24_says_so_and_still_takes_entries(working):
    with ui(working.path) as terminal:
        terminal.shows("Teilausfall")
        terminal.resize(40, 12)
        terminal.shows("80×24")
        terminal.send("vermerk klein\r")
        terminal.shows("Vermerk: klein")
        terminal.resize(3, 2)
        terminal.send("vermerk winzig\r")
        terminal.resize(80, 24)
        terminal.shows("Vermerk: winzig")


def test_without_colour_in_another_zone_and_locale_everything_is_still_told(working):
    working.do("lock", point="401", position="links", key="v1", by="Sm 1")
    with ui(working.path, NO_COLOR="1", TZ="Asia/Tokyo", LC_ALL="C") as terminal:
        terminal.shows("^Q Ende")
        assert re.search(r"! 401 +rechts +v1 +LINKS v1: 06:08 Sm 1", terminal.shows("! 401"))
        terminal.shows("! Weiche 401 muss rechts liegen")


def test_a_damaged_journal_is_left_alone_and_a_fresh_one_is_one_key_away(tmp_path):
    journal = tmp_path / "journal.db"
    journal.write_bytes(b"kaputt" * 1000)
    with ui(journal) as terminal:
        terminal.shows("(j/n)")
        terminal.send("j\r")
        terminal.shows("Ihr Name?")
        terminal.send("Fdl A\r112\r1\rbhr\rj\r")
        terminal.shows("Teilausfall BHR seit")
    assert journal.read_bytes() == b"kaputt" * 1000
    assert "Teilausfall BHR" in behelf("--journal", tmp_path / "journal-neu.db", "status").stdout


def test_without_a_terminal_the_ui_says_what_to_use_instead(tmp_path):
    done = behelf("--journal", tmp_path / "journal.db")
    assert (done.returncode, "behelf apply" in done.stderr) == (2, True)
