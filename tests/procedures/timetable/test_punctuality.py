from datetime import timedelta

from procedures.timetable.punctuality import coming, delays, not_run, overdue_trains
from tests.procedures.bench import ready
from tests.procedures.timetable.plans import UP, at, with_timetable


def overdue(bench, time):
    return overdue_trains(at(bench, time).situation, bench.now)


def test_a_train_that_has_not_left_is_overdue_after_ten_minutes():
    bench = with_timetable(ready(), UP)
    assert overdue(bench, "07:10") == []
    assert overdue(bench, "07:11")[0].startswith("Zug 80501 ist überfällig: ab SOH 07:00")


def test_a_late_train_that_has_just_come_in_is_not_overdue_for_its_next_run():
    bench = at(with_timetable(ready(), UP), "07:00")
    bench.run(end="BHR")
    assert overdue(bench, "07:53") == []
    assert "ab BHR 07:12" in overdue(bench, "07:54")[0]


def test_a_train_that_is_out_is_expected_by_its_running_time_and_the_crossings_it_secures():
    bench = at(with_timetable(ready(), UP), "07:17")
    assert len(bench.send().crossings) == 2
    assert overdue(bench, "08:06") == []
    assert overdue(bench, "08:07") == ["Zug 80501 (VT 1) ist überfällig: in LAU erwartet um 07:56. Tf anrufen."]
    bench.arrive("LAU", after=0)
    assert overdue(bench, "08:08") == []


def test_without_a_timetable_it_is_overdue_by_the_lines_speed():
    bench = at(ready(), "06:57")
    bench.send()
    assert overdue(bench, "07:35") == []
    assert "überfällig" in overdue(bench, "08:30")[0]


def test_the_report_gets_each_delay_and_each_train_that_did_not_run():
    others = ("80502 LAU 08:00 SOH 08:30", "80503 SOH 08:40 LAU 09:10", "80601 ETL 08:00 NHS 08:10")
    bench = at(with_timetable(ready(), UP, *others, "80505 SOH 11:00 LAU 11:30"), "07:04")
    bench.run()
    bench.must("cancel", train="80502")
    bench.must("cancel", train="80502", reason="kein Tf")
    at(bench, "10:00").restore("BHR")
    at(bench, "12:00").must("note", text="später")
    assert [(each.train, each.kind, each.at, each.minutes) for each in delays(bench.situation)] == [
        ("80501", "ab", "SOH", 7),
        ("80501", "an", "LAU", 17),
    ]
    assert [(each.train, each.start, each.end, each.reason) for each in not_run(bench.situation)] == [
        ("80502", "LAU", "SOH", "ausgefallen: kein Tf"),
        ("80503", "SOH", "LAU", "keine Fahrt eingetragen"),
    ]


def test_what_is_coming_leaves_out_what_has_been_run():
    bench = at(with_timetable(ready(), UP, "80503 SOH 12:00 LAU 12:30"), "06:58")
    bench.send()
    found = coming(bench.situation, bench.now, bench.now + timedelta(hours=1))
    assert [(each.train, [stop.at for stop in each.stops]) for each in found] == [("80501", ["LAU", "ETL", "NHS"])]


def test_a_train_that_is_reported_to_stand_is_not_overdue():
    bench = at(ready(), "06:57")
    bench.send()
    bench.must("stopped", train="80501", by="Tf", at="BHR-LAU", km="31,2")
    assert overdue(bench, "08:30") == []
