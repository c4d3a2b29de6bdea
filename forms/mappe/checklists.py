"""The rulebook's checklists on paper. A branch becomes "weiter bei Nr. …"."""

from collections.abc import Iterator

from forms.blocks import BOX, Block, Cell, Column, Form, Heading, Table, Text
from forms.heads import form_of
from forms.mappe.steps import begun, steps_table
from procedures.model.befehl import BLANK
from procedures.model.situation import Situation
from procedures.reading.text import listed
from procedures.rulebook.base import DERIVED
from procedures.rulebook.checklist import END, Cabinet, Checklist, Step
from procedures.rulebook.model import Rulebook


def sheets(blank: Situation) -> Iterator[Form]:
    book = blank.book
    if book.cabinet:
        yield form_of(blank, book.cabinet.name, _cabinet(book.cabinet))
    for checklist in book.checklists:
        where = f"Arbeitsplatz {book.names[checklist.desk]} · " if checklist.desk else ""
        blocks: list[Block] = [
            Text(f"{where}Nach {checklist.source}" if checklist.source else f"{where}{DERIVED}"),
            begun(*["Zug"] * checklist.per_train),
            steps_table("\n".join(_lines(book, checklist, step)) for step in checklist.steps),
        ]
        twice = sum(each.title == checklist.title for each in book.checklists) > 1 and checklist.desk
        yield form_of(blank, f"{checklist.title} ({checklist.desk})" if twice else checklist.title, blocks)


def _lines(book: Rulebook, checklist: Checklist, step: Step) -> Iterator[str]:
    text = step.for_train(step.text, BLANK)
    yield "Gilt bis zum Ende: " * (step.kind == "restriction") + text + (f" ({step.source})" if step.source else "")
    if step.say:
        yield f"Wortlaut: „{step.for_train(step.say, BLANK)}“"
    if step.kind == "keys" and book.cabinet:
        held = listed(map(str, book.cabinet.positions[step.expect]))
        yield f"Verlangt: {step.expect}. Belegt sind dann: Schloss {held}."
    elif step.expect:
        yield "Verlangt: " + " oder ".join(step.for_train(each, "die Zugnummer") for each in (step.expect, *step.also))
    if step.within:
        yield f"Binnen {step.within} Minuten nach dem vorigen Schritt."
    if step.kind == "question":
        unstaffed = f"Blatt „{book.names[step.unstaffed]} nicht besetzt“, " if step.unstaffed else ""
        yes, no = (_target(checklist, checklist.after(step, answer)) for answer in (True, False))
        yield f"{BOX} ja: {yes}      {BOX} nein: {unstaffed}{no}"
    elif step.next:
        yield f"Danach: {_target(checklist, step.next)}"


def _target(checklist: Checklist, name: str) -> str:
    return "Ende" if name == END else f"weiter bei Nr. {checklist.steps.index(checklist.step(name)) + 1}"


def _cabinet(cabinet: Cabinet) -> Iterator[Block]:
    yield Text(f"■ Schlüssel steckt   {BOX} Schloss ist frei   ({cabinet.source or DERIVED})")
    columns = [Column(centred=True)] * max(map(len, cabinet.rows))
    for position, held in cabinet.positions.items():
        cells = iter(
            Cell(f"{'■' if n in held else BOX}  {n}: {name}", bold=n in held, shaded=n in held)
            for n, name in cabinet.locks.items()
        )
        yield Heading(position)
        yield Table(columns, [[next(cells) for _ in row] for row in cabinet.rows], size=11, height=11)
