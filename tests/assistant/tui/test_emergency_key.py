"""One key stops everything, in every state, and what was interrupted is still there afterwards."""

import sqlite3
from contextlib import closing

import pytest

from assistant.desk import Desk
from assistant.journal.store import Journal
from procedures.model import entries as e
from tests.assistant.tui.keyboard import Fdl, at_keyboard

WORDS = "alle Fahrten sofort anhalten!"


@pytest.mark.parametrize("word", ["nothalt", "NOTRUF!", "Unfall am BÜ 33,335", "Zug 80501 hat einen Unfall"])
@pytest.mark.parametrize("before", [(), ("^b",), ("übergabe",), ("^a",), ("an", "?")])
def test_its_words_work_at_any_prompt(working, before, word):
    working.send()
    screen = Fdl(working)(*before, word)
    assert WORDS in screen
    assert "80501" in screen
    assert working.situation.emergencies


def test_what_is_said_along_with_the_word_is_kept(working):
    fdl = Fdl(working)
    fdl("Unfall am BÜ 33,335")
    assert fdl.last.entry == e.Note("Unfall am BÜ 33,335")


@pytest.mark.parametrize("inputs", [("^n", "Unfall"), ("vermerk Unfall aufgenommen",), ("^t", "nothalt")])
def test_in_free_text_its_words_are_text(working, inputs):
    Fdl(working)(*inputs)
    assert not working.situation.emergencies


def test_a_slip_is_undone_in_two_inputs_and_the_half_typed_text_comes_back(working):
    async def story(keys):
        await keys.type("^nhalber Sa^e")
        assert WORDS in " ".join(keys.screen.replace("│", " ").split())
        assert keys.app.input.value == ""
        await keys.type("v\nj\ntz\n")

    at_keyboard(working, story)
    assert [record.entry.do for record in working.situation.records.values()][-3:] == ["emergency", "all_clear", "note"]
    assert (working.situation.last.entry.text, working.situation.emergencies) == ("halber Satz", {})


def test_it_works_before_any_incident_is_open(shift):
    assert WORDS in Fdl(shift)("Fdl A", "^e")
    assert shift.situation.emergencies


def test_in_an_old_incident_it_is_about_the_present_one(working):
    working.wind_up()
    working.prepare(failed=["BHR"]).send(train="80777")
    assert "80777" in Fdl(working)("vorfälle 1", "^e")
    assert working.situation.emergencies


def test_the_screen_comes_back_after_a_restart_and_a_handover(working):
    Fdl(working)("^e")
    working.restart()
    fdl = Fdl(working)
    assert WORDS in fdl()
    assert WORDS in fdl("\x1b", "übergabe Fdl B", "j")


def test_an_alarm_that_puts_two_trains_in_conflict_brings_the_screen_up(working):
    working.send()
    screen = Fdl(working)("80502 ab Lauscha nach Sonneberg", "j", "VT 2")
    assert all(words in screen for words in ("NOTHALT", "sofort anhalten!", "80501", "80502"))


def test_also_if_another_process_has_stored_it(working):
    working.send()
    other = Desk(Journal(working.path), clock=lambda: working.now)

    async def story(keys):
        await keys.type("^nhalb")
        other.submit(e.Depart("80502", "VT 2", "LAU", "SOH"))
        keys.app.poll()
        assert (keys.app.workplace.dialogues[-1].title, keys.app.input.value) == ("NOTHALT", "")
        await keys.type("\x1b")
        assert keys.app.input.value == "halb"

    at_keyboard(working, story)
    other.journal.close()


@pytest.mark.parametrize("lock", ["IMMEDIATE", "EXCLUSIVE"])
def test_a_locked_journal_neither_hides_the_words_nor_lets_a_permission_through(working, lock):
    working.run()
    working.send("80502", start="LAU", end="BHR")
    fdl = Fdl(working)
    with closing(sqlite3.connect(working.path)) as other:
        other.execute(f"BEGIN {lock}")
        screen = fdl("^e")
    assert WORDS in screen
    assert "80502" in screen
    assert "nicht gespeichert" in screen.lower()
    assert working.order("80701", "VT 7", "SOH", "MRH").result == "refused"
    assert working.situation.emergencies


def test_the_emergency_is_written_as_soon_as_the_journal_is_free(working):
    async def story(keys):
        with closing(sqlite3.connect(working.path)) as other:
            other.execute("BEGIN IMMEDIATE")
            await keys.type("^e")
        keys.app.poll()
        await keys.type("")
        assert working.situation.emergencies
        assert "Entwarnung" in keys.screen

    at_keyboard(working, story)
