"""Phrases that name a place: a station, a halt, a leg, a track or a km."""

import re
from collections.abc import Collection, Iterator, Mapping
from typing import NamedTuple

from assistant.tui.grammar import figures
from assistant.tui.grammar.line import Doubt, Found, Line, Slot, Which, after, any_of, either, key_of, named, plain
from assistant.tui.grammar.words import DOUBTS, FILLERS, OF_REPORTS
from assistant.tui.memory import unless_unchanged
from procedures.reading.text import Unclear, listed
from procedures.rulebook.model import Rulebook
from procedures.rulebook.track import Station

_KINDS = ("bf", "bahnhof", "hbf", "hp", "haltepunkt", "abzw", "awanst")


class Spot(NamedTuple):
    at: str
    """A station's code or a leg's name."""
    track: str = ""
    km: str = ""


def station(book: Rulebook, beginnings: bool = True) -> Slot:
    """By its code, its name, a word of its name, or a beginning of these. The value is each code that may be meant."""
    names = {place.code: re.findall(r"[^\W_]+", plain(place.name)) for place in book.places}
    whole = {key_of(place.name): place.code for place in book.places} | {key_of(code): code for code in names}

    def slot(line: Line, at: int) -> Iterator[tuple[int, tuple[str, ...]]]:
        found = [(end, whole[key]) for end, key in line.phrases(at) if key in whole]
        word = line.key(at)
        if word.isalpha() and word not in _KINDS:
            found += [(end, code) for code, words in names.items() if (end := _spelled_out(line, at, words))]
        if found:
            longest = max(end for end, _ in found)
            exact = [whole[key] for end, key in line.phrases(at) if end == longest and key in whole]
            yield longest, tuple(exact or dict.fromkeys(code for end, code in found if end == longest))
        elif beginnings and word.isalpha() and (word in ("l", "r") or word not in FILLERS | DOUBTS | OF_REPORTS):
            codes = [code for code in names if plain(code).startswith(word)]
            codes = codes or [code for code, words in names.items() if any(_begins(word, each) for each in words[:2])]
            yield from [(at + 1, tuple(codes))] if codes else []

    return either(slot, after(any_of(_KINDS), slot))


def _begins(typed: str, word: str) -> bool:
    return len(word) > 3 and word not in _KINDS and word.startswith(typed)


def _spelled_out(line: Line, at: int, name: list[str]) -> int:
    """Where the name ends that begins here, or 0. Its abbreviations may be written out, or all be left off."""
    if line.key(at) not in name or len(line.key(at)) < 4:
        return 0
    end = surely = at + 1
    for word in name[name.index(line.key(at)) + 1 :]:
        end += line.key(end) in ("-", ".", "(")
        if not re.fullmatch(".*".join(word) + ".*", line.key(end)):
            return surely
        end += 1
        surely = end if line.key(end - 1) == word else surely
    return end + (line.key(end) == ")")


def leg(book: Rulebook) -> Slot:
    """`A-B`, or `zwischen A und B`. The value is the codes that each of its ends may mean."""
    one = station(book)

    def joined(by: Collection[str]) -> Slot:
        return lambda line, at: (
            (end, (first, second))
            for middle, first in one(line, at)
            if line.key(middle) in by
            for end, second in one(line, middle + 1)
        )

    return either(joined(("-",)), after(any_of(("zwischen", "zw")), joined(("und", "u", "-"))))


def track(book: Rulebook) -> Slot:
    known = named({name: name for each in book.names for name in book.layout.tracks(each)})
    other = figures.matching(r"(\d{1,4}[a-z]?\b)")
    return after(any_of(("gleis", "gl")), lambda line, at: list(known(line, at)) or other(line, at))


@unless_unchanged
def slots(book: Rulebook) -> Mapping[str, Slot]:
    return {"station": station(book), "leg": leg(book), "track": track(book), "km": figures.km()}


FILLING = ("in", "im", "auf", "strecke", "streckengleis", "freier")
STANDING = ("ich", "wir", "bin", "am", "bahnsteig")
"""What a driver says around his place."""


def the_station(book: Rulebook, codes: tuple[str, ...]) -> Station:
    """A town's name by itself means its station, not one of the halts and sidings that are called after it."""
    places = [place for place in book.places if place.code in codes]
    places = [place for place in places if place.divides_the_line] or places
    if len({place.code for place in places}) > 1:
        raise Unclear(f"Das passt auf {listed(f'{each.name} ({each.code})' for each in places)}. Genauer eingeben.")
    return places[0]


def the_leg(book: Rulebook, ends: tuple[tuple[str, ...], tuple[str, ...]]) -> str:
    names = (f"{first}-{second}" for first in ends[0] for second in ends[1])
    found = {book.legs_by_name[name].name for name in names if name in book.legs_by_name}
    if len(found) != 1:
        raise Unclear(f"Das ist nicht genau ein Streckengleis. Möglich: {listed(each.name for each in book.legs)}.")
    return found.pop()


def spot(book: Rulebook, found: Found, among: Collection[str] = ()) -> Spot | None:
    """What the phrases of `slots` come to. A km alone finds its leg, among these if the line has it twice."""
    at, km = the_leg(book, found["leg"]) if "leg" in found else "", found.get("km", "")
    if "station" in found:
        place = the_station(book, found["station"])
        along = book.place_along(place.code)
        if at and not (along and along[0].name == at):
            raise Unclear(f"Genannt sind {place.name} und das Streckengleis {at}. Nur einen Ort nennen.")
        at, km = (along[0].name, km or place.km) if along else (place.code, km)
    if km and not at:
        legs = [each.name for each in book.legs if each.has_km(km)]
        legs = [name for name in legs if name in among] or legs
        if not legs:
            raise Doubt(f"km {km} liegt auf keinem Streckengleis, dessen km bekannt sind. Den Ort nennen.", km)
        if len(legs) > 1:
            raise Which(f"km {km} gibt es mehrmals. Wo?", {name: book.names[name] for name in legs})
        at = legs[0]
    on = book.legs_by_name.get(at)
    if km and on and on.km and not on.has_km(km):
        raise Doubt(f"km {km} liegt nicht auf {at}: Das reicht von km {on.km[0]} bis {on.km[1]}.", km)
    return Spot(at, found.get("track", ""), km) if at else None
