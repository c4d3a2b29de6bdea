"""Pictures and labelled boxes on PDF pages."""

from reportlab.lib.units import mm
from reportlab.pdfgen.canvas import Canvas
from reportlab.platypus import Flowable

from forms.blocks import WIDTH, Bar, Fields, Label, Line, Picture
from forms.fonts import BOLD, REGULAR, fitted, legible, width_of, wrapped


class Drawn(Flowable):
    def __init__(self, picture: Picture) -> None:
        super().__init__()
        self.picture, self.width, self.height = picture, WIDTH * mm, picture.height * mm
        self.spaceAfter = 2.5 * mm

    def draw(self) -> None:
        canvas = self.canv
        canvas.translate(0, self.height)
        for shape in self.picture.shapes:
            canvas.saveState()
            match shape:
                case Line():
                    canvas.setStrokeGray(shape.grey)
                    canvas.setLineWidth(shape.weight * mm)
                    canvas.setDash([3, 2] if shape.dashed else [])
                    canvas.line(shape.x1 * mm, -shape.y1 * mm, shape.x2 * mm, -shape.y2 * mm)
                case Bar():
                    canvas.setFillGray(shape.grey)
                    canvas.rect(shape.x * mm, -shape.y * mm, shape.width * mm, -shape.height * mm, stroke=0, fill=1)
                case Label():
                    _write(canvas, shape)
            canvas.restoreState()


def _write(canvas: Canvas, label: Label) -> None:
    font, text = BOLD if label.bold else REGULAR, legible(label.text)
    canvas.translate(label.x * mm, -label.y * mm)
    canvas.rotate(-label.angle)
    canvas.setFont(font, label.size)
    canvas.drawString(-width_of(text, font, label.size) * {"start": 0, "middle": 0.5, "end": 1}[label.anchor], 0, text)


class Boxes(Flowable):
    """Rows of them that follow each other form one block."""

    def __init__(self, fields: Fields, last: bool) -> None:
        super().__init__()
        self.values = {label: " ".join(legible(value).split()) for label, value in fields.values.items()}
        # A box is never parted, so even the longest name has to fit a page.
        self.size = 11 if max(map(len, self.values.values())) < 120 else 6
        self.spaceAfter = 2.5 * mm if last else 0
        self.keepWithNext = not last

    def wrap(self, aW: float, aH: float) -> tuple[float, float]:
        self.each = aW / len(self.values)
        self.lines = [wrapped(value, BOLD, self.size, self.each - 8) for value in self.values.values()]
        self.width, self.height = aW, 20 + (self.size + 2) * max(map(len, self.lines))
        return self.width, self.height

    def draw(self) -> None:
        canvas = self.canv
        canvas.setLineWidth(0.8)
        for index, (label, lines) in enumerate(zip(self.values, self.lines, strict=True)):
            left = index * self.each
            canvas.rect(left, 0, self.each, self.height)
            canvas.setFont(REGULAR, 7)
            canvas.drawString(left + 4, self.height - 9, fitted(label, REGULAR, 7, self.each))
            canvas.setFont(BOLD, self.size)
            for row, line in enumerate(lines):
                canvas.drawString(left + 4, self.height - 25 - row * (self.size + 2), line)
