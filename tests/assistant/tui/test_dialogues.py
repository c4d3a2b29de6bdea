"""Each thing the Fdl can do, at the workplace."""

import sqlite3
from contextlib import closing
from datetime import timedelta

import pytest
from hypothesis import given
from hypothesis import strategies as st

from assistant.tui.actions import ACTIONS
from procedures.model import entries as e
from tests.assistant.tui.keyboard import Fdl
from tests.support import START, Shift


def test_the_reporter_is_remembered_and_the_time_can_be_set_back(shift):
    shift.open(failed=["BHR"])
    Fdl(shift)(30, "301 r h1", "Sm 1", "401 r v1 von Sm 2 @06:10")
    shift.restart()
    fdl = Fdl(shift)
    assert "gemeldet 06:10 von Sm 2" in fdl("402 l n0")
    assert (fdl.last.entry.by, fdl.last.late) == ("Sm 2", False)


def test_a_guarded_point_is_reported_by_its_guard(shift):
    shift.open(console=True)
    Fdl(shift)("103 l v1", "Sm 1", "148 l", "617 r", "Wp", "158 r")
    by = {name: shift.situation.report_on(name).entry.by for name in shift.situation.fitted}
    assert by == {"103": "Sm 1", "148": "Fdl A", "158": "Sm 1", "617": "Wp"}


def test_a_train_caught_between_stations_is_recorded_there_and_brought_in(shift):
    shift.open(failed=["BHR"])
    fdl = Fdl(shift)
    fdl("", "Sm 1", "", "VT 1", "lau-bhr", "", "", "301 r h1", "401 r v1", "402 l n0", "", "")
    assert "Standort Blechhammer – Lauscha" in fdl("^b", "80502", "bhr")
    fdl("", "p", "Bote", "Tf", "j", 10, "80502", "bhr", "j")
    assert shift.situation.vehicle("VT 1").at == "BHR"
    assert shift.situation.befehle[1].manner == "in_person"


def test_signals_a_speed_and_text_are_added_and_the_crossings_stay(working):
    Fdl(working)("^b", "80501", "lau", "s", "5A", "v", "20", "31", "t", "Vorsicht @ 12", "")
    befehl = working.situation.befehle[1].befehl
    assert (befehl.signals, befehl.crossings) == (["4A", "4N2", "5A"], ["28,0", "28,2"])
    assert {"20", "Vorsicht @ 12"} <= {item.value for item in befehl.items}


def test_a_refusal_shows_every_reason_with_its_section(shift):
    shift.open(failed=["BHR"])
    screen = Fdl(shift)("^b", "80501", "lau", "VT 1", "soh")
    assert all(word in screen for word in ("Zustimmung", "(Anh. 1, 1)", "Standorte", "301", "401", "402", "Vollzug"))


def test_a_deviation_takes_a_deliberate_second_step(working):
    working.send()
    fdl = Fdl(working)
    assert "Nur auf Weisung" in fdl("^b", "99001", "bhr", "Lok 1", "soh")
    fdl("abweichung", "EBL", "Hilfslok", "km 24,0", "j")
    assert len(working.situation.befehle) == 1
    assert "auf Sicht" in fdl.clear()("ABWEICHUNG")
    assert "ABWEICHUNG" in fdl("\x1b")
    assert working.situation.befehle[2].befehl.deviation.by == "EBL"


def test_an_open_ruling_offers_no_deviation(shift):
    shift.open(failed=["NHS"])
    fdl = Fdl(shift)
    assert "Nur auf Weisung" not in fdl("^b", "80501", "nhs", "VT 1", "etl")
    assert "Das ersetzt keine Weisung" in fdl("abweichung")


def test_a_lock_taken_off_under_a_befehl_leads_to_revoking_it(working):
    fdl = Fdl(working)
    assert "darf nicht abfahren" in fdl("^b", "80501", "lau", "", "p", "Tf", "n", "401 ab")
    fdl("", "Tf")
    assert working.situation.befehle[1].revoked


def test_a_run_ends_elsewhere_than_planned(working):
    working.send()
    Fdl(working)("beenden 80501 bhr j", "")
    assert (working.situation.trains, working.situation.vehicle("VT 1").at) == ({}, "BHR")


def test_an_arrival_too_soon_is_asked_about_again(working):
    working.send()
    fdl = Fdl(working)
    assert "Nachgefragt" in fdl("80501 lau j")
    assert working.situation.trains
    fdl("j")
    assert not working.situation.trains


def test_the_wrong_train_reported_in_raises_an_alarm(working):
    working.send()
    assert "ALARM" in Fdl(working)(40, "80510 lau j")
    assert working.situation.trains


def test_neustadt_gives_its_own_befehl(shift):
    shift.prepare(units=(), failed=["SOH"])
    assert "erteilt Fdl Neustadt" in Fdl(shift)("^b", "4901", "soh", "VT 9", "nnu", "", "")
    Fdl(shift)("", "Fdl Neustadt")
    assert shift.situation.befehle[1].valid


def test_the_failure_widens_and_areas_come_back_one_by_one(working):
    fdl = Fdl(working)
    assert "Teilausfall BHR, LAU" in fdl("ausfall lau j")
    fdl("rückkehr bhr", "", "301 ab", "401 ab", "402 ab")
    assert working.situation.plan.area_codes == ["LAU"]


def test_the_relief_reads_the_open_items(working):
    working.send()
    fdl = Fdl(working)
    assert "Zug 80501 (VT 1) SOH → LAU" in fdl("übergabe Fdl B")
    fdl("j")
    assert (working.situation.fdl, working.situation.handover) == ("Fdl B", None)


def test_a_voided_entry_stays_legible_and_can_be_searched_for(working):
    fdl = Fdl(working)
    fdl("vermerk Dvořák ruft an")
    fdl(f"streichen {fdl.last.number} Irrtum", "^t")
    found = fdl.workplace.ask.live("dvořák vermerk", 200).plain
    assert "GESTRICHEN (Nr. 9): Vermerk: Dvořák ruft an" in found
    assert "Weiche" not in found


def test_the_arrow_goes_back_a_question(working):
    fdl = Fdl(working)
    fdl("^b", "80510")
    assert fdl.workplace.press("up") == "80510"
    fdl("80501", "lau", "")
    assert working.situation.run_of("80501")


def test_an_overlong_remark_is_refused_and_stays_in_the_input(working):
    fdl = Fdl(working)
    assert "höchstens 20000" in fdl("^n", "x" * 20_001)
    assert len(fdl.typed) == 20_001
    assert fdl.last.entry.do == "completion"


def test_a_locked_journal_does_not_advance(working):
    fdl = Fdl(working)
    working.desk.journal.connection.execute("PRAGMA busy_timeout = 0")
    fdl("^b", "80501", "lau", "", "p")
    with closing(sqlite3.connect(working.path)) as other:
        other.execute("BEGIN IMMEDIATE")
        assert "nicht gespeichert" in fdl("Tf")
    assert not working.situation.befehle[1].valid
    assert fdl.typed == "Tf"
    fdl.clear()("Tf")
    assert working.situation.befehle[1].valid


def test_paper_is_entered_afterwards_with_its_true_times(shift):
    shift.open(failed=["BHR"])
    fdl = Fdl(shift)
    fdl(180, "zustimmung @06:05", "Sm 1", "standorte @06:06", "VT 1", "soh", "")
    fdl("nachtrag 1", "06:10", "06:20", "06:25", "vollzug @06:30", "")
    fdl("nachtrag 1", "80501", "lau", "", "06:40", "06:42", "07:10")
    records = list(shift.situation.records.values())[1:]
    assert [(record.time - START) // timedelta(minutes=1) for record in records] == [5, 6, 10, 20, 25, 30, 40, 42, 70]
    assert {(record.late, record.verdict.result) for record in records} == {(True, "accepted")}


def test_an_earlier_incident_is_opened_for_its_report_and_its_cause(working):
    working.wind_up()
    working.open(failed=["NHS"])
    fdl = Fdl(working)
    assert "Vorfall 1, abgeschlossen" in fdl("vorfälle 1", "befund 1", "Blitzschlag", "EBL", "^p")
    assert fdl.printed == [("report", None, "")]
    assert e.Finding("cause", "Blitzschlag", "EBL") in [r.entry for r in working.desk.situation(1).records.values()]
    assert "Teilausfall NHS" in fdl("")


def test_a_late_staffing_and_the_desk_remembered(shift):
    fdl = Fdl(shift)
    fdl("Fdl A", "301", "but", "1", "kda", "j", "", "80602", "sdu", "", "", "VT 1")
    fdl("", "olb", "80602", "F", "40", "21670", "P3", "40", "20760", "20321", "Tf", "j", 20, "80602 sdu j")
    assert "Inzwischen gefahren: Zug 80602" in fdl("besetzt Fdl K")
    fdl("", "j")
    assert "[Enter: BUT]" in Fdl(shift)("Fdl B", "")


def test_befehl_10_is_a_question_with_both_passages(shift):
    fdl = Fdl(shift)
    screen = fdl("Fdl A", "301", "kda", "1", "sdu", "j", "")
    assert "B.301, 2.34" in screen
    assert "B.301, 2.24" in screen
    assert "Befehl 2: Sie dürfen" in fdl("2", "EBL", "", "80603", "sdu", "VT 1", "kda")


def test_a_neighbour_who_does_not_answer_leads_into_the_case(shift):
    screen = Fdl(shift)("Fdl A", "301", "sdu", "ende der", "Fdl A", "j", "n")
    assert list(shift.situation.unstaffed) == ["KDA"]
    assert "Zlr Buttstädt vereinbaren" in screen


def test_a_single_crossing_goes_on_the_befehl_until_it_is_repaired(shift):
    fdl = Fdl(shift)
    fdl("Fdl A", "112", "bü", "soh-bhr", "23,8", "Tf")
    assert "vor BÜ in km 23,842" in fdl("^b", "80501", "bhr", "VT 1", "soh")
    assert "Nichts zu diktieren" in fdl("\x1b", "behoben 1 Sm 1", "^b", "80501", "bhr", "VT 1", "soh")


def test_a_closed_track_takes_a_sperrfahrt_and_is_reopened(shift):
    fdl = Fdl(shift)
    assert "╳╳╳" in fdl("Fdl A", "112", "gleissp", "soh-bhr", "Bauarbeiten", "")
    fdl("", "90001", "soh-bhr", "Skl", "soh", "j", "", "", "j", 10, "beenden 90001 soh j Tf", "aufheben Bauleiter")
    assert shift.situation.befehle[1].befehl.sperrfahrt
    assert not shift.situation.closures


def test_the_key_cabinet_is_drawn_and_the_keys_compared(shift):
    fdl = Fdl(shift)
    assert "3 ZF SWB ● belegt" in fdl("Fdl A", "4751", "3")
    assert "Schloss 6 (Sig F) muss belegt sein" in fdl("3 4 5")
    assert "Die Checkliste ist beendet" in fdl("3456", "j", "j", "j", "234")


def test_a_checklist_leads_through_its_befehl(shift):
    fdl = Fdl(shift)
    fdl("Fdl A", "4751", "ausfahrt", "3664", "Tf", "j", "j", "Fdl A", "n")
    assert "Asig N Oberndorf" in fdl("", "welz", "VT 1", "truo")
    assert "Die Checkliste ist beendet" in fdl("", "p", "Tf", "", "j")


def test_checklists_resume_where_they_were_left(shift):
    Fdl(shift)("Fdl A", "1b", "keine verst", "j", "\x1b", "checkliste", "schlüsselsperre 411", "j", "\x1b")
    shift.restart()
    fdl = Fdl(shift)
    assert "Zugverkehr zwischen Abzw Altchemnitz und Chemnitz Süd ist eingestellt" in fdl()
    assert "▸ Sofort die Betriebsleitung" in fdl("checkliste 1")


def test_a_report_from_the_field_is_taken_with_one_key_even_inside_a_dialogue(shift):
    shift.open(failed=["BHR"])
    fdl = Fdl(shift)
    assert "http://" in fdl("zugang Sm 1", "^p")
    assert fdl.printed == [("arbeitsblatt", None, fdl.workplace.ui.link)]
    shift.desk.submit(e.Relay(2, "n", e.Lock("401", "rechts", "Sm 1", "v1")))
    fdl.workplace.refresh()
    fdl("\x1b", "^n", "^o")
    assert shift.situation.is_locked("401")
    assert fdl.workplace.ask.prompt == "Vermerk:"
    fdl("\x1b", "entziehen 2")
    assert not shift.situation.invitations


def test_help_explains_the_current_step_and_the_abbreviations(shift):
    shift.open(failed=["BHR"])
    screen = Fdl(shift)("?")
    assert all(words in screen for words in ("Zustimmung (Sm Sonneberg)", "Esig Einfahrsignal", "BHR Blechhammer"))


def test_a_drill_is_reached_from_the_start_screen(shift):
    fdl = Fdl(shift)
    fdl("übung", "^a", "übung")
    assert fdl.left_for == ["drill", "drill"]


def test_an_urgent_report_does_not_wait_for_the_open_question(working):
    fdl = Fdl(working)
    fdl("^b", "80501", "lau", "", "p", "Tf")
    assert "darf nicht abfahren" in fdl("401 ab")
    assert fdl.last.entry == e.Unlock("401", "Sm 1")


def test_yes_is_nobodys_name(working):
    assert "ein Name gefragt" in Fdl(working)("^b", "80501", "lau", "", "p", "j")


def test_the_times_at_a_station_on_the_way_are_asked_for(working):
    working.send()
    fdl = Fdl(working)
    assert "in BHR, dann in LAU abwarten" in fdl()
    assert "hält in BHR" in fdl(15, "80501 bhr j")
    assert "(VT 1) in LAU abwarten" in fdl("", "j")


WORDS = [
    *(action.word for action in ACTIONS),
    *["", "", "", "j", "n", "1", "2", "p", "l", "s", "soh", "lau", "etl", "bhr-lau", "kda", "olb", "truo", "80501"],
    *["VT 1", "401 ab", "620 l", "510 l b2", "@06:01", "28,0", "[/]", "^b", "^a", "^p", "^t", "\x1b", "↑", "?"],
]


@pytest.mark.parametrize(
    "opening",
    [
        {"console": True},
        {"line": "111", "failed": ["SOH"]},
        {"line": "301", "desk": "SDU", "unstaffed": ["KDA"]},
        {"line": "4751", "desk": "TRUO", "subject": "Schlüsselwerk"},
    ],
)
def test_no_input_breaks_the_workplace(tmp_path_factory, opening):
    @given(st.lists(st.sampled_from(WORDS), min_size=10, max_size=40))
    def types(inputs):
        shift = Shift(tmp_path_factory.mktemp("typing") / "journal.db")
        shift.open(**opening)
        fdl = Fdl(shift)
        for each in inputs:
            assert fdl.clear()(each)
        shift.desk.journal.close()

    types()
