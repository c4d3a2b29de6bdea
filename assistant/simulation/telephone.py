"""The simulation's only link to a desk: entries and answers in the form of `behelf apply`."""

import json
import re
from collections.abc import Callable
from datetime import datetime, timedelta
from typing import Any, NamedTuple

from msgspec import Struct, convert

Desk = Callable[[dict[str, Any]], dict[str, Any]]

START = datetime.fromisoformat("2026-03-02T06:00:00+01:00")
"""As in a scenario file."""


class Item(Struct, frozen=True):
    """One thing that a Befehl tells its driver."""

    meaning: str
    value: str = ""
    at: str = ""
    detail: str = ""
    track: str = ""
    span: tuple[str, str] | None = None


class Objection(Struct, frozen=True):
    rule: str
    text: str
    source: str = ""


class Answer(Struct, frozen=True):
    result: str
    message: str
    entry: int = 0
    order: int = 0
    objections: tuple[Objection, ...] = ()
    items: tuple[Item, ...] = ()
    tracks: dict[str, str] = {}

    @property
    def accepted(self) -> bool:
        return self.result == "accepted"

    @property
    def stands(self) -> bool:
        """The desk has taken it, if only with an alarm."""
        return self.result in ("accepted", "alarm")


class Call(NamedTuple):
    entry: dict[str, Any]
    time: datetime
    answer: Answer


def names(text: str, name: str) -> bool:
    return name in text and bool(re.search(rf"(?<!\w){re.escape(name)}(?!\w)", text))


class Telephone:
    """It keeps the time, and a record of what was said and what really happened."""

    def __init__(self, desk: Desk) -> None:
        self.desk, self.now = desk, START
        self.record: list[Call | str] = []

    def wait(self, minutes: int) -> None:
        self.now += timedelta(minutes=minutes)

    def say(self, do: str, **fields: Any) -> Answer:
        """`start`, `end` and `other` stand for `from`, `to` and `with`. Empty fields are left out."""
        renamed = {"start": "from", "end": "to", "other": "with"}
        entry = {"do": do} | {renamed.get(name, name): v for name, v in fields.items() if v not in ("", None, ())}
        self.now += timedelta(seconds=3)
        answer: Answer = convert(self.desk({"time": self.now.isoformat()} | entry), type=Answer)
        self.record.append(Call(entry, self.now, answer))
        return answer

    @property
    def calls(self) -> list[Call]:
        return [each for each in self.record if isinstance(each, Call)]

    def happens(self, text: str) -> None:
        self.record.append(text)

    def scenario(self) -> str:
        """What was stored, as a file for `behelf scenarios`. What happened out on the line stands in comments."""
        lines, before = [], START
        for each in self.record:
            if isinstance(each, str):
                lines.append(f"# {each}")
            elif each.answer.result != "invalid":
                entry, time, answer = each
                expected = {} if answer.accepted else {"expect": answer.result}
                after = {"after": (time - before) / timedelta(minutes=1)}
                lines.append(json.dumps(entry | expected | after, ensure_ascii=False))
                before = time
        return "\n".join(lines) + "\n"
