"""The awkward day at the UI: each is led to its end by Enter and plain answers."""

import pytest

from tests.assistant.tui.keyboard import Fdl


def on_its_way(fdl, train):
    """The dictation has tests of its own."""
    while fdl.workplace.dialogues:
        fdl("\x1b")
    fdl.shift.must("transmit", train=train, driver="Tf")
    fdl.shift.must("depart", train=train)
    fdl.workplace.refresh()


@pytest.fixture
def fdl(shift):
    shift.open(subject="Störung")
    shift.send()
    return Fdl(shift)


def test_a_failed_train_is_fetched_and_the_track_reopened(fdl):
    assert "Hilfe zu VT 1 auf BHR-LAU schicken" in fdl("panne", "80501", "km 31,2", "", "j")
    fdl("", "Lok 1", "SOH", "99001", "EBL", "Hilfslok", "31,0", "abweichung")
    on_its_way(fdl, "99001")
    assert "VT 1 an Lok 1 kuppeln" in fdl("", "j", "31,0", "")
    fdl("", "j", "", "Sonneberg", "99002", "j")
    while not fdl.shift.situation.run_of("99002"):
        fdl("")
    on_its_way(fdl, "99002")
    assert "die Sperrung aufheben" in fdl(40, "99002 soh j")
    fdl("", "Tf")
    situation = fdl.shift.situation
    assert (situation.closures, str(situation.vehicle("Lok 1"))) == ({}, "Lok 1 mit VT 1")
    fdl("trennen", "j")
    assert situation.vehicle("VT 1").at == "SOH"


def test_a_divided_trains_front_goes_back_for_its_wagons(fdl):
    assert "Hilfe zu Zugteil 80501" in fdl("teilung", "80501", "km 33,0", "LAU", "", "j")
    fdl("", "VT 1")
    if "Wo steht" in fdl.screen:
        fdl("LAU")
    fdl("99001", "EBL", "Zugteil holen", "33,2", "abweichung")
    befehl = fdl.shift.situation.befehle[2].befehl
    assert (befehl.start, befehl.end, befehl.deviation.vehicles) == ("LAU", "BHR-LAU", ("Zugteil 80501",))


@pytest.mark.parametrize(("word", "end"), [("weiter", "LAU"), ("zurück", "BHR")])
def test_a_stopped_train_goes_on_or_sets_back_with_a_new_befehl(fdl, word, end):
    fdl("steht", "80501", "km 31,2", "", word, "80501", "j", "", "")
    while not fdl.shift.situation.run_of("80501"):
        fdl("")
    run = fdl.shift.situation.run_of("80501")
    assert (str(run.route), run.km) == (f"BHR-LAU → {end}", "31,2")


def test_an_emergency_is_worked_in_any_order_and_needs_a_name_to_end(fdl):
    fdl("^e", "o", "BHR-LAU", "Pkw erfasst", "a", "Rettungsleitstelle", "Frau Berg")
    assert "steht auf BHR-LAU km 33,3" in fdl("80501", "km 33,3", "")
    fdl("e", "EBL", "n")
    assert fdl.shift.situation.emergencies
    assert "Mit neuem Befehl weiter" in fdl("entwarnung", "EBL", "j")


def test_a_restriction_is_set_and_lifted(fdl):
    fdl("langsam", "ETL-NHS", "24,0", "24,5", "20", "n", "Schienenbruch", "Bauleiter")
    (restriction,) = fdl.shift.situation.restrictions.values()
    assert (restriction.speed, restriction.km, restriction.sight) == (20, ("24,0", "24,5"), False)
    fdl("freigabe", "Bauleiter")
    assert not fdl.shift.situation.restrictions


def test_an_attendant_is_set_confirms_a_train_and_leaves(fdl):
    fdl.shift.must("defect", crossing="43,624", by="Tf")
    fdl.workplace.refresh()
    assert "Herr Roth bestätigt Zug 80503" in fdl("posten", "Herr Roth", "posten", "1", "80503")
    fdl("posten", "2")
    assert not fdl.shift.situation.attendants


def test_shunting_begins_and_ends(fdl):
    assert "Lok 1 rangiert in NHS" in fdl("rangieren", "Lok 1", "NHS", "n")
    fdl("rangiert", "j", "701")
    assert fdl.shift.situation.vehicle("Lok 1").track == "701"


def test_the_key_cabinet_is_reported(shift):
    shift.open("4751", "TRUO", subject="Störung")
    assert "Welzheim gesperrt" in Fdl(shift)("schlüssel", "1356", "Tf Roth")


def test_a_vehicle_at_a_siding_is_brought_in_before_the_track_is_offered_for_reopening(shift):
    shift.open("1b", "STO", subject="Panne")
    shift.must("units", units=[{"unit": "Lok 1", "at": "DBAR"}])
    shift.must("block", leg="DCAC-DBAR", reason="Liegengeblieben: Zug 1", consent="Fdl")
    fdl = Fdl(shift)
    assert "Lok 1 von DBAR hereinholen" in fdl.screen
    assert "Wohin fährt Lok 1?" in fdl("")
