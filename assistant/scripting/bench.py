"""A desk that keeps no journal, for trying a rulebook out many times over."""

from datetime import datetime
from typing import Any

from assistant.desk import Answer
from assistant.scripting.lines import as_data
from procedures.fold import apply
from procedures.intake import read_entry, resolved
from procedures.judge import judge
from procedures.model.record import Record, When
from procedures.model.situation import Situation
from procedures.reading.text import Unclear
from procedures.rulebook.model import Rulebook


class Bench:
    """Called with an entry as `behelf apply` takes it, with its `time`; gives the answer. It holds one incident."""

    def __init__(self, book: Rulebook) -> None:
        self.situation = Situation.blank(book)

    def __call__(self, data: dict[str, Any]) -> dict[str, Any]:
        situation, time = self.situation, datetime.fromisoformat(data["time"])
        try:
            entry = resolved(situation, read_entry({name: value for name, value in data.items() if name != "time"}))
            verdict = judge(situation, entry, When(time, stated=True))
        except Unclear as problem:
            return as_data(Answer("invalid", str(problem)))
        record = Record(len(situation.records) + 1, 1, time, time, True, "Fdl", entry, verdict)
        apply(situation, record)
        return as_data(Answer(verdict.result, verdict.message, record))
