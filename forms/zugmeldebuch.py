"""A day in a Zugmeldebuch: in the rulebook's columns, or plain."""

import datetime as dt
from collections.abc import Iterator
from typing import NamedTuple

from forms.blocks import Block, Cell, Column, Heading, Row, Table, Text
from forms.geometry.strands import strands
from forms.history import Span, spans
from forms.remarks import Remark, remarks
from procedures.model.situation import Situation
from procedures.model.state import Move, Run
from procedures.reading.text import listed
from procedures.reading.times import clock, stamp
from procedures.rulebook.paper import BookLayout
from procedures.traffic.places import located

PLAIN = (
    Column("Zug", 22),
    Column("Fahrzeug", 20),
    Column("von", 19),
    Column("ab", 14, centred=True),
    Column("nach", 19),
    Column("an", 14, centred=True),
    Column("Befehl", 13, centred=True),
    Column("Meldungen und Vermerke", 54),
)
SHARES = {"closure": 7, "train": 21}
"""Any other column has 16."""


class Trip(NamedTuple):
    """What a run did on one day."""

    time: dt.datetime
    run: Run
    moves: list[Move]


class Edge(NamedTuple):
    """The top or bottom of a closure's box."""

    time: dt.datetime
    closure: Span
    top: bool


Event = Trip | Edge | Remark


class Day(NamedTuple):
    date: dt.date | None
    events: list[Event]


def days(situation: Situation) -> list[Day]:
    """Those with a movement, a closure or a remark; else one without a date."""
    zone = situation.book.tz
    found: dict[dt.date, list[Event]] = {}
    for run in situation.runs.values():
        for date in {move.time.astimezone(zone).date() for move in run.moves}:
            moves = [move for move in run.moves if move.time.astimezone(zone).date() == date]
            found.setdefault(date, []).append(Trip(moves[0].time, run, moves))
    closures = [span for span in spans(situation) if span.kind == "closure"]
    for remark in remarks(situation, closures):
        found.setdefault(remark.time.astimezone(zone).date(), []).append(remark)
    for time in filter(None, (time for span in closures for time in (span.begin, span.end))):
        found.setdefault(time.astimezone(zone).date(), [])
    for span in closures:
        first = span.begin.astimezone(zone).date()
        last = span.end.astimezone(zone).date() if span.end else dt.date.max
        for date in (date for date in found if first <= date <= last):
            found[date].insert(0, Edge(span.begin, span, top=True))
            if span.end and date == last:
                found[date].append(Edge(span.end, span, top=False))
    return [Day(date, sorted(found[date], key=lambda each: each.time)) for date in sorted(found)] or [Day(None, [])]


def heads_for(situation: Situation, run: Run, station: str) -> bool:
    """Whether the run's direction on the line is the one that leads to this end of it."""
    line = next((each for each in strands(situation.book) if station in each), ())
    places = [line.index(code) for code in run.route.touched if code in line]
    if len(places) < 2:
        return False
    return (places[-1] > places[0]) == (line.index(station) >= len(line) / 2)


def plain(situation: Situation, today: Day) -> Iterator[Block]:
    rows = [_plain_row(situation, today, event) for event in today.events]
    yield Table(PLAIN, rows, height=7, ruled=True)


def _name(run: Run) -> str:
    return f"Rangierf. {run.train}" if run.shunting else f"Sperrf. {run.train}" if run.sperrfahrt else run.train


def _closure_text(situation: Situation, today: Day, edge: Edge) -> str:
    zone = situation.book.tz
    if not edge.top:
        return f"aufgehoben {clock(edge.time, zone)}"
    since = (
        clock(edge.time, zone) if edge.time.astimezone(zone).date() == today.date else f"seit {stamp(edge.time, zone)}"
    )
    return f"gesperrt {since}: {edge.closure.detail}"


def _plain_row(situation: Situation, today: Day, event: Event) -> Row:
    if isinstance(event, Remark):
        return [Cell(event.text, struck=event.struck, span=len(PLAIN))]
    if isinstance(event, Edge):
        text = f"Gleis {event.closure.name} {_closure_text(situation, today, event)}"
        return [Cell(text, bold=True, span=len(PLAIN), heavy="tblr")]
    run, zone = event.run, situation.book.tz
    first = run.moves[0] if run.moves[0] in event.moves and run.moves[0].kind == "depart" else None
    arrived = run.state == "ended" and run.moves[-1].kind == "arrive"
    last = run.moves[-1] if arrived and run.moves[-1] in event.moves else None
    between = (move for move in event.moves if move not in (first, last))
    notes = [f"{move} {clock(move.time, zone)}" for move in between]
    notes += [f"endet {located(last.at)}"] if last and last.at != run.route.end else []
    notes += [f"vereinbart mit {run.agreed_with}"] if run.agreed_with else []
    return (
        Cell(_name(run), bold=True),
        run.unit,
        run.route.start,
        clock(first.time, zone) if first else "",
        run.route.end,
        clock(last.time, zone) if last else "",
        str(run.order or ""),
        listed(notes),
    )


def laid_out(situation: Situation, layout: BookLayout, today: Day) -> Iterator[Block]:
    """A run with a time that no column takes also stands beneath, in the plain form."""
    rows: list[Row] = []
    others: list[Row] = []
    closed: set[str] = set()
    for event in today.events:
        if isinstance(event, Remark):
            box = _box(situation, layout, event.leg) if event.leg else None
            cells = _framed(situation, layout, [""] * len(layout.columns), closed)
            box = box or range(len(cells))
            text = Cell(event.text, struck=event.struck, span=len(box), heavy="lr" * (event.leg in closed))
            rows.append([*cells[: box.start], text, *cells[box.stop :]])
            continue
        if isinstance(event, Edge):
            leg = event.closure.name
            closed = closed | {leg} if event.top else closed - {leg}
            if box := _box(situation, layout, leg):
                text = Cell(_closure_text(situation, today, event), True, span=len(box), heavy="lr" + "bt"[event.top])
                cells = _framed(situation, layout, [""] * len(layout.columns), closed)
                rows.append([*cells[: box.start], text, *cells[box.stop :]])
            else:
                others.append(_plain_row(situation, today, event))
            continue
        texts, placed = _entered(situation, layout, event)
        if placed:
            rows.append(_framed(situation, layout, texts, closed))
        if placed < len(event.moves):
            others.append(_plain_row(situation, today, event))
    columns = [
        Column(f"{n}\n{each.heading}\n{each.at if each.shows == 'departure' else ''}", SHARES.get(each.shows, 16), True)
        for n, each in enumerate(layout.columns, 1)
    ]
    yield Text(" ".join(filter(None, (layout.footer, layout.source and f"Spalten nach {layout.source}."))), small=True)
    yield Table(columns, rows, size=7.5, height=5.5, ruled=not others)
    if others:
        yield Heading("Fahrten und Sperrungen außerhalb dieser Spalten")
        yield Table(PLAIN, others, size=7.5)


def _entered(situation: Situation, layout: BookLayout, trip: Trip) -> tuple[list[str], int]:
    """The row's texts, and how many of the day's moves they hold."""
    run, legs = trip.run, situation.book.legs_by_name
    covered = [legs.get(column.at) for column in layout.columns if column.shows == "departure"]
    texts = [
        _name(run) if column.shows == "train" and heads_for(situation, run, column.at) else ""
        for column in layout.columns
    ]
    placed = 0
    for move in trip.moves:
        departs = move.kind == "depart"
        way = next((legs[leg.name] for leg in run.route.legs if (leg.start if departs else leg.end) == move.at), None)
        wanted = ("departure", way) if departs else ("arrival", move.at)
        for index, column in enumerate(layout.columns if way and way in covered else ()):
            if (column.shows, legs.get(column.at, column.at)) == wanted:
                texts[index] = f"{texts[index]} {clock(move.time, situation.book.tz)}".strip()
                placed += 1
    return texts, placed


def _box(situation: Situation, layout: BookLayout, leg: str) -> range:
    """The columns between the leg's two stations."""
    legs = situation.book.legs_by_name
    own = [
        n for n, column in enumerate(layout.columns) if column.shows == "closure" and legs.get(column.at) is legs[leg]
    ]
    return range(own[0], own[-1] + 1) if own else range(0)


def _framed(situation: Situation, layout: BookLayout, texts: list[str], closed: set[str]) -> list[Cell]:
    boxes = [box for leg in closed if (box := _box(situation, layout, leg))]
    return [
        Cell(
            text,
            bold=column.shows == "train",
            heavy="".join("l" * (index == box[0]) + "r" * (index == box[-1]) for box in boxes),
        )
        for index, (text, column) in enumerate(zip(texts, layout.columns, strict=True))
    ]
