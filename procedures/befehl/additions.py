"""What the Fdl adds to a Befehl: a speed, running on sight, free text, or any other field of the form."""

from collections.abc import Iterator

from msgspec import structs

from procedures.model import entries as e
from procedures.model.befehl import Befehl, Item
from procedures.reading import km
from procedures.reading.text import Unclear, folded, listed, unknown
from procedures.rulebook.model import Rulebook
from procedures.rulebook.paper import BefehlForm
from procedures.rulebook.route import Route
from procedures.rulebook.wording import filled, sentence
from procedures.traffic.register import crossings_called

ELSEWHERE = {
    "signal": "add_signals",
    "speed": "speed",
    "sight": "sight",
    "text": "text",
    "shunt": "dem Eintrag shunt",
    "revoke": "dem Eintrag revoke",
}
"""Fields of the form that are not asked for under `add`, and what asks for each."""


def completed(befehl: Befehl, book: Rulebook, asked: e.Order | e.Instruct, route: Route) -> Befehl:
    """The prescribed Befehl with all that the Fdl has asked for besides."""
    items = [_under_its_ruled_number(item, befehl, book) for item in befehl.items]
    for item in _added(book, asked, route):
        if item.meaning == "wrong_line" and item not in items:
            raise Unclear(
                f"Auf {item.at} kann diese Fahrt nicht ins Gegengleis wechseln. Den Befehl ohne das anfordern."
            )
        if item not in items:
            later = (i for i, other in enumerate(items) if _position(other, route) > _position(item, route))
            items.insert(next(later, len(items)), item)
    return structs.replace(befehl, items=tuple(items), way=route.touched)


def wrong_lines(book: Rulebook, order: e.Order, route: Route) -> Iterator[tuple[str, str]]:
    """Each leg that the Fdl has asked to be run on the wrong line, with the name of that track."""
    asked = {item.at for added in order.add if (item := _item(book, added, route)).meaning == "wrong_line"}
    for leg in route.legs:
        if leg.tracks and (name := book.legs_by_name[leg.name].name) in asked:
            yield name, leg.tracks[1]


def named(befehl: Befehl, names: tuple[str, ...]) -> Befehl:
    """With these names for its nameless signals, in running order."""
    if not names:
        return befehl
    items = list(befehl.items)
    gaps = [index for index, item in enumerate(items) if item.meaning == "signal" and not item.value]
    if len(names) > len(gaps):
        raise Unclear(f"Die Fahrt hat {len(gaps)} unbenannte Signale. Weitere unter add_signals angeben.")
    for index, name in zip(gaps, names, strict=False):
        items[index] = structs.replace(items[index], value=name)
    return structs.replace(befehl, items=tuple(items))


def _under_its_ruled_number(item: Item, befehl: Befehl, book: Rulebook) -> Item:
    """On the driver's form any other number has other words, so the free text has to say what was ruled."""
    is_foreign = befehl.signal_number not in ("", book.form_at(item.at).fields["signal"].number)
    return structs.replace(item, field="text") if item.meaning == "signal" and is_foreign else item


def _added(book: Rulebook, asked: e.Order | e.Instruct, route: Route) -> Iterator[Item]:
    if asked.sight:
        yield Item("sight", detail=asked.speed_reason)
    if asked.speed:
        yield Item("speed", str(asked.speed), detail=asked.speed_reason)
    for added in asked.add if isinstance(asked, e.Order) else ():
        yield _item(book, added, route)
    if asked.text:
        yield Item("text", asked.text)


def _item(book: Rulebook, added: e.Added, route: Route) -> Item:
    at = added.at and book.place(added.at)
    form = book.form_at(at or route.start)
    key = _field_called(form, added.befehl)
    field, what = form.fields[key], f"Befehl {form.fields[key].number}"
    if key in ELSEWHERE:
        raise Unclear(f"{what} wird mit {ELSEWHERE[key]} verlangt, nicht unter add.")
    wanted = {"crossing": ["km"], "return": ["bis wohin"]}.get(key, list(field.asks.values()))
    if len(added.values) != len(wanted):
        raise Unclear(f"{what} braucht unter values: {listed(wanted) or 'nichts'}.")
    if key in ("enter", "leave", "wrong_line", "return", "crossing") or at:
        possible = places_for(key, book, route)
        at = at or (possible[0] if len(possible) == 1 else "")
        if at not in possible and (at or key != "crossing"):
            raise Unclear(f"{what} passt auf dieser Fahrt zu: {listed(possible) or 'keinem Ort'}. Den Ort (at) prüfen.")
    match key:
        case "enter" | "leave" | "wrong_line":
            return Item(key, at=at)
        case "crossing":
            return _crossing(book, added.values[0], at, route)
    blanks = tuple(zip(["last"] if key == "return" else field.asks, added.values, strict=True))
    summary = f"{field.title or what}: {listed(added.values)}" if blanks else sentence(filled(field.wording, {}))
    return Item("text", summary, at, field=key, blanks=blanks)


def _field_called(form: BefehlForm, typed: str) -> str:
    for key, field in form.fields.items():
        if folded(typed) in (folded(key), folded(field.number)):
            return key
    raise unknown("Befehl", typed, (field.number for field in form.fields.values()))


def places_for(key: str, book: Rulebook, route: Route) -> list[str]:
    """Where on this way a field of the form can apply."""
    legs = [book.legs_by_name[leg.name] for leg in route.legs]
    places = {
        "enter": [code for code in route.stations if code != route.start],
        "leave": [code for code in route.stations if code != route.end],
        "wrong_line": [leg.name for leg in legs if leg.tracks and leg.name != route.start],
        # Only a run that ends out on the line goes on holding its leg for the way back.
        "return": [leg.name for leg in legs if leg.name == route.end],
        "crossing": [leg.name for leg in legs if leg.crossings],
    }
    return places.get(key, [*route.stations, *(leg.name for leg in legs)])


def _crossing(book: Rulebook, typed: str, at: str, route: Route) -> Item:
    legs = [at] if at else places_for("crossing", book, route)
    found = [(leg, each.km) for leg in legs for each in book.legs_by_name[leg].crossings if km.names(typed, each.km)]
    found = [pair for pair in found if km.metres(pair[1]) == km.metres(typed)] or found
    if len(found) != 1:
        crossings_called(book, typed, at)  # Names the nearest, if the line has none there.
        there = listed(f"{figure} ({leg})" for leg, figure in found) or "keiner"
        raise Unclear(f"Auf dieser Fahrt in km {km.written(typed)}: {there}. Den BÜ genau nennen.")
    return Item("crossing", found[0][1], found[0][0])


def _position(item: Item, route: Route) -> tuple[int, int, int]:
    """Where the driver meets the item: the leg; at its start, along it or at its end; and how many metres along."""
    for index, leg in enumerate(route.legs):
        if item.meaning == "wrong_line" and item.at in (leg.name, f"{leg.end}-{leg.start}"):
            return index, -1, 0
        if item.at in (leg.name, f"{leg.end}-{leg.start}"):
            return (index, 2, leg.metres_to(item.value)) if item.meaning == "crossing" else (index, 1, 0)
        leaves = item.meaning == "leave" or item.detail == "Asig" or item.at == route.start
        if item.at == (leg.start if leaves else leg.end):
            return index, 0 if leaves else 3, 0
    return (len(route.legs), 0, 0) if item.meaning == "text" else (-1, item.meaning == "signal", 0)
