"""What the Fdl adds to a Befehl, and the names of signals that the rulebook leaves unnamed."""

import re
from functools import partial
from itertools import pairwise
from typing import TypeVar

from msgspec import structs
from msgspec.structs import replace

from assistant.tui.dialogue import Ask, Asking, Choice, Page, numbered, one_of, only_or_ask
from assistant.tui.grammar.line import Line
from assistant.tui.grammar.words import DOUBTS
from assistant.tui.state import UiState
from assistant.tui.views.befehl import befehl_page
from procedures.befehl.additions import ELSEWHERE, places_for
from procedures.model import entries as e
from procedures.model.befehl import Befehl, Item
from procedures.model.sheets import rank, route_of
from procedures.model.situation import Situation
from procedures.reading.text import NO, YES, Unclear, folded
from procedures.rulebook.route import Route
from procedures.traffic.fahrwege import open_tracks

RESTRICTIONS = {"v": "km/h", "a": "auf Sicht", "t": "Text"}
ADDITIONS = {"s": "Signal", **RESTRICTIONS, "w": "weiterer Befehl"}
"""By the keys that ask for them."""

_TITLES = {
    "enter": "Einfahren ohne Hauptsignal",
    "leave": "Ausfahren ohne Hauptsignal",
    "wrong_line": "Gegengleis",
    "return": "Fahren und zurückkehren",
    "crossing": "BÜ sichern",
}

Asked = TypeVar("Asked", e.Order, e.Instruct)


def restricted(ui: UiState, entry: Asked, key: str, page: Page) -> Asking[Asked]:
    """With one of the `RESTRICTIONS` more."""
    if key == "t":
        text = yield Ask("Text?", page=page, prose=True)
        return structs.replace(entry, text=f"{entry.text} {text}".strip())
    if key == "v":
        entry = structs.replace(entry, speed=(yield ui.ask_speed("Höchstens wie viel km/h?", page)))
    else:
        entry = structs.replace(entry, sight=True)
    reasons = [Choice(number, text, number) for number, text in ui.situation.book.form_at(entry.start).reasons.items()]
    ask = Ask("Grund, mit Nr. oder in Worten?", str.strip, entry.speed_reason, reasons, None if reasons else page)
    return structs.replace(entry, speed_reason=(yield ask))


def added(ui: UiState, entry: e.Order, route: Route, key: str, page: Page) -> Asking[e.Order]:
    """With one of the `ADDITIONS` more."""
    if key in RESTRICTIONS:
        return (yield from restricted(ui, entry, key, page))
    if key == "s":
        name = yield Ask("Welches Signal noch?", signal_name, page=page)
        return structs.replace(entry, add_signals=(*entry.add_signals, name))
    book = ui.situation.book
    fields = sorted(book.form_at(route.start).fields.items(), key=lambda pair: rank(pair[1].number))
    possible = [(name, field) for name, field in fields if name not in ELSEWHERE and places_for(name, book, route)]
    choices = [Choice(f.number, f.title or _TITLES.get(name, f.wording), (name, f)) for name, f in possible]
    if len({choice.key for choice in choices}) < len(choices):
        choices = numbered([(f"Befehl {choice.key}: {choice.label}", choice.value) for choice in choices])
    name, field = yield one_of("Welcher Befehl?", choices)
    at, values = "", []
    if name == "crossing":
        values.append((yield ui.ask_km("BÜ in welchem km?", page=page)))
    elif name in _TITLES:
        at = yield from only_or_ask("Wo?", [Choice(at, book.names[at], at) for at in places_for(name, book, route)])
    for question in ["Bis wohin?"] if name == "return" else field.asks.values():
        values.append((yield Ask(question, page=page, prose=True)))
    return structs.replace(entry, add=(*entry.add, e.Added(name, at, tuple(values))))


def signal_names(situation: Situation, befehl: Befehl, anew: tuple[str, ...] = ()) -> Asking[tuple[str, ...]]:
    """For its nameless signals, in running order. Each is asked for once in an incident.

    Another desk names the signals on the Befehl that it gives. `anew` are names to be asked for again.
    """
    names: list[str] = []
    known = _named_before(situation)
    for item in () if befehl.issued_by else befehl.items:
        if item.meaning == "signal" and not item.value:
            track = item.track or (item.detail == "Asig" and dict(befehl.tracks).get(item.at))
            track = f" für Gleis {track}" if track else ""
            ask = Ask(f"Wie heißt das {item.detail}{track} in {situation.book.names[item.at]}?", signal_name)
            ask = replace(ask, page=partial(befehl_page, befehl, situation.book, ()))
            if anew:
                names.append((yield replace(ask, default=anew[len(names)])))
            else:
                names.append(known.get(_which(situation, befehl, item)) or (yield ask))
    return tuple(names)


def signal_name(typed: str) -> str:
    words = Line(typed).words
    # One letter is a common name for a signal, so only the whole words are taken for an answer to something else.
    is_answer = (len(typed) > 1 and folded(typed) in (*YES, *NO)) or any(word.key in DOUBTS for word in words)
    if is_answer or not re.search(r"\d|\b[A-Za-z]\b|\b[A-Z]{2,4}\b|^[a-z]{2}$", typed):
        raise Unclear("Hier ist die Bezeichnung des Signals gefragt. Der Tf liest sie am Mast ab.")
    if sum(any(map(str.isdigit, word)) for word in typed.split()) > 1:
        raise Unclear("Das sind mehrere Signale. Hier nur die Bezeichnung des einen eintippen.")
    return re.sub(r"(?i)^\w*sig(?:nal)?\.?\s+", "", typed)


def _named_before(situation: Situation) -> dict[object, str]:
    """A name on a Befehl that was taken back may have been the reason for that, and is asked for again."""
    known: dict[object, str] = {}
    for issued in situation.befehle.values():
        entries = (situation.records[said.number].entry for said in (issued.drafted, issued.transmitted) if said)
        given = [name for entry in entries for name in getattr(entry, "name_signals", ())]
        for item in issued.befehl.items:
            if item.meaning == "signal" and item.value in given:
                known[_which(situation, issued.befehl, item)] = "" if issued.revoked or issued.voided else item.value
    return known


def _which(situation: Situation, befehl: Befehl, item: Item) -> object:
    """A station has an entry signal for each neighbour, and an exit signal for each neighbour and track."""
    route = route_of(befehl, situation.book)
    legs = [ends for ends in pairwise(route.touched if route else ()) if ends[item.detail != "Asig"] == item.at]
    has_choice = item.detail == "Asig" and len((route and open_tracks(situation.plan, route, item.at)) or ()) != 1
    track = (item.track or dict(befehl.tracks).get(item.at, "")) if has_choice else ""
    return item.at, item.detail, tuple(legs), track
