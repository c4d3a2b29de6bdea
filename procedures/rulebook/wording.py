"""How an edition writes a wording, and filling one in.

    Sie dürfen aus dem [station: Bf] / [Bft] {place|Name} ausfahren.

`{place}` is a blank, and `{place|Name}` one with a caption. Square brackets hold an alternative, which is struck
out unless it applies: `[station: Bf]` in the case `station`, `[km {km}]` when its blank has a value, `[Bft]` never.
A blank that stands several times takes one value after the other.
"""

import re
from collections import Counter
from collections.abc import Collection, Iterator, Mapping, Sequence
from typing import Literal, NamedTuple

_BLANK = re.compile(r"\{([^{}|]*)(?:\|([^{}]*))?\}")
_ALTERNATIVE = re.compile(r"\[(?:([a-z_]+): )?([^][]*)\]")
_SEPARATOR = re.compile(r"((?:^|\s)[–/](?:\s|$))")

Values = Mapping[str, str | Sequence[str]]


class Part(NamedTuple):
    text: str
    """Of a blank: its value, which may be missing."""
    role: Literal["words", "blank", "caption", "separator"] = "words"
    struck: bool = False


def blanks(wording: str) -> list[str]:
    return [match[1] for match in _BLANK.finditer(wording)]


def cases(wording: str) -> list[str]:
    return [match[1] for match in _ALTERNATIVE.finditer(wording) if match[1]]


def is_well_formed(wording: str) -> bool:
    """Whether each bracket and brace has its partner."""
    return not re.search(r"[][{}]", _ALTERNATIVE.sub(r"\2", _BLANK.sub("", wording)))


def filled(wording: str, values: Values, holding: Collection[str] = (), alternatives: bool = True) -> list[Part]:
    """`holding` are the cases that apply. Values are never read as wording."""
    used: Counter[str] = Counter()

    def parts_of(text: str) -> Iterator[Part]:
        pieces = _BLANK.split(text)
        for words, name, caption in zip(pieces[::3], pieces[1::3], pieces[2::3], strict=False):
            value = values.get(name, "")
            if not isinstance(value, str):
                value = value[used[name]] if used[name] < len(value) else ""
            used[name] += 1
            yield from (Part(words), Part(value, "blank"), Part(f" ({caption})" if caption else "", "caption"))
        yield Part(pieces[-1])

    pieces = _ALTERNATIVE.split(wording) if alternatives else [wording]
    result: list[Part] = []
    for index in range(0, len(pieces), 3):
        for part in parts_of(pieces[index]):
            is_between = part.role == "words" and len(pieces) > 1
            split = _SEPARATOR.split(part.text) if is_between else [part.text]
            result += [Part(text, "separator" if n % 2 else part.role) for n, text in enumerate(split)]
        if index + 1 < len(pieces):
            case, inside = pieces[index + 1], list(parts_of(pieces[index + 2]))
            written = [part.text for part in inside if part.role == "blank"]
            applies = all(written) and (case in holding if case else bool(written))
            result += [part if applies else _struck(part) for part in inside]
    return [part for part in result if part.text or part.role == "blank"]


def unfilled(wording: str, alternatives: bool = True) -> list[Part]:
    """As the empty form has it."""
    return [part._replace(struck=False) for part in filled(wording, {}, (), alternatives)]


def _struck(part: Part) -> Part:
    return Part("" if part.role == "blank" else part.text, part.role, struck=True)


def applying(parts: Sequence[Part]) -> list[Part]:
    """Without what is struck out, captions, and the signs that only part one alternative from the next."""
    kept = []
    for index, part in enumerate(parts):
        if part.role == "separator":
            joins_two = "/" in part.text and not any(each.struck for each in parts[max(index - 1, 0) : index + 2])
            kept.append(Part(part.text if joins_two else " "))
        elif not part.struck and part.role != "caption":
            while part.role == "words" and part.text[0] in ".,:" and kept and kept[-1] == Part(" "):
                kept.pop()
            kept.append(part)
    return kept


def sentence(parts: Sequence[Part], gap: str = "") -> str:
    """What applies, as it is spoken. `gap` stands for a blank without a value."""
    text = "".join(part.text or gap for part in applying(parts))
    return re.sub(r" +(?=[.,:](?: |$))", "", re.sub(" +", " ", text)).strip()
