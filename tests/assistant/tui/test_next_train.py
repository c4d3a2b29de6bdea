"""Enter begins the next train, and the dialogue asks only what nobody has said yet."""

from datetime import timedelta

from tests.assistant.tui.keyboard import Fdl, at_keyboard
from tests.procedures.timetable.plans import DOWN, TWO_VEHICLES, UP, at, with_timetable

APART = ({"unit": "VT 1", "at": "LAU", "track": "502"}, {"unit": "VT 2", "at": "NHS"})


def drafted(fdl):
    """Answers whatever is left with Enter, up to the stored Befehl. Gives its run."""
    for _ in range(4):
        if not fdl.shift.situation.trains or not fdl.shift.situation.open_runs[-1].order:
            fdl("")
    run = fdl.shift.situation.open_runs[-1]
    return run.train, run.unit, run.route.start, run.route.end


def arrives(fdl):
    shift, run = fdl.shift, fdl.shift.situation.open_runs[-1]
    shift.must("transmit", train=run.train, driver="Tf")
    shift.must("depart", train=run.train)
    shift.must("arrive", train=run.train, at=run.route.end, complete=True)
    fdl.workplace.refresh()


def test_neuhaus_to_sonneberg_is_asked_for_once_and_led_with_its_crankings(shift):
    fdl = Fdl(shift.prepare(APART, console=True))
    assert "Von wo" in fdl("^b", "80502", "Sonneberg")
    assert "Welche Lage führt nach Neuhaus" in fdl("Neuhaus", "")
    fdl("l", "EBL", "l")
    assert drafted(fdl) == ("80502", "VT 2", "NHS", "ETL")
    arrives(fdl)
    assert "Weiche 620 nach rechts kurbeln" in fdl("", "")
    assert fdl.workplace.ask.default is None
    fdl("r")
    assert drafted(fdl) == ("80502", "VT 2", "ETL", "LAU")
    arrives(fdl)
    assert drafted(fdl) == ("80502", "VT 1", "LAU", "SOH")
    arrives(fdl)
    assert {record.verdict.result for record in shift.situation.records.values()} == {"accepted"}
    assert shift.situation.rulings["crank:620 NHS"][-1].by == "EBL"
    assert not shift.situation.wishes


def test_a_typed_number_brings_its_run_from_the_timetable_also_far_from_its_time(shift):
    fdl = Fdl(with_timetable(shift.prepare(failed=["BHR"]), UP, "80509 SOH 15:00 BHR 15:12"))
    fdl("^b", "RB 80509")
    assert drafted(fdl) == ("80509", "VT 1", "SOH", "BHR")


def test_the_destination_of_a_due_train_can_be_changed_on_its_draft(shift):
    fdl = Fdl(with_timetable(shift.prepare(failed=["BHR"]), UP))
    fdl("", "z", "bhr")
    assert drafted(fdl) == ("80501", "VT 1", "SOH", "BHR")


def test_a_number_that_the_timetable_lacks_can_be_corrected_or_confirmed(shift):
    fdl = Fdl(with_timetable(shift.prepare(failed=["BHR"]), UP))
    assert "steht nicht im Fahrplan (ähnlich: 80501)" in fdl("^b", "80510")
    assert "▸ Zug 80501" not in fdl("n", "99000", "j", "lau")
    assert drafted(fdl) == ("99000", "VT 1", "SOH", "LAU")


def test_a_train_without_a_number_is_asked_only_for_that(shift):
    fdl = Fdl(at(with_timetable(shift.prepare(failed=["BHR"]), UP.replace("80501", "-")), "06:58"))
    fdl("", "4711")
    assert drafted(fdl) == ("4711", "VT 1", "SOH", "LAU")


def test_a_vehicle_on_the_line_is_asked_for_number_and_destination(shift):
    fdl = Fdl(shift.prepare([{"unit": "VT 1", "at": "BHR-LAU", "km": "31,2"}], failed=["BHR"]))
    fdl("", "80501", "lau")
    assert drafted(fdl) == ("80501", "VT 1", "BHR-LAU", "LAU")


def test_a_train_is_called_off_by_its_number_and_the_next_takes_its_place(shift):
    fdl = Fdl(with_timetable(shift.prepare(TWO_VEHICLES, console=True), UP, DOWN, "80503 SOH 08:00 LAU 08:30"))
    assert "Zug 80502 ab NHS 08:05" in fdl("fahrplan")
    assert "nicht bekannt" in fdl("\x1b", "entfällt", "80599")
    assert "▸ Zug 80503" in fdl.clear()("Zug 80501", "kein Tf")
    assert fdl.last.verdict.summary == "Zug 80501 fällt aus: kein Tf"


def test_with_a_neighbour_missing_the_due_train_is_agreed_and_ordered_without_its_number(shift):
    shift.open("301", "SDU", unstaffed=["KDA"])
    fdl = Fdl(with_timetable(shift, "8449 SDU 06:20 KDA 06:30 BUT 06:50"))
    fdl("", "", "", "VT 5")
    assert drafted(fdl) == ("8449", "VT 5", "SDU", "OLB")
    assert shift.situation.run_of("8449").agreed_with == "Zlr Buttstädt"


def test_past_a_faulty_crossing_the_due_train_gets_the_everyday_befehl_and_is_then_seen_to(shift):
    shift.open(subject="BÜ")
    shift.must("defect", crossing="33,335", by="Tf")
    fdl = Fdl(at(with_timetable(shift, UP, DOWN), "07:10"))
    fdl("", "Blechhammer", "", "")
    assert (fdl.last.entry.do, fdl.last.entry.train, fdl.last.entry.end) == ("instruct", "80501", "LAU")
    shift.must("transmit", train="80501", driver="Tf")
    fdl.workplace.refresh()
    assert fdl.workplace.next.subject == "80502"


def test_a_due_trains_number_is_typed_twice_and_its_run_takes_fifteen_keys(shift):
    """Besides read-back, cranking and stations on the way, and what is typed once in an incident."""
    shift.prepare([TWO_VEHICLES[0] | {"track": "101"}, TWO_VEHICLES[1]], console=True)
    at(with_timetable(shift, UP, DOWN, "80503 SOH 09:10 LAU 09:40"), "06:58")
    runs = (
        ("80501", "", "s 80501 1n3 4a 4n2 40 280 282 5a 40 Tf1", "l"),
        ("80501", "r\n\nr\n", "l 80501 5p1 40 392 6a 40 447 Tf2", "e"),
        ("80501", "l\n", "e 80501 6p3 40 236 7a 40 ", "nh"),
        ("80502", "l\n", "nh 80502 7p2 6b 40 236 ", "e"),
        ("80502", "r\n", "e 80502 6p3 40 447 5f 40 392 ", "l"),
        ("80502", "", "l 80502 5p2 4f 40 282 280 4p2 1f 40 ", "s"),
        ("80503", "", "s 80503 1n3 4a 4n2 40 280 282 5a 40 ", "l"),
    )

    async def story(keys):
        for number, (train, cranking, read_back, end) in enumerate(runs):
            used = await keys.type("\n")
            await keys.type("" if number else "1N3\n")
            used += await keys.type("\n")
            await keys.type(cranking + read_back.replace(" ", "\n"))
            used += await keys.type("\nj\n")
            assert [(run.train, run.state) for run in shift.situation.open_runs] == [(train, "running")], keys.screen
            shift.now += timedelta(minutes=25)
            used += await keys.type(f"{train}\n{end}\nj\n")
            assert not shift.situation.trains, keys.screen
            assert used == 14 + len(end)

    at_keyboard(shift, story)
    assert {record.verdict.result for record in shift.situation.records.values()} == {"accepted"}
