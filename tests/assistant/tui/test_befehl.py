"""A Befehl's three ways to the driver, and the everyday Befehl, at the Fdl's keyboard."""

import re
from dataclasses import replace

import pytest

from procedures.model import entries as e
from tests.assistant.tui.keyboard import Fdl

READ_BACK = ("soh", "80501", "4A", "4N2", "40", "28,0", "28,2")


@pytest.fixture
def fdl(working):
    """At the first question of the dictation."""
    working.order()
    fdl = Fdl(working)
    fdl("")
    return fdl


def refusals(shift):
    return [record.verdict.message for record in shift.situation.records.values() if record.verdict.result == "refused"]


def test_the_screen_follows_the_form_and_spells_each_blank(fdl, working):
    assert "Triebfahrzeugführer Zug 80501" in (head := fdl("soh")) and "acht null fünf null eins" in head
    assert "Sie dürfen vorbeifahren am" in (signals := fdl("80501")) and "vier November zwei" in signals
    assert "zwei acht Komma null" in fdl("4A", "4N2", "40")
    assert "Sierra Oscar Hotel Strich" in (foot := fdl("28,0", "28,2"))
    fdl("Tf 1")
    assert working.situation.befehle[1].valid and f"Übermittlungscode: {working.situation.befehle[1].code}" in foot


@pytest.mark.parametrize(("index", "wrong"), list(enumerate(("lau", "80510", "4B", "4N3", "50", "28,1", "28,3"))))
def test_a_wrong_item_is_said_at_once_and_alone_is_repeated(fdl, working, index, wrong):
    assert "Abgelehnt" in fdl(*READ_BACK[:index], wrong)
    assert wrong.upper() in refusals(working)[0].upper() and not working.situation.befehle[1].valid
    fdl(*READ_BACK[index:], "Tf 1")
    assert working.situation.befehle[1].valid and len(refusals(working)) == 1


@pytest.mark.parametrize(
    "said",
    [
        ("Sonneberg", "Zug 80501", "Esig 4A", "4 n 2", "40 km/h", "28", "km 28.200"),
        ("in SOH", "RB 80501", "vier Alpha", "Asig 4N2 Blechhammer", "vier null", "280", "zwei acht Komma zwei"),
    ],
)
def test_a_right_answer_in_another_spelling_is_right(fdl, working, said):
    fdl(*said, "Tf 1")
    assert working.situation.befehle[1].valid and not refusals(working)


def test_yes_is_no_answer_to_which_signal(fdl):
    assert "Bezeichnung des Signals" in fdl("soh", "80501", "j")


def test_a_nameless_signal_has_to_be_named_and_only_once_in_an_incident(shift):
    fdl = Fdl(shift.prepare(failed=["SOH"]))
    assert "Wie heißt das Asig" in fdl("^b", "80501", "bhr")
    assert "fehlt eine Eingabe" in fdl("")
    fdl("1N3", "", "soh", "80501", "1n3", "40", "Tf 1", "j")
    shift.must("arrive", train="80501", at="BHR", complete=True)
    shift.run("80502", start="BHR", end="SOH")
    assert "Asig 1N3 Sonneberg" in Fdl(shift)("^b", "80503", "bhr")


def test_a_scripts_draft_gets_its_signals_name_before_it_is_dictated(shift):
    shift.prepare(failed=["SOH"]).order(end="BHR")
    Fdl(shift)("", "1N3", "soh", "80501", "1N3", "40", "Tf 1")
    assert shift.situation.befehle[1].valid and shift.situation.befehle[1].befehl.signals == ["1N3"]


def test_by_hand_the_sheet_is_printed_and_valid_only_with_the_signature(fdl, working):
    assert "unterschrieben" in fdl("p") and fdl.printed == [("befehl", 1, "")]
    fdl("")
    assert not working.situation.befehle[1].valid
    fdl("\x1b", "", "j", "Tf 1")
    assert working.situation.befehle[1].manner == "in_person" and len(fdl.printed) == 1


def test_away_from_the_desk_somebody_has_to_carry_the_sheet(shift):
    shift.prepare([{"unit": "VT 1", "at": "LAU"}], failed=["BHR"]).order(start="LAU", end="SOH")
    fdl = Fdl(shift)
    assert "Wer bringt ihm das Blatt?" in fdl("", "p") and not fdl.printed
    fdl("Bote B", "Tf 1")
    assert (fdl.last.entry.carrier, fdl.last.verdict.result) == ("Bote B", "accepted")


def test_the_phone_is_offered_only_where_the_operator_has_switched_it_on(fdl):
    assert "Handy" not in fdl()
    fdl.workplace.ui.settings = replace(fdl.workplace.ui.settings, driver_page=True)
    code = re.search(r"Zugangscode (\d{3}) (\d{3})", fdl("\x1b", "", "h"))
    assert isinstance(fdl.last.entry, e.Offer) and code[1] + code[2] not in fdl.last.verdict.message


def test_a_revocation_names_the_code(fdl, working):
    fdl(*READ_BACK, "Tf 1", "n")
    code = working.situation.befehle[1].code
    assert f"Befehl 14.35: Befehl {code} ist widerrufen." in fdl("widerruf 80501")
    fdl("Tf 1")
    assert code in fdl.last.verdict.summary and working.situation.befehle[1].revoked


def test_on_sight_and_a_further_befehl_of_the_form_are_added(working):
    Fdl(working)("^b", "80501", "lau", "a", "Tiere im Gleis", "w", "1", "lau", "")
    items = working.situation.befehle[1].befehl.items
    assert [(item.meaning, item.at) for item in (items[0], items[-1])] == [("sight", ""), ("enter", "LAU")]


def test_the_everyday_befehl_is_dictated_without_vehicle_or_departure(shift):
    shift.open(subject="BÜ gestört")
    shift.must("defect", crossing="33,335", by="Tf")
    screen = Fdl(shift)("vorsicht", "101", "soh", "lau", "", "101", "33,335", "Tf 1")
    assert shift.situation.befehle[1].valid and not shift.situation.runs and "darf fahren" not in screen


def test_a_signal_is_named_with_or_without_its_kind_and_several_are_repeated_in_one_line(shift):
    Fdl(shift.prepare(failed=["SOH", "BHR"]))("^b", "80501", "lau", "Asig 1N1", "", "soh", "80501", "1N1 4A 4N2", "40")
    assert shift.situation.befehle[1].befehl.signals == ["1N1", "4A", "4N2"] and not refusals(shift)
