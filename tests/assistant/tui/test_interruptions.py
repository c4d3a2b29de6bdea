"""The telephone rings in the middle of a question, and keys are pressed once too often."""

from procedures.model import entries as e
from tests.assistant.tui.keyboard import Fdl, at_keyboard
from tests.support import Shift


def test_a_report_typed_at_a_name_prompt_is_a_report(working):
    fdl = Fdl(working)
    assert "ALARM" in fdl("vollzug", "402 r n0")
    assert not working.situation.completion


def test_an_action_typed_at_a_train_number_prompt_is_that_action(working):
    Fdl(working)("^b", "80501", "lau", "", "widerruf 80501 j")
    assert working.situation.befehle[1].revoked


def test_free_text_is_never_taken_for_a_report(working):
    fdl = Fdl(working)
    fdl("^n", "401 ab")
    assert fdl.last.entry == e.Note("401 ab")


def test_the_dictation_of_a_revoked_befehl_does_not_come_back(working):
    fdl = Fdl(working)
    fdl("^b", "80501", "lau", "", "soh", "80501", "widerruf 80501 j")
    assert not fdl.workplace.dialogues


def test_a_preview_goes_when_what_it_shows_is_out_of_date(working):
    fdl = Fdl(working)
    fdl("^b", "80501", "lau")
    working.must("defect", crossing="31,947", by="Tf")
    fdl.workplace.refresh()
    assert not fdl.workplace.dialogues


def test_enter_on_the_help_page_does_not_answer_the_hidden_question(working):
    fdl = Fdl(working)
    before = fdl.last
    assert "Wer meldet den Vollzug?" in fdl("vollzug", "?", "")
    assert fdl.last == before


def test_a_run_out_of_the_sections_asks_for_its_vehicle(shift):
    shift.prepare(failed=["SOH"])
    fdl = Fdl(shift)
    fdl("^b", "80701", "mrh")
    assert fdl.workplace.ask.prompt == "Fahrzeug?"


def test_a_wrong_answer_on_the_cranked_point_keeps_the_befehl_waiting(shift):
    shift.prepare(units=[{"unit": "VT 2", "at": "NHS"}], failed=["ETL"])
    fdl = Fdl(shift)
    assert "ALARM" in fdl("^b", "80502", "etl", "", "l", "", "r")
    fdl("l")
    assert shift.situation.run_of("80502")


def test_after_a_close_with_a_fault_standing_the_report_is_of_the_closed_incident(shift):
    fdl = Fdl(shift)
    assert "Vorfall 1, abgeschlossen" in fdl("Fdl A", "112", "bü", "soh-bhr", "23,8", "Tf", "abschluss j", "^p")
    assert fdl.printed == [("report", None, "")]
    assert "23,842 (SOH-BHR) gestört" in fdl("")


def test_a_late_fdl_who_had_to_wait_is_remembered(shift):
    shift.open("301", "SDU", unstaffed=["KDA"])
    shift.must("agree", train="80602", start="OLB", end="SDU", by="Zlr")
    assert "Fdl K hat sich gemeldet" in Fdl(shift)("besetzt Fdl K", "80602 sdu j")


def test_a_forbidden_run_is_never_the_next_step(shift):
    shift.open("301", "KDA", unstaffed=["SDU", "BUT"])
    shift.rule()
    assert Fdl(shift).workplace.next.do == "staffed"


def test_an_overdue_step_is_an_alarm_on_the_screen(shift):
    fdl = Fdl(shift)
    assert "Überfällig" not in fdl("Fdl A", "111", "zug von eis", "80701", "Fdl E", "80701", 5)
    assert "Überfällig seit 06:05" in fdl(1)


def test_half_typed_text_outlasts_a_look_at_the_journal(working):
    async def story(keys):
        await keys.type("401 r^nhalb^t\x1b")
        assert keys.app.input.value == "halb"
        await keys.type("\x1b")
        assert keys.app.input.value == "401 r"

    at_keyboard(working, story)


def test_the_word_of_an_action_that_is_not_possible_now_is_an_answer(working):
    Fdl(working)("übergabe", "Neu")
    assert working.situation.fdl == "Neu"


def test_a_time_given_at_the_opening_is_also_that_of_the_fault(shift):
    fdl = Fdl(shift)
    fdl("Fdl A @05:41", "112", "Signal", "bhr", "4A", "Tf")
    assert [f"{record.time:%H:%M}" for record in shift.situation.records.values()] == ["05:41", "05:41"]


def test_an_alarm_is_told_while_an_earlier_incident_is_on_screen(working):
    working.wind_up()
    working.prepare(failed=["BHR"]).send()
    other = Shift(working.path)
    other.now = working.now

    async def story(keys):
        await keys.type("vorfälle 1\n")
        other.do("unlock", point="401", by="Sm 1")
        keys.app.poll()
        await keys.type("")
        assert "Vorfall 1, abgeschlossen" in keys.screen
        assert "! Vorfall 2: ALARM" in keys.screen

    at_keyboard(working, story)
    other.desk.journal.close()
