"""Reports on points: a lock, a cranking, a removal, and the consent and Vollzug around them."""

import re
from collections.abc import Hashable, Iterator
from functools import partial

from assistant.tui.grammar import figures, places
from assistant.tui.grammar.line import (
    Doubt,
    Found,
    Line,
    Slot,
    Which,
    after,
    any_of,
    either,
    key_of,
    named,
    the_reading,
)
from assistant.tui.grammar.readers import POSITION
from assistant.tui.grammar.report import Form, Report
from assistant.tui.grammar.words import LOCKED, POSITIONS, UNLOCKED
from assistant.tui.memory import unless_unchanged
from procedures.reading.text import Unclear
from procedures.rulebook.model import Rulebook

NOUNS = ("w", "weiche", "weichen", "gs", "gleissperre", "weiche nr")
CONSENTS = ("zustimmung", "stimmt zu", "zugestimmt", "stimmt dem behelfsbetrieb zu")
_MEANS = ("verschluss", "verschluesse", "handverschluss", "weichenverschluss", "schloss", "zungensperre", "zsp", "z")
_SIDES = {word for words in POSITIONS.values() for word in words}


def _point(book: Rulebook) -> Slot:
    """The value is each point that has this number."""
    numbers: dict[str, tuple[str, ...]] = {}
    for name, point in book.points.items():
        spellings = {re.sub(r"^(?:w|gs)(?=.)", "", key_of(point.point)), key_of(point.point), *map(key_of, point.pair)}
        for spelling in spellings:
            numbers[spelling] = (*numbers.get(spelling, ()), name)
    # A number that is a point's whole name does not also stand for `W` or `Gs` and that number.
    exact = {
        key: tuple(name for name in names if key_of(book.points[name].point) == key) or names
        for key, names in numbers.items()
    }
    bare = named(exact)
    announced = after(any_of(NOUNS), bare)
    return lambda line, at: list(bare(line, at)) or announced(line, at)


def _points(book: Rulebook) -> Slot:
    one, known = _point(book), {key_of(point.point) for point in book.points.values()}

    def slot(line: Line, at: int) -> Iterator[tuple[int, tuple[object, ...]]]:
        found: list[tuple[int, tuple[object, ...]]] = [(end, (names,)) for end, names in one(line, at)]
        if "," in line.key(at) and known.issuperset(parts := line.key(at).split(",")):
            found = [(at + 1, tuple(names for part in parts for _, names in one(Line(part), 0)))]
        for end, first in found[-1:]:
            yield end, first
            yield from ((last, (*first, *rest)) for last, rest in slot(line, end + (line.key(end) in (",", "und"))))

    return either(slot, after(any_of(NOUNS), slot))


def _key(book: Rulebook, asked: bool = False) -> Slot:
    """A letter and a figure anywhere. Any other form only after `Schlüssel` or the position, or when `asked` for."""
    known = named({point.key: point.key for point in book.points.values() if point.key})
    usual, spaced = figures.matching(r"([a-z]\d{1,2})"), figures.matching(r"([a-km-qs-z]{1,2} ?\d{1,2})")
    any_form = figures.matching(r"([a-z]{0,2} ?\d{1,3}[a-z]?|[a-z])")

    def plainly(slot: Slot) -> Slot:
        return lambda line, at: ((end, key_of(str(form))) for end, form in slot(line, at))

    def unannounced(line: Line, at: int) -> Iterator[tuple[int, Hashable]]:
        follows = line.key(at - 1) in _SIDES
        yield from plainly(known)(line, at) if follows else ()
        forms = plainly(either(usual, spaced) if follows else usual)(line, at)
        yield from ((end, str(form)) for end, form in forms if not str(form).startswith(("sm", "um", "hv")))

    announced = plainly(either(known, any_form))
    lead = any_of(("schluessel", "schluesselform", "form", "schl", "schluessel form"))
    none = any_of(("ohne schluessel", "kein schluessel", *(("ohne", "keiner", "keine", "-") if asked else ())), "")
    return either(announced if asked else unannounced, after(lead, announced), none)


def key_form(book: Rulebook, typed: str) -> str:
    """The answer to which key; empty for none."""
    remedy = "Die Schlüsselform eintippen, wie sie gemeldet wird, oder „ohne“."
    return str(the_reading(typed, {"key": _key(book, asked=True)}, remedy)["key"])


def _the_point(book: Rulebook, names: tuple[str, ...], found: Found) -> str:
    point = book.points[names[0]]
    sidings = [each for each in book.places if each.code in found.get("station", ()) and point.point in each.points]
    if "station" in found and not (sidings and len(names) == 1):
        station = places.the_station(book, found["station"])
        if not (names := tuple(name for name in names if book.points[name].area == station.code)):
            raise Doubt(f"{point.noun} {point.point} liegt nicht in {station.name}. Nachfragen.", point.point)
    areas = {book.points[name].area: book.names[book.points[name].area] for name in names}
    if len(areas) > 1:
        raise Which(f"{point.noun} {point.point} gibt es mehrmals. Wo?", areas)
    if len(names) > 1:
        raise Doubt(f"Das passt auf {' und '.join(names)}. Den ganzen Namen eingeben.", point.point)
    return names[0]


def _locked(book: Rulebook, found: Found) -> Report | None:
    if "point" not in found:
        return None
    name = _the_point(book, found["point"], found)
    point, how = book.points[name], found.get("how")
    if (how == "crank" and point.lock != "crank") or (how == "guard" and not point.guard):
        word = "gekurbelt" if how == "crank" else "bewacht"
        raise Doubt(f"{point.noun} {name} wird nicht {word}. Nachfragen, wie sie gesichert ist.", word)
    if point.lock == "crank" and (found.get("key") or how == "loose"):
        raise Unclear(f"{point.noun} {name} wird gekurbelt, nicht verschlossen. Nur ihre Lage eintippen.")
    secured = how != "loose" and not (how == "bare" and point.lock in ("lock", "blade"))
    return Report("point", (name,), found.get("position"), found.get("key"), secured, terse=len(found) == 1)


def _removed(book: Rulebook, found: Found) -> Report | None:
    if "points" not in found or "off" not in found:
        return None
    return Report("removal", tuple(dict.fromkeys(_the_point(book, names, found) for names in found["points"])))


@unless_unchanged
def forms(book: Rulebook) -> list[Form]:
    if not book.points:
        return []
    station = places.station(book, beginnings=False)
    how = either(
        any_of(LOCKED - {"bewacht"}),
        any_of(("ungesichert", "nicht gesichert", "unverschlossen"), "loose"),
        any_of(("ich bewache sie", "ich bewache sie selbst", "bewache ich", "bewache ich selbst"), "guard"),
        named({"gekurbelt": "crank", "von hand gekurbelt": "crank", "bewacht": "guard", "ohne verschluss": "bare"}),
    )
    lock = {"point": _point(book), "position": POSITION, "key": _key(book), "how": how, "station": station}
    lock["means"] = any_of({*_MEANS, "hv", "hv73"} - {key_of(point.key or "") for point in book.points.values()})
    removal = {"points": _points(book), "off": any_of(UNLOCKED), "station": station}
    return [
        Form(
            lock | {"time": figures.time()},
            ("in", "im", "an", "nach", "lage", "liegt", "-", "/"),
            partial(_locked, book),
            "Weiche, links oder rechts, Schlüssel; oder: Weiche, ab",
        ),
        Form(
            removal | {"time": figures.time()},
            ("in", "im", "an", "von", "wieder", "sicherung", "bewachung", *_MEANS),
            partial(_removed, book),
            "eine oder mehrere Weichen, dann „ab“",
        ),
        Form(
            {"given": any_of(CONSENTS), "time": figures.time()},
            ("erteilt", "zum", "behelfsbetrieb"),
            lambda found: Report("consent") if "given" in found else None,
            "Zustimmung von Name",
        ),
        Form(
            {"done": any_of(("vollzug", "vollzugsmeldung")), "time": figures.time()},
            ("ich", "melde"),
            lambda found: Report("completion") if "done" in found else None,
            "Vollzug von Name",
        ),
    ]
