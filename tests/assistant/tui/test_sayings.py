"""Everyday sentences that point to an action, and what the screen says around a dialogue."""

import pytest

from tests.assistant.tui.keyboard import Fdl
from tests.procedures.timetable.plans import TWO_VEHICLES, UP, with_timetable


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Zug 80805 von Sonneberg nach Lauscha", "befehl 80805 von SOH nach LAU"),
        ("RB 80801 weiter nach Neuhaus", "befehl 80801 nach NHS"),
        ("ESTW geht wieder", "rückkehr"),
        ("Leerfahrt 90002 Neuhaus - Lauscha", "befehl 90002 von NHS nach LAU"),
        ("80507 abfahrbereit in Sonneberg", "befehl 80507"),
        ("Vorfall abschließen", "abschluss"),
        ("Eintrag 3 streichen", "streichen 3"),
        ("Blechhammer ist wieder in Ordnung", "rückkehr BHR"),
    ],
)
def test_a_saying_is_rewritten_and_stores_nothing_yet(working, typed, meant):
    fdl = Fdl(working)
    before = fdl.last
    fdl(typed)
    assert (fdl.typed, fdl.last) == (meant, before)


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("Kölleda wieder besetzt", "besetzt"),
        ("Fdl Kölleda ist jetzt da", "besetzt"),
        ("Kollege Hartmann ist jetzt in Kölleda da", "besetzt Kollege Hartmann"),
        ("Buttstädt bietet 27602 an", "vereinbaren 27602"),
        ("Fdl Kölleda ist nicht da", "Fdl Kölleda ist nicht da"),
        ("Straußfurt ist da", "Straußfurt ist da"),
    ],
)
def test_only_the_missing_neighbour_can_be_said_to_be_there(shift, typed, meant):
    shift.open("301", "SDU", unstaffed=["KDA"])
    fdl = Fdl(shift)
    fdl(typed)
    assert fdl.typed == meant


@pytest.mark.parametrize(
    ("typed", "has_timetable"),
    [("Befehl für 80501 nach Neuhaus", True), ("befehl 80501 von Sonneberg nach Neuhaus", False)],
)
def test_a_befehl_takes_its_whole_journey_in_one_line(shift, typed, has_timetable):
    shift.prepare(TWO_VEHICLES, console=True)
    fdl = Fdl(with_timetable(shift, UP) if has_timetable else shift)
    fdl(typed)
    assert "(VT 1), Standort Sonneberg Hbf, nach Lauscha" in fdl(*[""] * ("Gleis" in fdl.workplace.ask.prompt))


def test_a_destination_that_is_said_wins_over_the_timetables(working):
    assert "nach Blechhammer" in Fdl(with_timetable(working, UP))("^b", "80501 nach Blechhammer")


def test_several_items_are_read_back_in_one_line(working):
    Fdl(working)("befehl 80501 lau", "", "soh", "80501", "4A 4N2", "40 28,0 28,2", "Tf")
    assert working.situation.befehle[1].valid


def test_hier_and_ganz_are_not_guessed_at(shift):
    shift.prepare(units=[{"unit": "VT 1", "at": "LAU"}], failed=["BHR"]).send(start="LAU", end="SOH")
    fdl = Fdl(shift)
    assert "[Enter: SOH]" in fdl(40, "80501 ist hier vollständig angekommen")
    assert "vollständig in SOH? (j/n)" in fdl("\x1b", "80501 ist ganz in Sonneberg")


def test_a_slip_can_be_called_one(working):
    Fdl(working)("^e", "war ein Versehen", "j")
    assert not working.situation.emergencies


@pytest.mark.parametrize("typed", ["Lauscha Gleis 501", "Gleis 501", "lau"])
def test_a_place_is_no_vehicle(working, typed):
    assert "ist ein Ort" in Fdl(working)("standorte", typed)


def test_no_other_train_is_named_above_a_dialogue(working):
    working.send()
    assert "Ankunft von Zug 80501" not in Fdl(working)("^b", "80503")


def test_everything_works_again_and_the_locks_come_off_in_one_sentence(working):
    assert "Sicherung aufgehoben: 401, 402." in Fdl(working)("rückkehr", "alles", "", "401 402 ab")


def test_a_signal_that_was_just_named_is_read_back_with_the_others(shift):
    fdl = Fdl(shift.prepare(TWO_VEHICLES, console=True))
    fdl("befehl 80501 von soh nach lau")
    assert "mehrere Signale" in fdl("1N1 4A 4N2")
    fdl.clear()("1N1", "", "soh", "80501", "1N1, 4A, 4N2")
    assert "km/h" in fdl.workplace.ask.prompt
    assert [text for _, text in fdl.workplace.dialogues[-1].answers][-3:] == ["1N1", "4A", "4N2"]


@pytest.mark.parametrize(
    ("line", "typed", "asked"),
    [
        (("112",), "Stellwerk komplett tot, alle Monitore dunkel", "Was ist ausgefallen?"),
        (("112",), "ESTW Totalausfall", "Was ist ausgefallen?"),
        (("112",), "die Schranke geht nicht", "BÜ"),
        (("301", "SDU"), "Fdl Kölleda nicht da", "Wer ist nicht besetzt?"),
        (("112",), "Signal am Bahnübergang dunkel", "Was ist los?"),
    ],
)
def test_the_trouble_can_be_named_in_ones_own_words(shift, line, typed, asked):
    fdl = Fdl(shift)
    fdl("Fdl A", *line, typed)
    assert asked in fdl.workplace.ask.prompt


def test_a_wrong_item_among_several_is_said_at_once_and_permits_nothing(working):
    fdl = Fdl(working)
    assert "km 28,1 statt 28,0" in fdl("befehl 80501 lau", "", "soh", "80501", "4A 4N2", "40 28,1 28,2")
    assert not working.situation.befehle[1].valid
    fdl("28,0 28,2", "Tf")
    assert working.situation.befehle[1].valid


def test_swapped_figures_suggest_the_point_that_was_meant(working):
    assert "Am ähnlichsten: 103, 301" in Fdl(working)("310 links")


def test_two_points_in_one_position_are_each_asked_for_their_key(shift):
    shift.open(console=True)
    shift.must("consent", by="Sm")
    fdl = Fdl(shift)
    fdl("Weiche 104 und 105 in Linkslage verschlossen von Sm 1")
    assert not shift.situation.fitted
    fdl(*(shift.situation.book.points[name].key for name in ("104", "105")))
    assert [shift.situation.is_locked(name) for name in ("103", "104", "105")] == [False, True, True]


def test_a_saying_is_taken_in_the_middle_of_a_question_too(working):
    fdl = Fdl(working)
    fdl("übergabe", "Zug 80805 von Sonneberg nach Lauscha")
    assert fdl.typed == "befehl 80805 von SOH nach LAU" and not working.situation.handover


def test_a_yes_without_a_question_is_told_so(working):
    assert "keine Frage offen" in Fdl(working)("j")


def test_a_driver_may_speak_of_himself_his_platform_and_forty(working):
    Fdl(working)(
        "befehl 80501 lau", "", "stehe in Sonneberg am Bahnsteig", "80501 4A 4N2", "vierzig", "28,0 28,2", "Tf"
    )
    working.must("depart", train="80501")
    Fdl(working)(40, "Tf 80501 meldet: bin in Blechhammer, Zug komplett")
    assert working.situation.run_of("80501").last_seen == "BHR"


@pytest.mark.parametrize(
    ("typed", "told"), [("80501 in Blechhamer, komplett", "Gemeint: Blechhammer?"), ("das war falsch", "„streichen“")]
)
def test_a_slip_gets_its_remedy_and_the_key_that_clears_the_line(working, typed, told):
    screen = Fdl(working)(typed)
    assert told in screen and "^U Zeile leeren" in screen
