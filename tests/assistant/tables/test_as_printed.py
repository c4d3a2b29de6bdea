"""Tables as an SbV prints them, and as they look after years of corrections."""

import openpyxl
import pytest
from openpyxl.cell.rich_text import CellRichText, TextBlock
from openpyxl.cell.text import InlineFont
from openpyxl.styles import Font

from assistant.tables.annex import POINTS, SECTIONS, SECURING
from assistant.tables.reading import read_table
from assistant.tables.track import CROSSINGS


def table(tmp_path, kind, text):
    (file := tmp_path / "table.csv").write_text(text, "utf-8")
    return read_table(file, kind)


@pytest.mark.parametrize(
    ("row", "expected", "doubt"),
    [
        ("W 3;R;Rückfallweiche", {"point": "3", "position": "rechts", "lock": "spring"}, ""),
        ("W 3;;Kurbel durch Posten", {"point": "3", "lock": "crank", "guard": "Posten"}, ""),
        ("Gs IV;aufgelegt;k1", {"point": "Gs IV", "position": "aufliegend", "key": "k1", "derailer": True}, ""),
        ("Gleissperre 2;R;k1", {"point": "Gs 2", "position": "rechts", "key": "k1", "derailer": True}, ""),
        ("W 11 / W 12;L;v1", {"point": "11/12", "position": "links", "key": "v1", "pair": ["11", "12"]}, ""),
        ("W 6c/d;L;v1", {"point": "6c/d", "position": "links", "key": "v1"}, ""),
        ("W 4–6;L;v1", {"point": "4-6", "position": "links", "key": "v1"}, "ein Verschluss"),
        ("W 3;+;v1", {"point": "3", "position": "Grundstellung", "key": "v1"}, "nicht links oder rechts"),
        ("W 3;L;HV 73", {"point": "3", "position": "links", "key": "HV 73"}, ""),
        ("W 3;L;HV 73 mit v1", {"point": "3", "position": "links", "key": "v1"}, ""),
        ("W 3;L;Handverschluss", {"point": "3", "position": "links"}, ""),
        ("W 3;L;ortsgestellt", {"point": "3", "position": "links"}, "dennoch melden"),
        ("W 3;L;entfällt", {"point": "3", "position": "links", "lock": "none"}, "als „ohne“"),
        ("W 3;ausgebaut;", None, "nicht übernommen"),
        ("W 3 (ausgebaut);L;v1", None, "nicht übernommen"),
    ],
)
def test_a_row_of_points_is_read_or_left_out_with_a_word(tmp_path, row, expected, doubt):
    read = table(tmp_path, POINTS, f"Weiche;Lage;Verschluss\n{row}\n")
    rows = [{name: value for name, value in each.values.items() if value is not None} for each in read.rows]
    assert (rows, read.problems) == ([expected] if expected else [], [])
    assert [doubt in text for _, text in read.doubts] == ([True] if doubt else [])


@pytest.mark.parametrize(
    ("protection", "asked"),
    [
        *((text, False) for text in ("BÜP 93-LzH-Hp", "LzH/F-Hp", "signalüberwacht", "Lz-ÜS", "Nicht technisch")),
        *(
            (text, True)
            for text in ("Lz-ÜS am Hp Mitte", "signalgedeckt", "LzH-Fü", "Schranken", "Lz-Hp/Fü außer Betrieb", "")
        ),
    ],
)
def test_whether_a_crossing_fails_with_the_interlocking_is_asked_where_the_text_leaves_doubt(
    tmp_path, protection, asked
):
    read = table(tmp_path, CROSSINGS, f"km;Sicherung;Stellwerksabhängig\n1,0;{protection};\n2,0;{protection};nein\n")
    assert [row for row, _ in read.questions] == [2] * asked
    assert [row.values.get("interlocked") for row in read.rows] == [None, False]


@pytest.mark.parametrize("cell", ['"0,4; 3,9"', "0,4, 3,9", "km 0.4 / km 3.9", "0,4 3,9", "0,4 und 3,9", '"0,4\n3,9"'])
def test_a_list_of_km_is_read_however_it_is_parted(tmp_path, cell):
    assert table(tmp_path, SECURING, f"von;nach;BÜ\nA;B;{cell}\n").rows[0].values["crossings"] == ["0,4", "3,9"]


@pytest.mark.parametrize("cell", ["A, B, C", "A – B – C", "A-B-C", '"A; B; C"'])
def test_so_is_a_run_of_stations(tmp_path, cell):
    assert table(tmp_path, SECTIONS, f"Abschnitt;Quelle\n{cell};1\n").rows[0].values["stations"] == ["A", "B", "C"]


def test_struck_out_and_hidden_rows_are_never_read_as_live(tmp_path):
    book = openpyxl.Workbook()
    sheet = book.active
    sheet.append(["Bahnhof", "Weiche", "Lage", "Schlüssel", "Notiz"])
    for number in range(2, 10):
        sheet.append(["Adorf" if number == 2 else None, number, "L", "v1", "alt"])
    for cell in (*sheet[2][1:], sheet["D4"], sheet["E7"]):
        cell.font = Font(strike=True)
    sheet.row_dimensions[3].hidden = True
    sheet["C5"] = CellRichText(TextBlock(InlineFont(strike=True), "L"), " R")
    sheet["D8"] = "k0"
    sheet.merge_cells("D8:D9")
    book.save(file := tmp_path / "table.xlsx")
    read = read_table(file, POINTS)
    live = [(row.values["area"], row.values["point"], row.values["key"]) for row in read.rows]
    assert live == [("Adorf", "6", "v1"), ("Adorf", "7", "v1"), ("Adorf", "8", "k0"), ("Adorf", "9", "k0")]
    assert [(row, "durchgestrichen" in text) for row, text in read.doubts] == [(2, True)]
    causes = {3: "ausgeblendet", 4: "„Schlüssel“ ist etwas durchgestrichen", 5: "„Lage“ ist etwas durchgestrichen"}
    assert [(row, causes[row] in text) for row, text in read.problems] == [(row, True) for row in causes]
