"""The contradictions in the operator's text, and who ruled on them."""

from collections.abc import Iterable

from forms.blocks import Cell, Column, Row, Table
from procedures.model.situation import Situation
from procedures.reading.times import stamp
from procedures.rulebook.contradictions import Contradiction


def mark(situation: Situation, on: str) -> str:
    """`E1`, `E2`: the same on every form of a rulebook."""
    return f"E{list(situation.plan.contradictions).index(on) + 1}"


def ruling(situation: Situation, on: str) -> str:
    """Empty while it is open. One given during the incident wins over one made ahead of time."""
    if given := situation.rulings.get(on):
        return f"{given[-1].value} – {given[-1].by}, {stamp(given[-1].time, situation.book.tz)}"
    settled = {each.on: each for each in situation.book.settled}.get(on)
    return f"{settled.value} – {settled.by}, vorab am {settled.date:%d.%m.%Y}: {settled.reason}" if settled else ""


def rulings_table(situation: Situation, disputed: Iterable[Contradiction], size: float = 8) -> Table:
    rows: list[Row] = [
        (
            Cell(mark(situation, contradiction.id), bold=True),
            *map(str, contradiction.passages),
            Cell(ruling(situation, contradiction.id) or "offen. Es gilt:\ndurch, um:", bold=True),
        )
        for contradiction in disputed
    ]
    columns = (Column("Nr.", 8, True), Column("Die eine Stelle", 48), Column("Die andere", 67), Column("Entscheid", 52))
    return Table(columns, rows, size)
