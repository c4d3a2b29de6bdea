"""Plays what an operator has written down as allowed and refused, on a journal that is thrown away."""

import json
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import UTC, datetime, timedelta
from pathlib import Path
from typing import Annotated, Any, Literal

from msgspec import Meta, Struct, field, structs

from assistant.desk import Desk
from assistant.journal.store import Journal
from assistant.scripting.lines import answer_to, as_data, lines_of_file, parsed
from procedures.reading.conversion import convert
from procedures.reading.text import Unclear
from procedures.reading.textfile import MOST_ROWS
from procedures.rulebook.load import load

START = datetime.fromisoformat("2026-03-02T06:00:00+01:00")
MINUTES_TO_ARRIVE = 40

Result = Literal["accepted", "alarm", "refused", "invalid"]


class Expectation(Struct, frozen=True):
    """The keys of a line that are for the player, not for the desk."""

    expect: Result | tuple[Result, ...] = "accepted"
    answer: dict[str, Any] = {}
    mentions: str | tuple[str, ...] = ()
    after: Annotated[float, Meta(ge=-1e6, le=1e6)] | None = None
    label: str = field(name="as", default="")


@dataclass(frozen=True)
class Step:
    where: str
    entry: dict[str, Any] | None
    """None: the program is started anew."""
    expectation: Expectation


def play(path: Path, rulebooks: Sequence[Path] = ()) -> list[str]:
    """How the first step that goes otherwise than written differs; nothing if the scenario holds.

    Later steps build on that one, so they are not played. Raises `Unclear` if the file is no scenario.
    """
    steps: list[Step] = []
    for step in _steps(Path(path), ()):
        steps.append(step)
        if len(steps) > MOST_ROWS:
            raise Unclear(f"{path} hat mehr als 200.000 Schritte. Das Szenario teilen.")
    if not any(step.entry for step in steps):
        raise Unclear(f"{path} enthält keinen Eintrag. Mit einer Zeile „open“ beginnen.")
    with tempfile.TemporaryDirectory() as folder:
        return _played(steps, Path(folder) / "journal.db", rulebooks)


def _played(steps: list[Step], journal: Path, rulebooks: Sequence[Path]) -> list[str]:
    time, now = START, max([datetime.now(UTC), *_beginnings(steps, rulebooks)])
    numbers: dict[str, int | None] = {}

    def start() -> Desk:
        desk = Desk(Journal(journal), rulebooks, lambda: max(now, time))
        desk.journal.connection.execute("PRAGMA synchronous = OFF")
        return desk

    desk = start()
    try:
        for step in steps:
            if step.entry is None:
                desk.journal.close()
                desk = start()
                continue
            usual = MINUTES_TO_ARRIVE if step.entry["do"] == "arrive" else 1
            time += timedelta(minutes=usual if step.expectation.after is None else step.expectation.after)
            entry = {"time": time.isoformat()} | step.entry
            if isinstance(entry.get("entry"), str):
                entry["entry"] = numbers.get(entry["entry"], entry["entry"])
            answer = as_data(answer_to(desk, entry))
            if found := list(_mismatches(step.expectation, answer)):
                return [f"{step.where} ({entry['do']}): {each}" for each in found]
            numbers[f"${step.expectation.label}"] = answer.get("entry")
        return []
    finally:
        desk.journal.close()


def _beginnings(steps: list[Step], rulebooks: Sequence[Path]) -> Iterator[datetime]:
    """The desk's clock is set past these: an edition is tried out before it applies, not the one that it replaces."""
    for line in {str(step.entry["line"]) for step in steps if step.entry and "line" in step.entry}:
        # The step that opens the incident will tell what is wrong with the line.
        with suppress(Unclear):
            book = load(line, rulebooks)
            if book.valid_from:
                yield datetime.combine(book.valid_from, START.time(), book.tz)


def _mismatches(wanted: Expectation, answer: dict[str, Any]) -> Iterator[str]:
    said = f"Antwort: {answer['message']}"
    if answer["result"] not in _several(wanted.expect):
        yield f"erwartet {' oder '.join(_several(wanted.expect))}, erhalten {answer['result']}. {said}"
        return
    for name, value in wanted.answer.items():
        if answer.get(name) != value:
            written, given = (json.dumps(each, ensure_ascii=False) for each in (value, answer.get(name)))
            yield f"„{name}“ erwartet {written}, erhalten {given}."
    for text in _several(wanted.mentions):
        if text not in answer["message"]:
            yield f"„{text}“ wird nicht genannt. {said}"


def _several(value: str | tuple[str, ...]) -> tuple[str, ...]:
    return (value,) if isinstance(value, str) else value


def _steps(path: Path, including: tuple[Path, ...]) -> Iterator[Step]:
    if path.resolve() in including:
        raise Unclear(f"{path} bindet sich selbst ein. Das include entfernen.")
    own = {each.encode_name for each in structs.fields(Expectation)}
    for number, line in lines_of_file(path):
        where = f"{path}, Zeile {number}"
        try:
            data = parsed(line)
            if data.keys() == {"include"} and isinstance(data["include"], str):
                yield from _steps(path.parent / data["include"].replace("\\", "/"), (*including, path.resolve()))
            elif data == {"restart": True}:
                yield Step(where, None, Expectation())
            elif "do" in data:
                entry = {name: value for name, value in data.items() if name not in own}
                yield Step(where, entry, convert(data, Expectation))
            else:
                raise Unclear('Erwartet ist ein Eintrag mit „do“, {"include": "DATEI"} oder {"restart": true}.')
        except Unclear as problem:
            raise Unclear(f"{where}: {problem}") from None
