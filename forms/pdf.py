"""Forms as an A4 PDF in black and white. The same forms give the same bytes."""

import threading
from collections.abc import Iterator, Sequence
from functools import partial
from io import BytesIO
from itertools import zip_longest
from xml.sax.saxutils import escape

from reportlab import rl_config
from reportlab.lib.pagesizes import A4, landscape
from reportlab.lib.styles import ParagraphStyle
from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import (
    BaseDocTemplate,
    CondPageBreak,
    Flowable,
    Frame,
    NextPageTemplate,
    PageBreak,
    PageTemplate,
    Paragraph,
)

from forms.blocks import Block, Cell, Column, Fields, Form, Heading, Notice, Picture, Table, Text
from forms.drawing import Boxes, Drawn
from forms.fonts import BOLD, REGULAR, fitted, legible, width_of
from forms.grid import Grid

LEFT, RIGHT, TOP, BOTTOM = 22 * mm, 13 * mm, 27 * mm, 18 * mm
"""The left margin takes the holes of a binder."""

_HEADING = ParagraphStyle("heading", fontName=BOLD, fontSize=11, leading=14, spaceBefore=9, spaceAfter=3)
_TEXT = ParagraphStyle("text", fontName=REGULAR, fontSize=9.5, leading=12, spaceAfter=5)
_SMALL = ParagraphStyle("small", fontName=REGULAR, fontSize=7.5, leading=9.5, spaceAfter=5)

# ASCII85 would make the file a quarter larger, and is encoded in pure Python.
rl_config.useA85 = 0

# ReportLab's fonts are shared, and read their file through one cursor.
_ONE_AT_A_TIME = threading.Lock()


def pdf(*forms: Form) -> bytes:
    """Each form begins a page; the pages are numbered through."""
    return _built(forms)[0]


def first_pages(*forms: Form) -> list[int]:
    """Where each form will begin, for a table of contents."""
    return _built(forms)[1]


def _built(forms: Sequence[Form]) -> tuple[bytes, list[int]]:
    output = BytesIO()
    pages: list[int] = []
    templates = [_template(index, form, pages) for index, form in enumerate(forms)]
    document = BaseDocTemplate(
        output,
        pageTemplates=templates,
        title=legible(forms[0].title),
        author=legible(forms[0].issuer),
        subject=legible(forms[0].subject),
        creator="behelf",
        lang="de",
        invariant=1,
        initialFontName=REGULAR,
    )
    story: list[Flowable] = []
    for index, form in enumerate(forms):
        story += [NextPageTemplate(str(index)), PageBreak()] if index else []
        story += _flowables(form.blocks)

    class Numbered(Canvas):
        def save(self) -> None:
            _number(self, [forms[index] for index in pages])
            super().save()

    with _ONE_AT_A_TIME:
        document.build(story, canvasmaker=Numbered)
    return output.getvalue(), [pages.index(index) + 1 for index in range(len(forms))]


def _size(form: Form) -> tuple[float, float]:
    return landscape(A4) if form.landscape else A4


def _template(index: int, form: Form, pages: list[int]) -> PageTemplate:
    width, height = _size(form)
    frame = Frame(LEFT, BOTTOM, width - LEFT - RIGHT, height - TOP - BOTTOM, 0, 0, 0, 0)
    return PageTemplate(str(index), [frame], onPageEnd=partial(_finish, index, form, pages), pagesize=_size(form))


def _finish(index: int, form: Form, pages: list[int], canvas: Canvas, _: BaseDocTemplate) -> None:
    if index not in pages[-1:]:
        canvas.bookmarkPage(str(index))
        canvas.addOutlineEntry(legible(form.title), str(index))
    pages.append(index)
    width, height = _size(form)
    right, room = width - RIGHT, width - LEFT - RIGHT
    canvas.saveState()
    size = max(6.5, min(8.5, (room - 12 * mm) / width_of(legible(f"{form.issuer} {form.subject}"), REGULAR, 1)))
    canvas.setFont(REGULAR, size)
    issuer = fitted(form.issuer, REGULAR, size, room * 0.75)
    canvas.drawString(LEFT, height - 13 * mm, issuer)
    beside = room - width_of(issuer, REGULAR, size) - 4 * mm
    canvas.drawRightString(right, height - 13 * mm, fitted(form.subject, REGULAR, size, beside))
    title = legible(form.title)
    canvas.setFont(BOLD, min(16, 16 * room / width_of(title or " ", BOLD, 16)))
    canvas.drawString(LEFT, height - 21 * mm, title)
    canvas.setLineWidth(1.2)
    canvas.line(LEFT, height - 23.5 * mm, right, height - 23.5 * mm)
    canvas.setLineWidth(0.4)
    canvas.line(LEFT, 15 * mm, right, 15 * mm)
    canvas.setFont(REGULAR, 7.5)
    canvas.drawString(LEFT, 11.5 * mm, fitted(form.footer, REGULAR, 7.5, room - 22 * mm))
    canvas.doForm(f"page{len(pages)}")
    _stamp(canvas, form)
    canvas.restoreState()


def _stamp(canvas: Canvas, form: Form) -> None:
    """See-through, so that it hides nothing."""
    width, height = _size(form)
    canvas.translate(width / 2, height / 2)
    canvas.rotate(30 if form.landscape else 50)
    canvas.setFillGray(0, alpha=0.16)
    for index, word in enumerate(form.stamps):
        size = min(130, 600 / width_of(word, BOLD, 1))
        canvas.setFont(BOLD, size)
        canvas.drawCentredString(0, ((len(form.stamps) - 1) / 2 - index) * 130 - size / 3, word)


def _number(canvas: Canvas, pages: Sequence[Form]) -> None:
    """Each page has referred to its number before the count was known."""
    for number, form in enumerate(pages, 1):
        canvas.beginForm(f"page{number}", 0, 0, *_size(form))
        canvas.setFont(REGULAR, 7.5)
        canvas.drawRightString(_size(form)[0] - RIGHT, 11.5 * mm, f"Seite {number} von {len(pages)}")
        canvas.endForm()


def _flowables(blocks: Sequence[Block]) -> Iterator[Flowable]:
    for block, following in zip_longest(blocks, blocks[1:]):
        match block:
            case Heading():
                yield CondPageBreak((following.height + 12 if isinstance(following, Picture) else 30) * mm)
                yield _paragraph(block.text, _HEADING)
            case Text():
                yield _paragraph(block.text, _SMALL if block.small else _TEXT)
            case Notice():
                yield Grid(Table([Column(centred=True)], [[Cell(block.text, True, heavy="tblr")]], size=11, height=9))
            case Table():
                yield Grid(block)
            case Fields():
                yield Boxes(block, last=not isinstance(following, Fields))
            case Picture():
                yield Drawn(block)
            case _:
                yield PageBreak()


def _paragraph(text: str, style: ParagraphStyle) -> Paragraph:
    return Paragraph(escape(legible(text)).replace("\n", "<br/>"), style)
