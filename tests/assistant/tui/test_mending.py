"""What an Fdl corrects or must be told in the middle of a morning."""

from tests.assistant.tui.keyboard import Fdl
from tests.procedures.timetable.plans import TWO_VEHICLES


def test_a_signal_that_was_named_wrongly_is_renamed_for_this_befehl_and_the_next(shift):
    shift.prepare([{"unit": "VT 1", "at": "SOH", "track": "101"}], console=True)

    def there_and_back():
        shift.must("transmit", train="1", driver="Tf")
        shift.must("depart", train="1")
        shift.must("arrive", train="1", at="LAU", complete=True)
        shift.run("2", "VT 1", "LAU", "SOH")

    Fdl(shift)("befehl 1 lau", "1N1", "")
    there_and_back()
    fdl = Fdl(shift)
    assert "1N1" in fdl("befehl 1 lau")
    screen = fdl("u", "1P1")
    assert "1P1" in screen and "1N1" not in screen
    fdl("")
    there_and_back()
    assert "1P1" in Fdl(shift)("befehl 1 lau")


def test_a_deviation_out_of_an_empty_station_shows_its_wording_and_what_is_not_known(shift):
    shift.open("301", "KDA", unstaffed=["SDU"])
    fdl = Fdl(shift)
    fdl("", "Befehl 2", "EBL")
    assert shift.situation.last.entry.value == "2"
    fdl("befehl 80611 von SDU nach KDA", "VT 1")
    screen = fdl("\x1b", "abweichung", "EBL", "Schülerverkehr")
    assert "12,870" in screen and "Welche Signale und Weichen dort" in screen
    fdl("s", "N1", "ABWEICHUNG")
    befehl = shift.situation.befehle[1].befehl
    assert befehl.deviation and [item.value for item in befehl.items] == ["N1", "12,870"]
    shift.must("transmit", train="80611", driver="Tf")
    shift.must("depart", train="80611")
    shift.must("arrive", train="80611", at="KDA", complete=True)
    assert "SDU → KDA als Abweichung" in shift.must("staffed", station="SDU", by="Fdl B").message


def test_a_train_that_cannot_go_on_yet_stays_on_the_screen(shift):
    shift.prepare([TWO_VEHICLES[0], {"unit": "VT 2", "at": "NHS"}], console=True)
    shift.must("journey", train="80507", start="SOH", end="NHS")
    shift.run("80507")
    assert "wartet in LAU, nach ETL, weiter bis NHS: kann noch nicht fahren" in Fdl(shift).screen


def test_the_end_of_a_failure_is_said_though_a_crossing_is_still_faulty(working):
    working.must("defect", crossing="39,277", by="Tf")
    working.must("restore", areas=["BHR"], by="Sm")
    assert "Regelbetrieb" not in Fdl(working).screen
    for point in list(working.situation.fitted):
        working.must("unlock", point=point, by="Sm")
    screen = Fdl(working).screen
    assert "Teilausfall BHR beendet" in screen and "Regelbetrieb" in screen and "Zug über LAU-ETL" in screen
