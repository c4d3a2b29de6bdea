"""Who reports, inside a sentence: `von Sm 2`, `Müller meldet`."""

from collections.abc import Iterable, Iterator
from itertools import islice

from assistant.tui.grammar.line import Line, Slot, after, any_of, either, key_of, named, plain
from assistant.tui.grammar.words import DOUBTS, FILLERS, OF_REPORTS, ROLES
from assistant.tui.memory import unless_unchanged
from procedures.model.situation import Situation
from procedures.rulebook.model import Rulebook

RECENT = 200
"""How many entries back a name is remembered."""
_FROM = any_of(("von", "vom", "durch", "sagt", "laut"))


@unless_unchanged
def _of_the_line(book: Rulebook) -> tuple[Slot, set[str]]:
    """The roles, and the words that are a place's."""
    own = (book.terms.maintainer, *(point.guard for point in book.points.values()))
    places = {key_of(word) for each in book.places for word in (each.code, *each.name.split())}
    return any_of(filter(None, (*ROLES, *own))), places


class People:
    def __init__(self, situation: Situation) -> None:
        recent = islice(situation.newest_first(), RECENT)
        names = [situation.fdl, *(getattr(r.entry, "by", "") or getattr(r.entry, "driver", "") for r in recent)]
        roles, self.places = _of_the_line(situation.book)
        self.known = named(self._surnames(names) | {name: name for name in names if name})
        self.role = either(roles, any_of([situation.role]))

    def _surnames(self, names: Iterable[str]) -> dict[str, str]:
        """`Roth` is `Frau Roth`, as long as there is no other."""
        found: dict[str, str] = {}
        for name in set(names):
            role, _, rest = name.partition(" ")
            if len(rest) > 2 and rest.isalpha() and plain(role) in ROLES and self._is_word(Line(rest), 0):
                found[rest] = "" if rest in found or key_of(rest) in self.places else name
        return {rest: name for rest, name in found.items() if name}

    def is_surely_one(self, text: str) -> bool:
        """A name that has been heard before, or that begins with a role. Any other word may be no name at all."""
        line = Line(text)
        return any(end == len(line.words) for end, _ in self._name(line, 0, announced=False))

    @property
    def slot(self) -> Slot:
        def announced(line: Line, at: int) -> Iterator[tuple[int, str]]:
            return self._name(line, at, announced=True)

        def speaking(line: Line, at: int) -> Iterator[tuple[int, str]]:
            for end, name in announced(line, at):
                if line.key(end) in ("meldet", "sagt", "stimmt"):
                    yield end + (line.key(end) != "stimmt"), name
            yield from self._name(line, at, announced=False)

        return either(after(_FROM, announced), speaking)

    def _name(self, line: Line, at: int, announced: bool) -> Iterator[tuple[int, str]]:
        """Only the longest, so that the number in `Sm 2` is never taken for a point."""
        end = max((end for end, _ in self.role(line, at)), default=at)
        if end == at and announced and self._is_word(line, at) and line.key(at) not in self.places:
            end += 1
            if line.typed(at).islower() and not any(self.known(line, at)):
                # It may as well be an ordinary word, and must not swallow the name behind it.
                yield end, line.typed(at)
                return
        while at < end and self._goes_on(line, end):
            end += 1 + (line.key(end) == "-")
        end += at < end and line.key(end).isdigit() and len(line.key(end)) < 3
        longest, name = max(self.known(line, at), default=(at, ""), key=lambda phrase: phrase[0])
        if max(end, longest) > at:
            yield (longest, str(name)) if longest >= end else (end, line.typed(at, end))

    def _goes_on(self, line: Line, at: int) -> bool:
        """A further word of a name has a capital, or is an initial."""
        at += line.key(at) == "-"
        return self._is_word(line, at) and (line.typed(at)[0].isupper() or len(line.key(at)) == 1)

    @staticmethod
    def _is_word(line: Line, at: int) -> bool:
        word = line.key(at)
        is_key = len(word) == 1 and line.key(at + 1).isdigit()
        return word.isalpha() and not is_key and not any(word in each for each in (DOUBTS, FILLERS, OF_REPORTS))
