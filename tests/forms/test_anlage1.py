from datetime import date, timedelta

import pytest
from msgspec import structs

from forms.anlage1 import anlage1
from procedures.model.situation import Situation
from procedures.reading.text import Unclear
from procedures.rulebook.load import load
from procedures.rulebook.model import Settled
from tests.forms.stories import printed, row_with, table_rows

OPERATORS_ROWS = "103 104 105 106 107 108 159 201 301 401 402 502 507 508 509 510 514 621 622 623 701"


def test_the_blank_form_is_the_operators_with_the_supplement_beneath():
    blank = Situation.blank(load("112"))
    rows = table_rows(anlage1(blank))
    assert " ".join(row[1] for row in rows[:26]) == f"{OPERATORS_ROWS} 148 158 617 620 702"
    assert {tuple(row[3:]) for row in rows[:21]} == {("", "", "")}
    (page,) = printed(blank, "anlage1")
    assert "EAM Weiche Lage gesichert gemeldet Uhrzeit" in page and "SbV B.112" in page


def test_a_disputed_position_stands_as_printed_until_and_after_the_ruling(shift):
    shift.open(failed=["SOH"])
    assert row_with(anlage1(shift.situation), "107")[2] == "links – strittig (E1)"
    shift.rule()
    assert row_with(anlage1(shift.situation), "107")[2] == "links – es gilt RECHTS (E1)"
    assert row_with(anlage1(shift.situation), "E1")[-1] == "rechts – EBL, 02.03.2026 06:02"


def test_a_ruling_made_ahead_of_time_shows():
    settled = Settled("point:701", "links", "EBL", date(2026, 1, 5), "vor Ort geprüft")
    form = anlage1(Situation.blank(structs.replace(load("112"), settled=(settled,))))
    assert row_with(form, "701")[2] == "rechts – es gilt LINKS (E2)"
    assert row_with(form, "E2")[-1] == "links – EBL, vorab am 05.01.2026: vor Ort geprüft"


def test_a_report_says_who_and_when_and_a_wrong_one_does_not_count(shift):
    shift.open(failed=["BHR"])
    shift.must("consent", by="Sm 1")
    shift.must("lock", point="401", position="rechts", key="v1", by="Sm 1")
    shift.do("lock", point="402", position="rechts", key="n0", by="Sm 2", after=24 * 60)
    form = anlage1(shift.situation)
    assert row_with(form, "401")[3:] == ["ja, rechts v1", "Sm 1", "06:03"]
    assert row_with(form, "402")[3:] == ["ZÄHLT NICHT: rechts n0", "Sm 2", "03.03. 06:03"]
    assert row_with(form, "301")[3:] == ["", "", ""]
    assert row_with(form, "510")[3:] == ["nicht betroffen"]


def test_a_lapsed_completion_is_marked(working):
    working.do("unlock", point="401", by="Sm 1")
    assert "ERLOSCHEN" in printed(working.situation, "anlage1")[0]


def test_after_the_close_the_complete_form_still_shows_each_lock_on_one_page(shift):
    shift.prepare(console=True).now += timedelta(days=3)
    shift.wind_up()
    (page,) = printed(shift.situation, "anlage1")
    assert page.count("; entfernt 05.03.") == 25 and "ERLOSCHEN" not in page


def test_a_line_without_an_annex_has_no_such_form():
    with pytest.raises(Unclear, match="Strecke 301"):
        anlage1(Situation.blank(load("301")))
