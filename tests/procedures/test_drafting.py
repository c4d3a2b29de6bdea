import itertools

import pytest

from procedures.befehl import sheets
from tests.procedures import facts
from tests.procedures.bench import befehl, every_failure, opened, outcome, ready, values

RUNS = [
    *(run for section in facts.SECTIONS for run in itertools.permutations(section, 2)),
    *(leg for leg in facts.LEGS if not set(leg) <= set(facts.LINE)),
]


def numbers(bench, answer):
    return [[passage.number for passage in sheet] for sheet in sheets(befehl(answer), bench.situation.book)]


@every_failure
def test_every_run_gets_its_crossings_and_the_signals_of_failed_areas_in_running_order(case):
    failed = facts.failed_in(case)
    bench = ready(units=[], **case)
    for start, end in RUNS:
        if "ETL" in failed and "ETL" in (start, end):
            bench.crank()
        answer = bench.order(start=start, end=end)
        if "ETL" in failed and {start, end} == {"LAU", "NHS"}:
            assert outcome(answer) == "refused crank run-ends"
            continue
        assert outcome(answer) == "accepted"
        assert befehl(answer).crossings == facts.crossings(failed, start, end)
        assert befehl(answer).signals == facts.signals(failed, start, end)
        bench.must("revoke", train="80501")
        bench.must("withdraw", unit="VT 1", by="Tf")


@pytest.mark.parametrize(
    ("start", "end", "met"),
    [
        ("SOH", "LAU", ["", "4A", "4N2", "28,0", "28,2", "5A"]),
        ("LAU", "SOH", ["5P2", "4F", "28,2", "28,0", "4P2", "1F"]),
        ("LAU", "ETL", ["5P1", "39,2", "6A", "44,7"]),
        ("ETL", "LAU", ["6P3", "44,7", "5F", "39,2"]),
        ("ETL", "NHS", ["6P3", "23,6", "7A"]),
        ("NHS", "ETL", ["7P2", "6B", "23,6"]),
        ("SOH", "NNU", ["", "18,2", "17,8", "17,4"]),
        ("NNU", "SOH", ["17,4", "17,8", "18,2", ""]),
    ],
)
def test_signals_and_crossings_stand_as_the_driver_meets_them(start, end, met):
    bench = ready(units=[], console=True)
    bench.crank()
    assert values(bench.order(start=start, end=end)) == met


def test_items_share_a_sheet_only_if_they_are_met_in_printed_order():
    bench = ready(units=[], console=True)
    assert numbers(bench, bench.order(start="LAU", end="SOH")) == [["2", "8"], ["2"]]


def test_a_speed_comes_before_the_run_and_free_text_after_it():
    bench = ready()
    answer = bench.order(speed=20, speed_reason="10", text="Langsam am Bahnsteig")
    assert numbers(bench, answer) == [["12"], ["2", "8", "14"]]
    first = sheets(befehl(answer), bench.situation.book)[0][0].wording
    assert all(part in first for part in ("20 km/h", "Sonneberg Hbf", "Lauscha", "Nr. 10"))


def test_station_names_are_written_out_and_an_unnamed_signal_leaves_a_line():
    bench = ready("SOH", "BHR")
    passage = sheets(befehl(bench.order(end="BHR")), bench.situation.book)[0][0]
    assert passage.lines == ("Asig ________ Sonneberg Hbf", "Esig 4A Blechhammer")
    assert "40 km/h" in passage.rider


def test_the_fdl_names_a_signal_that_the_text_leaves_unnamed():
    bench = ready("SOH")
    assert outcome(bench.order(name_signals=["1N1", "1N2"])) == "invalid"
    assert befehl(bench.order(name_signals=["1N1"])).signals == ["1N1"]


def test_an_added_signal_takes_its_place_in_running_order_and_drops_nothing():
    assert values(ready().order(add_signals=["5a", "4A"])) == ["4A", "4N2", "28,0", "28,2", "5A"]


def test_an_added_signal_that_the_rulebook_does_not_know_comes_first():
    assert values(ready().order(add_signals=["1N1"])) == ["1N1", "4A", "4N2", "28,0", "28,2"]


def test_a_name_that_two_signals_on_the_way_share_needs_its_station():
    bench = opened("301", "SDU")
    answer = bench.order(start="WSE", end="KDA", add_signals=["A"])
    assert answer.result == "invalid" and "KDA A, SDU A" in answer.message
    items = befehl(bench.order(start="WSE", end="KDA", add_signals=["KDA A"])).items
    assert [(item.at, item.value) for item in items] == [("KDA", "A")]


@pytest.mark.parametrize(("speed", "result"), [(60, "accepted"), (61, "invalid")])
def test_no_befehl_gives_more_than_line_speed(speed, result):
    assert ready().order(speed=speed).result == result


def test_a_train_from_neustadt_gets_its_befehl_from_there():
    bench = ready("SOH")
    answer = bench.order("80701", "VT 7", "NNU", "SOH")
    assert befehl(answer).issued_by == "Fdl Neustadt" and "Fdl Neustadt" in answer.message
    assert "von Fdl Neustadt erteilt" in bench.must("transmit", train="80701", driver="Tf").message


def test_a_run_that_touches_no_failed_area_is_recorded_with_nothing_to_dictate():
    bench = ready("LAU")
    answer = bench.order(end="BHR")
    assert values(answer) == [] and "nichts zu diktieren" in answer.message
    assert outcome(bench.do("depart", train="80501")) == "accepted"


def test_the_answer_says_what_the_befehl_holds_and_that_it_is_not_valid_yet():
    message = ready("SOH", "BHR").order().message
    assert "Nr. 1, noch nicht gültig. Befehl 2: unbenannt, 4A, 4N2. Befehl 8: km 28,0; 28,2." in message


def test_a_train_caught_on_a_leg_gets_all_its_crossings_and_no_signal_behind_it():
    bench = ready("BHR", "LAU", units=[{"unit": "VT 1", "at": "LAU-BHR"}])
    assert values(bench.order(start="BHR-LAU", end="LAU")) == ["28,0", "28,2", "5A"]


def test_befehle_are_numbered_without_gaps():
    bench = ready()
    assert bench.order(end="NHS").result == "refused"
    assert [bench.run().number, bench.run("80502", start="LAU", end="SOH").number] == [1, 2]
