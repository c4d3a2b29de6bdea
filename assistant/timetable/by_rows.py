"""A sheet with a row for each call, or for each run from one station to another."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field

from assistant.timetable.cells import meaning, runs_backward, train_number
from assistant.timetable.days import days_of
from assistant.timetable.page import Page, Row, cell
from assistant.timetable.reading import DAY, Halt, Train
from procedures.reading.text import Unclear, shortened
from procedures.timetable.filed import Days

_RUNNING_NUMBER = ("nr", "nr.", "nummer")


@dataclass
class _Gathered:
    row: int
    days: Days
    unit: str = ""
    halts: list[Halt] = field(default_factory=list)
    scattered: bool = False
    """Other trains' rows stand between its own, as in a sheet sorted by station."""


def columns_of(cells: Sequence[str]) -> dict[str, int] | None:
    """Meaning -> column, if this row is the header. A bare `Nr.` is the train's only if no other heading is."""
    found: dict[str, int] = {}
    for column, heading in sorted(enumerate(cells), key=lambda each: each[1].lower() in _RUNNING_NUMBER):
        found.setdefault(meaning(heading), column)
    has_times = found.keys() & {"arrival", "departure", "time"}
    has_runs = found.keys() >= {"from", "to", "arrival", "departure"}
    return found if has_times and "train" in found and ("station" in found or has_runs) else None


def trains_by_rows(page: Page, rows: Sequence[Row]) -> Iterator[Train]:
    """The first row is the header. A number or Verkehrstage left empty are those of the row above."""
    columns = columns_of(rows[0][1])
    if not columns:
        raise Unclear(f"{page.where(rows[0][0])}: Die Kopfzeile ist ausgeblendet oder gestrichen. Sie herstellen.")
    trains: dict[tuple[str, str], _Gathered] = {}
    days: dict[str, str] = {}
    number, last = "", None
    for row, cells in rows[1:]:
        said = {name: cell(cells, column) for name, column in columns.items()}
        if not any(cells):
            continue
        if sum(map(bool, cells)) == 1 and not any(said.get(name) for name in ("arrival", "departure", "time")):
            number = train_number(said["train"]) or number
            if not train_number(said["train"]):
                page.passes_over(row, cells)
            continue
        if meaning(said["train"]) == "train" and (again := columns_of(cells)):
            columns, number = again, ""
            continue
        with page.naming(row):
            number = train_number(said["train"]) if said["train"] else number
            if not number:
                what = f"„{shortened(said['train'])}“ ist keine Zugnummer" if said["train"] else "Die Zugnummer fehlt"
                raise Unclear(f"{what}. Form: 80501 oder RB 80501.")
            days[number] = said.get("days") or days.get(number, "")
            key = number, days[number]
            train = trains.get(key) or trains.setdefault(key, _Gathered(row, days_of(days[number], page.valid)))
            train.scattered |= bool(train.halts) and last is not train
            train.unit, last = train.unit or said.get("unit", ""), train
            for call in _calls(said):
                if halt := _halt(page, call):
                    train.halts.append(halt)
                else:
                    text = f"Zug {number} hat in {shortened(call['station'])} keine Zeit."
                    page.reading.notes.add(page.where(row), text)
    for (number, _), train in trains.items():
        yield from page.train(train.row, number, _ordered(train), train.days, train.unit)


def _calls(said: dict[str, str]) -> list[dict[str, str]]:
    if "station" in said:
        return [said]
    return [
        {"station": said["from"], "departure": said["departure"]},
        {"station": said["to"], "arrival": said["arrival"]},
    ]


def _halt(page: Page, said: dict[str, str]) -> Halt | None:
    if not said["station"]:
        raise Unclear("Die Betriebsstelle fehlt. Sie eintragen.")
    halt = Halt(
        said["station"],
        page.minutes(said.get("arrival", "")),
        page.minutes(said.get("departure", said.get("time", ""))),
    )
    return halt if halt.times else None


def _ordered(train: _Gathered) -> list[Halt]:
    if not train.scattered:
        return train.halts[::-1] if runs_backward(train.halts) else train.halts
    latest = max(halt.times[0] for halt in train.halts)
    return sorted(train.halts, key=lambda halt: halt.times[0] + DAY * (latest - halt.times[0] > DAY / 2))
