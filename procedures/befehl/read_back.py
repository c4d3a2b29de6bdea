"""What the driver has to repeat, and whether he has. A right answer in another spelling is right."""

import re
from collections.abc import Iterator
from typing import Literal, NamedTuple

from msgspec import structs

from procedures.model import entries as e
from procedures.model.befehl import Befehl, Item
from procedures.model.record import Objection
from procedures.model.sheets import Clause, clauses
from procedures.reading import km
from procedures.reading.spoken import unspoken
from procedures.reading.text import Unclear, folded
from procedures.rulebook.model import Rulebook

NEAR = 100
"""Metres by which a driver's km may differ from the one on record: he reads it off the nearest post (derived)."""

What = Literal["place", "train", "signal", "crossing", "speed", "words"]
LABELS = {"place": "Standort", "train": "Zug", "signal": "Signal", "crossing": "km", "speed": "km/h"}
_LISTS = {"signal": "signals", "crossing": "crossings", "speed": "speeds"}


class Check(NamedTuple):
    what: What
    written: str
    """Empty for `words`, which only the Fdl can compare."""
    clause: int | None = None
    """Its place among the Befehl's clauses; none in the head."""
    item: Item | None = None
    """None for the speed in a rider."""


def checks(befehl: Befehl, book: Rulebook, place: str = "") -> list[Check]:
    """In the order of the form, once the driver has said where he stands."""
    found = [Check("place", place or befehl.start), Check("train", befehl.train)]
    for index, clause in enumerate(clauses(befehl, book)):
        found += (check._replace(clause=index) for check in _of_clause(clause))
    return found


def _of_clause(clause: Clause) -> Iterator[Check]:
    for item in clause.items:
        if item.meaning in ("signal", "crossing", "speed") and item.value:
            yield Check(item.meaning, item.value, item=item)
    if any(item.span or item.meaning not in _LISTS for item in clause.items):
        yield Check("words", "")
    yield from (Check("speed", speed) for speed in re.findall(r"\b([1-9][0-9]{0,2}) km/h", clause.field.rider))


def repeated(expected: list[Check], track: str = "") -> e.Heard:
    """What a driver says who repeats just these."""

    def all_of(what: What) -> tuple[str, ...]:
        return tuple(check.written for check in expected if check.what == what)

    speeds = tuple(map(int, all_of("speed")))
    return e.Heard(all_of("train")[0], all_of("crossing"), all_of("signal"), speeds, all_of("place")[0], track)


def is_right(check: Check, said: str, befehl: Befehl, book: Rulebook) -> bool:
    if check.what == "place":
        return _is_there(check.written, said, befehl, book)
    if check.what == "crossing":
        return km.metres(said) == km.metres(check.written)
    written, heard = folded(check.written), folded(unspoken(said))
    if check.what == "train":
        # With or without "Zug" or a category, but not with another category.
        return folded(said) == written or any(
            (re.fullmatch(rf"[^\W\d]*\.?{re.escape(bare)}", whole) and bare[:1].isdigit()) or whole == f"zug{bare}"
            for bare, whole in ((written, heard), (heard, written))
        )
    kind, station = (check.item.detail, book.names.get(check.item.at, "")) if check.item else ("", "")
    spellings = {folded(a + written + b) for a in ("", "Signal", "Sig", kind) for b in ("", station)}
    return not spellings.isdisjoint((heard, folded(said)))


def _is_there(place: str, said: str, befehl: Befehl, book: Rulebook) -> bool:
    if not (leg := book.legs_by_name.get(place)) or said in book.names:
        return said == place
    return abs(km.metres(said) - km.metres(befehl.standing)) <= NEAR if befehl.standing else leg.has_km(said)


def place_named(book: Rulebook, typed: str) -> str:
    """A station's code, a leg's name, or a km."""
    try:
        return km.written(typed)
    except Unclear:
        return book.place(typed)


def read_back_is_right(befehl: Befehl, book: Rulebook, place: str, heard: e.Heard) -> Iterator[Objection]:
    expected = checks(befehl, book, place)
    given = structs.asdict(heard) | {"train": (heard.train,), "place": (heard.place,) if heard.place else None}
    for what, label in LABELS.items():
        if (values := given[_LISTS.get(what, what)]) is None:
            continue
        due, said = [check for check in expected if check.what == what], list(map(str, values))
        wrong = [pair for pair in zip(due, said, strict=False) if not is_right(*pair, befehl, book)]
        if len(due) == len(said):
            due, said = [check for check, _ in wrong], [text for _, text in wrong]
        if due or said:
            written = "; ".join(check.written for check in due) or "nichts"
            text = f"Falsch wiederholt: {label} {'; '.join(said) or 'fehlt'} statt {written}. Nur das neu diktieren."
            text = other_place(befehl, book, written, said[0]) if what == "place" else text
            yield Objection("read-back", text, book.form.source, label)


def other_place(befehl: Befehl, book: Rulebook, place: str, said: str) -> str:
    known = book.names[place] + (f", km {befehl.standing}" if befehl.standing else "")
    return (
        f"Der Tf nennt als Standort {book.names.get(said, f'km {said}')}, der Befehl gilt ab {known}. "
        "Nachfragen; steht er wirklich dort, den Befehl verwerfen („widerruf“)."
    )
