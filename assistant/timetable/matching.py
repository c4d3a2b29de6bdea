"""Which of a timetable's names are the line's stations. What only resembles one is asked about, never guessed."""

import re
from collections.abc import Iterable, Iterator, Mapping
from difflib import SequenceMatcher
from typing import NamedTuple

from assistant.timetable.cells import plain
from assistant.timetable.reading import Train
from procedures.rulebook.model import Rulebook

_SAYS_NOTHING = {"bf", "bhf", "bahnhof", "hp", "haltepunkt", "hst", "haltestelle", "bft"}
_MOST_QUESTIONS = 60


class Question(NamedTuple):
    name: str
    like: tuple[str, ...]
    """The stations that it resembles, the closest first."""


def _words(name: str) -> list[str]:
    """Without what a feed adds to a name: `Astadt (Thür), Bahnhof` is Astadt."""
    text = re.sub(r"\(.*?\)|/.*", " ", plain(name)).replace("hauptbahnhof", "hbf")
    return [word for word in re.findall(r"\w+", text) if word not in _SAYS_NOTHING] or [plain(name)]


def _shortens(one: str, other: str) -> bool:
    """`Rwg` and `Rennweg`, whichever is the short one."""
    short, long = sorted((one, other), key=len)
    letters = iter(long)
    return short == long or (len(short) <= 4 and short[0] == long[0] and all(each in letters for each in short))


def _is_same(one: list[str], other: list[str]) -> bool:
    return one[0] == other[0] and len(one) == len(other) and all(map(_shortens, one, other))


class Matcher:
    def __init__(self, book: Rulebook, answers: Mapping[str, str]) -> None:
        self.answers = dict(answers)
        """A name -> its station's code; empty for a name that is not on the line."""
        self._stations = {station.code: _words(station.name) for station in book.stations}
        self._places = [(place, _words(place.name)) for place in book.places]
        self._known: dict[str, str | None] = {}
        self._like: dict[str, tuple[str, ...]] = {}

    def station(self, name: str) -> str | None:
        """Empty for a name that is known to be no station, such as a halt along a leg; None if it is not known."""
        if name not in self._known:
            self._known[name] = self._matched(name)
        return self.answers.get(name, self._known[name])

    def _matched(self, name: str) -> str | None:
        words = _words(name)
        exact = [place for place, _ in self._places if plain(name) in (plain(place.code), plain(place.name))]
        found = exact or [place for place, own in self._places if _is_same(words, own)]
        if len({place.code for place in found}) != 1:
            return None
        return found[0].code if found[0].code in self._stations else ""

    def _resembled(self, name: str) -> tuple[str, ...]:
        if name not in self._like:
            words, scores = _words(name), {}
            for code, own in self._stations.items():
                matcher = SequenceMatcher(None, " ".join(words), " ".join(own))
                if words[0] == own[0] or (matcher.quick_ratio() >= 0.8 and matcher.ratio() >= 0.8):
                    scores[code] = matcher.ratio()
            self._like[name] = tuple(sorted(scores, key=lambda code: -scores[code]))
        return self._like[name]

    def questions(self, trains: Iterable[Train]) -> list[Question]:
        """On the unknown names in the trains that seem to run on the line; if none does, on all, if they are few."""
        beside: dict[str, set[str | None]] = {}
        others: dict[str, None] = {}
        for train in trains:
            names = [halt.station for halt in train.halts]
            known = set(map(self.station, names))
            unknown = [name for name in names if self.station(name) is None]
            if len({*filter(None, known), *(code for name in unknown for code in self._resembled(name))}) > 1:
                for name in unknown:
                    beside.setdefault(name, set()).update(known)
            elif len(others) <= _MOST_QUESTIONS:
                others |= dict.fromkeys(unknown)
        if len(others) <= _MOST_QUESTIONS:
            beside = {name: set() for name in others} | beside
        return sorted(self._questions(beside), key=lambda question: not question.like)

    def _questions(self, beside: Mapping[str, set[str | None]]) -> Iterator[Question]:
        """A train calls at a station once: what it calls at besides is something else, however like it sounds."""
        for name, met in beside.items():
            yield Question(name, tuple(code for code in self._resembled(name) if code not in met))
