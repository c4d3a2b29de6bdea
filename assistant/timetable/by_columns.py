"""A sheet with a column for each train, as in a printed timetable. It may hold several tables below each other."""

import re
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress

from assistant.timetable.cells import meaning, minutes, runs_backward, train_number
from assistant.timetable.days import days_of
from assistant.timetable.page import Page, Row, cell
from assistant.timetable.reading import Halt, Train
from procedures.reading.text import Unclear

_MARKS = ("arrival", "departure")
_MARKED = re.compile(r"(?:(an|ab)\b\.? )?(.+?)(?:[ ,]+\(?(an|ab|ankunft|abfahrt)\.?\)?)?", re.IGNORECASE)
_NO_STATION = re.compile(r"von|nach|aus|gleis|linie|\w*gattung|\w*merkung\w*|hinweis\w*|umlauf", re.IGNORECASE)


def is_header(cells: Sequence[str], below_a_table: bool = False) -> bool:
    """A row of train numbers. Since 655 may also be a time, it takes a label or a number that is none."""
    numbers = [each for each in cells if train_number(each)]
    labels = {meaning(each) for each in cells if each and each not in numbers}
    if not numbers or labels & {"days", "unit"}:
        return False
    if labels & {"train", "station"}:
        return True
    if any(_is_time(each) for each in cells if each not in numbers) or cells[0] in numbers:
        return False
    long = all(len(train_number(each)) > 2 for each in numbers)
    return long and not all(map(_is_time, numbers)) if below_a_table or labels else long


def _is_time(text: str) -> bool:
    with suppress(Unclear):
        return minutes(text) is not None
    return False


def trains_by_columns(page: Page, rows: Sequence[Row]) -> Iterator[Train]:
    """The first row is a header."""
    starts = [0, *(index for index in range(1, len(rows)) if _begins_a_table(rows, index))]
    for start, end in zip(starts, [*starts[1:], len(rows)], strict=True):
        yield from _table(page, rows[start], [row for row in rows[start + 1 : end] if any(row[1])])


def _begins_a_table(rows: Sequence[Row], index: int) -> bool:
    cells = rows[index][1]
    labelled = any(meaning(each) in ("train", "station") for each in cells[:4])
    return (labelled or not any(rows[index - 1][1]) or not cell(cells, 0)) and is_header(cells, below_a_table=True)


def _table(page: Page, header: Row, rows: Sequence[Row]) -> Iterator[Train]:
    numbers = {column: number for column, each in enumerate(header[1]) if (number := train_number(each))}
    words = Counter(
        column
        for _, cells in rows
        for column, each in enumerate(cells)
        if column not in numbers and re.search(r"[^\W\d]{2}", each) and meaning(each) not in _MARKS
    )
    labels = max(sorted(words), key=lambda column: words[column], default=0)
    # A column of times to the right of the names is a train, even if nobody has given it a number.
    for column in {c for _, cells in rows for c, each in enumerate(cells) if c > labels and ":" in each} - {*numbers}:
        if sum(_is_time(cell(cells, column)) for _, cells in rows) > 1:
            numbers[column] = ""
            page.reading.notes.add(page.where(header[0]), f"Der Zug in Spalte {column + 1} hat keine Nummer.")
    facts: dict[str, Row] = {}
    halts: dict[int, list[Halt]] = {column: [] for column in sorted(numbers)}
    station = ""
    for row, cells in rows:
        label, others = cell(cells, labels), [meaning(each) for c, each in enumerate(cells) if c not in numbers]
        if fact := next((each for each in others if each in ("days", "unit")), None):
            facts[fact] = row, cells
        elif _NO_STATION.fullmatch(label.rstrip(":")) or not any(re.search(r"\d", cell(cells, c)) for c in numbers):
            station = _station(label)[0] or station
            if re.search(r"\d", label) or any(re.search(r"\w\w", cell(cells, column)) for column in numbers):
                page.passes_over(row, cells)
        else:
            name, mark = _station(label)
            station, mark = name or station, mark or next((each for each in others if each in _MARKS), "")
            for column, found in halts.items():
                with page.naming(row, numbers[column]):
                    found += _halt(page, station, mark, cell(cells, column))
    days_row, days_cells = facts.get("days", (0, []))
    for column, found in halts.items():
        with page.naming(days_row, numbers[column]):
            days, unit = days_of(cell(days_cells, column), page.valid), cell(facts.get("unit", (0, []))[1], column)
            upward = runs_backward(list({halt.station: halt for halt in found}.values()))
            yield from page.train(header[0], numbers[column], found[::-1] if upward else found, days, unit)


def _station(label: str) -> tuple[str, str]:
    """The name, and whether an `an` or `ab` goes with it."""
    if meaning(label) in _MARKS:
        return "", meaning(label)
    match = _MARKED.fullmatch(label)
    return (match[2], meaning(match[1] or match[3] or "")) if match and label not in ('"', "〃") else ("", "")


def _halt(page: Page, station: str, mark: str, text: str) -> list[Halt]:
    both = re.fullmatch(r"(.*\d\d)(?: ?[/–-] ?| )((?:ab )?\d\d?[:.]\d\d)", text)
    if both and not _is_time(text):
        halt = Halt(station, page.minutes(both[1]), page.minutes(both[2]))
    elif mark == "arrival" or text.lower().startswith("an"):
        halt = Halt(station, page.minutes(text), None)
    else:
        halt = Halt(station, None, page.minutes(text))
    if halt.times and not station:
        raise Unclear("Die Betriebsstelle fehlt. Sie eintragen.")
    return [halt] if halt.times else []
