"""A flaw, and the most common kinds."""

from collections import Counter
from collections.abc import Iterable, Iterator
from typing import NamedTuple

from procedures.reading.conversion import Where
from procedures.reading.text import Unclear, unknown
from procedures.rulebook.model import Rulebook
from procedures.rulebook.spelling import km_figure


class Flaw(NamedTuple):
    where: Where
    text: str


def known(where: Where, kind: str, names: Iterable[str], choices: Iterable[str]) -> Iterator[Flaw]:
    valid = choices if isinstance(choices, dict) else dict.fromkeys(choices)
    return (Flaw(where, str(unknown(kind, name, valid))) for name in names if name not in valid)


def once(where: Where, kind: str, names: Iterable[str]) -> Iterator[Flaw]:
    for name, count in Counter(names).items():
        if count > 1:
            yield Flaw(where, f"{kind} „{name}“ steht {count}-mal da. Nur einmal aufführen.")


def once_each(where: Where, kind: str, names: Iterable[str]) -> Iterator[Flaw]:
    """For the items of the list at `where`: points at each repetition."""
    seen = set()
    for i, name in enumerate(names):
        if name in seen:
            yield Flaw((*where, i), f"{kind} „{name}“ steht schon weiter oben. Nur einmal aufführen.")
        seen.add(name)


def kms(where: Where, figures: Iterable[str]) -> Iterator[Flaw]:
    for figure in figures:
        try:
            km_figure(figure)
        except Unclear as problem:
            yield Flaw(where, str(problem))


def known_leg(where: Where, book: Rulebook, start: str, end: str) -> Iterator[Flaw]:
    return known(where, "Streckengleis", [f"{start}-{end}"], book.legs_by_name)
