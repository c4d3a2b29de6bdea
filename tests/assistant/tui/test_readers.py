"""The answer to one question, as it is said."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from assistant.tui.grammar import readers
from assistant.tui.grammar.places import Spot
from procedures.reading.text import Unclear
from procedures.reading.times import clock, from_typed
from procedures.rulebook.load import files, load
from tests.support import START

BOOK = load("112")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("l", Spot("LAU")),
        ("Sonneberg", Spot("SOH")),
        ("in Sonneberg Hauptbahnhof", Spot("SOH")),
        ("Neuhaus am Rennweg", Spot("NHS")),
        ("mengersgereuth-haemmern", Spot("MRH")),
        ("Blechhammer-Lauscha", Spot("BHR-LAU")),
        ("lau – bhr", Spot("BHR-LAU")),
        ("zwischen Blechhammer und Lauscha", Spot("BHR-LAU")),
        ("Lauscha, Gleis 501", Spot("LAU", "501")),
        ("Gl. 501 im Bf Lauscha", Spot("LAU", "501")),
        ("lau 501", Spot("LAU", "501")),
        ("km 41,2", Spot("LAU-ETL", km="41,2")),
        ("33,335", Spot("BHR-LAU", km="33,335")),
        ("auf der Strecke soh-bhr bei km 24.0", Spot("SOH-BHR", km="24,0")),
    ],
)
def test_a_place_is_read_as_it_is_said(typed, meant):
    assert readers.spot(BOOK, typed) == meant


@pytest.mark.parametrize(
    "typed",
    ["neu", "vor Lauscha", "nicht Lauscha", "lau oder bhr", "lau bhr", "soh-lau", "km 24,0", "bhr-lau km 20,0", "in"],
)
def test_a_doubtful_place_is_not_guessed(typed):
    with pytest.raises(Unclear):
        readers.spot(BOOK, typed)


def test_a_km_that_the_line_has_twice_is_taken_from_the_trains_own_way():
    assert readers.spot(BOOK, "km 24,0", among=["SOH-BHR", "BHR-LAU"]).at == "SOH-BHR"


@pytest.mark.parametrize("line", files())
def test_every_station_and_leg_can_be_typed_by_name_and_by_code(line):
    book = load(line)
    for code, name in book.names.items():
        assert (readers.place(book, code), readers.place(book, name)) == (code, code)


@pytest.mark.parametrize("typed", ["8449", "Zug 8449", "RB 8449", "rb8449", "Zug Nr. 8449", "der Zug RB 8449."])
def test_a_train_is_its_number(typed):
    assert (readers.train(typed), readers.train(typed, ["RB 8449"])) == ("8449", "RB 8449")


@pytest.mark.parametrize("typed", ["nothalt", "84 49", "8449 oder 8450", "nicht 8449", "VT 1", "8449?"])
def test_what_is_no_train_number_is_refused(typed):
    with pytest.raises(Unclear):
        readers.train(typed)


def test_figures_are_read_with_their_words():
    assert [readers.km(typed) for typed in ("km 31,2", "31.20", "28", "BÜ in km 28,092")] == [
        "31,2", "31,20", "28,0", "28,092"
    ]  # fmt: skip
    assert {readers.speed(typed) for typed in ("20", "20 km/h", "höchstens 20kmh")} == {20}
    times = ("5.45 Uhr", "um 5:45", "0545", "5 Uhr 45", "@5.45", "5h45")
    assert {clock(from_typed(typed, START, BOOK.tz), BOOK.tz) for typed in times} == {"05:45"}


def test_yes_and_no_have_several_words_but_never_both():
    assert [readers.yes_or_no(typed) for typed in ("jo", "Jawohl!", "ja, richtig", "nö", "Nein.")] == [1, 1, 1, 0, 0]
    for typed in ("ja nein", "stimmt nicht", "jein", "ja?"):
        with pytest.raises(Unclear):
            readers.yes_or_no(typed)


@pytest.mark.parametrize("typed", ["rechts", "jo", "80501", "104 links", "weiß nicht", "Müller oder Meier", "-"])
def test_what_was_meant_for_another_question_is_no_name(typed):
    with pytest.raises(Unclear, match="Name gefragt"):
        readers.name(typed)


@pytest.mark.parametrize("typed", ["Sm 1", "Tf", "Dvořák", "Herr Links", "Müller-Lüdenscheidt", "Fdl Lauscha"])
def test_a_name_stays_as_typed(typed):
    assert readers.name(typed) == typed


@pytest.mark.parametrize(
    ("question", "typed", "name"),
    [
        ("Wer übernimmt den Dienst?", "Kollegin Sommer übernimmt den Dienst", "Kollegin Sommer"),
        ("Welcher Tf hat unterschrieben?", "Lehmann hat unterschrieben.", "Lehmann"),
        ("Wer meldet sich in Adorf zum Dienst?", "hier ist Fdl in Adorf", "Fdl in Adorf"),
        ("Ihr Name?", "hans schmidt", "hans schmidt"),
    ],
)
def test_the_questions_own_words_are_no_part_of_a_name(question, typed, name):
    assert readers.name(typed, question) == name


@pytest.mark.parametrize(
    "typed",
    ["Hartmann ist da", "hartmann ist da", "Lehmann hat nicht unterschrieben", "Lehmann hat Urlaub", "Roth kommt"],
)
def test_any_other_sentence_is_no_name(typed):
    with pytest.raises(Unclear, match="Name gefragt"):
        readers.name(typed, "Welcher Tf hat unterschrieben?")


def test_a_vehicle_is_found_by_its_number_and_a_train_number_never_becomes_one(shift):
    shift.prepare(units=[{"unit": "VT 301", "at": "SOH"}], failed=["BHR"]).send(unit="VT 301")
    for typed in ("301", "vt301", "80501", "Zug 80501"):
        assert readers.vehicle(shift.situation, typed) == "VT 301"
    assert readers.vehicle(shift.situation, "Lok 1") == "Lok 1"
    for typed in ("80503", "Zug 80503", "RB 80503"):
        with pytest.raises(Unclear, match="Bekannt: VT 301"):
            readers.vehicle(shift.situation, typed)


@given(st.text() | st.text("0159 lrabkm-/.,:@"))
def test_any_text_is_read_or_explained(text):
    for read in (readers.train, readers.km, readers.speed, readers.name, lambda typed: readers.spot(BOOK, typed)):
        try:
            assert read(text) is not None
        except Unclear as problem:
            assert str(problem)


@pytest.mark.parametrize("typed", ["Zug 101 von Adorf nach Cdorf", "80501 möchte weiterfahren nach Neuhaus"])
def test_a_sentence_about_a_train_is_no_name(typed):
    with pytest.raises(Unclear, match="Name gefragt"):
        readers.name(typed)
