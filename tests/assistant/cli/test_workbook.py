"""`behelf new --workbook` and `behelf import workbook`."""

from pathlib import Path

import openpyxl
import pytest
from openpyxl.styles import Font
from pypdf import PdfReader

from assistant.tables.kinds import SHEETS
from procedures.rulebook.load import BUNDLED, load
from tests.workbooks import INCIDENTS, JUNCTION, LINES, LOOPS, ZUGLEITBETRIEB, filled, workbook

EXPECTATIONS = ("expect", "answer", "mentions")


def imported(office, book, into="910"):
    book.save("mappe.xlsx")
    return office("import", "workbook", "mappe.xlsx", "--into", into)


def places(done):
    """Of the errors: the sheet and row of each."""
    return [line.partition(":")[0] for line in done.err.splitlines() if line.startswith("Blatt")]


@pytest.mark.parametrize("line", LINES.values(), ids=LINES)
def test_an_invented_line_goes_from_its_workbook_through_an_incident_to_the_report(office, line):
    done = office("import", "workbook", workbook(line, Path()), "--into", line.line)
    assert (done.status, done.err) == (0, "")
    steps = INCIDENTS[line.line]
    answers = office.apply(*({k: v for k, v in step.items() if k not in EXPECTATIONS} for step in steps)).answers
    for step, answer in zip(steps, answers, strict=True):
        assert answer["result"] == step.get("expect", "accepted"), answer["message"]
        assert answer | step.get("answer", {}) == answer
        assert all(text in answer["message"] for text in step.get("mentions", ())), answer["message"]
    assert office("report", "-o", "bericht.pdf").status == 0
    report = " ".join(" ".join(page.extract_text() for page in PdfReader("bericht.pdf").pages).split())
    assert all(text in report for text in (load(line.line, [office.folder]).name, "VT 1", "VT 2"))


def test_a_new_workbook_has_headings_examples_and_drop_down_lists_and_says_what_it_lacks(office):
    assert office("new", "900", "--workbook", "neu.xlsx").status == 0
    book = openpyxl.load_workbook("neu.xlsx")
    points = book["Weichen"]
    assert [[cell.value for cell in points[row][:3]] for row in (3, 4)] == [
        ["Bereich", "Weiche", "Lage"],
        ["z. B. BH", "z. B. W 1", "z. B. links"],
    ]
    lists = {str(each.sqref)[0]: each.formula1 for each in points.data_validations.dataValidation}
    assert ("Betriebsstellen" in lists["A"], "aufliegend" in lists["C"], "Rückfall" in lists["D"]) == (True,) * 3
    assert points.column_dimensions["B"].number_format == "@"
    done = office("import", "workbook", "neu.xlsx", "--into", "900")
    head = [f"Blatt „Strecke“, Zeile {row}" for row in (5, 6, 7)]
    assert places(done) == [*head, "Blatt „Betriebsstellen“", "Blatt „Arbeitsplätze“"]
    assert (done.status, list(office.folder.iterdir())) == (1, [])


@pytest.mark.parametrize("kind", SHEETS, ids=lambda kind: kind.name)
def test_each_example_row_is_one_that_would_be_read(kind):
    row = kind.read({column.field: column.example for column in kind.written}, str)
    assert (row.problems, row.doubts, row.questions) == ([], [], [])


def test_a_workbook_never_replaces_a_file(office):
    Path("meine.xlsx").write_text("meine")
    assert (office("new", "112", "--workbook", "meine.xlsx").status, Path("meine.xlsx").read_text()) == (2, "meine")


def test_a_bundled_line_goes_out_and_comes_back_as_the_operators_own(office):
    before = (BUNDLED / "4751.toml").read_bytes()
    assert office("new", "4751", "--workbook", "w.xlsx").status == 0
    assert "ersetzt die mitgelieferte" in office("import", "workbook", "w.xlsx", "--into", "4751").out
    assert "Keine Änderung." in office("diff", BUNDLED / "4751.toml", office.folder / "4751.toml").out
    assert office("import", "workbook", "w.xlsx", "--into", BUNDLED / "4751.toml").status == 2
    assert (BUNDLED / "4751.toml").read_bytes() == before


def test_all_errors_come_in_one_pass_with_sheet_row_and_remedy_and_nothing_changes(office):
    imported(office, filled(LOOPS))
    before = {path.name: path.read_bytes() for path in office.folder.iterdir()}
    faulty = (
        LOOPS.changed("Strecke", "| 60", "| flott")
        .changed("Betriebsstellen", "| 16,0 |", "| 16000 |")
        .changed("Signale", "Asig | P2     | AU-BI", "Asig | P2     | AU-CO")
        .changed("Fahrwege", "A; P2 ", "A; P9 ")
        .changed("Bahnübergänge", "| ja", "|")
        .changed("Bahnübergänge", "2,050", "42,050")
        .changed("Weichen", "L          | Handverschluss", "quer | geklebt")
        .changed("Befehl 8", "DO  | CO", "DO  | XY")
    )
    done = imported(office, filled(faulty))
    expected = {
        "„Strecke“, Zeile 10": ["Nur Ziffern"],
        "„Betriebsstellen“, Zeile 8": ["12,345", "Spalte „km“"],
        "„Signale“, Zeile 9": ["Möglich: AU-BI"],
        "„Fahrwege“, Zeile 10": ["Signal „P2“"],
        "„Fahrwege“, Zeile 12": ["Signal „P9“", "Möglich: A, P1, P2"],
        "„Bahnübergänge“, Zeile 5": ["Den km prüfen"],
        "„Bahnübergänge“, Zeile 8": ["signalgedeckt", "ja oder nein"],
        "„Weichen“, Zeile 7": ["Lage „quer“", "Verschluss „geklebt v1“"],
        "„Befehl 8“, Zeile 8": ["„XY“", "Spalte „nach“"],
    }
    assert places(done) == [f"Blatt {place}" for place in expected]
    for line, texts in zip(done.err.splitlines(), expected.values(), strict=False):
        assert all(text in line for text in texts), line
    assert (done.status, {path.name: path.read_bytes() for path in office.folder.iterdir()}) == (1, before)


@pytest.mark.parametrize(
    ("line", "place", "cause"),
    [
        (LOOPS.changed("Strecke", "| Signalmeisterei", "|"), "„Strecke“, Zeile 11", "Zustimmung fehlt"),
        (LOOPS.changed("Strecke", "Birk, Celle Ost", "Birk, Dorn"), "„Strecke“, Zeile 12", "Bereich „DO“"),
        (
            LOOPS.changed("Betriebsstellen", "| Dorn      |", "| z. B. Adorf |"),
            "„Betriebsstellen“, Zeile 8",
            "Beispiel",
        ),
        (LOOPS.changed("Befehl 8", "AU  | BI   | 4,9", "AU | BI |"), "„Befehl 8“, Zeile 5", "„keine“"),
        (LOOPS.changed("Befehl 8", "BI  | AU   | 4,9", "AU | BI | 2,0"), "„Befehl 8“, Zeile 6", "schon in Zeile 5"),
        (LOOPS.changed("Signale", "P2     | AU-BI", "P2 |"), "„Signale“, Zeile 9", "AU-BI, BI-CO"),
        (LOOPS.changed("Weichen", "W 5     | L", "W 5 | +"), "„Fahrwege“, Zeile 7", "links oder rechts angeben"),
        (JUNCTION.changed("Bahnübergänge", "| EI-FU", "|"), "„Bahnübergänge“, Zeile 5", "auf EI-FU und auf FU-HO"),
        (JUNCTION.changed("Streckengleise", "| II ", "| "), "„Streckengleise“, Zeile 5", "Gleis zurück fehlt"),
        (ZUGLEITBETRIEB.changed("Betriebsstellen", "7,1", "17,1"), "„Streckengleise“", "hier eintragen"),
        (ZUGLEITBETRIEB.changed("Schritte", "funk       |", "fnuk |"), "„Schritte“, Zeile 5", "Möglich: funk"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_is_missing_or_unclear_is_asked_for_at_its_row(office, line, place, cause):
    done = imported(office, filled(line), line.line)
    assert (done.status, list(office.folder.iterdir())) == (1, [])
    assert any(each.startswith(f"Blatt {place}:") and cause in each for each in done.err.splitlines()), done.err


def test_a_renamed_sheet_or_column_is_not_taken_for_an_empty_one(office):
    book = filled(LOOPS)
    book["Rufnummern"].title = "Telefon"
    book["Weichen"]["E3"] = "Schlüsl"
    assert places(imported(office, book)) == ["Blatt „Telefon“", "Blatt „Weichen“, Zeile 3"]


def test_a_deleted_row_of_the_first_sheet_is_asked_for(office):
    book = filled(ZUGLEITBETRIEB)
    book["Strecke"].delete_rows(6, 2)
    errors = imported(office, book, "930").err
    assert all(f"{label} fehlt. Die Zeile" in errors for label in ("Vorschrift", "Ausgabe"))


def test_the_example_stays_one_with_spaces_and_a_note_beside_it(office):
    book = filled(JUNCTION)
    book["Weichen"]["B4"], book["Weichen"]["M3"], book["Weichen"]["M4"] = " z.\xa0B. W 1 ", "Notiz", "geprüft"
    done = imported(office, book, "920")
    assert (done.status, done.err.count("\n"), "Spalte Notiz" in done.err) == (0, 1, True)


def test_an_area_without_points_is_pointed_out(office):
    done = imported(office, filled(JUNCTION.changed("Bereiche", "FU      |", "GA |")), "920")
    assert (done.status, "Blatt „Bereiche“, Zeile 5: Zu GA steht nichts" in done.err) == (0, True)


def test_a_struck_out_row_is_named_and_left_out(office):
    book = filled(LOOPS)
    for cell in book["Bahnübergänge"][5]:
        cell.font = Font(strike=True)
    done = imported(office, book)
    assert (done.status, "Blatt „Bahnübergänge“, Zeile 5: „2,050 Feldweg" in done.err) == (0, True)
    assert [each.km for each in load("910", [office.folder]).legs[0].crossings] == ["4,912"]


def test_a_second_import_tells_the_changes_and_keeps_the_file_that_it_replaces(office):
    imported(office, filled(LOOPS))
    path = office.folder / "910.toml"
    path.write_text(first := path.read_text("utf-8") + "# von Hand\n", "utf-8")
    assert "enthält das alles schon" in imported(office, filled(LOOPS)).out
    done = imported(office, filled(LOOPS.changed("Weichen", "k0", "k1")))
    assert "Weiche Gs V, Schlüsselform: k0 → k1" in done.out
    assert (office.folder / "910.toml.1.alt").read_text("utf-8") == first


def test_a_workbook_does_not_go_into_another_lines_rulebook(office):
    done = imported(office, filled(LOOPS), into="112")
    assert (places(done), list(office.folder.iterdir())) == (["Blatt „Strecke“, Zeile 4"], [])


def test_without_into_the_workbook_is_only_shown(office):
    answer = office("import", "workbook", workbook(JUNCTION, Path()), "--json").json
    assert (answer["rulebook"]["legs"][0]["tracks"], answer["problems"]) == (["I", "II"], [])
    assert list(office.folder.iterdir()) == []


def test_the_tables_of_a_workbook_give_the_same_line_one_by_one(office):
    file = workbook(JUNCTION, Path())
    Path("ganz").mkdir()
    office("import", "workbook", file, "--into", "ganz/920.toml")
    head = Path("ganz/920.toml").read_text("utf-8").partition("stations = [")[0]
    start = 'speed = 80\nstations = []\ndesks = []\n[failure]\nconsent_by = "LST-Bereitschaft"\ntotal = ["FU"]\n'
    (office.folder / "920.toml").write_text(head + start, "utf-8")
    kinds = ("stations", "desks", "legs", "signals", "fahrwege", "crossings", "areas", "points", "securing", "sections")
    for kind in kinds:
        done = office("import", kind, file, "--into", "920")
        assert (done.status, done.err) == (0, ""), kind
    assert load("920", [office.folder]) == load("920", [Path("ganz")])
    assert all("alles schon" in office("import", kind, file, "--into", "920").out for kind in kinds)
