"""A Befehl in the words of its form."""

import pytest
from msgspec import structs

from procedures.model.befehl import Befehl, Item
from procedures.model.sheets import clauses, head, sheets
from procedures.rulebook.wording import filled, sentence
from tests.procedures.bench import befehl, book, opened, ready

RIDER = "Sie müssen bis zum Erkennen der Stellung des nächsten Hauptsignals mit höchstens 40 km/h fahren."


def written(*items, start="SOH", end="LAU", rulebook=None):
    return sheets(Befehl(1, "80501", "VT 1", start, end, items), rulebook or book("112"))


@pytest.mark.parametrize(
    ("item", "number", "text"),
    [
        (Item("enter", at="BHR"), "1", f"Sie dürfen in den Bf Blechhammer einfahren. 1.1 {RIDER}"),
        (Item("signal", "4A", "BHR", "Esig"), "2", f"Sie dürfen vorbeifahren am Esig 4A Blechhammer. 2.1 {RIDER}"),
        (Item("leave", at="BHR"), "3", f"Sie dürfen aus dem Bf Blechhammer ausfahren. 3.1 {RIDER}"),
        (Item("wrong_line", at="BHR-LAU"), "4", "Sie fahren auf dem Gegengleis von Blechhammer bis Lauscha"),
        (
            Item("crossing", "28,0", "BHR-LAU"),
            "8",
            "Sie müssen zwischen Zmst Blechhammer und Zmst Lauscha halten vor BÜ in km 28,0. "
            "Sie dürfen weiterfahren, wenn BÜ gesichert ist.",
        ),
        (Item("text", "[nie] {km} – / bleibt"), "14", "[nie] {km} – / bleibt"),
    ],
)
def test_each_item_is_spoken_in_the_forms_words_without_what_does_not_apply(item, number, text):
    ((clause,),) = written(item)
    assert (clause.number, clause.text) == (number, text)


def test_a_leg_is_named_in_running_order():
    ((clause,),) = written(Item("crossing", "28,2", "BHR-LAU"), start="LAU", end="SOH")
    assert "zwischen Zmst Lauscha und Zmst Blechhammer" in clause.wording


def test_at_a_junction_the_train_goes_on_and_its_kind_is_not_said_twice():
    line = book("112")
    stations = [structs.replace(s, kind="junction", name="Abzw Nord") if s.code == "BHR" else s for s in line.stations]
    ((clause,),) = written(Item("enter", at="BHR"), rulebook=structs.replace(line, stations=tuple(stations)))
    assert clause.wording == "Sie dürfen auf der Abzw Nord weiterfahren."


def test_a_seventh_crossing_or_one_on_another_leg_takes_the_next_sheet():
    seven = [Item("crossing", f"2{n},0", "SOH-BHR") for n in range(7)]
    printed = written(*seven, Item("crossing", "28,0", "BHR-LAU"))
    assert [len(clause.items) for (clause,) in printed] == [6, 1, 1]
    assert "km 24,0 / km 25,0." in printed[0][0].wording and "in km 26,0." in printed[1][0].wording


def test_speeds_and_running_on_sight_share_the_table_of_befehl_12():
    sight = Item("sight", at="BHR-LAU", span=("28,0", "29,1"), reason="Personen im Gleis")
    ((clause,),) = written(Item("speed", "20", detail="31"), sight)
    assert clause.rows == [
        ["20", "", "Sonneberg Hbf", "Lauscha", "", "", "31"],
        ["", "X", "Blechhammer", "Lauscha", "km 28,0", "km 29,1", "Personen im Gleis"],
    ]


@pytest.mark.parametrize(
    ("changes", "train", "place"),
    [
        ({}, "Zug 7", "Standort: in Lauscha"),
        ({"sperrfahrt": True, "tracks": (("LAU", "501"),)}, "Sperrfahrt 7", "Standort: in Gl 501, Lauscha"),
        ({"start": "BHR-LAU", "standing": "31,2"}, "Zug 7", "Standort: km 31,2 in Gl von Lauscha nach Blechhammer"),
        ({"shunting": True}, "Rangierfahrt 7", "Standort: in Lauscha"),
    ],
)
def test_the_head_says_who_stands_where(changes, train, place):
    line, drafted = book("112"), structs.replace(Befehl(1, "7", "VT 1", "LAU", "SOH"), **changes)
    lines = list(map(sentence, head(drafted, line, line.form, 1, 2)))
    assert lines == ["Vordruck 1 von 2", f"Triebfahrzeugführer {train}", place]


def test_an_exit_signal_is_written_with_its_track_where_that_is_not_settled():
    ((clause,),) = written(Item("signal", "4P2", "BHR", "Asig", "402"), start="BHR", end="SOH")
    assert clause.entries == ["Asig 4P2 (aus Gleis 402) Blechhammer"]


def test_the_place_to_stop_comes_before_any_other_free_text():
    bench = ready()
    stop, own = clauses(befehl(bench.deviate("99001", "Lok 1", text="Licht an")), bench.situation.book)[-1].lines
    assert "Halten Sie an: km 24,0." in stop and own == "Licht an"


def test_a_value_is_never_read_as_wording():
    assert sentence(filled("[a {x}] / [b {y}] – [c]", {"x": "{y} [z]", "y": ""})) == "a {y} [z]"


def test_a_speed_without_a_reason_leaves_that_cell_empty():
    bench = opened()
    (speed,) = clauses(befehl(bench.order(speed=20)), bench.situation.book)
    assert speed.rows[0][-1] == "" and "Grund" not in speed.text
