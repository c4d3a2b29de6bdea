import pytest

from procedures.rulebook.checklist import END, Cabinet, Checklist, Step
from procedures.traffic.cabinet import keys_reported
from tests.procedures.bench import book, opened, outcome, ready, varied


def step(bench, checklist, name, value="", **more):
    return bench.do("step", checklist=checklist, step=name, value=value, **more)


def at(bench):
    return [progress.at for progress in bench.situation.checklists.values()]


def at_the_befehl(bench, train="80701"):
    bench.must("begin", checklist="mrh-soh", train=train)
    step(bench, "mrh-soh", "fahranfrage", train, train=train)
    step(bench, "mrh-soh", "bedingungen", "ja", train=train)
    return lambda: outcome(step(bench, "mrh-soh", "befehl", train=train))


@pytest.mark.parametrize("line", ["112", "301", "1b", "4751"])
def test_every_step_can_be_reached_and_leads_to_the_end(line):
    for checklist in book(line).checklists:
        following = {s.id: {checklist.after(s, yes) for yes in {True, s.kind != "question"}} for s in checklist.steps}
        reached, ending = {checklist.steps[0].id}, {END}
        for _ in checklist.steps:
            reached |= {target for name in reached - {END} for target in following[name]}
            ending |= {name for name, targets in following.items() if targets & ending}
        assert reached == ending == {END, *following}, checklist.id


def test_several_checklists_are_open_at_once_but_each_only_once():
    bench = opened()
    for train in ("80701", "80703"):
        bench.must("begin", checklist="eisfeld", train=train)
    assert outcome(bench.do("begin", checklist="eisfeld", train="80701")) == "refused checklist"
    step(bench, "eisfeld", "annahme", "Fdl Eisfeld", train="80703")
    assert at(bench) == ["annahme", "ankunft"]


def test_no_step_is_skipped_left_empty_or_answered_vaguely():
    bench = opened("301", "SDU")
    assert outcome(step(bench, "dienstschluss", "fahrweg", "1")) == "invalid"
    bench.must("begin", checklist="dienstschluss")
    assert outcome(step(bench, "dienstschluss", "name", "1")) == "invalid"
    assert outcome(step(bench, "dienstschluss", "fahrweg")) == "invalid"
    assert outcome(step(bench, "dienstschluss", "fahrweg", "2")) == "alarm value"
    step(bench, "dienstschluss", "fahrweg", "1")
    assert outcome(step(bench, "dienstschluss", "usf", "jein")) == "invalid"
    assert at(bench) == ["usf"]


@pytest.mark.parametrize(("minutes", "result"), [(5, "accepted"), (6, "alarm")])
def test_a_late_rueckmeldung_is_an_alarm_but_done(minutes, result):
    bench = opened()
    bench.must("begin", checklist="eisfeld", train="80701")
    step(bench, "eisfeld", "annahme", "Fdl Eisfeld", train="80701")
    step(bench, "eisfeld", "ankunft", "80701", train="80701", after=20)
    assert step(bench, "eisfeld", "rueckmeldung", "Fdl Eisfeld", train="80701", after=minutes).result == result
    assert at(bench) == []


@pytest.mark.parametrize(
    ("typed", "expected"),
    [("3456", "accepted"), ("6, 5 4;3", "accepted"), ("2456", "alarm keys keys"), ("7", "invalid"), (",", "invalid")],
)
def test_the_reported_keys_are_compared_with_the_cabinets_position(typed, expected):
    bench = opened("4751", "TRUO")
    bench.must("begin", checklist="mehrzug-belegt")
    assert outcome(step(bench, "mehrzug-belegt", "vorher", typed)) == expected
    assert at(bench) == ["einschliessen" if expected == "accepted" else "vorher"]


def test_a_befehl_step_needs_a_valid_befehl_for_that_train_that_still_holds():
    bench = ready("SOH")
    done = at_the_befehl(bench)
    bench.clear()
    bench.order("80701", "VT 7", "MRH", "SOH")
    assert done() == "alarm no-befehl"
    bench.must("transmit", train="80701", driver="Tf")
    bench.unlock("103")
    assert done() == "alarm no-befehl"
    bench.lock_all()
    bench.must("completion", by="Sm 1")
    assert done() == "accepted"


def run_too_early(bench, train, unit, start, end):
    bench.clear(train, unit, start, end)
    assert outcome(bench.do("depart", train=train)) == "alarm checklist"
    bench.must("arrive", train=train, at=end, complete=True)


def test_a_befehl_step_takes_a_run_made_meanwhile_but_no_earlier_or_cancelled_one():
    bench = opened()
    bench.run("80701", "VT 7", "MRH", "SOH")
    done = at_the_befehl(bench)
    bench.clear("80701", "VT 7", "MRH", "SOH")
    bench.terminate("MRH", "80701")
    assert done() == "alarm no-befehl"
    run_too_early(bench, "80701", "VT 7", "MRH", "SOH")
    assert done() == "accepted"


def test_a_stop_of_all_traffic_stops_the_train_under_way_and_ends_with_its_checklist():
    bench = opened("1b", "STO")
    bench.send(start="DCAC", end="DBAR")
    assert outcome(bench.do("begin", checklist="verstaendigung")) == "alarm stop"
    assert outcome(bench.order("80503", "VT 3", "DBAR", "DCS")) == "refused stopped leg-held"
    abandoned = bench.must("abandon", checklist="verstaendigung", reason="Irrtum")
    bench.must("begin", checklist="zugfunk")
    assert outcome(bench.order("80503", "VT 3", "DBAR", "DCS")) == "refused leg-held"
    assert outcome(bench.void(abandoned)) == "alarm stop"


def test_a_voided_step_is_asked_again_with_all_that_followed():
    bench = opened("301", "SDU")
    bench.must("begin", checklist="dienstschluss")
    first = step(bench, "dienstschluss", "fahrweg", "1")
    step(bench, "dienstschluss", "usf", "nein")
    bench.void(first)
    assert at(bench) == ["fahrweg"]


@pytest.mark.parametrize(("count", "typed", "meant"), [(3, "123", {1, 2, 3}), (9, "19", {1, 9}), (10, "10 1", {1, 10})])
def test_lock_numbers_need_a_separator_only_from_ten_locks_on(count, typed, meant):
    assert keys_reported(Cabinet("Probe", (("Schloss",) * count,), {}), typed) == meant


def test_a_wrong_key_is_named_with_the_section_of_its_step_or_else_of_its_checklist():
    bench = opened("4751", "TRUO")
    bench.must("begin", checklist="mehrzug-belegt")
    message = step(bench, "mehrzug-belegt", "vorher", "2456").message
    assert "(Bf TRUO) muss frei sein" in message and "(ZF SWB) muss belegt sein" in message and "(BA 7.1)" in message
    for name, value in (("vorher", "3456"), ("einschliessen", ""), ("stange", ""), ("entnehmen", "")):
        bench.must("step", checklist="mehrzug-belegt", step=name, value=value)
    assert "(BA 7.4)" in step(bench, "mehrzug-belegt", "nachher", "3456").message


def test_a_value_is_compared_only_where_one_is_expected_and_a_wrong_one_is_asked_again():
    bench = opened("301", "SDU")
    for name in ("dienstschluss", "zugfunk-301"):
        bench.must("begin", checklist=name)
    step(bench, "dienstschluss", "fahrweg", "2")
    step(bench, "zugfunk-301", "verweis")
    step(bench, "zugfunk-301", "massnahme", "Mobiltelefon")
    assert at(bench) == ["fahrweg", "behoben"]


def test_a_run_made_without_the_faulty_signal_on_its_befehl_does_not_do_for_the_step():
    bench = opened("4751", "TRUO")
    bench.must("begin", checklist="signal-n", train="3666")
    run_too_early(bench, "3666", "VT 1", "TRUO", "WELZ")
    for name in ("fahrweg", "frei", "schluessel", "zustimmung", "halt"):
        step(bench, "signal-n", name, "nein", train="3666")
    assert "Befehl für Signal TRUO N. Erst" in step(bench, "signal-n", "befehl", train="3666").message
    bench.clear("3666", start="TRUO", end="WELZ")
    assert outcome(step(bench, "signal-n", "befehl", train="3666")) == "accepted"


def test_a_train_from_the_other_desk_has_no_befehl_for_a_step_to_count():
    checklist = Checklist("probe", "Probe", (Step("befehl", "Befehl geben.", "befehl"),), per_train=True)
    bench = varied("301", "SDU", {"unstaffed": ["KDA"]}, checklists=(checklist,))
    bench.must("agree", train="80602", start="OLB", end="SDU", by="Zlr")
    bench.must("begin", checklist="probe", train="80602")
    assert "mit gültigem Befehl. Erst" in step(bench, "probe", "befehl", train="80602").message


@pytest.mark.parametrize(("own", "cited"), [("Ziffer 2", "(Ziffer 2)"), ("", "(Ziffer 1)")])
def test_a_stop_of_all_traffic_cites_its_step_or_else_its_checklist(own, cited):
    checklist = Checklist(
        "probe", "Probe", (Step("halt", "Halt.", "restriction", own, stops_traffic=True),), "Ziffer 1"
    )
    bench = varied("112", "SOH", checklists=(checklist,))
    bench.must("begin", checklist="probe")
    assert cited in bench.order().message
