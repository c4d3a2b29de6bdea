"""The desk's books: one that the rulebook lays out column by column, or the plain Zugmeldebuch."""

from collections import defaultdict
from collections.abc import Iterator

from forms.blocks import Block, Cell, Column, Fields, Form, Row, Table, Text
from forms.heads import form_of
from forms.zugmeldebuch import days, heads_for, laid_out, plain
from procedures.model import entries as e
from procedures.model.record import Record
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading.text import folded
from procedures.reading.times import clock, day, stamp
from procedures.rulebook.paper import BookLayout

SHARES = {"date": 19, "time": 14, "train": 20, "author": 32, "message": 70}
"""Of a log's columns; any other has 22."""


def kept(situation: Situation, name: str) -> list[Form]:
    """A log is one form. A Zugmeldebuch is one for each day on which something happened."""
    layout = next((each for each in situation.book.books if each.id == name), None)
    if layout and any(column.shows == "message" for column in layout.columns):
        return [form_of(situation, layout.title, _log(situation, layout), landscape=True)]
    forms = []
    for today in days(situation):
        written = f"{today.date:%d.%m.%Y}" if today.date else "Datum ______________"
        blocks = laid_out(situation, layout, today) if layout else plain(situation, today)
        title = f"{layout.title if layout else 'Zugmeldebuch'} · {written}"
        forms.append(form_of(situation, title, blocks, landscape=bool(layout)))
    return forms


def _log(situation: Situation, layout: BookLayout) -> Iterator[Block]:
    zone, opened, closed = situation.book.tz, situation.opened, situation.closed
    yield Fields(
        {
            "Gültig ab / um": stamp(opened.time, zone) if opened else "",
            "abgeschlossen am / um": stamp(closed.time, zone) if closed else "",
            "durch": closed.by if closed else "",
        }
    )
    yield Text(" ".join(filter(None, (layout.footer, layout.source and f"({layout.source})"))), small=True)
    runs: dict[str, list[Run]] = defaultdict(list)
    for run in situation.runs.values():
        runs[folded(run.train)].append(run)
    columns = [Column(f"{n}\n{each.heading}", SHARES.get(each.shows, 22)) for n, each in enumerate(layout.columns, 1)]
    rows = [_line(situation, layout, record, runs) for record in situation.records.values()]
    yield Table(columns, rows, size=8, height=9, ruled=True)


def _line(situation: Situation, layout: BookLayout, record: Record, runs: dict[str, list[Run]]) -> Row:
    zone, train = situation.book.tz, getattr(record.entry, "train", "")
    own = runs.get(folded(train), [])
    run = next((run for run in reversed(own) if run.number <= record.number), own[0] if own else None)
    texts = {
        "date": day(record.time, zone),
        "time": clock(record.time, zone),
        "author": record.author,
        "message": " ".join((record.verdict.headline, *map(str, record.verdict.objections))),
        "partner": _partner(situation, record.entry),
    }
    ahead = [
        column for column in layout.columns if column.shows == "train" and run and heads_for(situation, run, column.at)
    ]
    struck = record.number in situation.voided
    return [Cell(train if column in ahead else texts.get(column.shows, ""), struck=struck) for column in layout.columns]


def _partner(situation: Situation, entry: e.AnyEntry) -> str:
    if isinstance(entry, e.Step):
        checklist = situation.book.checklists_at(situation.desk)[entry.checklist]
        return entry.value if checklist.step(entry.step).kind == "notify" else ""
    return getattr(entry, "by", "") or getattr(entry, "driver", "")
