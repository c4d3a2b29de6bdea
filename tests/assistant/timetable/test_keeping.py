"""From the operator's folder into the incident."""

from datetime import timedelta

import pytest

from assistant.timetable.filing import file_timetable, on_the_line
from assistant.timetable.matching import Matcher
from assistant.timetable.sheet import read_sheet
from procedures.guidance.steps import next_step
from procedures.rulebook.load import load
from procedures.timetable.filed import timetable_file
from procedures.timetable.punctuality import timetable_notes
from tests.assistant.timetable.samples import BY_ROWS
from tests.support import Shift


@pytest.fixture
def shift(tmp_path):
    shift = Shift(tmp_path / "journal.db", [tmp_path])
    yield shift
    shift.desk.journal.close()


def imported(folder, text=BY_ROWS):
    (folder / "plan.csv").write_text(text, encoding="utf-8")
    matcher, path = Matcher(load("112"), {}), timetable_file(folder, "112")
    file_timetable(path, "plan.csv", on_the_line(read_sheet(folder / "plan.csv").trains(), matcher), matcher)
    return path


def kept(shift):
    return [each.verdict.summary for each in shift.situation.records.values() if each.entry.do == "timetable"]


def test_an_incident_keeps_each_day_once_and_reads_the_same_without_the_file(shift, tmp_path):
    path = imported(tmp_path)
    shift.prepare(failed=["BHR"])
    shift.must("note", text="am nächsten Morgen", after=24 * 60)
    assert kept(shift) == [f"Fahrplan für 0{day}.03.2026 aus plan.csv: 2 Züge." for day in (2, 3)]
    path.unlink()
    shift.restart()
    assert next_step(shift.situation, shift.now).subject == "80501"


def test_last_nights_train_is_kept_while_it_runs(shift, tmp_path):
    imported(tmp_path)
    shift.now -= timedelta(hours=6, minutes=-1)
    shift.prepare(units=[{"unit": "VT 1", "at": "LAU"}], failed=["BHR"])
    assert "Zug 80502 (VT 1) ab LAU 00:02" in next_step(shift.situation, shift.now).text


def test_a_new_import_takes_over_in_the_open_incident_but_a_broken_file_takes_nothing_away(shift, tmp_path):
    path = imported(tmp_path)
    shift.prepare(failed=["BHR"])
    imported(tmp_path, BY_ROWS.replace("80501", "777"))
    shift.desk.keep_timetable()
    path.write_text("{")
    shift.desk.keep_timetable()
    assert next_step(shift.situation, shift.now).subject == "777"


@pytest.mark.parametrize(
    ("spoil", "said"),
    [
        (lambda text: text[:-20], "ist beschädigt"),
        (lambda text: "[" * 100_000, "ist beschädigt"),
        (lambda text: text.replace('"format":1', '"format":2'), "anderen Version"),
        (lambda text: text.replace("BHR", "XYZ"), "das kennt das Regelwerk nicht"),
        (lambda text: text.replace("06:55", "6.55"), "keine Zeit"),
        (lambda text: text.replace('"week"', '"last":"2025-12-13","week"'), "galt nur bis 13.12.2025"),
    ],
)
def test_a_broken_or_outdated_timetable_is_one_note_and_holds_nothing_up(shift, tmp_path, spoil, said):
    path = imported(tmp_path)
    path.write_text(spoil(path.read_text(encoding="utf-8")), encoding="utf-8")
    shift.prepare(failed=["BHR"]).run()
    assert [said in note for note in timetable_notes(shift.situation, shift.now)] == [True]
    assert len(kept(shift)) == 1
    shift.wind_up()


def test_a_timetable_that_is_struck_out_is_not_kept_again(shift, tmp_path):
    imported(tmp_path)
    shift.prepare(failed=["BHR"]).must("void", entry=2, reason="Baufahrplan")
    assert len(kept(shift)) == 1
    assert next_step(shift.situation, shift.now).subject == ""


@pytest.mark.parametrize(
    ("name", "station"),
    [
        ("Sonneberg (Thür) Hbf", "SOH"),
        ("Sonneberg Hauptbahnhof", "SOH"),
        ("Lauscha, Bahnhof", "LAU"),
        ("Neuhaus am Rennweg", "NHS"),
        ("Mengersgereuth-Haemmern", "MRH"),
        ("etl", "ETL"),
        ("Neuhaus-Schierschnitz", None),
        ("Neuhaus an der Pegnitz", None),
        ("Oberlauscha Markt", None),
    ],
)
def test_a_name_is_matched_only_where_it_is_plain(name, station):
    assert Matcher(load("112"), {}).station(name) == station
