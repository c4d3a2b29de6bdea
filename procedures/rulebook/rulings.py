"""Rulings that the operator has made ahead of time. Each holds only for the passages that it was made on."""

from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import NamedTuple

from procedures.reading.text import Unclear
from procedures.rulebook.base import Data
from procedures.rulebook.contradictions import Contradiction, contradictions
from procedures.rulebook.model import Rulebook, Settled
from procedures.rulebook.parsing import parsed


class FiledRuling(Settled, frozen=True):
    passages: tuple[str, str]
    """The contradiction's `facts` at the time."""


class RulingsFile(Data, frozen=True):
    format: int
    rulings: tuple[FiledRuling, ...] = ()


class Filed(NamedTuple):
    ruling: FiledRuling
    file: Path
    number: int
    """Among the file's rulings, from 0."""
    lapsed: str
    """Why it does not hold; empty if it does."""

    @property
    def settled(self) -> Settled:
        return Settled(self.ruling.on, self.ruling.value, self.ruling.by, self.ruling.date, self.ruling.reason)


def rulings_file(folder: Path, line: str) -> Path:
    return folder / "rulings" / f"{line}.toml"


def filed(book: Rulebook, folders: Sequence[Path]) -> list[Filed]:
    """The last ruling on each contradiction. Earlier ones stay in the file as its history."""
    return list({each.ruling.on: each for each in _all(book, folders)}.values())


def _all(book: Rulebook, folders: Sequence[Path]) -> Iterator[Filed]:
    for file in (rulings_file(folder, book.line) for folder in folders):
        if file.exists():
            disputed = contradictions(book)
            for number, ruling in enumerate(parsed(file, RulingsFile).rulings):
                yield _judged(Filed(ruling, file, number, ""), disputed.get(ruling.on))


def _judged(found: Filed, contradiction: Contradiction | None) -> Filed:
    ruling = found.ruling
    if not contradiction:
        return found._replace(lapsed="Diesen Widerspruch gibt es nicht mehr.")
    if ruling.passages != contradiction.facts:
        return found._replace(lapsed="Eine der beiden Stellen hat sich seither geändert.")
    if not ruling.by or not ruling.reason:
        return found._replace(lapsed="Name oder Grund fehlt.")
    try:
        value = contradiction.answer(ruling.value)
    except Unclear as problem:
        return found._replace(lapsed=str(problem))
    return found._replace(ruling=FiledRuling(ruling.on, value, ruling.by, ruling.date, ruling.reason, ruling.passages))
