import json
import re
import sys
from pathlib import Path

import pytest

from tests.assistant.timetable.samples import BY_ROWS, zipped

KEPT = Path("regeln/timetables/112.json")


def sheet(text=BY_ROWS):
    Path("plan.csv").write_text(text, encoding="utf-8")
    return "plan.csv"


def kept(path=KEPT):
    return [[call["at"] for call in each["service"]["calls"]] for each in json.loads(path.read_text())["trains"]]


def test_json_shows_what_was_read_without_a_line_or_a_folder(office):
    done = office.bare("import", "timetable", sheet(), "--json")
    assert (done.status, done.err) == (0, "")
    assert done.json["rows"][1] == {
        "train": "80502",
        "calls": [
            {"station": "Neuhaus am Rennweg", "arrival": None, "departure": "23:40"},
            {"station": "Lauscha", "arrival": "23:59", "departure": "00:02"},
            {"station": "Sonneberg Hbf", "arrival": "00:31", "departure": None},
        ],
    }


def test_a_day_without_trains_is_said(office):
    done = office.bare("import", "timetable", zipped("feed.zip"), "--date", "07.03.2026", "--json")
    assert (done.status, done.json) == (0, {"rows": []})
    assert "am 07.03.2026 keinen Zug" in done.err


def test_only_into_keeps_it_and_only_the_lines_part(office):
    assert office("import", "timetable", zipped("feed.zip")).status == 0
    assert not KEPT.exists()
    done = office("import", "timetable", "feed.zip", "--into", "112")
    assert done.status == 0
    assert "übergangen: Coburg" in done.err
    assert kept() == [["SOH", "LAU"], ["LAU", "SOH"]]


def test_a_single_day_is_kept_beside_the_lines_timetable(office):
    office("import", "timetable", sheet(), "--into", "112")
    office("import", "timetable", zipped("feed.zip"), "--into", "112", "--date", "2026-05-01")
    assert kept(KEPT.with_name("112.2026-05-01.json")) == [["SOH", "LAU"]]
    assert len(kept()) == 2


def test_a_sheet_with_an_unreadable_row_changes_nothing(office):
    office("import", "timetable", sheet(), "--into", "112")
    before = KEPT.read_bytes()
    done = office("import", "timetable", sheet(BY_ROWS.replace("07:25", "gleich")), "--into", "112")
    assert done.status == 1
    assert "plan.csv, Zeile 4" in done.err
    assert KEPT.read_bytes() == before


def test_a_name_that_only_resembles_a_station_is_asked_about_once(office):
    plan = sheet(BY_ROWS.replace("80502;Lauscha", "80502;Lauscah").replace("Blechhammer", "Sonneberg Nord"))
    done = office("import", "timetable", plan, "--into", "112")
    assert (done.status, KEPT.exists()) == (1, False)
    assert done.err.count('--station "') == 2
    assert '--station "Lauscah=LAU"' in done.err
    assert office("import", "timetable", plan, "--into", "112", "--station", "Lauscah=LAU").status == 0
    assert office("import", "timetable", plan, "--into", "112").status == 0
    assert kept() == [["SOH", "LAU", "NHS"], ["NHS", "LAU", "SOH"]]


def test_at_a_terminal_the_rest_is_asked(office, monkeypatch):
    answers = iter(["Berlin", "soh", "Lauscha", "rest"])
    monkeypatch.setattr("click.prompt", lambda *_, **__: next(answers))
    for stream in (sys.stdin, sys.stderr):
        monkeypatch.setattr(stream, "isatty", lambda: True)
    plan = sheet("Zug;Halt;ab\n1;USO;6:00\n1;ULA;6:30\n1;X;6:40\n1;Y;6:50\n")
    done = office("import", "timetable", plan, "--into", "112")
    assert "„Berlin“ ist nicht bekannt" in done.err
    assert kept() == [["SOH", "LAU"]]


@pytest.mark.parametrize(
    ("options", "said"),
    [
        (("--date", "morgen"), "ist kein Tag"),
        (("--into", "112"), "--rulebooks ORDNER"),
        (("--station", "A=B"), "nur mit --into"),
        (("--where", "a=b"), "nur für einen GTFS-Feed"),
    ],
)
def test_a_bad_call_says_what_to_do(office, options, said):
    done = office.bare("import", "timetable", sheet(), *options)
    assert done.status == 2
    assert said in done.err


def test_the_examples_in_the_docs_are_read_as_shown(office):
    page = (Path(__file__).parents[3] / "docs/timetable.md").read_text(encoding="utf-8")
    by_rows, by_columns = re.findall(r"```csv\n(.*?)```", page, re.DOTALL)
    shown = re.search(r"--into 112\n(.*?)```", page, re.DOTALL)[1]
    assert office("import", "timetable", sheet(by_rows), "--into", "112").out.replace("\\", "/") == shown
    assert office("import", "timetable", sheet(by_columns), "--into", "112").status == 0
    assert kept() == [["SOH", "BHR", "LAU"], ["SOH", "LAU"]]
