"""Drafting a Befehl, and giving it in spite of a refusal."""

from functools import partial

from msgspec import structs

from assistant.tui.action import Action, while_open
from assistant.tui.dialogue import (
    Ask,
    Asking,
    Choice,
    Outcome,
    Script,
    Submit,
    as_long_as,
    at_once,
    picked,
    train_number,
    yes_no,
)
from assistant.tui.dialogues.failure import crank
from assistant.tui.dialogues.read_back import transmit
from assistant.tui.state import UiState
from assistant.tui.views.befehl import befehl_page
from assistant.tui.views.text import bullets
from procedures.befehl.drafting import draft, prescribed, reminders
from procedures.befehl.orders import foreseen
from procedures.model import entries as e
from procedures.model.record import Record
from procedures.model.situation import Situation
from procedures.model.state import Vehicle
from procedures.reading.text import Unclear, folded
from procedures.traffic.places import located

_ADDITIONS = "Enter fertigt aus. Ergänzen: s Signal, v km/h, t Text, f anderes Fahrzeug"


def order(ui: UiState, subject: str = "") -> Asking[Outcome]:
    entry = yield from drafted(ui, subject)
    found = foreseen(ui.situation, entry)
    if found and all(each.rule == "crank" for each in found):
        return (yield from crank(ui, found[0].subject, partial(at_once, _request(ui, entry))))
    return _request(ui, entry)


def _request(ui: UiState, entry: e.Order) -> Submit:
    def then(record: Record) -> Script | None:
        befehl = record.verdict.befehl
        ui.refused = None if befehl else structs.replace(entry, despite=None)
        return partial(transmit, ui, entry.train) if befehl and befehl.items else None

    return Submit(entry, then)


def drafted(ui: UiState, train: str = "", paper: bool = False) -> Asking[e.Order]:
    situation = ui.situation
    train = train or (yield train_number("Zugnummer?"))
    entry = yield from _run(ui, train, guess=True)
    if not paper and any(each.rule != "crank" for each in foreseen(situation, entry)):
        return entry
    entry = yield from _signals_named(situation, entry)
    while True:
        route = situation.book.route(entry.start, entry.end)
        page = partial(befehl_page, draft(situation, entry, route), situation.book, reminders(situation, route))
        match (yield as_long_as(partial(prescribed, situation, route), Ask(_ADDITIONS, _addition, "", page=page))):
            case "s":
                name = yield Ask("Welches Signal noch?", str.strip, page=page)
                entry = structs.replace(entry, add_signals=(*entry.add_signals, name))
            case "v":
                speed = yield Ask("Höchstens wie viel km/h?", partial(_speed, situation.book.speed), page=page)
                reason = yield Ask("Grund Nr.? (Enter: von Hand)", default="", page=page)
                entry = structs.replace(entry, speed=speed, speed_reason=reason)
            case "t":
                text = yield Ask("Text?", page=page, prose=True)
                entry = structs.replace(entry, text=f"{entry.text} {text}".strip())
            case "f":
                other = yield from _run(ui, train, guess=False, end=entry.end)
                entry = structs.replace(
                    entry, unit=other.unit, start=other.start, sperrfahrt=other.sperrfahrt, name_signals=()
                )
                entry = yield from _signals_named(situation, entry)
            case _:
                return entry


def _addition(typed: str) -> str:
    return typed and picked(typed, [Choice(key, "", key) for key in "svtf"])


def _speed(limit: int, typed: str) -> int:
    if not (typed.isascii() and typed.isdigit() and len(typed) < 4 and 0 < int(typed) <= (limit or 999)):
        raise Unclear(f"Eine Zahl von 1 bis {limit or 999} eingeben.")
    return int(typed)


def _run(ui: UiState, train: str, guess: bool, end: str = "") -> Asking[e.Order]:
    """Where only one vehicle can make the run, it is not asked for."""
    situation = ui.situation
    agreed = situation.run_of(train)
    if agreed and agreed.state == "agreed":
        return e.Order(train, (yield Ask("Fahrzeug?")), agreed.route.start, agreed.route.end)
    end = end or (yield ui.ask_place("Wohin?"))
    known = [
        vehicle
        for vehicle in situation.vehicles.values()
        if situation.plan.areas or vehicle.at in situation.book.legs_by_name
    ]
    able = [vehicle for vehicle in known if guess and _can_run(situation, train, vehicle, end)]
    if len(able) == 1:
        name = able[0].name
    else:
        name = yield Ask("Fahrzeug?", choices=[Choice(vehicle.name, located(vehicle.at), vehicle) for vehicle in known])
    vehicle = next((vehicle for vehicle in known if folded(vehicle.name) == folded(name) and vehicle.at != end), None)
    start = (
        vehicle.at
        if vehicle and vehicle.holds
        else (yield ui.ask_place(f"Wo steht {name}?", vehicle.at if vehicle else None))
    )
    route = situation.book.route(start, end)
    closed = [name for name in situation.closures if situation.book.legs_by_name[name].ends in route.track]
    sperrfahrt = bool(closed) and (yield yes_no(f"Gleis {closed[0]} ist gesperrt. Ist das eine Sperrfahrt?"))
    return e.Order(train, vehicle.name if vehicle else name, start, end, sperrfahrt=sperrfahrt)


def _can_run(situation: Situation, train: str, vehicle: Vehicle, end: str) -> bool:
    if vehicle.at == end or not vehicle.holds:
        return False
    try:
        if not situation.plan.sections_on(situation.book.route(vehicle.at, end)):
            return False  # Outside Einzugbetrieb there may be vehicles that nobody has recorded.
        found = foreseen(situation, e.Order(train, vehicle.name, vehicle.at, end))
    except Unclear:
        return False
    return not any(each.rule in ("run-open", "other-section", "run-ends") for each in found)


def _signals_named(situation: Situation, entry: e.Order) -> Asking[e.Order]:
    names = []
    for item in prescribed(situation, situation.book.route(entry.start, entry.end)):
        if item.meaning == "signal" and not item.value:
            prompt = f"Wie heißt das {item.detail} in {situation.book.names[item.at]}? (Enter: von Hand eintragen)"
            names.append((yield Ask(prompt, str.strip, "")))
    return structs.replace(entry, name_signals=tuple(names))


def deviate(ui: UiState) -> Asking[Outcome]:
    if not (entry := ui.refused):
        raise Unclear("Eine Abweichung gibt es nur zu einem eben abgelehnten Befehl. Erst mit Strg+B anfordern.")
    found = foreseen(ui.situation, entry)
    if firm := [each for each in found if each.firm]:
        raise Unclear(f"Das ersetzt keine Weisung: {firm[0]}")
    reasons = [f"Zug {entry.train} ({entry.unit}) {entry.start} → {entry.end} fährt dann trotz:", *map(str, found)]
    page = partial(bullets, reasons, mark="! ")
    by = yield Ask("Wer gibt die Weisung?", page=page)
    reason = yield Ask("Aus welchem Grund?", page=page, prose=True)
    stop = ""
    if any(each.vehicle for each in found):
        stop = yield Ask("Das Gleis ist besetzt: auf Sicht bis wohin?", page=page, prose=True)
    entry = yield from _signals_named(ui.situation, entry)
    yield Ask("Zum Erteilen ABWEICHUNG eintippen (Esc bricht ab):", _deliberate, page=page)
    return _request(ui, structs.replace(entry, despite=e.Despite(by, reason, stop)))


def _deliberate(typed: str) -> None:
    if folded(typed) != "abweichung":
        raise Unclear("Das Wort ABWEICHUNG eintippen, oder mit Esc abbrechen.")


ACTIONS = (
    Action("befehl", "Befehl ausfertigen", order, while_open(), "order", True),
    Action("abweichung", "Befehl auf Weisung", deviate, lambda ui: ui.is_open and ui.refused),
)
