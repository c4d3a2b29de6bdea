import re
from datetime import date

import pytest
from msgspec import structs

from forms.blocks import Notice
from forms.mappe.whole import mappe
from forms.pdf import pdf
from procedures.rulebook.load import files, load
from procedures.rulebook.model import Settled
from tests.forms.lines import JUNCTION, invented, long_line
from tests.forms.stories import pages, table_rows


def sheet(forms, title):
    (form,) = [form for form in forms if form.title.startswith(title)]
    drawn = (getattr(shape, "text", "") for block in form.blocks for shape in getattr(block, "shapes", ()))
    return " ".join(" ".join((*drawn, *(text for row in table_rows(form) for text in row))).split())


@pytest.fixture(scope="module")
def binder():
    return mappe(load("112"))


@pytest.mark.parametrize("line", files())
def test_the_binder_has_every_step_of_every_checklist(line):
    book = load(line)
    text = " ".join(text for form in mappe(book) for row in table_rows(form) for text in row)
    steps = [step.for_train(step.text, "________") for checklist in book.checklists for step in checklist.steps]
    assert steps and all(step in text for step in steps)


def test_the_contents_give_the_page_that_each_sheet_begins_on(binder):
    text, contents = pages(pdf(*binder)), table_rows(binder[1])
    assert len(contents) == len(binder) - 1
    assert all(title in text[int(page) - 1] for title, page in contents)


def test_a_prepared_befehl_lists_signals_and_crossings_in_running_order(binder):
    text = sheet(binder, "Befehl Lauscha → Sonneberg")
    places = [text.index(item) for item in ("5P2", "4F", "km 28,2", "km 28,0", "4P2", "1F")]
    assert places == sorted(places)


def test_a_prepared_befehl_says_what_is_left_of_it_in_a_partial_failure(binder):
    assert "LAU km 28,0, km 28,2, Esig 5A" in sheet(binder, "Befehl Sonneberg Hbf → Lauscha")


def test_no_befehl_is_prepared_for_a_run_that_the_rules_forbid(binder):
    titles = " ".join(form.title for form in binder)
    assert "Lauscha → Ernstthal" in titles
    assert "Lauscha → Neuhaus" not in titles and "Blechhammer → Ernstthal" not in titles


def test_a_disputed_km_is_left_blank_until_it_is_settled(binder):
    assert "km ________ (Entscheid E3)" in sheet(binder, "Befehl Ernstthal → Neuhaus")
    assert "23,9" not in sheet(binder, "Befehl Ernstthal → Neuhaus")
    settled = Settled("crossing:23,9", "23,6", "EBL", date(2026, 1, 5), "Register")
    later = mappe(structs.replace(load("112"), settled=(settled,)))
    assert "km 23,6" in sheet(later, "Befehl Ernstthal → Neuhaus")
    assert "23,6 – EBL, vorab am 05.01.2026" in sheet(later, "Widersprüche")


def test_a_late_staffing_has_its_bans_and_its_befehl():
    forms = mappe(load("301"))
    (empty,) = [form for form in forms if form.title == "Sömmerda Unt Bf: Straußfurt nicht besetzt"]
    assert any(isinstance(block, Notice) and "Verboten: Weißensee → Straußfurt" in block.text for block in empty.blocks)
    assert "km 20,321 / km 20,760" in sheet(forms, "Befehl Sömmerda Unt Bf → Olbersleben")
    assert "nein: Blatt „Kölleda nicht besetzt“" in sheet(forms, "Ende der Dienstruhe (SDU)")


def test_the_binder_says_where_runs_end(binder):
    steps = sheet(binder, "Checkliste: ESTW-Ausfall")
    assert "endet in Lauscha jede Fahrt" in steps and "Ist Ernstthal ausgefallen, endet dort jede Fahrt" in steps
    assert "endet in Blechhammer" not in steps and "endet in Neuhaus" not in steps


def test_the_first_page_is_the_emergency_card_in_the_operators_words(tmp_path):
    first, second, *rest = pages(pdf(*mappe(invented(tmp_path, JUNCTION))))
    assert "Mayday, alle Fahrten sofort anhalten! Ich wiederhole" in first and "Hier Zlr Adorf" in first
    assert "☐ Notfallleitstelle 0000 111 ☐ Betriebsleiter" in first and "☐ Kantine" not in first
    assert "Inhalt" in second
    assert not re.findall(r"\b(?:Fdl|Sm|EAM|ESTW|Signalmeisterei)\b", " ".join((first, second, *rest)))


def test_without_a_call_list_the_card_says_so():
    assert "keine Rufliste" in pages(pdf(mappe(structs.replace(load("112"), contacts=()))[0]))[0]


def test_a_long_line_gets_no_sheet_for_a_run_with_nothing_to_prescribe(tmp_path):
    stations = ", ".join(f'"S{n:02}"' for n in range(9))
    annex = f'[failure]\nconsent_by = "LST"\ntotal = ["S08"]\nsections = [{{ stations = [{stations}] }}]\n'
    forms = mappe(invented(tmp_path, long_line(9) + annex + "[failure.areas.S08]\n"))
    prepared = [form.title for form in forms if "→" in form.title]
    assert len(prepared) == 16 and all("Ort 8" in title for title in prepared)
