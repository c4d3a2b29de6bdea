import pytest

from procedures.guidance.steps import next_step
from procedures.timetable.proposals import proposals
from tests.procedures.bench import late, opened, ready
from tests.procedures.timetable.plans import DOWN, TWO_VEHICLES, UP, at, with_timetable


def step(bench):
    return next_step(bench.situation, bench.now)


def proposed(bench):
    """The run that the next step begins."""
    order = next(each for each in proposals(bench.situation, bench.now) if each.name == step(bench).subject).order
    return order.train, order.unit, order.start, order.end


def follow(bench, train=""):
    """Does the next step as it is proposed, up to the arrival. Gives that run."""
    own, unit, start, end = proposed(bench)
    if "ETL" in (start, end):
        bench.crank("links" if "NHS" in (start, end) else "rechts")
    bench.send(own or train, unit, start, end)
    bench.must("arrive", train=own or train, at=end, complete=True, confirmed=True, after=10)
    return own, unit, start, end


@pytest.fixture
def total():
    return ready(console=True, units=TWO_VEHICLES)


def test_a_train_of_the_timetable_is_led_run_by_run_with_each_sections_vehicle(total):
    at(with_timetable(total, UP, DOWN), "06:58")
    assert step(total).text == "Zug 80501 (VT 1) ab SOH 07:00 nach LAU, weiter bis NHS: Befehl ausfertigen."
    assert [follow(total) for _ in range(6)] == [
        ("80501", "VT 1", "SOH", "LAU"),
        ("80501", "VT 2", "LAU", "ETL"),
        ("80501", "VT 2", "ETL", "NHS"),
        ("80502", "VT 2", "NHS", "ETL"),
        ("80502", "VT 2", "ETL", "LAU"),
        ("80502", "VT 1", "LAU", "SOH"),
    ]
    assert step(total).subject == ""


def test_a_change_of_vehicle_is_said(total):
    follow(at(with_timetable(total, UP), "06:58"))
    assert "Fahrzeugwechsel, bisher VT 1" in step(total).text
    follow(total)
    assert "Fahrzeugwechsel" not in step(total).text


def test_a_due_train_comes_before_the_wait_for_an_arrival_but_not_long_before_its_time(total):
    at(with_timetable(total, UP, "80601 LAU 07:20 ETL 07:35"), "06:58").send()
    assert step(total).do == "arrive"
    assert proposed(at(total, "07:16")) == ("80601", "VT 2", "LAU", "ETL")


def test_only_the_part_of_a_way_that_needs_a_befehl_is_proposed():
    partial = at(with_timetable(ready("BHR", units=[{"unit": "VT 1", "at": "LAU"}]), DOWN), "08:00")
    assert "ab LAU 08:30" in step(partial).text
    single = with_timetable(opened(), UP)
    assert step(single).do == "close"
    single.must("defect", crossing="33,335", by="Tf")
    assert proposed(single) == ("80501", "", "BHR", "LAU")


def test_a_train_whose_vehicle_is_elsewhere_gives_way_to_the_one_that_brings_it():
    bench = ready(units=[{"unit": "VT 1", "at": "LAU"}])
    at(with_timetable(bench, "80501 SOH 06:30 LAU 07:00", "80502 LAU 06:40 SOH 07:10"), "06:30")
    assert follow(bench) == ("80502", "VT 1", "LAU", "SOH")
    assert proposed(bench) == ("80501", "VT 1", "SOH", "LAU")


def test_a_train_that_cannot_go_is_named_with_the_reason_but_is_not_the_step():
    bench = at(with_timetable(ready(units=[{"unit": "VT 1", "at": "LAU"}]), UP), "07:00")
    assert step(bench).subject == ""
    assert "80501" in step(bench).text
    assert "VT 1" in step(bench).text


def test_a_train_without_a_vehicle_at_its_start_is_proposed_from_the_next_section_at_its_time_there():
    units = [{"unit": "VT 1", "at": "LAU", "track": "502"}, {"unit": "VT 2", "at": "LAU", "track": "501"}]
    bench = at(with_timetable(ready(console=True, units=units), DOWN.replace("ETL 08:15 ", "")), "08:00")
    assert step(bench).subject == ""
    assert follow(at(bench, "08:30")) == ("80502", "VT 1", "LAU", "SOH")
    assert proposals(bench.situation, bench.now) == []


def test_a_run_that_was_shortened_leaves_the_rest_due():
    bench = at(with_timetable(ready(), UP), "06:58")
    bench.run(end="BHR")
    assert proposed(bench) == ("80501", "VT 1", "BHR", "LAU")


def test_a_train_that_was_under_way_when_the_incident_began_goes_on_from_its_next_call():
    bench = with_timetable(ready(units=[{"unit": "VT 1", "at": "BHR"}]), "80501 SOH 05:45 BHR 06:02 LAU 06:20")
    assert proposed(bench) == ("80501", "VT 1", "BHR", "LAU")


def test_a_train_is_no_longer_awaited_once_called_off_overtaken_or_too_late():
    trains = (f"8050{n} SOH 0{6 + n // 2}:{n % 2 * 3}0 LAU 0{6 + n // 2}:{n % 2 * 3 + 2}5" for n in range(1, 6))
    bench = at(with_timetable(ready(), *trains), "06:35")

    def awaited():
        return [each.name[-1] for each in proposals(bench.situation, bench.now)]

    cancelling = bench.must("cancel", train="80501")
    assert awaited() == list("2345")
    bench.void(cancelling)
    assert awaited() == list("12345")
    bench.send("80503")
    assert awaited() == list("45")
    at(bench, "09:05")
    assert awaited() == list("5")
    at(bench, "11:30")
    assert awaited() == list("5")
    at(bench, "11:31")
    assert awaited() == []


def test_a_train_without_a_number_is_known_by_its_time_and_keeps_the_number_it_is_given(total):
    at(with_timetable(total, UP.replace("80501", "-"), "- SOH 08:00 LAU 08:30"), "06:58")
    assert step(total).subject == "SOH 07:00"
    assert follow(total, "4711") == ("", "VT 1", "SOH", "LAU")
    assert follow(total) == ("4711", "VT 2", "LAU", "ETL")


def test_a_refused_train_is_next_as_soon_as_it_can_go_and_before_one_that_is_due():
    bench = opened()
    bench.must("defect", crossing="33,335", by="Tf")
    bench.send("80501", "VT 1", "BHR", "LAU")
    assert bench.order("80502", "VT 2", "LAU", "BHR").result == "refused"
    assert step(bench).do == "arrive"
    with_timetable(bench, "80503 BHR 06:30 LAU 06:50").arrive("LAU")
    assert follow(bench) == ("80502", "VT 2", "LAU", "BHR")
    assert step(bench).subject == "80503"


def test_a_refusal_under_a_mistyped_number_is_settled_by_the_vehicles_next_befehl():
    bench = ready()
    bench.must("block", leg="SOH-BHR", reason="Baum")
    assert bench.order("8051").result == "refused"
    bench.must("reopen", leg="SOH-BHR", by="Sm 1")
    assert step(bench).subject == "8051"
    bench.run("80501")
    assert not bench.situation.wishes


def test_a_journey_and_a_befehl_refused_for_its_length_are_both_led_to_their_end():
    units = [{"unit": "VT 1", "at": "LAU", "track": "502"}, {"unit": "VT 2", "at": "NHS"}]
    for kind in ("journey", "order"):
        bench = ready(console=True, units=units)
        bench.do(kind, train="80502", unit="VT 2", start="NHS", end="SOH")
        runs = [follow(bench)[1:] for _ in range(3)]
        assert runs == [("VT 2", "NHS", "ETL"), ("VT 2", "ETL", "LAU"), ("VT 1", "LAU", "SOH")]
        assert not bench.situation.wishes


def test_a_stranded_train_comes_first_with_its_number_and_destination(total):
    at(with_timetable(total, "80601 LAU 07:00 ETL 07:15"), "06:58").send()
    total.terminate("BHR-LAU", km="31,2", after=20)
    assert proposed(total) == ("80501", "VT 1", "BHR-LAU", "LAU")


def test_a_vehicle_found_on_the_line_is_the_next_step():
    bench = ready(units=[{"unit": "VT 1", "at": "SOH-BHR"}])
    assert (step(bench).do, proposed(bench)) == ("order", ("", "VT 1", "SOH-BHR", ""))


def test_a_waiting_train_does_not_hold_up_the_close(total):
    total.must("journey", train="80501", start="SOH", end="NHS")
    total.must("restore", areas=list(total.situation.failed), by="Sm 1")
    for point in total.situation.fitted:
        total.unlock(point)
    assert proposals(total.situation, total.now) == []
    total.must("close")


def test_with_a_neighbour_missing_a_due_train_is_agreed_first_whichever_way_it_runs():
    bench = late("SDU", "KDA")
    with_timetable(bench, "8449 WSE 06:10 SDU 06:20 KDA 06:30 BUT 06:50", "8450 BUT 06:50 OLB 07:00 SDU 07:20")
    assert (step(bench).do, proposed(bench)) == ("agree", ("8449", "", "SDU", "OLB"))
    bench.agree("8449", "SDU", "OLB")
    bench.run("8449", "VT 5", "SDU", "OLB")
    assert (step(bench).do, proposed(bench)) == ("agree", ("8450", "", "OLB", "SDU"))


def test_a_number_that_the_timetable_lacks_is_queried_once_and_never_refused():
    bench = with_timetable(ready(), UP)
    answer = bench.order("80510")
    assert answer.result == "accepted"
    assert "steht nicht im Fahrplan (ähnlich: 80501)" in answer.message
    bench.must("revoke", train="80510")
    assert "Fahrplan" not in bench.order("80510").message
    assert "Fahrplan" not in with_timetable(ready(), UP).order("80501").message
    assert "Fahrplan" not in with_timetable(ready(), UP.replace("80501", "-")).order("80510").message
