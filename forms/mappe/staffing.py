"""A neighbour who is not staffed, as a paper checklist."""

from collections.abc import Iterator

from forms.blocks import Block, Column, Form, Heading, Notice, Table, Text
from forms.heads import form_of
from forms.mappe.steps import begun, steps_table
from procedures.model.situation import Situation
from procedures.rulebook.base import DERIVED
from procedures.rulebook.model import Rulebook
from procedures.rulebook.staffing import Unstaffed

RUNS = tuple(
    Column(heading, 2 if heading == "vereinbart mit" else 1)
    for heading in ("Zug", "von", "nach", "vereinbart mit", "um", "ab", "an", "vollständig")
)


def checklist(blank: Situation, case: Unstaffed) -> Form:
    names = blank.book.names
    return form_of(blank, f"{names[case.desk]}: {names[case.station]} nicht besetzt", _blocks(blank.book, case))


def _blocks(book: Rulebook, case: Unstaffed) -> Iterator[Block]:
    yield begun()
    for ban in case.forbidden:
        yield Notice(f"Verboten: {book.names[ban.start]} → {book.names[ban.end]}. {ban.text} ({ban.source or DERIVED})")
    yield from (Text(str(note)) for note in case.notes)
    yield steps_table(_steps(book, case))
    if case.runs:
        yield Heading("Fahrten, auch die der Gegenrichtung")
        yield Table(RUNS, [], height=8, ruled=True)


def _steps(book: Rulebook, case: Unstaffed) -> Iterator[str]:
    source, empty = case.source or DERIVED, book.names[case.station]
    for run in case.runs:
        way = f"{book.names[run.start]} → {book.names[run.end]}"
        yield f"{way}: Nur ein Zug zur Zeit, auch in der Gegenrichtung ({book.source('stretch-held')})."
        if run.agree_with:
            yield f"Zugfolge mit {run.agree_with} vereinbaren ({source})."
        yield f"Den vorbereiteten Befehl {way} ausfüllen und übermitteln ({source})."
        yield from map(str, run.reminders)
    if case.runs:
        yield f"Vereinbarte Fahrten enden lassen, bevor {empty} übernimmt ({case.takeover or book.source('takeover')})."
    yield f"{empty} ist wieder besetzt und übernimmt."
