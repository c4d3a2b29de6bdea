"""A record as a row, and the hash that chains it to the row before."""

import hashlib
from datetime import datetime
from typing import NamedTuple

import msgspec

from procedures.model.entries import AnyEntry
from procedures.model.record import Record, Verdict
from procedures.rulebook.model import Rulebook

_ENTRY = msgspec.json.Decoder(AnyEntry)
_VERDICT = msgspec.json.Decoder(Verdict)


class Row(NamedTuple):
    number: int
    incident: int
    time: str
    recorded: str
    stated: int
    author: str
    kind: str
    result: str
    entry: str
    verdict: str
    rulebook: str
    """The whole rulebook, in the row that opens an incident."""
    hash: str

    def digest(self, previous: str) -> str:
        """SHA-256 of the compact JSON array of the previous hash and every other column."""
        return hashlib.sha256(msgspec.json.encode((previous, *self[:-1]))).hexdigest()

    def record(self) -> Record:
        return Record(
            self.number,
            self.incident,
            datetime.fromisoformat(self.time),
            datetime.fromisoformat(self.recorded),
            bool(self.stated),
            self.author,
            _ENTRY.decode(self.entry),
            _VERDICT.decode(self.verdict),
            self.hash,
        )

    def book(self) -> Rulebook:
        return msgspec.json.decode(self.rulebook, type=Rulebook)


def counted(rows: int) -> str:
    return "1 Eintrag" if rows == 1 else f"{rows} Einträge"


def row_of(record: Record, book: Rulebook | None, previous: str) -> Row:
    row = Row(
        record.number,
        record.incident,
        record.time.isoformat(),
        record.recorded.isoformat(),
        int(record.stated),
        record.author,
        record.entry.do,
        record.verdict.result,
        msgspec.json.encode(record.entry).decode(),
        msgspec.json.encode(record.verdict).decode(),
        msgspec.json.encode(book).decode() if book else "",
        "",
    )
    return row._replace(hash=row.digest(previous))
