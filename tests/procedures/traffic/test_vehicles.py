"""Where a vehicle is taken to stand, and which sections it holds."""

from msgspec import structs

from tests.procedures.bench import DESPITE, book, late, opened, outcome, ready, varied

WEST, EAST = "SOH–LAU", "LAU–NHS"


def test_a_vehicle_keeps_its_first_spelling_and_has_the_track_of_its_last_report():
    bench = ready()
    bench.place("vt1", "LAU", "502")
    assert bench.places() == {"VT 1": "LAU"} and bench.situation.vehicle("VT 1").track == "502"
    bench.place("VT 1", "BHR")
    assert bench.situation.vehicle("VT 1").track == ""


def test_a_vehicle_named_without_a_track_holds_the_section_with_einzugbetrieb_or_else_any_that_it_is_in():
    bench = ready(units=[{"unit": "VT 1", "at": "LAU"}, {"unit": "VT 2", "at": "NHS"}])
    assert (bench.holds("VT 1"), bench.holds("VT 2")) == ([WEST], [EAST])


def test_where_the_rulebook_names_no_tracks_a_vehicle_holds_both_sections_that_meet():
    annex = book("112").failure
    areas = annex.areas | {"LAU": structs.replace(annex.areas["LAU"], tracks={})}
    bench = varied("112", "SOH", {"failed": ["LAU"]}, failure=structs.replace(annex, areas=areas))
    bench.place("VT 1", "LAU")
    assert bench.holds() == [EAST, WEST]


def test_a_vehicle_in_each_section_is_no_alarm():
    assert outcome(ready("LAU").place("VT 2", "NHS")) == "accepted"


def test_a_vehicle_seen_elsewhere_during_its_run_holds_that_section_too_until_it_arrives():
    bench = ready("LAU")
    bench.send()
    bench.place("VT 1", "NHS", after=60)
    assert bench.holds() == [EAST, WEST]
    bench.arrive("LAU", after=1, time=bench.ago(10))
    assert bench.places() == {"VT 1": "LAU"} and bench.holds() == [WEST]


def test_an_arrival_takes_over_no_section_from_another_vehicles_run():
    bench = ready("LAU")
    bench.send("80502", "VT 2", "NHS", "LAU")
    bench.run()
    assert bench.holds() == [WEST]


def test_a_vehicle_that_comes_back_from_a_branch_without_arriving_holds_its_section_as_before():
    bench = ready("SOH")
    bench.send(end="NNU")
    bench.terminate("SOH")
    assert bench.holds() == [WEST]


def test_a_revoked_befehl_out_of_lauscha_leaves_a_new_vehicle_in_that_section_only():
    bench = ready("LAU", units=[])
    bench.order(start="LAU", end="SOH")
    bench.must("revoke", train="80501")
    assert bench.holds() == [WEST]


def test_a_paper_befehl_in_place_of_its_draft_does_not_make_the_other_section_the_vehicles_own():
    bench = ready("LAU", units=[{"unit": "VT 1", "at": "LAU", "track": "502"}])
    bench.deviate(start="LAU", end="ETL", despite=DESPITE)
    bench.order(start="LAU", end="ETL", paper=True)
    bench.must("revoke", train="80501", driver="Tf")
    assert bench.holds() == [WEST]


def test_a_vehicle_stands_where_its_befehl_says_though_that_is_revoked():
    bench = opened()
    bench.run()
    bench.order("80502", start="NHS", end="ETL")
    bench.must("revoke", train="80502")
    assert bench.places() == {"VT 1": "NHS"}


def test_a_second_run_that_was_not_granted_does_not_take_a_vehicle_off_the_line():
    bench = opened()
    bench.place("VT 1", "SOH-BHR")
    bench.order(start="SOH-BHR", end="SOH")
    bench.do("depart", train="80503", unit="VT 1", start="LAU", end="NHS")
    assert bench.places() == {"VT 1": "SOH-BHR"}


def test_a_vehicle_is_not_withdrawn_at_a_time_before_its_last_befehl():
    bench = ready()
    bench.order(after=20)
    bench.must("revoke", train="80501")
    assert outcome(bench.do("withdraw", unit="VT 1", by="Tf", time=bench.ago(10))) == "alarm late"


def test_a_withdrawn_vehicle_that_runs_again_is_not_lost_by_the_late_end_of_an_earlier_run():
    bench = ready()
    bench.must("withdraw", unit="VT 1", by="Tf", after=200)
    bench.do("depart", train="80501", unit="VT 1", start="SOH", end="LAU", time=bench.ago(100))
    bench.do("depart", train="80502", unit="VT 1", start="LAU", end="SOH")
    bench.arrive("LAU", after=1, time=bench.ago(50))
    assert outcome(bench.order("80503", "VT 3")) == "refused section-held"


def test_a_train_from_the_other_desk_leaves_no_nameless_vehicle_behind():
    bench = late("SDU", "KDA")
    bench.agree("80602", "OLB", "SDU")
    assert outcome(bench.do("depart", train="80602", end="WSE")) == "alarm other-way"
    bench.arrive("SDU", "80602")
    assert not bench.situation.open_runs and not bench.places()


def test_the_late_fdl_takes_over_only_what_stands_in_his_station():
    bench = late("KDA", "SDU")
    bench.must("units", units=[{"unit": f"VT {n}", "at": at} for n, at in ((1, "SDU"), (2, "SDU-KDA"))])
    bench.must("staffed", station="SDU", by="Fdl C")
    assert bench.places() == {"VT 2": "SDU-KDA"}


def test_the_late_fdl_does_not_take_over_a_vehicle_whose_run_is_still_open():
    bench = late("KDA", "SDU")
    bench.place("VT 1", "SDU", after=60)
    bench.do("depart", train="80501", unit="VT 1", start="OLB", end="KDA", time=bench.ago(50))
    bench.must("staffed", station="SDU", by="Fdl C")
    assert bench.places() == {"VT 1": "SDU"}


def test_an_earlier_run_entered_late_leaves_the_vehicle_where_its_newer_run_has_ended():
    bench = ready()
    bench.run(end="BHR", after=200)
    bench.do("depart", train="80499", unit="VT 1", start="LAU", end="SOH", time=bench.ago(200))
    bench.arrive("SOH", "80499", after=1, time=bench.ago(150))
    assert bench.places() == {"VT 1": "BHR"} and bench.holds() == [WEST]
