"""Records -> situation. It follows the stored verdicts and judges nothing again."""

from collections.abc import Iterable

from procedures.kinds import KINDS
from procedures.model.record import Record
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.rulebook.model import Rulebook
from procedures.timetable.wishes import follow


def fold(book: Rulebook, records: Iterable[Record]) -> Situation:
    situation = Situation.blank(book)
    for record in records:
        apply(situation, record)
    return situation


def apply(situation: Situation, record: Record) -> None:
    entry, kind = record.entry, KINDS[type(record.entry)]
    situation.records[record.number] = record
    said = Said(record.number, record.time, getattr(entry, "by", record.author))
    (kind.fold if record.verdict.has_effect else kind.attempt)(situation, entry, said)
    follow(situation, record)
    situation.memo.clear()
