"""Drafting a Befehl, and giving it in spite of a refusal."""

import re
from collections.abc import Sequence
from functools import partial

from msgspec import structs

from assistant.tui.action import Action, while_open
from assistant.tui.dialogue import (
    Ask,
    Asking,
    Choice,
    Outcome,
    Page,
    Script,
    Submit,
    as_long_as,
    if_accepted,
    picked,
)
from assistant.tui.dialogues.additions import ADDITIONS, added, signal_names
from assistant.tui.dialogues.journeys import run_to, wanted
from assistant.tui.dialogues.read_back import transmit
from assistant.tui.dialogues.ways import cranking, own_track, track_is_free, with_its_kind, with_its_track, with_its_way
from assistant.tui.state import UiState
from assistant.tui.views.befehl import befehl_page
from assistant.tui.views.text import bullets
from procedures.befehl.drafting import draft, prescribed, reminders
from procedures.befehl.orders import foreseen
from procedures.befehl.rescue import stop_is_short
from procedures.befehl.ways import intended, way_remarks
from procedures.model import entries as e
from procedures.model.record import Record
from procedures.model.situation import Situation
from procedures.reading.text import Unclear, folded
from procedures.timetable.pieces import broken

_ADDITIONS = "Enter fertigt aus. Sonst: s Signal, v km/h, a auf Sicht, t Text, w weiterer Befehl, f Fahrzeug, z Ziel"


def order(ui: UiState, subject: str = "") -> Asking[Outcome]:
    """A journey that takes several runs is stored as such, and then its first run is drafted."""
    entry = yield from with_its_way(ui, (yield from wanted(ui, subject)))
    first, *further = broken(ui.situation, ui.situation.book.route(entry.start, entry.end, entry.via))
    if not further:
        return (yield from _of_one_run(ui, entry))
    run = structs.replace(entry, end=first.end, via=tuple(at for at in entry.via if at in first.passed), track="")
    return Submit(e.Journey(entry.train, entry.start, entry.end, entry.unit), lambda _: partial(_of_one_run, ui, run))


def _of_one_run(ui: UiState, entry: e.Order, ask_track: bool = True) -> Asking[Outcome]:
    if ask_track and (standing := (yield from own_track(ui, entry))):
        return Submit(standing, if_accepted(partial(_of_one_run, ui, entry, False)))
    entry = yield from with_its_kind(ui, entry)
    if _lacks_at_most_cranking(ui, entry):
        entry = yield from _completed(ui, (yield from with_its_track(ui, entry)))
    if _lacks_at_most_cranking(ui, entry):
        yield from track_is_free(ui, entry)
    return (yield from _cranked_and_requested(ui, entry))


def _lacks_at_most_cranking(ui: UiState, entry: e.Order) -> bool:
    return all(each.rule == "crank" for each in foreseen(ui.situation, entry))


def _cranked_and_requested(ui: UiState, entry: e.Order, done: tuple[str, ...] = ()) -> Asking[Outcome]:
    points = [each.subject for each in foreseen(ui.situation, entry) if each.subject not in done]
    if points and _lacks_at_most_cranking(ui, entry):
        return (
            yield from cranking(ui, entry, points[0], partial(_cranked_and_requested, ui, entry, (*done, points[0])))
        )
    return _request(ui, entry)


def _request(ui: UiState, entry: e.Order) -> Submit:
    def then(record: Record) -> Script | None:
        befehl = record.verdict.befehl
        ui.refused = None if befehl else structs.replace(entry, despite=None)
        return partial(transmit, ui, entry.train) if befehl and befehl.items else None

    return Submit(entry, then)


def drafted(ui: UiState, paper: bool = True) -> Asking[e.Order]:
    """One that has been given already, so nothing is checked or cranked for it."""
    entry = yield from with_its_way(ui, (yield from wanted(ui, paper=paper)))
    return (yield from _completed(ui, (yield from with_its_kind(ui, entry))))


def _completed(ui: UiState, entry: e.Order) -> Asking[e.Order]:
    """Shows the draft, and takes what the Fdl adds to it or changes."""
    situation = ui.situation
    entry = yield from _signals_named(situation, entry)
    while True:
        route, page = situation.book.route(entry.start, entry.end, entry.via), _draft_page(situation, entry)
        keys = (*ADDITIONS, "f", "z", *"u" * bool(entry.name_signals))
        prompt = _ADDITIONS + ", u Signal umbenennen" * ("u" in keys)
        ask = Ask(prompt, partial(_key, keys), "", page=page)
        match (yield as_long_as(partial(prescribed, situation, route), ask)):
            case key if key in ADDITIONS:
                entry = yield from added(ui, entry, route, key, page)
            case "f" | "z" as key:
                entry = yield from _changed(ui, entry, key)
                entry = yield from _signals_named(situation, entry)
            case "u":
                entry = yield from _signals_named(situation, entry, entry.name_signals)
            case _:
                return entry


def _draft_page(situation: Situation, entry: e.Order, despite: Sequence[str] = ()) -> Page:
    run = intended(situation, entry)
    notes = [*way_remarks(situation, run), *reminders(situation, run.route), *despite]
    return partial(befehl_page, draft(situation, entry, run.route, on_sight=True), situation.book, notes)


def _key(keys: Sequence[str], typed: str) -> str:
    return typed and picked(typed, [Choice(key, "", key) for key in keys])


def _changed(ui: UiState, entry: e.Order, key: str) -> Asking[e.Order]:
    """With another vehicle (f) or destination (z). What has been added stays, unless it names a place."""
    if key == "z":
        other = structs.replace(entry, end=(yield ui.ask_place("Wohin?")))
    else:
        other = yield from run_to(ui, entry.train, entry.end, guess=False)
    fresh = {"via": (), "track": "", "sperrfahrt": False, "name_signals": (), "add": ()}
    entry = structs.replace(entry, unit=other.unit, start=other.start, end=other.end, **fresh)
    return (yield from with_its_kind(ui, (yield from with_its_way(ui, entry))))


def _signals_named(situation: Situation, entry: e.Order, anew: tuple[str, ...] = ()) -> Asking[e.Order]:
    bare = structs.replace(entry, name_signals=())
    names = yield from signal_names(situation, draft(situation, bare, intended(situation, bare).route), anew)
    return structs.replace(entry, name_signals=names)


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
    stop, read = "", partial(_stop, ui.situation, entry, [each.vehicle for each in found if each.vehicle])
    if any(each.vehicle for each in found):
        stop = yield Ask("Das Gleis ist besetzt: auf Sicht bis wohin?", read, page=page, prose=True)
    elif any(each.rule == "emergency" for each in found):
        stop = yield Ask("Wo soll der Zug halten? (Enter: am Ziel)", read, "", page=page, prose=True)
    entry = structs.replace((yield from _signals_named(ui.situation, entry)), despite=e.Despite(by, reason, stop))
    prompt = f"Zum Erteilen ABWEICHUNG eintippen. Ergänzen: {', '.join(map(' '.join, ADDITIONS.items()))}"
    while key := (yield Ask(prompt, _deliberate, page=(shown := _draft_page(ui.situation, entry, reasons)))):
        entry = yield from added(ui, entry, intended(ui.situation, entry).route, key, shown)
    return _request(ui, entry)


def _stop(situation: Situation, entry: e.Order, vehicles: list[str], typed: str) -> str:
    stop = f"km {typed}" if re.fullmatch(r"\d+[.,]\d+", typed) else typed
    for objection in stop_is_short(situation, intended(situation, entry), stop, vehicles) if stop else ():
        raise Unclear(objection.text)
    return stop


def _deliberate(typed: str) -> str:
    """The key of an addition; empty for the word that gives the Befehl."""
    if folded(typed) not in ("abweichung", *ADDITIONS):
        raise Unclear("Das Wort ABWEICHUNG eintippen, oder mit Esc abbrechen.")
    return folded(typed) * (folded(typed) in ADDITIONS)


ACTIONS = (
    Action("befehl", "Befehl ausfertigen", order, while_open(), "order", True),
    Action("abweichung", "Befehl auf Weisung", deviate, lambda ui: ui.is_open and ui.refused),
)
