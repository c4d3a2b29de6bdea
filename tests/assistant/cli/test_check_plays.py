"""`check` works each failure on the simulated railway, and says what came of it."""

import pytest
from pypdf import PdfReader

from tests import workbooks
from tests.procedures import lines
from tests.procedures.rulebook.invented import saved


def checked(office, *changes):
    saved(office.folder, *changes)
    return office("check", "900", "--json").json


def kinds(result):
    return [each["kind"] for each in result["findings"]]


def test_a_sound_line_has_no_finding_and_every_failure_played(office):
    result = checked(office)
    cases = {each["title"]: each for each in result["played"]}
    assert kinds(result) == []
    assert list(cases) == ["Ausfall BH", "Ausfall CB", "Ausfall BH, CB", "BH nicht besetzt (in AD)"]
    assert "AD → BH" in cases["Ausfall BH"]["works"] and "enden" in dict(cases["Ausfall BH"]["blocked"])["AD → CB"]


def test_a_signal_that_the_rulebook_lacks_is_a_finding_but_one_without_a_name_is_only_said(office):
    lacking = checked(office, (', { kind = "Esig", station = "CB", name = "E" }', ""))
    assert kinds(lacking) == ["no-signal"] and "Esig in CB" in lacking["findings"][0]["text"]
    nameless = checked(office, (', name = "E"', ""))
    assert kinds(nameless) == [] and "Esig in CB" in str(nameless["played"])


def test_a_befehl_that_lacks_a_signal_of_the_empty_station_is_a_finding(office):
    result = checked(office, ('["A", "N"]', '["A"]'))
    assert kinds(result) == ["mishap"] and "AD → CB" in result["findings"][0]["text"]


def test_a_station_that_the_locks_cut_off_is_a_finding(office):
    text = lines.SPRING.replace('"2", position = "links", lock = "spring"', '"8", position = "links", key = "a1"')
    (office.folder / "900.toml").write_text(lines.HEAD + text, "utf-8")
    found = [each["text"] for each in office("check", "900", "--json").json["findings"] if each["kind"] == "blocked"]
    assert len(found) == 2 and all("Nicht dafür gesichert: Weiche 2" in each for each in found)


def test_a_crossing_that_fails_in_one_direction_only_can_be_marked_so(office):
    assert kinds(checked(office, (', "0,4"', ""), ('road = "L 1"', 'toward = "BH"'))) == []


def test_the_sheet_has_the_runs_what_was_left_out_and_the_track_plans(office):
    done = office("check", "112", "-o", "sheet.pdf")
    text = " ".join(" ".join(page.extract_text() for page in PdfReader("sheet.pdf").pages).split())
    assert all(part in text for part in ("Durchgespielt", "Ausfall ETL", "nicht übernommen", "Gleisplan"))
    assert "Nicht übernommen aus SbV B.112" in done.out


@pytest.mark.parametrize("line", workbooks.LINES.values(), ids=workbooks.LINES)
def test_a_line_that_came_from_a_workbook_has_no_finding(office, line):
    office("import", "workbook", workbooks.workbook(line, office.folder), "--into", line.line)
    assert office("check", line.line, "--json").json["findings"] == []
