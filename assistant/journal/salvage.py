"""Which of the rows found in a damaged file are what was written."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence
from typing import NamedTuple

from assistant.journal.rows import Row

_REACH = 50
"""How far past the last row a doubtful one may stand. Further off, it is its number that is damaged."""


class Salvage(NamedTuple):
    proven: dict[int, Row]
    """They fit their hash, or the next row's."""
    doubtful: dict[int, Row]
    """Changed, or without the row before to check them by."""

    @property
    def last(self) -> int:
        return max((*self.proven, *self.doubtful), default=0)


def sorted_out(found: Iterable[Row], rulebooks: Sequence[str] = ()) -> Salvage:
    """`rulebooks`, as they would be stored, mend an opening whose own is damaged: its hash tells which fits."""
    candidates: defaultdict[int, list[Row]] = defaultdict(list)
    for row in found:
        candidates[row.number].append(row)
    books = {*rulebooks, *(row.rulebook for rows in candidates.values() for row in rows if row.rulebook)}
    salvage = Salvage({}, {})
    hashes = {0: {""}}
    reached = 0
    for number in sorted(candidates.keys() - {0}):
        rows, before = candidates[number], hashes.pop(number - 1, set())
        if sound := next(_proven(rows, before, candidates.get(number + 1, []), books), None):
            salvage.proven[number], hashes[number], reached = sound, {sound.hash}, number
            continue
        hashes[number] = {row.hash for row in rows}
        salvage.doubtful[number] = rows[0]
    for number in [number for number in salvage.doubtful if number > reached + _REACH]:
        del salvage.doubtful[number]
    return salvage


def _proven(rows: list[Row], before: set[str], following: list[Row], books: set[str]) -> Iterator[Row]:
    for row in _mended(rows, books):
        for digest in map(row.digest, before):
            # Where only the hash itself is damaged, the next row still vouches for it.
            if digest == row.hash or any(after.digest(digest) == after.hash for after in following):
                yield row._replace(hash=digest)


def _mended(rows: list[Row], books: set[str]) -> Iterator[Row]:
    yield from rows
    yield from (row._replace(rulebook=book) for row in rows if row.kind == "open" for book in books)
