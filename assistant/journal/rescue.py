"""A new journal from what is left of a damaged one.

Every entry keeps its number. Only a proven one counts; any other stands as a note that says so.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from datetime import datetime
from pathlib import Path
from typing import Protocol

import msgspec

from assistant.journal.carving import carved
from assistant.journal.rows import Row, row_of
from assistant.journal.salvage import Salvage, sorted_out
from assistant.journal.store import Journal
from procedures.fold import apply, fold
from procedures.model import entries as e
from procedures.model.record import Record, Verdict
from procedures.model.situation import Situation
from procedures.reading.text import Unclear
from procedures.rulebook.load import files, load
from procedures.rulebook.model import Rulebook
from procedures.rulebook.staffing import DeskRule
from procedures.rulebook.track import Station

AUTHOR = "behelf rescue"
_UNKNOWN = "?"


@dataclass
class Rescued:
    counting: int = 0
    """How many entries are as they were."""
    as_notes: list[int] = field(default_factory=list)
    lost: list[int] = field(default_factory=list)


class Writer(Protocol):
    """What the rescue needs of a desk."""

    journal: Journal
    rulebooks: Sequence[Path]
    clock: Callable[[], datetime]

    def situation(self) -> Situation | None: ...

    def store(self, entry: e.AnyEntry) -> Record: ...


def rescue(data: bytes, desk: Writer, name: str) -> Rescued:
    """Into that desk's empty journal. `name` is the damaged file's."""
    books = list(_installed(desk.rulebooks))
    salvage = sorted_out(carved(data), [msgspec.json.encode(book).decode() for book in books])
    if not salvage.last:
        raise Unclear(f"In {name} ist kein Eintrag lesbar. Den Spiegel (behelf resume) oder eine Sicherung verwenden.")
    rebuilding, previous = _Rebuilding(salvage, _stand_in(books[0]), desk.clock()), ""
    with desk.journal.writing():
        for number in range(1, salvage.last + 1):
            row = rebuilding.row(number)
            previous = row.digest(previous)
            desk.journal.append(row._replace(hash=previous))
        result, situation = rebuilding.result, desk.situation()
        assert situation, "the first row opens an incident"
        reason = (
            f"Gerettet aus {name}. Verloren: {len(result.lost)}, nur als Vermerk: {len(result.as_notes)}. "
            f"Nach Eintrag {salvage.last} kann etwas fehlen."
        )
        can_go_on = not situation.closed and situation.book.line != _UNKNOWN
        desk.store(e.Resume(reason) if can_go_on else e.Note(reason))
        if not (can_go_on or situation.closed):
            desk.store(e.Close())
    return result


def _installed(folders: Sequence[Path]) -> Iterator[Rulebook]:
    for place in ((), folders):
        for line in files(place):
            with suppress(Unclear):
                yield load(line, place)


def _stand_in(book: Rulebook) -> Rulebook:
    """For an incident whose opening is lost. It has no rules, so it can only hold notes."""
    stations, desks = (Station(_UNKNOWN, _UNKNOWN),), (DeskRule(_UNKNOWN),)
    return Rulebook(book.format, _UNKNOWN, "Regelwerk verloren", _UNKNOWN, _UNKNOWN, stations, desks, befehl=book.form)


class _Rebuilding:
    """Folds as it goes, because an entry may make no sense without one that is lost."""

    def __init__(self, salvage: Salvage, stand_in: Rulebook, now: datetime) -> None:
        self.salvage, self.stand_in = salvage, stand_in
        self.result = Rescued()
        self.situations: dict[int, Situation] = {}
        self.drill = any(row.kind == "open" and '"drill":true' in row.entry for row in salvage.proven.values())
        first = next(iter(salvage.proven.values()), None)
        self.time = datetime.fromisoformat(first.recorded) if first else now.replace(microsecond=0)

    def row(self, number: int) -> Row:
        proven, doubtful = self.salvage.proven.get(number), self.salvage.doubtful.get(number)
        if proven and self._folds(proven):
            self.result.counting += 1
            return proven
        if proven:
            text = f"Zählt nicht, weil ein früherer Eintrag fehlt: {_wording(proven)}"
        elif doubtful:
            text = f"Zählt nicht, weil verändert oder nicht prüfbar: {_wording(doubtful)}"
        else:
            text = "Dieser Eintrag ist verloren."
        (self.result.as_notes if proven or doubtful else self.result.lost).append(number)
        return self._note(number, text, proven.incident if proven else self._incident_at(number))

    def _folds(self, row: Row) -> bool:
        try:
            record = row.record()
            if row.rulebook:
                self.situations[row.incident] = Situation.blank(row.book())
        except msgspec.DecodeError:
            raise Unclear(f"Eintrag {row.number} stammt von einer neueren Version. behelf aktualisieren.") from None
        self.time = record.recorded
        situation = self.situations.get(row.incident)
        if not situation or (
            situation.book is self.stand_in and not isinstance(record.entry, (e.Close, *e.AFTER_CLOSE))
        ):
            return False
        try:
            apply(situation, record)
        except Exception:  # The fold trusts its records, and may trip in any way over one that lacks its ground.
            earlier = (each for each in situation.records.values() if each is not record)
            self.situations[row.incident] = fold(situation.book, earlier)
            return False
        return True

    def _incident_at(self, number: int) -> int:
        """The latest, unless this may be the opening of one that has none."""
        latest = max(self.situations, default=0)
        after = self.salvage.proven.get(number + 1)
        if after and after.incident > latest and not after.rulebook:
            return after.incident
        doubtful = self.salvage.doubtful.get(number)
        opens = doubtful and doubtful.rulebook and doubtful.incident == latest + 1
        return latest + 1 if opens or not latest else latest

    def _note(self, number: int, text: str, incident: int) -> Row:
        opening = incident not in self.situations
        lost = e.Open(_UNKNOWN, _UNKNOWN, _UNKNOWN, subject="Eröffnung verloren", drill=self.drill)
        entry = lost if opening else e.Note(text)
        record = Record(number, incident, self.time, self.time, False, AUTHOR, entry, Verdict("accepted", text))
        if opening:
            self.situations[incident] = Situation.blank(self.stand_in)
        apply(self.situations[incident], record)
        return row_of(record, self.stand_in if opening else None, "")


def _wording(row: Row) -> str:
    try:
        said = msgspec.json.decode(row.verdict, type=Verdict).headline
    except msgspec.DecodeError:
        said = f"{row.entry} {row.verdict}"
    return f"{row.time}, {row.author}: {said}"
