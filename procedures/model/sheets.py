"""A Befehl in the words of its form, on numbered sheets."""

from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from msgspec import Struct, structs

from procedures.model import blanks
from procedures.model.befehl import BLANK, Befehl, Item, worded
from procedures.model.blanks import Filling
from procedures.reading.text import Unclear
from procedures.rulebook import wording
from procedures.rulebook.model import Rulebook
from procedures.rulebook.paper import BefehlForm, Field
from procedures.rulebook.route import Route
from procedures.rulebook.wording import Part, filled, sentence

_LISTED = {"signal": "signal", "crossing": "km", "text": "text"}
"""Items of which one field takes several, and the blank that holds each."""

_BY_SENSE = {
    "signal": "Sie dürfen vorbeifahren am {kind} {signal} [{place}].",
    "enter": "Sie dürfen in {place} einfahren.",
    "leave": "Sie dürfen aus {place} ausfahren.",
    "wrong_line": "Sie fahren auf dem Gegengleis von {from} bis {to}.",
    "shunt": "Sie dürfen in {from} in Richtung {to} über die Rangiergrenze hinaus rangieren.",
}
"""For the free text, where an item has no field of its own. Like passing a signal, the first three take its rider."""


class Clause(Struct, frozen=True):
    """One numbered item of a sheet."""

    number: str
    form: BefehlForm
    field: Field
    parts: Sequence[Part]
    items: Sequence[Item] = ()
    rows: Sequence[Sequence[str]] = ()
    """Under the field's columns."""
    lines: Sequence[str] = ()
    """Below a wording that has no blank for them."""

    @property
    def wording(self) -> str:
        return sentence(self.parts, "___")

    @property
    def rider_number(self) -> str:
        return self.field.rider_number if self.number == self.field.number else ""

    @property
    def rider(self) -> str:
        return f"{self.rider_number} {self.field.rider}".strip()

    @property
    def entries(self) -> list[str]:
        """Its rows and lines. A row is read with its headings, unless it names a signal."""
        headings = ["" if self.items[0].meaning == "signal" else f"{name}: " for name in self.field.columns]
        cells = ([f"{name}{cell}" for name, cell in zip(headings, row, strict=True) if cell] for row in self.rows)
        return [*((", " if any(headings) else " ").join(row) for row in cells), *self.lines]

    @property
    def text(self) -> str:
        """All that applies, in running text."""
        entries = "; ".join(self.entries)
        return " ".join(filter(None, (self.wording, entries + "." * bool(entries and self.rider), self.rider)))


class _Placed(NamedTuple):
    """An item with the field that it goes into."""

    item: Item
    number: str
    form: BefehlForm
    field: Field
    filling: Filling

    def parts(self, text: str, values: wording.Values | None = None) -> list[Part]:
        alternatives = self.form.format > 1 or self.field not in self.form.fields.values()
        return _unrepeated(filled(text, {**self.filling.values, **(values or {})}, self.filling.cases, alternatives))


def sheets(befehl: Befehl, book: Rulebook) -> list[list[Clause]]:
    """Items share a sheet only if they are on one edition, and the driver meets them in printed order."""
    befehl = _with_its_way(befehl, book)
    result: list[list[Clause]] = []
    for clause in (_clause(group, book) for group in _groups(befehl, book)):
        if not result or not _can_follow(result[-1][-1], clause):
            result.append([])
        result[-1].append(clause)
    return result


def clauses(befehl: Befehl, book: Rulebook) -> list[Clause]:
    return [clause for sheet in sheets(befehl, book) for clause in sheet]


def head(befehl: Befehl, book: Rulebook, form: BefehlForm, sheet: int, sheets: int) -> list[list[Part]]:
    filling = blanks.of_head(_with_its_way(befehl, book), book, sheet, sheets)
    lines = [filled(line, filling.values, filling.cases) for line in form.head.lines]
    # One that is prepared for any train leaves the choice to the pen.
    return lines if befehl.train else [[part._replace(struck=False) for part in line] for line in lines]


def foot(befehl: Befehl, book: Rulebook, values: dict[str, str]) -> dict[str, str]:
    """The boxes of the last sheet, by their labels."""
    form = book.form_at(befehl.items[-1].at or befehl.start if befehl.items else befehl.start)
    return {label: sentence(filled(text, values)) for label, text in form.foot.boxes.items()}


def unconfirmed(form: BefehlForm, printed: Sequence[Clause], with_foot: bool) -> list[str]:
    """The parts of a sheet whose wording has not been held against the real form."""
    items = dict.fromkeys(f"Befehl {clause.number}" for clause in printed if not clause.field.confirmed)
    return [*["Kopf"] * (not form.head.confirmed), *items, *["Fuß"] * (with_foot and not form.foot.confirmed)]


def route_of(befehl: Befehl, book: Rulebook) -> Route | None:
    """None for a Befehl that leads nowhere, or whose way cannot be told from its ends."""
    if befehl.way[1:]:
        return Route(befehl.start, befehl.end, tuple(book.directions[ends] for ends in pairwise(befehl.way)))
    try:
        return book.route(befehl.start, befehl.end)
    except Unclear:
        return None


def _with_its_way(befehl: Befehl, book: Rulebook) -> Befehl:
    route = None if befehl.way else route_of(befehl, book)
    return structs.replace(befehl, way=route.touched) if route else befehl


def rank(number: str) -> list[tuple[int, str]]:
    """Sorts numbers as the form prints them: 2, 12, 14, 14.1."""
    return [(len(part), part) for part in number.split(".")]


def _can_follow(above: Clause, below: Clause) -> bool:
    is_more_text = above.number == below.number == below.form.fields["text"].number
    return above.form == below.form and (is_more_text or rank(above.number) < rank(below.number))


def _groups(befehl: Befehl, book: Rulebook) -> Iterator[list[_Placed]]:
    group: list[_Placed] = []
    for item in befehl.items:
        placed = _placed(befehl, book, item)
        if group and not _has_room(group, placed):
            yield group
            group = []
        group.append(placed)
    if group:
        yield group


def _placed(befehl: Befehl, book: Rulebook, item: Item) -> _Placed:
    form, filling = book.form_at(item.at or befehl.start), blanks.of_item(befehl, book, item)
    key = item.field or item.meaning
    if key in form.fields and (key != "text" or item.meaning == "text"):
        field = form.fields[key]
        is_renumbered = key == "signal" and befehl.signal_number
        return _Placed(item, befehl.signal_number if is_renumbered else field.number, form, field, filling)
    ruled = f"Laut Entscheid Befehl {befehl.signal_number}: " if item.field else ""
    rider = form.fields["signal"].rider if item.meaning in ("signal", "enter", "leave") else ""
    field = Field(form.fields["text"].number, ruled + _BY_SENSE[item.meaning], rider, confirmed=False)
    return _Placed(item, field.number, form, field, filling)


def _has_room(group: list[_Placed], placed: _Placed) -> bool:
    """Whether the item can be written into the same field as those before it."""
    first, field = group[0], placed.field
    if (first.form, first.number, first.field.wording) != (placed.form, placed.number, field.wording):
        return False
    own = _LISTED.get(placed.item.meaning, "") if not placed.item.blanks else ""
    found = wording.blanks(field.wording)
    if any(first.filling.values[name] != placed.filling.values[name] for name in found if name != own):
        return False
    if own in found:
        return len(group) < found.count(own)
    return list(first.field.columns) == list(field.columns) and bool(field.columns or own)


def _clause(group: list[_Placed], book: Rulebook) -> Clause:
    first, items = group[0], [each.item for each in group]
    field, own = first.field, _LISTED.get(first.item.meaning, "")
    parts = first.parts(field.wording, {own: [each.filling.values[own] for each in group]} if own else {})
    rows = [[sentence(each.parts(cell), BLANK) for cell in each.field.columns.values()] for each in group]
    has_blank = own in wording.blanks(" ".join((field.wording, *field.columns.values())))
    is_listed = own and not has_blank and not (first.item.field and first.item.meaning == "text")
    lines = [worded(item, book) for item in items] if is_listed else []
    return Clause(first.number, first.form, field, parts, items, rows if field.columns else (), lines)


def _unrepeated(parts: list[Part]) -> list[Part]:
    """A place that is called "Abzw Nord" is "Nord" behind the form's own "Abzw"."""
    word = ""
    for index, part in enumerate(parts):
        if part.role == "blank":
            parts[index], word = part._replace(text=part.text.removeprefix(f"{word} ")), ""
        elif part.role == "words" and not part.struck and part.text.strip():
            word = part.text.split()[-1]
    return parts
