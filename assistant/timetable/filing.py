"""Keeping the line's part of a timetable in the operator's folder."""

from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import groupby
from pathlib import Path

import msgspec

from assistant.files import write
from assistant.timetable.matching import Matcher
from assistant.timetable.reading import Train, written
from procedures.model.entries.timetable import Call, Service
from procedures.reading.text import Unclear, shortened
from procedures.reading.textfile import LARGEST_FILE
from procedures.timetable.filed import FORMAT, FiledTrain, read_filed


def on_the_line(trains: Iterable[Train], matcher: Matcher) -> Iterator[Train]:
    """Those with a time at two of the line's stations, and only with these calls."""
    for train in trains:
        halts = tuple(halt for halt in train.halts if halt.times and matcher.station(halt.station))
        if len({matcher.station(halt.station) for halt in halts}) > 1:
            yield train._replace(halts=halts)


def earlier_answers(path: Path) -> dict[str, str]:
    with suppress(Unclear):
        return read_filed(path).stations
    return {}


def file_timetable(path: Path, source: str, trains: Iterable[Train], matcher: Matcher) -> None:
    """One train a line, so that two editions can be compared."""
    lines = b",\n".join(msgspec.json.encode(_filed(train, matcher)) for train in trains)
    head = msgspec.json.encode({"format": FORMAT, "source": shortened(source, 80), "stations": matcher.answers})
    content = head[:-1] + b',"trains":[\n' + lines + b"\n]}\n"
    if len(content) > LARGEST_FILE:
        raise Unclear("Der Fahrplan der Strecke wäre größer als 20 MB. Mit --where oder --date eingrenzen.")
    with suppress(OSError):  # Writing then says what is wrong.
        path.parent.mkdir(exist_ok=True)
    write(path, content)


def _filed(train: Train, matcher: Matcher) -> FiledTrain:
    calls = []
    for code, group in groupby(train.halts, lambda halt: matcher.station(halt.station)):
        halts = list(group)
        calls.append(Call(code or "", written(halts[0].arrival), written(halts[-1].departure)))
    return FiledTrain(Service(tuple(calls), train.number, shortened(train.unit)), train.days)
