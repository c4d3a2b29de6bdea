"""What the Fdl adds to a Befehl."""

import pytest

from procedures.model.sheets import clauses
from tests.procedures.bench import befehl, late, opened, ready, varied, with_leg


def texts(bench, answer):
    return [(clause.number, clause.text) for clause in clauses(befehl(answer), bench.situation.book)]


def test_on_sight_needs_no_deviation():
    bench = opened()
    ((number, text),) = texts(bench, bench.order(sight=True, speed_reason="7"))
    assert number == "12" and "auf Sicht: X" in text and "Grund Nr.: 7" in text


def test_further_befehle_take_their_place_in_running_order():
    add = [{"befehl": "1", "at": "Lauscha"}, {"befehl": "8", "values": ["23,842"]}, {"befehl": "3", "at": "SOH"}]
    items = befehl(ready().order(add=add)).items
    assert [item.value or item.meaning for item in items] == ["leave", "23,842", "4A", "4N2", "28,0", "28,2", "enter"]


def test_a_run_that_ends_on_the_line_can_be_told_to_come_back():
    bench = opened()
    ((number, text),) = texts(bench, bench.order(end="SOH-BHR", add=[{"befehl": "5", "values": ["km 22,0"]}]))
    assert (number, text) == (
        "5",
        "Sie fahren von Sonneberg Hbf in Richtung Blechhammer bis km 22,0 und kehren zurück.",
    )


def test_a_train_sent_over_the_wrong_line_claims_that_track():
    bench = varied("112", "SOH", legs=with_leg("SOH-BHR", tracks=("1", "2")))
    ((number, _),) = texts(bench, bench.order(end="BHR", add=[{"befehl": "4"}]))
    assert number == "4" and bench.order("80502", "VT 2", "BHR", "SOH").result == "refused"


@pytest.mark.parametrize(
    ("added", "said"),
    [
        ({"befehl": "77"}, "nicht bekannt"),
        ({"befehl": "4"}, "keinem Ort"),
        ({"befehl": "5", "values": ["km 22,0"]}, "keinem Ort"),
        ({"befehl": "3", "at": "NHS"}, "SOH, BHR"),
        ({"befehl": "8"}, "values: km"),
        ({"befehl": "8", "values": ["44,7"]}, "km 44,7"),
        ({"befehl": "2"}, "add_signals"),
    ],
)
def test_an_addition_that_does_not_fit_the_run_is_invalid_and_says_why(added, said):
    answer = opened().order(add=[added])
    assert answer.result == "invalid" and said in answer.message


def test_a_ruled_number_that_the_form_uses_otherwise_goes_into_the_free_text():
    bench = late("KDA", "SDU")
    bench.must("ruling", on="befehl:10", value="10", by="EBL")
    written = dict(texts(bench, bench.order(start="KDA", end="SDU")))
    assert "10" not in written and written["14"].startswith("Laut Entscheid Befehl 10: Sie dürfen vorbeifahren am")
    assert "40 km/h" in written["14"]


def test_a_stop_behind_the_far_entry_signal_puts_that_signal_on_the_befehl():
    def signals(stop):
        bench = ready("ETL", units=[{"unit": "VT 1", "at": "ETL-NHS", "km": "23,8"}])
        despite = {"by": "EBL", "reason": "Hilfe", "stop": stop}
        return befehl(bench.deviate("9", "Lok", "NHS", "ETL-NHS", despite=despite)).signals

    assert [signals(stop) for stop in ("km 23,943", "vor dem Zug", "km 25,0")] == [["6B"], ["6B"], []]
