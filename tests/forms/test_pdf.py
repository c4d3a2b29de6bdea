import io
import re

from hypothesis import given, settings
from hypothesis import strategies as st
from pypdf import PdfReader

from forms.blocks import Column, Fields, Form, Heading, Notice, Table, Text
from forms.fonts import REGULAR, legible, width_of, wrapped
from forms.html import html
from forms.pdf import first_pages, pdf
from tests.forms.stories import pages

MARKUP = "Dvořák Łódź <b>a<b & R&D <img src='x'/> &amp;"


def everywhere(text):
    blocks = [Heading(text), Text(text), Notice(text), Table([Column(text)], [[text]]), Fields({text: text})]
    return Form(text, blocks, issuer=text, subject=text, footer=text)


def test_text_is_never_read_as_markup():
    (page,) = pages(pdf(everywhere(MARKUP)))
    assert page.count(MARKUP) == 11


def test_html_escapes_every_text():
    page = html(everywhere(MARKUP)).decode()
    assert "<img" not in page and "<b>" not in page
    assert "Dvořák Łódź &lt;b&gt;a&lt;b &amp; R&amp;D" in page


def test_a_sign_that_the_typeface_lacks_is_spelled_out():
    assert "Zug [U+4E2D] ř" in pages(pdf(Form("T", [Text("Zug 中 r\u030c")])))[0]


def test_each_page_is_a4_and_numbered_through():
    forms = Form("A", [Table([Column("Kopf")], [["x"]] * 80)]), Form("B", [Text("b")], landscape=True)
    assert [re.search(r"Seite \d von \d", page)[0] for page in pages(pdf(*forms))] == [
        f"Seite {n} von 3" for n in (1, 2, 3)
    ]
    sizes = [(round(p.mediabox.width), round(p.mediabox.height)) for p in PdfReader(io.BytesIO(pdf(*forms))).pages]
    assert sizes == [(595, 842), (595, 842), (842, 595)]
    assert first_pages(*forms) == [1, 3]


@settings(max_examples=15)
@given(st.lists(st.sampled_from([1, 1, 2, 15, 17, 130]), min_size=1, max_size=8))
def test_a_table_keeps_every_line_in_order_and_has_its_head_once_a_page(depths):
    rows = [["\n".join(f"z{row}-{line}" for line in range(depth))] for row, depth in enumerate(depths)]
    text = pages(pdf(Form("T", [Table([Column("Kopf")], rows)])))
    assert re.findall(r"z\d+-\d+", " ".join(text)) == [line for (cell,) in rows for line in cell.split()]
    assert {page.count("Kopf") for page in text} == {1}


@given(st.text(max_size=200), st.integers(20, 200))
def test_wrapping_loses_nothing_and_stays_inside(text, width):
    lines = wrapped(text, REGULAR, 9, width)
    assert "".join("".join(lines).split()) == "".join(legible(text).split())
    assert max(width_of(line, REGULAR, 9) for line in lines) <= width + 1e-6
