"""Restrictions of speed, an attendant at a crossing, and the key cabinet."""

from functools import partial

from assistant.tui.action import Action, while_open
from assistant.tui.dialogue import Ask, Asking, Choice, Outcome, Submit, numbered, one_of, only_or_ask, yes_no
from assistant.tui.grammar import readers
from assistant.tui.state import UiState
from assistant.tui.views.text import bullets
from procedures.model import entries as e
from procedures.model.situation import Situation
from procedures.model.state import Fault
from procedures.reading.text import Unclear, folded
from procedures.traffic.cabinet import keys_reported
from procedures.traffic.restrictions import restriction_words


def restrict(ui: UiState) -> Asking[Outcome]:
    book = ui.situation.book
    spot = yield ui.ask_spot("Auf welchem Streckengleis, oder ab welchem km?")
    if spot.at not in book.legs_by_name:
        raise Unclear("Eine Langsamfahrstelle liegt auf der Strecke. Das Streckengleis oder einen km nennen.")
    first = spot.km or (yield ui.ask_km("Von km? (Enter: das ganze Gleis)", spot.at, optional=True))
    span = (first, (yield ui.ask_km("Bis km?", spot.at))) if first else None

    def read(typed: str) -> int | None:
        return readers.speed(typed, book.speed) if typed and folded(typed) not in ("sicht", "aufsicht") else None

    speed = yield Ask("Höchstens wie viel km/h? (Enter: nur auf Sicht)", read, "")
    sight = not speed or (yield yes_no("Außerdem auf Sicht?"))
    reason = yield Ask("Aus welchem Grund?", prose=True)
    return Submit(e.Restrict(spot.at, reason, (yield Ask("Wer ordnet das an?")), speed, sight, span))


def lift(ui: UiState) -> Asking[Outcome]:
    standing = ui.situation.restrictions
    number = yield from only_or_ask("Welche?", numbered([(restriction_words(each), n) for n, each in standing.items()]))
    return Submit(e.Lift(number, (yield Ask(f"{restriction_words(standing[number])}: Wer hebt das auf?"))))


def _faulty_crossings(situation: Situation) -> list[Fault]:
    return [fault for fault in {**situation.faults, **situation.attendants} if fault.kind == "crossing"]


def attendant(ui: UiState) -> Asking[Outcome]:
    situation = ui.situation
    crossing = yield from only_or_ask(
        "Welcher BÜ?", numbered([(str(each), each) for each in _faulty_crossings(situation)])
    )
    if not (there := situation.attendants.get(crossing)):
        return Submit(e.Attend(crossing.name, (yield Ask(f"Wer sichert den {crossing} als Posten?")), crossing.at))
    choices = [Choice("1", "bestätigt einen Zug", True), Choice("2", "ist abgezogen oder nicht erreichbar", False)]
    if (yield one_of(f"{there.by} am {crossing}:", choices)):
        train = yield ui.ask_train(f"Welche Zugnummer wiederholt {there.by}?")
        return Submit(e.Notify(there.by, train=train, crossing=crossing.name, at=crossing.at))
    return Submit(e.Unattend(crossing.name, situation.fdl, crossing.at))


def keys(ui: UiState) -> Asking[Outcome]:
    cabinet = ui.situation.book.cabinet
    assert cabinet

    def read(typed: str) -> str:
        keys_reported(cabinet, typed)
        return typed

    page = partial(bullets, [f"{number} {lock}" for number, lock in cabinet.locks.items()])
    value = yield Ask("Nummern der Schlösser, die belegt gemeldet werden:", read, page=page)
    return Submit(e.Keys(value, (yield Ask("Wer meldet das?"))))


ACTIONS = (
    Action("langsam", "Langsamfahrstelle", restrict, while_open()),
    Action("freigabe", "Langsamfahrt aufheben", lift, while_open(lambda s: s.restrictions)),
    Action("posten", "Posten am BÜ", attendant, while_open(_faulty_crossings)),
    Action("schlüssel", "Schlüsselwerk melden", keys, while_open(lambda s: s.book.cabinet)),
)
