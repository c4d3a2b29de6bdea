import shutil
from pathlib import Path

import pytest
from reportlab.lib.units import mm

from forms.befehl import empty_befehl, issued_befehl
from forms.blocks import Line
from forms.fonts import REGULAR, width_of
from forms.pdf import pdf
from procedures.reading.text import Unclear
from tests.forms.stories import AWKWARD, eventful, pages, printed
from tests.support import Shift


def test_a_draft_prints_ready_to_sign_with_a_copy_for_the_fdl(working):
    entry = working.order().record.number
    driver, fdl = printed(working.situation, "befehl")
    assert "Ausfertigung für den Tf" in driver and "Doppel für den Fdl" in fdl
    for page in (driver, fdl):
        assert "NICHT GÜLTIG" not in page and "Gültig erst mit den Unterschriften" in page
        assert f"SOH-{entry:03}" in page and "Unterschrift des Tf" in page


def test_a_draft_that_a_guard_now_speaks_against_is_not_there_to_be_signed(working):
    working.order()
    working.do("unlock", point="401", by="Sm 1")
    (page,) = printed(working.situation, "befehl")
    assert "NICHT GÜLTIG" in page and "Weiche 401" in page and "SOH-0" not in page


def test_sheets_are_numbered_in_running_order_and_the_last_has_the_foot(shift):
    shift.prepare(failed=["BHR", "LAU"]).send()
    first, second = printed(shift.situation, "befehl")
    assert "Vordruck 1 von 2" in first and "Asig 4N2 Blechhammer" in first and "km 28,0 / km 28,2" in first
    assert "Vordruck 2 von 2" in second and "Esig 5A Lauscha" in second
    assert "Datum 02.03.2026" in second and "Fdl A" in second and "diktiert und wiederholt" in second
    assert shift.situation.befehle[1].code in second and "GÜLTIG" not in first + second


def test_the_paper_has_the_forms_own_words_and_no_number_but_the_forms(working):
    working.send()
    (page,) = printed(working.situation, "befehl")
    assert "Sie dürfen – vorbeifahren – weiterfahren nach Vorbeifahrt / TR – am / an / in" in page
    assert "Sie müssen bis zum Erkennen der Stellung des nächsten Hauptsignals mit höchstens 40 km/h fahren." in page
    assert "Sie dürfen weiterfahren, wenn BÜ gesichert ist." in page
    assert "laufende Nr" not in page and "Wortlaut nicht bestätigt: Fuß." in page


def test_what_does_not_apply_is_struck_through(working):
    working.send()
    shapes = [shape for block in issued_befehl(working.situation, 1).blocks for shape in getattr(block, "shapes", ())]
    (label,) = [shape for shape in shapes if getattr(shape, "text", "").startswith("Triebfahrzeugführer")]
    strokes = [shape for shape in shapes if isinstance(shape, Line) and abs(label.y - 1 - shape.y1) < 0.01]

    def is_struck(word):
        middle = label.x + width_of(label.text.partition(word)[0] + word[0], REGULAR, label.size) / mm
        return any(stroke.x1 < middle < stroke.x2 for stroke in strokes)

    assert [is_struck(word) for word in ("Zug", "Sperrfahrt", "Rangierfahrt")] == [False, True, True]


def test_a_reminder_of_the_rulebook_is_on_the_paper(shift):
    shift.open("301", "SDU", unstaffed=["KDA"])
    shift.must("agree", train="80601", start="SDU", end="OLB", by="Zlr")
    shift.send("80601", start="SDU", end="OLB")
    assert "Fahranfrage" in printed(shift.situation, "befehl")[-1]


def test_the_empty_form_has_every_field_on_one_page(working):
    (page,) = pages(pdf(empty_befehl(working.situation, [])))
    assert "Gegengleis" in page and "kehren zurück" in page and "Grund Nr." in page and "Übermittlungscode" in page


def test_a_revoked_befehl_is_not_valid(working):
    working.order()
    working.must("transmit", train="80501", driver="Tf")
    working.must("revoke", train="80501", driver="Tf 2")
    (page,) = printed(working.situation, "befehl")
    assert "WIDERRUFEN" in page and "bestätigt von Tf 2" in page and "NICHT GÜLTIG" in page


def test_a_voided_befehl_is_not_valid(working):
    working.do("void", entry=working.order().record.number, reason="Irrtum")
    assert "GESTRICHEN" in printed(working.situation, "befehl")[0]


def test_a_befehl_whose_run_has_ended_cannot_be_taken_for_a_new_one(working):
    working.run()
    assert "ERLEDIGT" in printed(working.situation, "befehl", number=1)[0]


def test_a_befehl_that_has_lost_its_footing_says_so(working):
    working.send()
    working.do("unlock", point="401", by="Sm 1")
    assert "ALARM: Weiche 401" in printed(working.situation, "befehl")[0]


def test_a_deviation_stands_out(shift):
    first, *_ = printed(eventful(shift).situation, "befehl")
    assert "ABWEICHUNG auf Weisung von EBL: Hilfslok" in first and "auf Sicht" in first


def test_free_text_comes_out_whole(working):
    working.send(text="\n".join(f"{AWKWARD} {n}." for n in range(100)))
    assert " ".join(printed(working.situation, "befehl")).count(AWKWARD) == 100


@pytest.mark.parametrize("number", [0, 2])
def test_an_unknown_number_gets_the_choices(working, number):
    working.order()
    with pytest.raises(Unclear, match="1 bis 1"):
        printed(working.situation, "befehl", number=number)


def test_a_befehl_that_the_release_has_stored_prints_in_the_words_that_it_was_given_in(tmp_path):
    stored = Shift(Path(shutil.copy(Path(__file__).parents[1] / "released/format-1/journal.db", tmp_path)))
    situation = stored.desk.situation(1)
    issued = next(each for each in situation.befehle.values() if each.transmitted and each.befehl.crossings)
    text = " ".join(printed(situation, "befehl", number=issued.befehl.number))
    stored.desk.journal.close()
    assert "Sie müssen halten vor BÜ und dürfen weiterfahren, wenn der BÜ gesichert ist: km" in text
    assert "Fahren Sie dabei mit höchstens 40 km/h." in text and "nicht der amtliche Vordruck" in text
    assert f"Zug {issued.befehl.train} Fahrzeug" in text and "Zmst" not in text and "SOH-0" not in text
