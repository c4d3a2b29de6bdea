"""A single crossing or signal out of order, and closed track."""

from assistant.tui.action import Action, while_open
from assistant.tui.dialogue import Ask, Asking, Choice, Outcome, Submit, numbered, one_of, only_or_ask
from assistant.tui.state import UiState
from procedures.model import entries as e
from procedures.reading.text import Unclear, listed
from procedures.traffic.register import crossings_called


def _legs(ui: UiState, names: list[str]) -> list[Choice]:
    return [Choice(name, ui.situation.book.names[name], name) for name in names]


def crossing_failed(ui: UiState) -> Asking[Outcome]:
    book = ui.situation.book
    name = yield one_of("Auf welchem Streckengleis?", _legs(ui, [leg.name for leg in book.legs if leg.crossings]))
    register = book.leg(name).crossings

    def read(typed: str) -> str:
        found = crossings_called(book, typed, name)
        if len(found) > 1:
            raise Unclear(f"Dort liegen mehrere BÜ: {listed(fault.name for fault in found)}. Den km genau eingeben.")
        return typed

    choices = [Choice(c.km, f"{c.road} {c.protection}{' (unsicher)' * bool(c.uncertain)}".strip(), c) for c in register]
    figure = yield Ask("Welcher BÜ (km)?", read, choices=choices)
    return Submit(e.Defect((yield Ask("Wer meldet die Störung?")), crossing=figure, at=name))


def signal_failed(ui: UiState) -> Asking[Outcome]:
    book = ui.situation.book
    register = [signal for leg in book.legs for signal in leg.signals if signal.name]
    codes = dict.fromkeys(signal.station for signal in register)
    station = yield from only_or_ask(
        "In welcher Betriebsstelle?", [Choice(code, book.names[code], code) for code in codes]
    )
    here = {s.name: s.kind + (f", Gleis {s.track}" if s.track else "") for s in register if s.station == station}
    name = yield one_of("Welches Signal?", [Choice(name, label, name) for name, label in here.items()])
    return Submit(e.Defect((yield Ask("Wer meldet die Störung?")), signal=name, at=station))


def repaired(ui: UiState) -> Asking[Outcome]:
    fault = yield one_of("Was ist wieder in Ordnung?", numbered([(str(each), each) for each in ui.situation.faults]))
    return Submit(e.Repaired((yield Ask("Wer meldet das?")), at=fault.at, **{fault.kind: fault.name}))


def block(ui: UiState) -> Asking[Outcome]:
    names = [leg.name for leg in ui.situation.book.legs if leg.name not in ui.situation.closures]
    leg = yield one_of("Welches Streckengleis wird gesperrt?", _legs(ui, names))
    return Submit(e.Block(leg, (yield Ask("Aus welchem Grund?", prose=True))))


def reopen(ui: UiState) -> Asking[Outcome]:
    leg = yield from only_or_ask("Welche Sperrung?", _legs(ui, list(ui.situation.closures)))
    return Submit(e.Reopen(leg, (yield Ask(f"Wer meldet {leg} frei und befahrbar?"))))


ACTIONS = (
    Action("bü", "BÜ gestört", crossing_failed, while_open(lambda s: any(leg.crossings for leg in s.book.legs))),
    Action("signal", "Signal gestört", signal_failed, while_open()),
    Action("behoben", "Störung behoben", repaired, while_open(lambda s: s.faults)),
    Action("sperren", "Gleis sperren", block, while_open()),
    Action("aufheben", "Sperrung aufheben", reopen, while_open(lambda s: s.closures)),
)
