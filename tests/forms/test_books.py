from datetime import datetime

from forms.books import kept
from tests.forms.stories import eventful, for_days, late_koelleda, oberndorf, printed, row_with, table_rows


def by_column(row):
    return {number: text for number, text in enumerate(row, 1) if text}


def test_times_go_into_the_columns_that_the_sbv_gives_them(working):
    working.send()
    working.must("arrive", train="80501", at="BHR", complete=True, after=15)
    working.must("depart", train="80501")
    working.must("arrive", train="80501", at="LAU", complete=True, after=20)
    working.run("80502", "VT 1", "LAU", "SOH")
    (page,) = kept(working.situation, "zugmeldebuch")
    up, down = table_rows(page)
    assert len(up) == 19
    assert by_column(up) == {1: "80501", 4: "06:10", 6: "06:25", 8: "06:26", 10: "06:46"}
    assert by_column(down) == {19: "80502", 8: "06:49", 2: "07:29"}


def test_a_closure_is_a_box_over_its_three_columns(shift):
    (page,) = kept(eventful(shift).situation, "zugmeldebuch")
    top, between, bottom = page.blocks[1].rows[5:8]
    assert (top[14].span, top[14].heavy, top[14].text) == (3, "lrt", "gesperrt 09:00: Baum im Gleis")
    assert [cell.heavy for cell in between[13:18]] == ["", "l", "", "r", ""]
    assert (bottom[14].span, bottom[14].heavy) == (3, "lrb")


def test_a_run_that_no_column_takes_stands_beneath(shift):
    (page,) = kept(eventful(shift).situation, "zugmeldebuch")
    assert row_with(page, "80701")[2:6] == ["SOH", "09:49", "NNU", "10:29"]


def test_each_day_has_its_page_and_a_closure_goes_on_to_the_next(shift):
    shift.prepare(failed=["BHR"]).must("block", leg="ETL-NHS", reason="Bau")
    shift.now = datetime.fromisoformat("2026-03-02T23:40:00+01:00")
    shift.run()
    first, second = printed(shift.situation, "zugmeldebuch")
    assert "Zugmeldebuch · 02.03.2026" in first and "80501 23:43" in first
    assert "Zugmeldebuch · 03.03.2026" in second and "80501 00:23" in second and "gesperrt seit 02.03.2026" in second


def test_a_full_day_fits_on_its_page(shift):
    assert len(printed(for_days(shift, 2, pairs=9).situation, "zugmeldebuch")) == 2


def test_the_repeated_hour_is_told_apart(working):
    working.now = datetime.fromisoformat("2026-10-25T00:37:00+00:00")
    working.run()
    assert "80501 2A:40 2B:20" in printed(working.situation, "zugmeldebuch")[0]


def test_another_line_gets_a_plain_register(shift):
    (page,) = kept(late_koelleda(shift).situation, "zugmeldebuch")
    assert row_with(page, "26901") == [
        "26901",
        "VT 1",
        "SDU",
        "06:05",
        "OLB",
        "06:45",
        "1",
        "vereinbart mit Zlr Buttstädt",
    ]
    assert row_with(page, "26902")[2:6] == ["OLB", "", "SDU", "07:26"]


def test_the_meldebuch_has_ten_columns_and_a_train_stands_under_its_direction(shift):
    (book,) = kept(oberndorf(shift).situation, "meldebuch")
    assert {len(row) for row in table_rows(book)} == {10}
    assert row_with(book, "Zug 3664 ab RUD.")[:5] == ["02.03.2026", "06:05", "", "3664", ""]
    assert row_with(book, "Zug 3687 ab TRUO.")[3:5] == ["", "3687"]
    assert [row_with(book, "06:02")[n] for n in (2, 9)] == ["Tf 1", "Fdl A"]


def test_a_report_stands_in_the_columns_of_its_leg_and_a_note_across_all(working):
    working.must("defect", crossing="21,997", by="Tf 1")
    working.must("void", entry=working.must("note", text="Fahrgäste warten").record.number, reason="Irrtum")
    (page,) = kept(working.situation, "zugmeldebuch")
    fault, note = page.blocks[1].rows
    assert fault[2].span == 3 and fault[2].text.startswith("06:08") and "21,997" in fault[2].text
    assert (note[0].span, note[0].text, note[0].struck) == (19, "06:09 Vermerk: Fahrgäste warten", True)


def test_a_note_of_many_pages_does_not_break_the_book(working):
    working.must("note", text="\n".join(f"Zeile {n}" for n in range(200)))
    assert "Zeile 199" in " ".join(printed(working.situation, "zugmeldebuch"))
