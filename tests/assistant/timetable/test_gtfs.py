from datetime import date

import pytest

from assistant.timetable import feed as feeds
from assistant.timetable.gtfs import Reader, scratch_database
from procedures.reading.text import Unclear
from tests.assistant.timetable.samples import FEED, in_short, zipped

MORNING = "80501 Coburg 06:30/06:30 Sonneberg (Thür) Hbf 06:54/06:55 Lauscha (Thür) 07:25/07:25"
NIGHT = "80590 Lauscha (Thür) 23:50/23:50 Blechhammer (Thür) -/- Sonneberg (Thür) Hbf 24:20/24:20"


def read(path, day=None, **where):
    with feeds.opened(path) as feed, scratch_database(feed) as scratch:
        reading = Reader(feed, scratch, day, where).read()
        return in_short(reading.trains()), list(reading.problems), list(reading.notes)


@pytest.fixture
def path(tmp_path):
    return tmp_path / "feed.zip"


@pytest.mark.parametrize("saved", [{}, {"folder": "gtfs/"}, {"encoding": "utf-8-sig"}, {"encoding": "cp1252"}])
def test_trains_come_once_in_order_under_usable_names_and_without_buses(path, saved):
    trains, problems, notes = read(zipped(path, **saved))
    assert (trains, problems) == ([MORNING, NIGHT], [])
    assert "2 mit Bus" in notes[0]


@pytest.mark.parametrize(
    ("day", "trains"),
    [("2026-03-02", [MORNING, NIGHT]), ("2026-03-07", []), ("2026-05-01", [MORNING]), ("2026-12-14", [])],
)
def test_a_day_has_the_trains_of_its_calendar(path, day, trains):
    assert read(zipped(path), date.fromisoformat(day))[0] == trains


def test_a_feed_may_have_only_dates_and_no_numbers(path):
    zipped(path, calendar=None, trips="route_id,service_id,trip_id\nR,W,1\nR,X,2\nR,W,3\nB,W,4\nS,W,5\n")
    assert read(path, date(2026, 5, 1))[0] == [MORNING.replace("80501", "-")]


def test_where_picks_routes_also_of_another_type(path):
    assert [train[:7] for train in read(zipped(path), route_type=["3"])[0]] == ["- Sonne"]


@pytest.mark.parametrize(
    ("table", "wrong", "said"),
    [
        ("stop_times", ("3,,,B", "3,,spät,B"), "stop_times.txt, Zeile 10: „spät“ ist keine Uhrzeit"),
        ("stop_times", ("3,,,B", "3,,,Z"), "stop_times.txt, Zeile 10: stop_id „Z“"),
        ("stop_times", ("3,,,B", "7,,,B"), "stop_times.txt, Zeile 10: trip_id „7“"),
        ("stop_times", ("3,,,B,9", "3,,"), "stop_times.txt, Zeile 10: Die Zeile hat 3 Felder statt 5"),
        ("stop_times", ("3,,,B", '3,",,B'), "stop_times.txt, Zeile 10: Ein Feld reicht bis Zeile 14"),
        ("stop_times", ("24:20:00,24:20:00", "22:20:00,22:20:00"), "trips.txt, Zeile 4: 22:20 in Sonneberg"),
        ("stops", ("Blechhammer", "Blechh\udce4mmer"), "stops.txt, Zeile 4: Ein Zeichen ist kein UTF-8"),
        ("trips", ("R,W,3", "R,V,3"), "trips.txt, Zeile 4: service_id „V“"),
        ("calendar_dates", ("W,20260501", "W,20261301"), "calendar_dates.txt, Zeile 2: „20261301“ ist kein Tag"),
    ],
)
def test_a_row_that_cannot_be_read_is_named(path, table, wrong, said):
    trains, problems, _ = read(zipped(path, **{table: FEED[table].replace(*wrong)}))
    assert [said in problem for problem in problems] == [True]
    assert MORNING in trains


def test_lines_that_straddle_two_pieces_are_read_whole(path, monkeypatch):
    monkeypatch.setattr(feeds, "_CHUNK", 101)
    crlf = {table: text.replace("\n", "\r\n") + ",,,,\r\n\r\n" for table, text in FEED.items()}
    assert read(zipped(path, **crlf))[:2] == ([MORNING, NIGHT], [])


def test_the_progress_adds_up_to_the_whole(path):
    steps = []
    with feeds.opened(zipped(path)) as feed, scratch_database(feed) as scratch:
        feed.advance = steps.append
        Reader(feed, scratch, None, {}).read()
    assert sum(steps) == feed.size == sum(len(text.encode()) for text in FEED.values())


def test_what_is_no_usable_feed_is_refused_with_its_cause(path, monkeypatch):
    with pytest.raises(Unclear, match=r"Es fehlt stops\.txt"):
        read(zipped(path, stops=None))
    with pytest.raises(Unclear, match="Die Spalte stop_id fehlt"):
        read(zipped(path, stops="id,stop_name\n"))
    with pytest.raises(Unclear, match="Zeile von über 1 MB"):
        read(zipped(path, stops="x" * 3_000_000))
    path.write_bytes(zipped(path).read_bytes()[:-40])
    with pytest.raises(Unclear, match="beschädigt"):
        read(path)
    monkeypatch.setattr(feeds, "LARGEST_FEED", 500)
    with pytest.raises(Unclear, match="entpackt größer"), feeds.opened(zipped(path)):
        pass
