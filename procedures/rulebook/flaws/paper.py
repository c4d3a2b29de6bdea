"""Flaws in the Befehl form and the desk's books."""

from collections.abc import Iterator

from procedures.rulebook.flaws.flaw import Flaw, known
from procedures.rulebook.model import Rulebook


def flaws(book: Rulebook) -> Iterator[Flaw]:
    for meaning in ("signal", "crossing", "speed", "sight", "text"):
        if not isinstance(book.befehl, str) and meaning not in book.befehl.fields:
            yield Flaw(("befehl",), f"Dem Befehlsvordruck fehlt [fields.{meaning}]. Dort ergänzen.")
    for i, each in enumerate(book.books):
        yield from known(("books", i), "Ort", filter(None, (c.at for c in each.columns)), book.names)
