import pytest

from tests.procedures.bench import befehl, late, opened, outcome, ready


def block(bench, leg="SOH-BHR", **more):
    return bench.do("block", leg=leg, reason="Baum im Gleis", **more)


def reopen(bench, leg="SOH-BHR", **more):
    return bench.do("reopen", leg=leg, by="Bm 1", **more)


def test_one_incident_is_open_at_a_time():
    assert outcome(ready().do("open", line="112", desk="SOH", fdl="Fdl B", failed=["LAU"])) == "refused incident-open"


@pytest.mark.parametrize(
    ("kind", "fields", "named"),
    [
        ("extend", {"failed": ["BHR"]}, "Noch ausgefallen: BHR."),
        ("lock", {"point": "401", "position": "links", "by": "Sm 1"}, "Noch nicht abgenommen: Weiche 401."),
        ("order", {"train": "80501", "unit": "VT 1", "start": "SOH", "end": "LAU"}, "Zug 80501"),
        ("begin", {"checklist": "zugfunk-112"}, "Zugfunk"),
    ],
)
def test_an_incident_is_not_closed_while_anything_is_open(kind, fields, named):
    bench = opened()
    bench.do(kind, **fields)
    refusal = bench.do("close")
    assert outcome(refusal) == "refused close" and named in refusal.message


def test_an_incident_is_not_closed_while_a_neighbour_is_missing():
    assert outcome(late("SDU", "USF").do("close")) == "refused close"


@pytest.mark.parametrize(("start", "end"), [("SOH", "LAU"), ("BHR", "SOH")])
def test_closed_track_admits_only_sperrfahrten(start, end):
    bench = opened()
    block(bench, "BHR-SOH")
    refusal = bench.order(start=start, end=end)
    assert outcome(refusal) == "refused closed" and "Baum im Gleis" in refusal.message
    assert outcome(bench.order("80601", "VT 2", "BHR", "LAU")) == "accepted"
    assert befehl(bench.order(start="SOH", end="BHR", sperrfahrt=True)).sperrfahrt


def test_a_sperrfahrt_needs_all_its_track_closed():
    bench = opened()
    block(bench)
    refusal = bench.order(sperrfahrt=True)
    assert outcome(refusal) == "refused sperrfahrt" and "BHR-LAU" in refusal.message


def test_a_sperrfahrt_keeps_to_einzugbetrieb():
    bench = ready()
    block(bench)
    assert outcome(bench.order("99001", "Skl 1", end="BHR", sperrfahrt=True)) == "refused section-held"


def test_track_is_closed_even_under_a_train_but_not_twice():
    bench = opened()
    bench.order(end="BHR")
    assert outcome(block(bench)) == "alarm stop" and "SOH-BHR" in bench.situation.closures
    assert outcome(block(bench, "BHR-LAU")) == "accepted"
    assert outcome(block(bench, "LAU-BHR")) == "refused closed"


def test_track_is_reopened_only_when_it_is_closed_and_clear():
    bench = opened()
    assert outcome(reopen(bench)) == "refused closed"
    block(bench)
    bench.run("80601", "VT 2", "BHR", "LAU")
    bench.send("80602", "VT 2", "LAU", "BHR")
    bench.send("99001", "Skl 1", end="SOH-BHR", sperrfahrt=True)
    assert "Sperrfahrt 99001" in reopen(bench).message
    bench.arrive("SOH-BHR", "99001")
    assert "nicht frei: Skl 1." in reopen(bench).message and "Noch auf der Strecke: Skl 1." in bench.do("close").message
    bench.run("99002", "Skl 1", "SOH-BHR", "SOH", sperrfahrt=True)
    assert outcome(reopen(bench)) == outcome(bench.order(end="BHR")) == "accepted"


def test_a_closure_outlasts_the_incident(shift):
    shift.open(subject="Sturm")
    block(shift)
    shift.must("close")
    assert outcome(shift.order()) == "refused closed"


def test_track_can_be_closed_for_a_sperrfahrt_that_already_has_its_befehl():
    bench = opened()
    bench.order(end="BHR", sperrfahrt=True, paper=True)
    assert outcome(block(bench)) == "accepted"


@pytest.mark.parametrize(
    ("kind", "fields", "result"),
    [
        ("note", {"text": "Nichts bleibt"}, "accepted"),
        ("defect", {"signal": "4A", "by": "Tf"}, "refused handover"),
        ("block", {"leg": "SOH-BHR", "reason": "Baum"}, "refused handover"),
    ],
)
def test_a_new_fdl_acknowledges_what_outlasts_the_incident_before_he_closes_it(kind, fields, result):
    bench = opened()
    bench.must(kind, **fields)
    bench.must("relieve", fdl="Fdl B")
    assert outcome(bench.do("close")) == result


def test_an_incident_on_a_copy_of_the_journal_is_not_closed_before_the_vehicles_are_confirmed():
    bench = opened()
    bench.must("resume", reason="Ersatz-PC")
    assert outcome(bench.do("close")) == "refused resumed"
