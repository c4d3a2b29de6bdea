from datetime import date, time, timedelta

import openpyxl
import pytest
from openpyxl.styles import Font

from assistant.timetable.cells import minutes, train_number
from assistant.timetable.days import days_of
from assistant.timetable.sheet import read_sheet
from procedures.reading.text import Unclear
from procedures.timetable.filed import Days
from tests.assistant.timetable.samples import BY_COLUMNS, BY_ROWS, in_short

MEANT = [
    "80501 Sonneberg Hbf -/06:55 Blechhammer 07:07/07:08 Lauscha 07:25/07:30 Neuhaus am Rennweg 07:50/-",
    "80502 Neuhaus am Rennweg -/23:40 Lauscha 23:59/24:02 Sonneberg Hbf 24:31/-",
]


@pytest.fixture
def read(tmp_path):
    def read(text, encoding="utf-8"):
        (tmp_path / "plan.csv").write_bytes(text.encode(encoding))
        return read_sheet(tmp_path / "plan.csv")

    return read


@pytest.mark.parametrize("text", [BY_ROWS, BY_COLUMNS], ids=["rows", "columns"])
@pytest.mark.parametrize(
    "saved",
    [
        str,
        lambda text: "Fahrplan 2026 – Strecke 112\n\n" + text,
        lambda text: text.replace(";", ","),
        lambda text: text.replace(";", "\t").replace(":", "."),
        lambda text: text.replace(":", ""),
        lambda text: text.replace("805", "RB 805").replace(";0", "; "),
        lambda text: text.replace("Zug", "Zug-Nr.").replace(";an;", ";Ankunft;").replace("\n", ";;\r\n"),
    ],
)
def test_both_layouts_give_the_same_trains_however_they_are_saved(read, text, saved):
    reading = read(saved(text), "cp1252")
    assert in_short(reading.trains()) == MEANT
    assert [*reading.problems, *reading.notes] == []


def test_a_number_is_written_once_and_rows_may_be_sorted_by_station(read):
    once = read("Zug;Halt;Zeit\n1;A;6:00\n;B;6:10\n2;B;6:20\n;A;6:30\n")
    by_station = read("Nr.;Bahnhof;Zugnummer;Zeit\n1;A;1;6:00\n2;A;2;6:30\n3;B;1;6:10\n4;B;2;6:20\n")
    assert (
        in_short(once.trains()) == in_short(by_station.trains()) == ["1 A -/06:00 B 06:10/-", "2 B -/06:20 A 06:30/-"]
    )


def test_a_row_may_be_a_whole_run(read):
    reading = read("Zug;von;ab;nach;an\n1;A;6:00;B;6:10\n1;B;6:15;C;6:30\n2;C;7:00;A;7:30\n")
    assert in_short(reading.trains()) == ["1 A -/06:00 B 06:10/06:15 C 06:30/-", "2 C -/07:00 A 07:30/-"]


def test_a_printed_timetable_has_km_days_and_trains_that_read_upward(read):
    reading = read(
        "gültig vom 14.12.2025 bis 12.12.2026\n"
        "RB 101;km;Bahnhof;RB 102\nMo-Fr;;Verkehrstage;Sa+So\n6:00;0,0;A ab;7:30\n"
        "6:10;5,2;B an;7:21\n6:12;;B ab;7:20\nx6:20;9,9;C;7:10\n"
    )
    up, down = reading.trains()
    assert in_short([up, down]) == ["101 A -/06:00 B 06:10/06:12 C 06:20/-", "102 C -/07:10 B 07:20/07:21 A 07:30/-"]
    days = (date(2026, 3, 2), date(2026, 3, 7), date(2026, 12, 14))
    assert [[train.runs_on(day) for day in days] for train in (up, down)] == [[1, 0, 0], [0, 1, 0]]


@pytest.mark.parametrize(
    ("text", "wrong", "said"),
    [
        (BY_ROWS, ("07:25", "07:75"), "Zeile 4: „07:75“ ist keine Uhrzeit"),
        (BY_ROWS, ("80501;Lauscha", "80501;"), "Zeile 4: Die Betriebsstelle fehlt"),
        (BY_ROWS, ("80501;Lauscha", "8o501;Lauscha"), "Zeile 4: „8o501“ ist keine Zugnummer"),
        (BY_ROWS, ("07:25", "06:25"), "Zeile 2: Zug 80501: 06:25 in Lauscha passt nicht zu 07:08"),
        (BY_COLUMNS, ("07:25", "7:2x5"), "Zeile 5: Zug 80501: „7:2x5“ ist keine Uhrzeit"),
    ],
)
def test_a_row_that_cannot_be_read_is_named_and_the_other_trains_are_read(read, text, wrong, said):
    reading = read(text.replace(*wrong))
    assert [said in problem for problem in reading.problems] == [True]
    assert MEANT[1] in in_short(reading.trains())


def test_a_footnote_is_named(read):
    for text in (BY_ROWS, BY_COLUMNS):
        reading = read(text + "80501 fällt am 1. Mai aus\n")
        assert in_short(reading.trains()) == MEANT
        assert ["80501 fällt am 1. Mai aus" in note for note in reading.notes] == [True]


def test_a_table_that_is_no_timetable_is_refused_with_the_form(read):
    with pytest.raises(Unclear, match="keine Kopfzeile eines Fahrplans"):
        read("Weiche;Lage;Schlüssel\n103;links;v1\n104;links;v1\n")


def test_a_workbook_has_time_cells_several_sheets_and_rows_that_do_not_count(tmp_path):
    book = openpyxl.Workbook()
    for row in (
        ("Zug", "Halt", "an", "ab"),
        (1, "A", None, time(6, 55)),
        (1, "B", 7.1, 7.12),
        (1, "X", time(7, 15), None),
        (1, "Y", time(7, 16), None),
        (1, "C", timedelta(hours=7, minutes=20), None),
    ):
        book.active.append(row)
    for each in book.active[4]:
        each.font = Font(strike=True)
    book.active.row_dimensions[5].hidden = True
    back = book.create_sheet("zurück")
    for row in (("Zug", 2), ("C", time(8)), ("A", time(8, 30))):
        back.append(row)
    book.create_sheet("Legende").append(["x Bedarfshalt"])
    book.save(tmp_path / "plan.xlsx")

    reading = read_sheet(tmp_path / "plan.xlsx")
    assert in_short(reading.trains()) == ["1 A -/06:55 B 07:10/07:12 C 07:20/-", "2 C -/08:00 A 08:30/-"]
    named = ("Legende", "Zeile 4: Die Zeile ist durchgestrichen", "Zeile 5: Die Zeile ist ausgeblendet")
    assert all(word in note for word, note in zip(named, reading.notes, strict=True))
    assert len(list(read_sheet(tmp_path / "plan.xlsx", "Zurück").trains())) == 1


@pytest.mark.parametrize("text", ["6:55", "06:55:00", "6.55", "6,55", "0655", "655", "6.55 Uhr", "(6:55)", "6:55 AM"])
def test_the_usual_ways_to_write_a_time(text):
    assert minutes(text) == 6 * 60 + 55


@pytest.mark.parametrize("text", ["6", "6.5", "6:60", "40:00", "früh", "#WERT!", "-6:55"])
def test_what_is_no_time_is_never_read_as_one(text):
    with pytest.raises(Unclear):
        minutes(text)


@pytest.mark.parametrize("text", ["80501", "080501", "RB 80501", "RB80501", "RB 41 80501", "80.501", "80501,0"])
def test_the_usual_ways_to_write_a_number(text):
    assert train_number(text) == "80501"


@pytest.mark.parametrize(
    ("text", "week"),
    [
        ("", "1111111"),
        ("tägl.", "1111111"),
        ("Mo – Fr", "1111100"),
        ("Fr-Mo", "1000111"),
        ("Sa, So", "0000011"),
        ("W[Sa]", "1111100"),
        ("täglich außer Mi", "1101111"),
        ("sonn- und feiertags", "0000001"),
        ("Mo-Fr, nicht 03.03.2026", "1011100"),
        ("Mo-Fr 04.03.2026-31.03.2026", "0011100"),
        ("nur 04.03.2026", "0010000"),
        ("135", "1010100"),
    ],
)
def test_verkehrstage(text, week):
    days = days_of(text, Days())
    assert "".join(str(int(days.has(date(2026, 3, 2 + n)))) for n in range(7)) == week


@pytest.mark.parametrize("text", ["Schultage", "feiertags", "31.02.2026", "Mo-Fx"])
def test_days_that_are_not_understood_are_not_taken_for_every_day(text):
    with pytest.raises(Unclear):
        days_of(text, Days())
