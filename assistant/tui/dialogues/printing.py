"""Choosing what to print."""

from functools import partial

from assistant.tui.action import Action, any_incident
from assistant.tui.dialogue import Asking, Choice, Outcome, numbered, one_of, only_or_ask
from assistant.tui.state import UiState
from procedures.befehl.pending import pending
from procedures.model.situation import Situation


def at_hand(situation: Situation | None) -> tuple[str, int | None, str] | None:
    """Form, number and name of what one key prints: the Befehl being given, else the lock reports."""
    if not situation:
        return None
    waiting = [run.order for run in situation.open_runs if run.order and run.state != "running"]
    waiting += (each.befehl.number for each in pending(situation))
    if waiting and situation.befehle[max(waiting)].befehl.items:
        return "befehl", max(waiting), "Befehl"
    if situation.plan.areas and situation.book.failure and situation.book.failure.form:
        return "anlage1", None, situation.book.failure.form.name
    return ("report", None, "Bericht") if situation.closed else None


def print_at_hand(ui: UiState) -> Asking[Outcome]:
    if ui.link:
        return partial(ui.print_form, "arbeitsblatt", None, ui.link)
    if found := at_hand(ui.current):
        return partial(ui.print_form, found[0], found[1], "")
    return (yield from print_any(ui))


def print_any(ui: UiState) -> Asking[Outcome]:
    from assistant.paper.making import offers

    situation = ui.situation
    form = yield one_of("Was drucken?", numbered([(title, form) for form, title in offers(situation)]))
    number = None
    if form == "befehl":
        befehle = [issued.befehl for issued in reversed(situation.befehle.values())]
        choices = [Choice(str(b.number), f"Zug {b.train} {b.start} → {b.end}", b.number) for b in befehle]
        number = yield from only_or_ask("Welchen Befehl?", choices)
    return partial(ui.print_form, form, number, "")


ACTIONS = (Action("drucken", "Vordrucke und Bericht", print_any, any_incident),)
