"""A Befehl in the words of its form."""

import pytest

from procedures.model.befehl import sheets
from tests.procedures.bench import befehl, late, opened, ready


def clauses(bench, answer):
    return [clause for sheet in sheets(befehl(answer), bench.situation.book) for clause in sheet]


def test_a_crossing_is_written_with_its_km_and_free_text_as_it_was_typed():
    bench = ready()
    _, crossings, text = clauses(bench, bench.order(text="Langsam am Bahnsteig"))
    assert (crossings.lines, text.lines) == (("km 28,0", "km 28,2"), ("Langsam am Bahnsteig",))


@pytest.mark.parametrize(
    ("failed", "line"), [([], "Asig 4P2 Blechhammer (aus Gleis 402)"), (["BHR"], "Asig 4P2 Blechhammer")]
)
def test_an_exit_signal_is_written_with_its_track_only_where_that_is_not_fixed(failed, line):
    bench = ready(*failed, units=[]) if failed else opened()
    bench.must("defect", signal="4P2", by="Tf")
    assert clauses(bench, bench.order(start="BHR", end="SOH"))[0].lines == (line,)


def test_a_speed_is_all_in_its_wording_and_leaves_a_line_for_a_reason_that_was_not_given():
    bench = opened()
    (speed,) = clauses(bench, bench.order(speed=20))
    assert speed.wording.endswith("Grund Nr. ___.") and not speed.lines


def test_a_number_stands_on_a_sheet_only_once():
    bench = ready()
    answer = bench.deviate("99001", "Lok 1", speed=20)
    printed = sheets(befehl(answer), bench.situation.book)
    assert [[clause.meaning for clause in sheet] for sheet in printed[:2]] == [["sight"], ["speed"]]


def test_the_place_to_stop_comes_before_any_other_free_text():
    bench = ready()
    stop, own = clauses(bench, bench.deviate("99001", "Lok 1", text="Licht an"))[-1].lines
    assert "Halten Sie an: km 24,0." in stop and own == "Licht an"


@pytest.mark.parametrize(("ruled", "rider"), [("2", "2.1 Fahren"), ("10", "Fahren")])
def test_a_ruled_number_is_the_signals_alone_and_their_rider_is_numbered_only_under_its_own(ruled, rider):
    bench = late("KDA", "SDU")
    bench.must("ruling", on="befehl:10", value=ruled, by="EBL")
    signals, crossings = clauses(bench, bench.order(start="KDA", end="SDU"))
    assert (signals.number, crossings.number) == (ruled, "8") and signals.rider.startswith(rider)
