import itertools

import pytest

from procedures.model.sheets import sheets
from procedures.rulebook.failure import Securing
from procedures.rulebook.track import Crossing, Signal
from tests.procedures import facts
from tests.procedures.bench import (
    befehl,
    every_failure,
    opened,
    outcome,
    ready,
    ready_on,
    values,
    varied,
    with_leg,
    with_securing,
)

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
    first = sheets(befehl(answer), bench.situation.book)[0][0]
    assert first.rows == [["20", "", "Sonneberg Hbf", "Lauscha", "", "", "10"]]


def test_station_names_are_written_out_and_an_unnamed_signal_leaves_a_line():
    bench = ready("SOH", "BHR")
    passage = sheets(befehl(bench.order(end="BHR")), bench.situation.book)[0][0]
    assert passage.entries == ["Asig ________ Sonneberg Hbf", "Esig 4A Blechhammer"]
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
    assert values(answer) == [] and "Nichts zu diktieren" in answer.message
    assert outcome(bench.do("depart", train="80501")) == "accepted"


def test_the_answer_says_what_the_befehl_holds_and_that_it_is_not_valid_yet():
    message = ready("SOH", "BHR").order().message
    assert (
        "Noch nicht gültig. Befehl 2: unbenannt, 4A, 4N2. Befehl 8: km 28,0; 28,2. "
        "Signal ohne Namen im Regelwerk: Asig SOH. Erfragen." in message
    )


def test_a_train_caught_on_a_leg_gets_all_its_crossings_and_no_signal_behind_it():
    bench = ready("BHR", "LAU", units=[{"unit": "VT 1", "at": "LAU-BHR"}])
    assert values(bench.order(start="BHR-LAU", end="LAU")) == ["28,0", "28,2", "5A"]


def test_befehle_are_numbered_without_gaps():
    bench = ready()
    assert bench.order(end="NHS").result == "refused"
    assert [bench.run().number, bench.run("80502", start="LAU", end="SOH").number] == [1, 2]


def test_a_name_for_an_unnamed_signal_replaces_no_other():
    bench = ready("SOH", units=[])
    assert values(bench.order(start="NNU", end="SOH", name_signals=["1C"])) == ["17,4", "17,8", "18,2", "1C"]


def test_the_other_desk_gives_the_befehl_whichever_leg_of_the_run_is_its_own():
    bench = ready_on("BHR", failure=with_securing(Securing("LAU", "BHR"), Securing("BHR", "SOH", issued_by="Fdl C")))
    assert befehl(bench.order(start="LAU", end="SOH")).issued_by == "Fdl C"


def test_the_fdl_is_reminded_of_the_crossings_where_every_train_stops_in_running_order():
    message = opened("1b", "STO").order(start="DCS", end="DCAC").message
    assert message.index("km 36,606") < message.index("BÜ km 34,797") < message.index("BÜ km 33,889")


def test_signals_without_a_km_stand_at_the_very_ends_of_their_leg():
    places = ["19,498", "19,500", "27,800", "27,801"]
    signals = (Signal("Asig", "SOH", "N"), Signal("Esig", "BHR", "A"))
    bench = varied("112", "SOH", legs=with_leg("SOH-BHR", signals=signals, crossings=tuple(map(Crossing, places))))
    for km in places:
        bench.must("defect", crossing=km, by="Tf")
    answer = bench.order(end="BHR", add_signals=["N", "A"])
    assert values(answer) == ["19,498", "N", "19,500", "27,800", "A", "27,801"]


@pytest.mark.parametrize("km", [None, ("19,5", "27,8")])
def test_the_annexs_crossings_stand_between_the_signals_also_where_their_km_is_not_on_the_leg(km):
    signals = (Signal("Asig", "SOH", "N"), Signal("Esig", "BHR", "A", "27,552"))
    legs = with_leg("SOH-BHR", signals=signals, km=km, crossings=())
    bench = ready_on("SOH", "BHR", legs=legs, fahrwege=(), failure=with_securing(Securing("SOH", "BHR", ("19,0",))))
    assert values(bench.order(end="BHR")) == ["N", "19,0", "A"]


def test_a_run_that_ends_out_on_a_leg_gets_all_its_crossings_and_no_signal_beyond():
    assert values(ready("BHR", "LAU").order(end="BHR-LAU")) == ["4A", "4N2", "28,0", "28,2"]
