"""The timetable beside what was run: delays, and the trains that did not run."""

from collections.abc import Iterator

from forms.blocks import Block, Cell, Column, Heading, Row, Table
from forms.heads import moment
from procedures.model.situation import Situation
from procedures.timetable.punctuality import delays, not_run

DELAYS = (Column("Zug", 35), Column("Meldung", 35), Column("Plan", 35), Column("Ist", 35), Column("Minuten", 35))
NOT_RUN = (Column("Zug", 35), Column("Weg", 35), Column("Plan", 35), Column("Warum", 70))


def in_short(situation: Situation) -> str:
    """For page one; empty where the incident knows of no timetable and no cancelled train."""
    timed, missing = delays(situation), not_run(situation)
    late = [each for each in timed if each.minutes > 0]
    parts = [f"verspätete Züge: {len({(each.train, each.planned.date()) for each in late})}"] if timed else []
    if worst := max(late, key=lambda each: each.minutes, default=None):
        parts.append(f"am meisten Zug {worst.train} mit {worst.minutes} min")
    return " · ".join([*parts, f"nicht gefahren: {len(missing)}"]) if timed or missing else ""


def tables(situation: Situation) -> Iterator[Block]:
    rows: list[Row] = [
        (
            Cell(each.train, bold=True),
            f"{each.kind} {each.at}",
            moment(situation, each.planned),
            moment(situation, each.actual),
            Cell(f"{each.minutes:+}" if each.minutes else "pünktlich", bold=each.minutes > 0),
        )
        for each in delays(situation)
    ]
    if rows:
        yield from (Heading("Verspätungen"), Table(DELAYS, rows, size=8))
    rows = [
        (
            Cell(each.train, bold=True),
            f"{each.start} → {each.end}" if each.start else "",
            moment(situation, each.planned) if each.planned else "",
            each.reason,
        )
        for each in not_run(situation)
    ]
    if rows:
        yield from (Heading("Nicht gefahrene Züge"), Table(NOT_RUN, rows, size=8))
