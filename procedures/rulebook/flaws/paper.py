"""Flaws in the Befehl forms and the desk's books."""

from collections.abc import Iterable, Iterator

from procedures.reading.text import listed, unknown
from procedures.rulebook import wording
from procedures.rulebook.flaws.flaw import Flaw, known
from procedures.rulebook.model import Rulebook
from procedures.rulebook.paper import BefehlForm, Field

_NEEDED = ("signal", "crossing", "speed", "sight", "text")
"""Any other item goes into the free text where an edition has no field for it."""

_ANYWHERE = ("train", "start", "end", "reason")
_STRETCH = ("place", "from", "to", "first", "last")
_BLANKS = {
    "signal": ("kind", "signal", "place"),
    "crossing": ("km", "place", "from", "to"),
    "speed": ("speed", *_STRETCH),
    "sight": _STRETCH,
    "text": ("text",),
    "enter": ("place",),
    "leave": ("place",),
    "wrong_line": ("place", "from", "to"),
    "shunt": ("place", "from", "to"),
    "return": ("from", "to", "last"),
    "revoke": ("code",),
}
_ESSENTIAL = {"speed": "speed", "enter": "place", "leave": "place", "return": "last", "revoke": "code"}
"""Signals, crossings and free text are listed below a wording that has no blank for them."""

_HEAD = ("sheet", "sheets", "kind", "train", "unit", "start", "end", "spot", "location")
_FOOT = ("code", "desk", "date", "time", "fdl", "driver")
_CODE = ("entry", "desk", "line", "train", "incident", "number", "date", "year")


def flaws(book: Rulebook) -> Iterator[Flaw]:
    forms = [(("befehl",), book.befehl), *((("editions", i, "befehl"), e.befehl) for i, e in enumerate(book.editions))]
    for where, form in forms:
        if not isinstance(form, str):
            yield from (Flaw(where, text) for text in _of_form(form))
    for i, edition in enumerate(book.editions):
        yield from known(("editions", i, "at"), "Ort", edition.at, (*book.names, *book.legs_by_name))
    for i, each in enumerate(book.books):
        yield from known(("books", i), "Ort", filter(None, (c.at for c in each.columns)), book.names)


def _of_form(form: BefehlForm) -> Iterator[str]:
    for meaning in _NEEDED:
        if meaning not in form.fields:
            yield f"Dem Befehlsvordruck fehlt [fields.{meaning}]. Dort ergänzen."
    parts = {f"[fields.{key}]": _of_field(key, field, form.format > 1) for key, field in form.fields.items()} | {
        "[head]": _of_words(form.head.lines, _HEAD, ("train",), ("train", "sperrfahrt", "shunting", "track")),
        "[foot]": _of_words(form.foot.boxes.values(), _FOOT, ("code",)),
        "code": _of_words([form.code], _CODE, ("entry",)),
    }
    for part, texts in parts.items():
        yield from (f"Befehlsvordruck „{form.edition}“, {part}: {text}" for text in texts)
    if form.occupied and form.occupied not in form.reasons:
        yield f"Befehlsvordruck „{form.edition}“, occupied: {unknown('Grund', form.occupied, form.reasons)}"


def _of_field(key: str, field: Field, alternatives: bool) -> Iterator[str]:
    if not field.number:
        yield "Die Nummer fehlt. Unter number angeben."
    if alternatives and not field.wording and key != "text":
        yield "Der Wortlaut fehlt. Unter wording angeben."
    if key in _BLANKS and field.asks:
        yield "Die Lücken dieses Felds füllt behelf. asks streichen."
    # Format 1 has always taken {speed} in any field, and left a wording free to name no place.
    allowed = (*_BLANKS.get(key, field.asks), *_ANYWHERE, *(() if alternatives else ("speed",)))
    essential = [_ESSENTIAL[key]] if key in _ESSENTIAL else field.asks
    texts = (field.wording, *field.columns.values())
    yield from _of_words(texts, allowed, essential, ("station", "junction") if alternatives else None)
    if found := wording.blanks(field.rider):
        yield f"Der Zusatz (rider) hat keine Lücken, auch nicht {{{found[0]}}}. Ausschreiben."


def _of_words(
    texts: Iterable[str], allowed: Iterable[str], essential: Iterable[str], cases: tuple[str, ...] | None = ()
) -> Iterator[str]:
    """`cases` is none where square brackets are plain text."""
    whole = "\n".join(texts)
    found, possible = dict.fromkeys(wording.blanks(whole)), {name: f"{{{name}}}" for name in allowed}
    for name in found:
        if name not in possible:
            yield f"Die Lücke {{{name}}} ist nicht bekannt. Möglich: {listed(possible.values())}."
    yield from (f"Die Lücke {{{name}}} fehlt. Im Wortlaut ergänzen." for name in essential if name not in found)
    if cases is not None:
        yield from (str(unknown("Fall", case, cases)) for case in wording.cases(whole) if case not in cases)
        if not wording.is_well_formed(whole):
            yield "Eine Klammer hat kein Gegenstück, oder [ ] stehen ineinander. Klammern prüfen."
