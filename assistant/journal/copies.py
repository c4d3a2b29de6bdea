"""Bringing an earlier copy of a journal up to date."""

from collections.abc import Iterator
from itertools import islice

from assistant.journal.errors import Diverged, changed
from assistant.journal.store import BATCH, Journal


def catch_up(copy: Journal, source: Journal) -> Iterator[int]:
    """Appends what the copy lacks, a transaction a batch, and yields how far it has got. No changed row gets in."""
    while copy.head() != source.head():
        with copy.writing():
            number, previous = copy.head()
            if number and not source.holds(number, previous):
                raise Diverged(f"{copy.path} enthält Einträge, die in {source.path} fehlen.", copy.path)
            # Asked first: the source may grow meanwhile.
            behind = number < source.head()[0]
            rows = list(islice(source.rows(number), BATCH))
            if behind and not rows:
                raise changed(source.path, number + 1)
            for row in rows:
                if row.digest(previous) != row.hash:
                    raise changed(source.path, row.number)
                copy.append(row)
                number, previous = row.number, row.hash
        yield number
