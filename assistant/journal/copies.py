"""Bringing an earlier copy of a journal up to date."""

from collections.abc import Iterator
from itertools import islice

from assistant.journal.errors import Diverged, changed
from assistant.journal.store import BATCH, Journal


def catch_up(copy: Journal, source: Journal) -> Iterator[int]:
    """Appends what the copy lacks, and yields how far it has got. No changed row gets in.

    It goes a batch at a time, and holds no lock on the source while it writes: unlike SQLite's own backup,
    a slow stick cannot keep the Fdl from storing an entry.
    """
    goal = source.head()
    number, previous = copy.head()
    if (number, previous) == goal:
        return
    while True:
        with copy.writing():
            number, previous = copy.head()
            if number and not source.holds(number, previous):
                raise Diverged(f"{copy.path} enthält Einträge, die in {source.path} fehlen.", copy.path)
            rows = list(islice(source.rows(number), BATCH))
            for row in rows:
                if row.digest(previous) != row.hash:
                    raise changed(source.path, row.number)
                copy.append(row)
                number, previous = row.number, row.hash
        yield number
        if number >= goal[0]:
            return
        if not rows:
            raise changed(source.path, number + 1)
