import pytest

from procedures.rulebook.track import Crossing
from tests.procedures.bench import befehl, book, opened, outcome, ready, ready_on, values, varied, with_leg


def defect(bench, kind="defect", **what):
    return bench.do(kind, by="Tf", **what)


@pytest.mark.parametrize(("line", "count"), [("112", 42), ("111", 31), ("301", 41), ("1b", 5)])
def test_every_crossing_of_the_register_goes_on_the_befehl_in_both_directions(line, count):
    rulebook = book(line)
    legs = [leg for leg in rulebook.legs if leg.crossings and f" {line}" in leg.source.replace(".", " ")]
    assert sum(len(leg.crossings) for leg in legs) == count
    for leg in legs:
        bench = varied(line, rulebook.desks[0].code, checklists=())
        in_order = [crossing.km for crossing in leg.crossings]
        for km in reversed(in_order):
            bench.must("defect", crossing=km, at=leg.name, by="Tf")
        assert bench.run(start=leg.start, end=leg.end).crossings == in_order
        assert bench.run(start=leg.end, end=leg.start).crossings == in_order[::-1]


def test_a_fault_stays_on_the_befehl_until_it_is_reported_repaired():
    bench = opened()
    defect(bench, crossing="22,474")
    assert bench.run().crossings == ["22,474"]
    assert outcome(defect(bench, "repaired", crossing="22,474")) == "accepted"
    assert bench.run("80502", start="LAU", end="SOH").crossings == []
    assert outcome(defect(bench, "repaired", crossing="22,474")) == "alarm defect"


def test_a_fault_goes_only_to_the_runs_that_pass_it():
    bench = opened()
    defect(bench, crossing="33,335")
    defect(bench, signal="4P2")
    assert values(bench.order(end="BHR")) == []


def test_a_faulty_exit_signal_says_which_track_it_means():
    bench = opened()
    defect(bench, signal="4p1")
    assert [(item.value, item.track) for item in befehl(bench.order(start="BHR", end="SOH")).items] == [("4P1", "401")]


def test_faults_and_a_failure_combine_in_one_befehl_and_no_crossing_stands_twice():
    bench = ready()
    for km in ("33,335", "28,092", "28,003", "22,474"):
        defect(bench, crossing=km)
    defect(bench, signal="5A")
    assert values(bench.order()) == ["22,474", "4A", "4N2", "28,003", "28,0", "28,2", "33,335", "5A"]


def test_a_km_that_occurs_twice_is_told_apart_by_its_leg():
    bench = opened()
    answer = defect(bench, crossing="25,3", at="SOH-BHR")
    assert answer.result == "invalid" and "25,172" in answer.message
    answer = defect(bench, crossing="25,4")
    assert answer.result == "invalid" and "25,420" in answer.message and "25,497" in answer.message
    assert "25,316 (ETL-NHS) gestört" in defect(bench, crossing="25,3", at="NHS-ETL").message


def test_the_crossing_in_ernstthal_is_one_crossing_under_two_km():
    bench = opened()
    defect(bench, crossing="23,620")
    assert bench.run(start="LAU", end="NHS").crossings == ["44,735", "23,620"]
    assert outcome(defect(bench, "repaired", crossing="44,735")) == "accepted"


def test_a_fault_that_is_not_on_a_befehl_already_out_stops_the_train():
    bench = ready()
    bench.send()
    answer = defect(bench, crossing="33,335")
    assert outcome(answer) == "alarm stop" and "80501" in answer.message and "33,335" in answer.message


def test_a_fault_behind_the_train_does_not_stop_it():
    bench = ready()
    bench.send()
    bench.arrive("BHR")
    assert outcome(defect(bench, crossing="22,474")) == "accepted"
    assert outcome(bench.do("depart", train="80501")) == "accepted"


def test_a_draft_that_lacks_a_new_fault_is_not_transmitted():
    bench = ready()
    bench.order()
    assert outcome(defect(bench, signal="5A")) == "accepted"
    assert outcome(bench.do("transmit", train="80501", driver="Tf")) == "refused outdated"


def test_the_annexs_short_km_does_not_stand_for_an_unmonitored_neighbour():
    bench = ready()
    bench.clear()
    assert outcome(defect(bench, crossing="28,092")) == "accepted"
    assert outcome(defect(bench, crossing="28,003")) == "alarm stop"


def test_a_befehl_that_names_a_crossing_in_full_needs_no_short_km_for_it():
    bench = ready("SOH")
    for km in ("28,092", "28,209"):
        defect(bench, crossing=km)
    bench.order(add_signals=["4A", "4N2"])
    bench.do("extend", failed=["BHR"])
    bench.lock_all()
    bench.must("completion", by="Sm 1")
    assert outcome(bench.do("transmit", train="80501", driver="Tf")) == "accepted"


def test_a_fault_outlasts_a_restart_a_handover_and_the_end_of_the_failure(working):
    working.must("defect", crossing="22,474", by="Tf")
    working.restart()
    assert "22,474" in working.must("relieve", fdl="Fdl B").message
    working.must("acknowledge", fdl="Fdl B")
    working.wind_up()
    assert working.situation.incident == 2
    assert working.run().crossings == ["22,474"]


@pytest.mark.parametrize("km", ["23,620", "44,735"])
def test_a_crossing_under_two_km_is_known_by_the_first(km):
    assert "BÜ km 44,735 (LAU-ETL) gestört" in defect(opened(), crossing=km).message


def test_two_crossings_that_read_alike_on_two_legs_are_two():
    bench = varied("112", "SOH", legs=with_leg("ETL-NHS", crossings=book("112").leg("SOH-BHR").crossings))
    defect(bench, crossing="24,333", at="ETL-NHS")
    assert bench.run().crossings == [] and bench.run("80503", start="LAU", end="NHS").crossings == ["24,333"]


def test_a_km_that_the_register_gives_short_means_that_crossing_once_its_leg_is_named():
    bench = varied("112", "SOH", legs=with_leg("SOH-BHR", crossings=(Crossing("25,3"), Crossing("25,350"))))
    assert "mehrmals" in defect(bench, crossing="25,3").message
    assert "BÜ km 25,3 (SOH-BHR) gestört" in defect(bench, crossing="25,3", at="SOH-BHR").message


def test_a_km_that_the_register_gives_short_does_not_stand_for_its_monitored_neighbour():
    crossings = (Crossing("28,0"), Crossing("28,092", protection="Hp"), Crossing("28,209", protection="Hp"))
    bench = ready_on("BHR", legs=with_leg("BHR-LAU", crossings=crossings))
    defect(bench, crossing="28,092")
    assert befehl(bench.order()).crossings == ["28,0", "28,092", "28,2"]


def test_a_km_without_a_crossing_is_answered_with_the_five_nearest():
    bench = opened()
    assert defect(bench, crossing="31,0", at="BHR-LAU").message.count("(BHR-LAU)") == 5
    assert "Am nächsten: keiner." in defect(bench, crossing="18,2", at="SOH-NNU").message


def test_a_signal_name_that_occurs_twice_is_told_apart_by_its_station():
    bench = opened("301", "SDU")
    assert "mehrmals" in defect(bench, signal="A").message
    assert "Signal A in KDA gestört" in defect(bench, signal="A", at="Kölleda").message


def test_an_unknown_signal_is_answered_with_the_named_ones_of_its_station():
    assert "Möglich: 1F" in defect(opened(), signal="1N1", at="SOH").message


def test_in_a_failed_station_a_faulty_signal_off_the_locked_route_is_on_no_befehl():
    bench = ready(units=[])
    defect(bench, signal="4P1")
    assert values(bench.order(start="BHR", end="SOH")) == ["4P2"]
