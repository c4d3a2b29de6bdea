"""A single crossing or signal out of order, and closed track."""

from functools import partial

from assistant.tui.action import Action, while_open
from assistant.tui.dialogue import Ask, Asking, Choice, Outcome, Submit, numbered, one_of, yes_no
from assistant.tui.grammar import faults, readers
from assistant.tui.grammar.report import Report
from assistant.tui.state import UiState
from procedures.model import entries as e
from procedures.reading.text import Unclear, unknown
from procedures.rulebook.model import Rulebook
from procedures.traffic.closures import lacks_consent


def _legs(ui: UiState, names: list[str]) -> list[Choice]:
    return [Choice(name, ui.situation.book.names[name], name) for name in names]


def crossing_failed(ui: UiState) -> Asking[Outcome]:
    return on_fault(ui, Report("crossing"))


def signal_failed(ui: UiState) -> Asking[Outcome]:
    return on_fault(ui, Report("signal"))


def on_fault(ui: UiState, said: Report) -> Asking[Outcome]:
    book, fault = ui.situation.book, said.fault
    while not (fault and fault.name):
        fault = yield (_which_crossing if said.kind == "crossing" else _which_signal)(book, fault.at if fault else "")
    by = said.by or (yield Ask(f"{fault} {'wieder in Ordnung' if said.repaired else 'gestört'}: Wer meldet das?"))
    return Submit((e.Repaired if said.repaired else e.Defect)(by, at=fault.at, **{fault.kind: fault.name}))


def _which_crossing(book: Rulebook, leg: str) -> Ask:
    if not leg:
        choices = [Choice(each.name, book.names[each.name], each) for each in book.legs if each.crossings]
        return Ask("Welcher BÜ (km)? Ein Streckengleis zeigt seine BÜ.", partial(faults.crossing, book), None, choices)
    register = book.leg(leg).crossings
    choices = [Choice(c.km, f"{c.road} {c.protection}{' (unsicher)' * bool(c.uncertain)}".strip(), c) for c in register]
    return Ask(f"Welcher BÜ auf {leg} (km)?", partial(faults.crossing, book, at=leg), choices=choices)


def _which_signal(book: Rulebook, station: str) -> Ask:
    register = [each for leg in book.legs for each in leg.signals if each.name and station in ("", each.station)]
    if not register:
        raise Unclear("Dort nennt das Regelwerk kein Signal mit Namen. Die Störung als „vermerk“ festhalten.")
    if station:
        labels = {each.name: each.kind + (f", Gleis {each.track}" if each.track else "") for each in register}
    else:
        labels = {each.station: book.names[each.station] for each in register}
    prompt = f"Welches Signal in {station}?" if station else "Welches Signal? Eine Betriebsstelle zeigt ihre Signale."
    choices = [Choice(key, label, key) for key, label in labels.items()]
    return Ask(prompt, partial(faults.signal, book, at=station), choices=choices)


def _ask_leg(ui: UiState, prompt: str, names: list[str]) -> Ask:
    choices = _legs(ui, names)

    def read(typed: str) -> str:
        if (leg := readers.place(ui.situation.book, typed)) not in names:
            raise unknown("Streckengleis", typed, names)
        return leg

    return Ask(prompt, read, choices=choices)


def repaired(ui: UiState) -> Asking[Outcome]:
    fault = yield one_of("Was ist wieder in Ordnung?", numbered([(str(each), each) for each in ui.situation.faults]))
    return Submit(e.Repaired((yield Ask("Wer meldet das?")), at=fault.at, **{fault.kind: fault.name}))


def block(ui: UiState) -> Asking[Outcome]:
    situation = ui.situation
    leg = yield _ask_leg(ui, "Welches Streckengleis wird gesperrt?", [each.name for each in situation.book.legs])
    who, closure = situation.book.leg(leg).closure_consent, situation.closures.get(leg)
    if closure and lacks_consent(situation, leg) and (yield yes_no(f"{leg} ist gesperrt. Stimmt {who} jetzt zu?")):
        return Submit(e.Block(leg, closure.value, situation.holders[leg][0][0], who))
    reason = yield Ask("Aus welchem Grund?", prose=True)
    if closure:
        holder = yield Ask(f"{leg} ist schon gesperrt. Wer arbeitet dort außerdem?")
    else:
        holder = yield Ask("Wer arbeitet dort und gibt das Gleis zurück? (Enter: niemand)", default="")
    consents = who and not closure and (yield yes_no(f"Hat {who} zugestimmt?"))
    return Submit(e.Block(leg, reason, holder, who if consents else ""))


def reopen(ui: UiState) -> Asking[Outcome]:
    names = list(ui.situation.closures)
    leg = names[0] if len(names) == 1 else (yield _ask_leg(ui, "Welche Sperrung?", names))
    holders, holder = ui.situation.holders[leg], ""
    if any(name for name, _ in holders):
        options = [(f"{name or 'eigene Sperrung'}: {said.value}", name) for name, said in holders]
        holder = yield one_of(f"Wer gibt {leg} zurück?", numbered(options))
    by = yield Ask(f"Wer meldet {leg} frei und befahrbar?", default=holder or None)
    return Submit(e.Reopen(leg, by, holder))


ACTIONS = (
    Action("bü", "BÜ gestört", crossing_failed, while_open(lambda s: any(leg.crossings for leg in s.book.legs))),
    Action("signal", "Signal gestört", signal_failed, while_open()),
    Action("behoben", "Störung behoben", repaired, while_open(lambda s: s.faults)),
    Action("sperren", "Gleis sperren", block, while_open(), also=("sperrung", "gesperrt")),
    Action("aufheben", "Sperrung aufheben", reopen, while_open(lambda s: s.closures)),
)
