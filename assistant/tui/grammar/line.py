"""A typed line as words, and every way in which a set of slots can account for all of them.

A slot knows one kind of phrase, such as a point or a time. The order of the phrases is free, but no word is ever
skipped unless it is a known filler, and where two ways differ the caller is given both. So nothing is guessed.
"""

import re
import unicodedata
from collections.abc import Callable, Collection, Hashable, Iterable, Mapping
from functools import lru_cache
from typing import Any, NamedTuple, TypeAlias

from assistant.tui.grammar.words import DOUBTS, FILLERS
from procedures.reading.text import Unclear, shortened

LONGEST_LINE = 300
LONGEST_PHRASE = 9
"""In words."""

# A figure; the position in `510lb2`; a run of letters; any other sign.
_WORD = re.compile(r"[0-9]+(?:[.,:][0-9]+)*|[lrLR](?=[a-zA-Z][0-9])|[^\W\d_]+|\S")
_UMLAUTS = str.maketrans({"ä": "ae", "ö": "oe", "ü": "ue", "–": "-", "−": "-"})


class Doubt(Unclear):
    """Not understood because of one word, which the input marks."""

    def __init__(self, message: str, word: str) -> None:
        super().__init__(message)
        self.word = word


class Which(Unclear):
    """Understood but for its place. Each of the choices, added to the text, settles it."""

    def __init__(self, question: str, choices: Mapping[str, str]) -> None:
        super().__init__(f"{question} Dazu nennen: {' oder '.join(choices)}.")
        self.question, self.choices = question, choices


class Word(NamedTuple):
    key: str
    start: int
    end: int


@lru_cache(maxsize=4096)
def plain(text: str) -> str:
    """Without case or umlauts: `Rückkehr` and `rueckkehr` are one."""
    return unicodedata.normalize("NFC", text).casefold().translate(_UMLAUTS)


class Line:
    def __init__(self, text: str) -> None:
        if len(text) > LONGEST_LINE:
            raise Unclear(f"„{shortened(text)}“ ist hier zu lang. Freier Text gehört in einen Vermerk (Strg+N).")
        self.text = unicodedata.normalize("NFC", text)
        self.words = [Word(plain(found[0]), *found.span()) for found in _WORD.finditer(self.text)]
        self._phrases: dict[int, list[tuple[int, str]]] = {}
        self._taken: dict[tuple[Slot, int], list[tuple[int, Hashable]]] = {}

    def key(self, at: int) -> str:
        return self.words[at].key if 0 <= at < len(self.words) else ""

    def phrases(self, at: int) -> list[tuple[int, str]]:
        """Each run of words from here: where it ends, and its key. Spaces count only between two figures."""
        if at not in self._phrases:
            key, self._phrases[at] = "", []
            for end, word in enumerate(self.words[at : at + LONGEST_PHRASE], at + 1):
                key += " " * (key[-1:].isdigit() and word.key[0].isdigit()) + word.key
                self._phrases[at].append((end, key))
        return self._phrases[at]

    def taken_by(self, slot: "Slot", at: int) -> list[tuple[int, Hashable]]:
        """Asked once, however many forms share the slot and however many readings come to this word."""
        if (slot, at) not in self._taken:
            self._taken[slot, at] = list(slot(self, at))
        return self._taken[slot, at]

    def match(self, at: int, pattern: re.Pattern[str]) -> list[tuple[int, str]]:
        """The pattern from this word up to the end of a word: where it ends, and its first group."""
        if not (found := at < len(self.words) and pattern.match(self.text, self.words[at].start)):
            return []
        return [(end, found[1]) for end, word in enumerate(self.words, 1) if word.end == found.end()]

    def typed(self, at: int, end: int = 0) -> str:
        return self.text[self.words[at].start : self.words[max(end - 1, at)].end]

    def doubt(self, at: int, remedy: str) -> Doubt:
        """About the word that could not be placed; but a negation anywhere in the line comes first."""
        at = next((index for index, word in enumerate(self.words) if word.key in DOUBTS and index >= at), at)
        word = self.typed(at)
        if self.key(at) in DOUBTS:
            return Doubt(f"Wegen „{word}“ nicht gespeichert: Nur eintippen, was feststeht. {remedy}", word)
        return Doubt(f"„{shortened(word)}“ ist hier nicht verstanden. {remedy}", word)


@lru_cache(maxsize=4096)
def key_of(name: str) -> str:
    """What `Line.phrases` gives for this name, however it is spaced."""
    return re.sub(r"(?<![0-9]) | (?![0-9])", "", " ".join(plain(name).split()))


Slot: TypeAlias = Callable[[Line, int], Iterable[tuple[int, Hashable]]]
"""Given a line and a word's index, each phrase that begins there: where it ends, and its value."""
Found: TypeAlias = dict[str, Any]


def named(names: Mapping[str, Hashable]) -> Slot:
    table = {key_of(name): value for name, value in names.items()}
    return lambda line, at: [(end, table[key]) for end, key in line.phrases(at) if key in table]


def any_of(phrases: Iterable[str], value: Hashable = True) -> Slot:
    return named(dict.fromkeys(phrases, value))


def either(*slots: Slot) -> Slot:
    return lambda line, at: [phrase for slot in slots for phrase in slot(line, at)]


def after(lead: Slot, slot: Slot) -> Slot:
    """A phrase that its leading words announce, as `Gleis` does a track."""
    return lambda line, at: [
        phrase for end, _ in lead(line, at) for phrase in slot(line, end + (line.key(end) in (".", ":")))
    ]


def readings(line: Line, slots: Mapping[str, Slot], fillers: Collection[str] = ()) -> tuple[list[Found], int]:
    """Each way to read the whole line with one value a slot, and how many words the best attempt got through."""
    start: tuple[int, frozenset[tuple[str, Hashable]]] = (0, frozenset())
    seen, waiting, complete = {start}, [start], []
    while waiting:
        at, filled = waiting.pop()
        found = dict(filled)
        if at == len(line.words):
            complete.append(found)
            continue
        onward = [(at + 1, filled)] if line.key(at) in FILLERS or line.key(at) in fillers else []
        for name, slot in slots.items():
            for end, value in line.taken_by(slot, at):
                # Only a yes or a no may be said twice, as in „verschlossen und gesichert“.
                if name not in found or (isinstance(value, bool) and value is found[name]):
                    onward.append((end, filled | {(name, value)}))
        waiting += [state for state in dict.fromkeys(onward) if state not in seen]
        seen.update(onward)
    return complete, max(at for at, _ in seen)


def the_reading(typed: str, slots: Mapping[str, Slot], remedy: str, fillers: Collection[str] = ()) -> Found:
    """For the answer to a question. It has to say something, and only one thing."""
    line = Line(typed)
    found, reached = readings(line, slots, fillers)
    if not found:
        raise line.doubt(reached, remedy)
    if len(found := [each for each in found if each]) != 1:
        raise Unclear(f"„{shortened(typed)}“ ist {'nicht eindeutig' if found else 'keine Antwort darauf'}. {remedy}")
    return found[0]
