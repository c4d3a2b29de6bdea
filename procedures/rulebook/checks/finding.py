"""Something in a rulebook that its keeper should look at."""

from dataclasses import dataclass
from pathlib import Path

from procedures.reading.conversion import Where
from procedures.rulebook.model import Settled


@dataclass(frozen=True)
class Passage:
    where: Where
    text: str
    source: str = ""
    file: Path | None = None
    """If it is not the rulebook's."""
    line: int = 0
    """Filled in by the review."""

    def __str__(self) -> str:
        return f"{self.text} ({self.source})" if self.source else self.text


@dataclass(frozen=True)
class Finding:
    kind: str
    text: str
    remedy: str
    passages: tuple[Passage, ...]
    """The first is where the finding is. One without text only gives that place."""
    on: str = ""
    """Of a contradiction: what a ruling is on."""
    settled: Settled | None = None

    @property
    def quoted(self) -> list[Passage]:
        return [passage for passage in self.passages if passage.text]


def at(where: Where) -> tuple[Passage]:
    return (Passage(where, ""),)
