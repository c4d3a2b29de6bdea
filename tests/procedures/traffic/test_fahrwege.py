"""Tracks, signals and cranked points follow from the Fahrwege that the locks leave."""

from procedures.incident.standing import alarms
from procedures.rulebook.contradictions import contradictions
from procedures.rulebook.joining import joined
from tests.procedures import lines
from tests.procedures.bench import Bench, befehl, book, outcome, ready
from tests.procedures.lines import crank


def test_two_trains_cross_in_a_failed_station():
    bench = lines.failed(lines.LOOP, ("VT 1", "A"), ("VT 2", "C"))
    crank(bench, "1", "links")
    assert bench.send("1", "VT 1", "A", "B").tracks == (("B", "1"),)
    crank(bench, "2", "rechts")
    refusal = bench.order("2", "VT 2", "C", "B")
    assert outcome(refusal) == "refused track-held" and "Zug 1 (VT 1)" in refusal.message
    crank(bench, "2", "links")
    bench.run("2", "VT 2", "C", "B")
    bench.must("arrive", train="1", at="B", complete=True)
    crank(bench, "2", "rechts")
    assert bench.send("1", "VT 1", "B", "C").signals == ["N1"]
    crank(bench, "1", "rechts")
    assert bench.run("2", "VT 2", "B", "A").signals == ["P2"]
    bench.must("arrive", train="1", at="C", complete=True)
    assert bench.places() == {"VT 1": "C", "VT 2": "A"} and alarms(bench.situation) == []


def test_a_cranked_point_is_compared_with_the_fahrweg_that_it_serves():
    bench = lines.failed(lines.LOOP, ("VT 1", "B", "2"))
    crank(bench, "1", "links")
    refusal = bench.order("1", "VT 1", "B", "A")
    assert outcome(refusal) == "refused crank" and "braucht sie rechts" in refusal.message


def test_spring_points_send_each_direction_onto_its_own_track_and_let_both_out():
    bench = lines.failed(lines.SPRING, ("VT 1", "A"), ("VT 2", "C"))
    assert outcome(bench.order("1", "VT 1", "A", "B", track="2")) == "refused fahrweg"
    assert [bench.run("1", "VT 1", "A", "B").tracks, bench.run("2", "VT 2", "C", "B").tracks] == [
        (("B", "1"),),
        (("B", "2"),),
    ]
    assert bench.run("1", "VT 1", "B", "C").signals + bench.run("2", "VT 2", "B", "A").signals == ["N1", "P2"]


def test_one_train_overtakes_another_on_the_free_track():
    bench = lines.failed(lines.WITHOUT_SECTIONS, ("VT 1", "B", "1"))
    assert "track-held" in outcome(through(bench, "links", "rechts"))
    assert [item.value or item.meaning for item in befehl(through(bench, "rechts", "links")).items] == ["A", "leave"]


def through(bench, first, second):
    crank(bench, "1", first)
    crank(bench, "2", second)
    return bench.order("2", "VT 2", "A", "C")


def test_a_track_behind_a_locked_point_is_neither_entered_nor_left():
    bench = lines.failed(lines.LOOP, ("VT 1", "A"))
    assert "fahrweg" in outcome(bench.order("1", "VT 1", "A", "B", track="3"))
    assert "Möglich: 1, 2, 3" in bench.order("1", "VT 1", "A", "B", track="7").message
    assert "fahrweg" in outcome(bench.place("Wagen", "B", "3"))


def test_a_vehicle_whose_track_is_not_known_is_asked_for_where_that_decides_a_point():
    bench = lines.failed(lines.WITHOUT_SECTIONS, ("VT 1", "B"))
    assert "„standorte“" in bench.order("1", "VT 1", "B", "A").message
    assert "track-held" in outcome(bench.order("2", "VT 2", "C", "B"))


def test_a_vehicle_on_401_is_an_alarm_at_once_and_never_gets_the_signal_of_402():
    bench = Bench(book("112"))
    bench.open(failed=["BHR"])
    assert outcome(bench.place("VT 1", "BHR", "401")) == "alarm fahrweg"
    assert "fahrweg" in outcome(bench.order(start="BHR", end="SOH"))
    assert befehl(bench.deviate("1", "VT 1", "BHR", "SOH")).signals == ["4P1"]


def test_a_fahrweg_that_contradicts_its_lock_needs_a_ruling_and_shows_both_passages():
    text = lines.LOOP.replace('source = "2"', 'source = "2"\ntracks = { A = "3" }')
    found = contradictions(lines.rulebook(text))["point:3/4"]
    assert [each.text for each in found.passages] == ["Weiche 3/4: links", "Fahrweg B Gleis 3 – A: Weiche 3/4 rechts"]


def test_a_point_that_the_annex_does_not_secure_closes_its_fahrwege():
    bench = lines.failed(lines.SPRING.replace('2 = "links" }', '2 = "links", 9 = "links" }'), ("VT 2", "C"))
    assert "Nicht dafür gesichert: Weiche 2, 9" in bench.order("2", "VT 2", "C", "B").message


def test_a_signal_that_the_rulebook_lacks_is_a_blank_and_never_no_befehl():
    bare = lines.TRIANGLE + '[failure]\nconsent_by = "Sm"\ntotal = ["B"]\n[failure.areas.B]\nsource = "2"\n'
    answer = lines.failed(bare).order("1", "VT 1", "A", "B")
    assert [(item.meaning, item.value, item.at) for item in befehl(answer).items] == [("signal", "", "B")]
    assert "Signal ohne Namen" in answer.message and "In B ist nicht bekannt" in answer.message


def test_where_the_track_is_not_known_each_exit_signal_is_named_with_its_track():
    text = "\n".join(row for row in lines.SPRING.splitlines() if "neighbour" not in row)
    items = befehl(lines.failed(text, ("VT 1", "B")).order("1", "VT 1", "B", "A")).items
    assert [(item.value, item.track) for item in items] == [("P1", "1"), ("P2", "2")]


def at_ernstthal():
    return ready("ETL", units=[{"unit": "VT 2", "at": "ETL"}])


def test_a_ruling_says_which_position_of_620_leads_where():
    bench = at_ernstthal()
    bench.must("ruling", on="crank:620 LAU", value="l", by="EBL")
    bench.crank("links")
    assert outcome(bench.order("1", "VT 2", "ETL", "NHS")) == "refused crank"
    assert outcome(bench.order("1", "VT 2", "ETL", "LAU")) == "accepted"


def test_without_one_the_first_run_settles_it_but_not_a_draft_that_is_revoked():
    bench = at_ernstthal()
    bench.crank("links")
    bench.must("order", train="1", unit="VT 2", start="ETL", end="NHS")
    bench.must("revoke", train="1")
    bench.crank("rechts")
    bench.run("1", "VT 2", "ETL", "NHS")
    bench.crank("links")
    assert outcome(bench.order("2", "VT 2", "NHS", "ETL")) == "refused crank"


def served():
    bench = ready("BHR", "NHS", units=[{"unit": "VT 1", "at": "SOH"}, {"unit": "VT 2", "at": "NHS"}])
    bench.must("block", leg="SOH-BHR", reason="Bedienung")
    bench.send("9", "VT 1", "SOH", "SOH-BHR", sperrfahrt=True)
    bench.must("arrive", train="9", at="SOH-BHR", complete=True)
    assert bench.unlock("301").result == "accepted"
    return bench


def test_serving_a_siding_leaves_the_other_section_running_and_its_own_leg_closed():
    bench = served()
    bench.run("2", "VT 2", "NHS", "LAU")
    bench.run("10", "VT 1", "SOH-BHR", "SOH", sperrfahrt=True)
    assert outcome(bench.do("reopen", leg="SOH-BHR", by="Zf")) == "refused siding"
    assert bench.lock("301", "links", "h1").result == "alarm" and bench.situation.completion
    assert outcome(bench.do("reopen", leg="SOH-BHR", by="Zf")) == "refused siding"
    bench.lock("301", "rechts", "h1")
    bench.must("reopen", leg="SOH-BHR", by="Zf")
    assert outcome(bench.order()) == "accepted"


def test_no_other_sperrfahrt_passes_a_siding_that_is_open():
    bench = served()
    bench.must("withdraw", unit="VT 1", by="Zf")
    assert outcome(bench.order("11", "Skl", "SOH", "BHR", sperrfahrt=True)) == "refused siding"


def test_each_annex_of_a_desk_applies_and_needs_its_own_consent():
    other = lines.SPRING.replace('"A"', '"SOH"').replace('consent_by = "Sm"', 'consent_by = "öBl"')
    other = lines.rulebook(other.replace("stations = [\n", 'stations = [\n  { code = "A", name = "A" },\n', 1))
    bench = Bench(joined(book("112"), other))
    bench.open(console=True)
    assert {"B", "BHR"} <= bench.situation.plan.areas
    assert "öBl" in bench.must("consent", by="Sm 1").message
    refusal = bench.order("1", "VT 1", "C", "B")
    assert [each.text for each in refusal.record.verdict.objections if each.rule == "consent"] == [
        "Die Zustimmung fehlt: öBl. Einholen („zustimmung“)."
    ]
    bench.must("consent", by="öBl")
    assert "consent" not in outcome(bench.order("1", "VT 1", "C", "B"))


def test_a_crossing_that_a_ruling_takes_off_the_befehl_is_mentioned_to_the_fdl():
    bench = ready("NHS", units=[])
    assert "23,620" not in bench.order("1", "VT 1", "ETL", "NHS").message
    bench.must("revoke", train="1")
    bench.must("ruling", on="crossing:23,9", value="23,9", by="EBL")
    assert "BÜ km 23,620" in bench.order("1", "VT 1", "ETL", "NHS").message
