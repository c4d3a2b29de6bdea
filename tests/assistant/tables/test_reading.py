import datetime
import zipfile

import openpyxl
import pytest
from hypothesis import HealthCheck, given, settings
from hypothesis import strategies as st

from assistant.tables import reading, workbook
from assistant.tables.annex import POINTS
from assistant.tables.reading import read_table
from assistant.tables.track import CROSSINGS, STATIONS
from procedures.reading.text import Unclear

CLEAN = [
    {"point": "1", "position": "links", "key": "v1", "area": "Böheim"},
    {"point": "2", "position": "rechts", "key": "c0", "area": "Böheim", "lock": "blade"},
    {"point": "1", "position": "rechts", "key": None, "area": "Großau"},
]
UNTIDY = [
    ["Weichen der Talbahn, Stand 2026"],
    [],
    ["", "Nr.", " BEREICH ", "Weichen-Nr.", "Lage (l/r)", "Verschluß mit\nSchlüsselform", "Notiz"],
    ["", 1, "Böheim", "W 1", "L", "V 1", "a; b, c"],
    ["", "", "", "", "", "", ""],
    ["", 2, "", 2, "Rechts ", "Zungensperre c0", ""],
    ["", "Nr.", " BEREICH ", "Weichen-Nr.", "Lage (l/r)", "Verschluß mit\nSchlüsselform", "Notiz"],
    ["", "", "Großau", "", "", "", ""],
    ["", 3, "", "Weiche\xa01", "r", "-", ""],
]


@pytest.fixture
def file(tmp_path):
    return tmp_path / "table"


def text(file, content, kind=POINTS, **options):
    file.write_text(content, "utf-8")
    return read_table(file, kind, **options)


def book(file, **sheets):
    saved = openpyxl.Workbook()
    for name, rows in sheets.items():
        sheet = saved.create_sheet(name)
        for row in rows:
            sheet.append([None if cell == "" else cell for cell in row])
    saved.save(file)
    return file


def values(table):
    assert (table.problems, table.doubts) == ([], [])
    return [row.values for row in table.rows]


@pytest.mark.parametrize("delimiter", ";,\t")
@pytest.mark.parametrize(
    ("encoding", "line_end"),
    [("utf-8", "\n"), ("utf-8-sig", "\r"), ("utf-16", "\r\n"), ("cp1252", "\n"), ("cp850", "\r\n")],
)
def test_an_untidy_csv_reads_like_a_clean_one(file, delimiter, encoding, line_end):
    file.write_bytes(line_end.join(delimiter.join(f'"{cell}"' for cell in row) for row in UNTIDY).encode(encoding))
    assert values(read_table(file, POINTS)) == CLEAN


def test_an_untidy_workbook_reads_like_a_clean_csv(file):
    table = read_table(book(file, Weichen=UNTIDY), POINTS)
    assert (values(table), [row.number for row in table.rows]) == (CLEAN, [4, 6, 9])


def test_an_umlaut_typed_on_a_mac_is_the_same_letter_in_a_workbook(file):
    table = read_table(book(file, S=[["Abk", "Name"], ["BH", "Bo\u0308heim"]]), STATIONS)
    assert values(table) == [{"code": "BH", "name": "Böheim"}]


def test_tables_in_dbs_layout_are_read_as_published(file):
    crossings = (
        "\ufeffSTRECKE_NR;RICHTUNG;KM_I;KM_L;BEZEICHNUNG;TECHN_SICHERUNG;STRASSENART\r\n"
        "9999;0;100120004;1,2 + 4;BÜ 1.21 Adorf - Beheim;Schrankenabschluss;Strasse\r\n"
    )
    expected = {"km": "1,204", "road": "Strasse", "protection": "Schrankenabschluss", "line": "9999"}
    assert values(text(file, crossings, CROSSINGS)) == [expected]
    stations = "Abk;Name;Kurzname;Typ;Primary location code\nXAD;Adorf        (Awanst);Ad;Bf;DE1\nXB;B;B;Hp;DE2\n"
    assert values(text(file, stations, STATIONS, where=["typ=bf"])) == [{"code": "XAD", "name": "Adorf (Awanst)"}]


def test_a_km_is_the_same_as_a_number_and_as_text(file):
    rows = [["km"], [28.09], ["28,090"], ["km 28.09"], ["28,0 + 90"], [28 + 0.09 * 3 / 3]]
    assert values(read_table(book(file, BÜ=rows), CROSSINGS)) == [{"km": "28,090"}] * 5
    assert values(text(file, "km\n28,090\n-0,5\n", CROSSINGS)) == [{"km": "28,090"}, {"km": "-0,500"}]


@pytest.mark.parametrize(
    ("kind", "content", "cause"),
    [
        (POINTS, "Weiche;Lage;Schlüssel\n1;l;v1\n2;;v1", "Lage fehlt"),
        (POINTS, "Weiche;Lage;Schlüssel\n1;l;v1\n2, 3;l;v1", "Je Zeile eine"),
        (POINTS, "Weiche;Lage;Schlüssel\n1;l;v1\n2;l;v1 oder v2", "Verschluss „v1 oder v2“"),
        (POINTS, "Weiche;Lage;Schlüssel\n1;l;v1\nW1;r;v1", "schon in Zeile 2"),
        (POINTS, "Weiche;Lage;Schlüssel\n1;l;v1\n2;l;#NV", "Fehlerwert"),
        (POINTS, "Bf;Weiche;Lage;Schlüssel\n\n;1;l;v1\nAD;2;l;v1", "Bereich fehlt"),
        (CROSSINGS, "km,Straße,Sicherung\n1.5,Weg,Hp\n28,092,Weg", "trennt auch Spalten"),
        (CROSSINGS, "km;Straße\n1,5;Weg\n2,5;Weg;Hp", "3 Felder"),
        (CROSSINGS, 'km;Straße\n1,5;Weg\n2,5;"Weg\n3,5;Weg', "Anführungszeichen"),
        (CROSSINGS, "km;Straße\n1,5;Weg\n28092;Weg", "kein Komma"),
        (STATIONS, "Abk;Name\nA;a\nB;BÃ¶heim", "beschädigte Zeichen"),
        (STATIONS, "Abk;Name\nA;a\nB;\x1b[2J", "beschädigte Zeichen"),
    ],
)
def test_a_damaged_row_is_named_with_its_cause_and_the_others_are_read(file, kind, content, cause):
    table = text(file, content, kind)
    ((row, said),) = table.problems
    assert (row, cause in said, len(table.rows)) == (3, True, 1)


@pytest.mark.parametrize(
    ("kind", "content", "cause"),
    [
        (CROSSINGS, "km;Straße\n1,5;Weg\n16,7 + 172;Weg", "Überlänge"),
        (CROSSINGS, "km;Straße\n1,5;Weg\n936;Weg", "nicht als Meter"),
        (CROSSINGS, "km;Straße\n1,5;Weg\n16,7 + 7", "nur 1 von 2"),
        (POINTS, "Weiche;Lage;Schlüssel\n1;l;v1\n1;L;V1", "ebenso schon"),
        (POINTS, "Bf;Weiche;Lage;Schlüssel\nAD;1;l;v1\nStand 2026;;;", "Übergangen"),
        (POINTS, "\n\nWeiche;Lage;Schl.\n1;l;v1", "Keine Spalte"),
    ],
)
def test_a_row_that_may_mean_something_else_is_pointed_out(file, kind, content, cause):
    table = text(file, content, kind)
    assert [(row, cause in said) for row, said in table.doubts] == [(3, True)]


def test_a_km_that_the_spreadsheet_made_a_date_of_is_named(file):
    table = read_table(book(file, BÜ=[["km"], [datetime.date(2026, 9, 28)]]), CROSSINGS)
    assert [(row, "Datum" in said) for row, said in table.problems] == [(2, True)]


def test_a_formula_without_its_result_is_not_taken_for_an_empty_cell(file):
    with pytest.raises(Unclear, match="Zelle C2"):
        read_table(book(file, W=[["Weiche", "Lage", "Schlüssel"], [1, "l", '="v"&1']]), POINTS)


def test_a_sheet_is_found_by_its_header_and_never_picked_among_equals(file):
    stations, crossings = [["Kürzel", "Name", "km"], ["A", "a", 1.5]], [["km", "Straße"], [2.5, "Weg"]]
    assert read_table(book(file, S=stations, B=crossings), CROSSINGS).header.sheet.name == "B"
    with pytest.raises(Unclear, match="--sheet"):
        read_table(book(file, B=crossings, C=[["km"], [7.5]]), CROSSINGS)
    assert values(read_table(file, CROSSINGS, sheet="c")) == [{"km": "7,500"}]


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"", "keine Kopfzeile"),
        (b"Weiche;Lage\n", "steht nichts"),
        (b"Weiche;Lage;Stellung\n1;l;r", "meinen dasselbe"),
        (b"PK\x03\x04 cut off", "beschädigt"),
        (b"\xd0\xcf\x11\xe0", ".xlsx speichern"),
        (b'Weiche;Lage\n1;"' + b"x" * 200_000, "Zeile 2"),
        (b"Weiche;Lage\n" + b"1;l\n" * 200_200, "200.000"),
    ],
    ids=lambda value: str(value)[:30],
)
def test_a_file_that_is_no_such_table_is_refused(file, data, cause):
    file.write_bytes(data)
    with pytest.raises(Unclear, match=cause):
        read_table(file, POINTS)


def test_the_limit_counts_rows_of_data(file, monkeypatch):
    monkeypatch.setattr(reading, "MOST_ROWS", 3)
    assert len(text(file, "Titel\nkm\n1\n\n2\n3\n" + ";\n" * 300_000, CROSSINGS).rows) == 3
    with pytest.raises(Unclear, match="Zeilen"):
        text(file, "km\n1\n2\n3\n4\n", CROSSINGS)


@pytest.mark.parametrize(
    ("chunk", "times", "cause"),
    [(b" " * 1_000_000, 201, "200 MB"), (b"<row><c><v>1</v></c></row>" * 1000, 201, "200.000 Zeilen")],
    ids=["size", "rows"],
)
def test_a_workbook_beyond_the_limits_is_refused_before_it_is_opened(file, monkeypatch, chunk, times, cause):
    archive = zipfile.ZipFile(file, "w", zipfile.ZIP_DEFLATED, compresslevel=1)
    with archive, archive.open("xl/worksheets/sheet1.xml", "w") as member:
        member.writelines([chunk] * times)
    monkeypatch.delattr(workbook.openpyxl, "load_workbook")
    with pytest.raises(Unclear, match=cause):
        read_table(file, CROSSINGS)


@settings(suppress_health_check=[HealthCheck.function_scoped_fixture])
@given(st.lists(st.text("0123,.;+- kmW", min_size=1).filter(lambda row: row.strip("; ,")), min_size=1, max_size=8))
def test_every_row_is_either_read_or_named(file, rows):
    table = text(file, "\n".join(["km;Straße", *rows]), CROSSINGS)
    assert sorted(number for number, _ in [*table.rows, *table.problems]) == list(range(2, len(rows) + 2))
