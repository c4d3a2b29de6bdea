"""Dictating a Befehl: each blank is compared as the driver repeats it."""

import re
from contextlib import suppress
from functools import partial
from typing import Any

from msgspec import structs
from msgspec.structs import replace

from assistant.tui.dialogue import Ask, Asking, Outcome, Page, Script, Submit, as_long_as, if_accepted, yes_no
from assistant.tui.dialogues.vehicles import depart
from assistant.tui.grammar import readers
from assistant.tui.state import UiState
from assistant.tui.views.befehl import dictation_page, foot_page
from procedures.befehl.additions import named
from procedures.befehl.codes import next_code
from procedures.befehl.drafting import reminders
from procedures.befehl.instructions import unprotected
from procedures.befehl.pending import place_of
from procedures.befehl.read_back import Check, checks, is_right, repeated
from procedures.befehl.transmission import track_is_the_befehls
from procedures.befehl.ways import way_remarks
from procedures.model import entries as e
from procedures.model.befehl import Befehl
from procedures.model.issued import Issued
from procedures.model.record import Record
from procedures.model.sheets import foot, route_of
from procedures.model.situation import Situation
from procedures.reading import km
from procedures.reading.spoken import unspoken
from procedures.reading.text import NO, YES, Unclear, folded
from procedures.reading.times import clock, day
from procedures.rulebook.model import Rulebook
from procedures.traffic.places import track_at

UNNAMED_DRIVER = "Tf"
"""The form asks for his name only in the foot."""


def while_unchanged(ui: UiState, issued: Issued, ask: Ask) -> Ask:
    """The dialogue is dropped when the Befehl or its run changes under it."""
    situation, befehl = ui.situation, issued.befehl

    def state() -> object:
        return situation.run_of(befehl.train), structs.replace(situation.befehle[befehl.number], offered=None)

    return as_long_as(state, ask)


def notes_on(situation: Situation, befehl: Befehl) -> list[str]:
    route, run = route_of(befehl, situation.book), situation.run_of(befehl.train)
    of_its_way = way_remarks(situation, run) if run and run.order == befehl.number else ()
    of_its_way = unprotected(situation, route) if route and befehl.restricts else of_its_way
    return [*of_its_way, *(reminders(situation, route) if route else ())]


def place_heard(book: Rulebook, befehl: Befehl, typed: str) -> tuple[str, str]:
    """A station's code, a leg's name, or a km on the leg where the train is thought to be; and the track, if said."""
    spot = readers.spot(book, typed, [befehl.start] if befehl.start in book.legs_by_name else ())
    by_km = spot.km and spot.at == befehl.start and spot.at in book.legs_by_name
    return spot.km if by_km else spot.at, track_at(book, spot.at, spot.track)


def dictate(
    ui: UiState, number: int, names: tuple[str, ...] = (), done: int = 0, place: tuple[str, str] | None = None
) -> Asking[Outcome]:
    """From the check `done` on. `names` are for its nameless signals; `place` is what the driver has just said."""
    situation, issued = ui.situation, ui.situation.befehle[number]
    book, befehl = situation.book, named(issued.befehl, names)
    expected = checks(befehl, book, place_of(situation, issued) or "")
    known = ui.driver_of(befehl.unit) if befehl.unit else None
    entry = e.Transmit(befehl.train, known or UNNAMED_DRIVER, order=number, name_signals=names)
    track = ""
    for index, check in list(enumerate(expected))[done:]:
        page = partial(dictation_page, befehl, book, expected, index)
        if check.what == "words":
            again = ""
            while not (yield while_unchanged(ui, issued, yes_no(f"{again}Richtig wiederholt?", page))):
                again = "Diesen Punkt neu diktieren. "
            continue
        said: Any = place if place and not index else (yield while_unchanged(ui, issued, _ask(ui, befehl, check, page)))
        on_another_track = False
        if check.what == "place":
            said, track = said
            on_another_track = any(track_is_the_befehls(situation, issued, track))
        if on_another_track or not is_right(check, said, befehl, book):
            heard = repeated([*expected[:index], check._replace(written=said), *expected[index + 1 :]], track)
            anew = partial(_again, partial(dictate, ui, number, names, index))
            return Submit(structs.replace(entry, heard=heard), anew, ends_the_line=True)
    now, code = ui.desk.clock(), next_code(situation, issued)
    values = {"code": code, "desk": book.names[situation.desk], "fdl": situation.fdl}
    boxes = foot(befehl, book, values | {"date": day(now, book.tz), "time": clock(now, book.tz)})
    ask = Ask("Name des Tf?", default=known, page=partial(foot_page, boxes, code, notes_on(situation, befehl)))
    driver = yield while_unchanged(ui, issued, ask)
    return Submit(
        structs.replace(entry, driver=driver, heard=repeated(expected, track)), if_accepted(departure(ui, befehl))
    )


def _again(script: Script, record: Record) -> Script | None:
    """Only the wrong item is repeated, unless something else speaks against the Befehl by now."""
    return script if {each.rule for each in record.verdict.objections} == {"read-back"} else None


def departure(ui: UiState, befehl: Befehl) -> Script | None:
    """What follows a valid Befehl. A checklist for its train may have steps left that come first."""
    listed_first = any(folded(each.train) == folded(befehl.train) for each in ui.situation.checklists.values())
    return None if listed_first or befehl.restricts or befehl.shunting else partial(depart, ui, befehl.train)


def _ask(ui: UiState, befehl: Befehl, check: Check, page: Page) -> Ask:
    book = ui.situation.book
    match check.what:
        case "place":
            return Ask("Wo steht der Zug, nach Angabe des Tf?", partial(place_heard, book, befehl), page=page)
        case "train":
            prompt = "Welches Fahrzeug" if befehl.shunting else "Welche Zugnummer"
            return Ask(f"{prompt} wiederholt der Tf?", partial(_train, check, befehl, book), page=page)
        case "crossing":
            return Ask("Welchen km wiederholt der Tf?", partial(_km, check.written), page=page)
        case "speed":
            ask = Ask("Wie viel km/h wiederholt der Tf?", page=page)
            return replace(ask, read=lambda typed: str(readers.speed(_in_figures(typed))))
    return Ask("Welches Signal wiederholt der Tf?", partial(_signal, check, befehl, book), page=page)


def _in_figures(typed: str) -> str:
    """Digits that were written down as they were spoken: "vier null"."""
    figures = unspoken(typed)
    return typed if figures == typed else "".join(figures.split())


def _train(check: Check, befehl: Befehl, book: Rulebook, typed: str) -> str:
    return typed if is_right(check, typed, befehl, book) or befehl.shunting else readers.train(_in_figures(typed))


def _km(written: str, typed: str) -> str:
    """Whole km, or a figure without its comma: `28` and `280` are both 28,0."""
    figure = _in_figures(typed)
    with suppress(Unclear):
        if km.metres(readers.km(figure)) == km.metres(written):
            return written
    decimals = len(written.partition(",")[2])
    lacks_comma = figure.isdigit() and len(figure) > max(decimals, len(written.partition(",")[0]))
    return readers.km(f"{figure[:-decimals]},{figure[-decimals:]}" if lacks_comma else figure)


def _signal(check: Check, befehl: Befehl, book: Rulebook, typed: str) -> str:
    """A wrong answer has to look like a signal, so that a call in between is not taken for one."""
    if is_right(check, typed, befehl, book):
        return typed
    if folded(typed) in (*YES, *NO) or not re.fullmatch(r"(?i)(\w*sig(nal)? )?\w{1,4}", _in_figures(typed)):
        raise Unclear("Die Bezeichnung des Signals eintippen, so wie der Tf sie nennt; nur dieses eine.")
    return typed
