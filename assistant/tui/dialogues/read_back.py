"""Dictating a Befehl and taking its read-back, item by item; and revoking it."""

from functools import partial
from itertools import groupby

from assistant.tui.action import Action, while_open
from assistant.tui.dialogue import Ask, Asking, Outcome, Page, Submit, as_long_as, if_accepted, train_number, yes_no
from assistant.tui.dialogues.vehicles import depart
from assistant.tui.state import UiState
from assistant.tui.typed import km_heard
from assistant.tui.views.befehl import befehl_page
from procedures.befehl.drafting import reminders
from procedures.model import entries as e
from procedures.model.befehl import BLANK, Befehl
from procedures.reading import km
from procedures.reading.text import Unclear, folded, listed

IN_PERSON = "p"
_WHAT = {"signal": "Signal", "speed": "Geschwindigkeit", "sight": "Fahrt auf Sicht", "text": "Text"}


def transmit(ui: UiState, subject: str = "") -> Asking[Outcome]:
    situation = ui.situation
    run = situation.run_of(subject) or (yield ui.ask_run("An welchen Zug?"))
    if not (issued := situation.befehle.get(run.order)):
        raise Unclear(f"Für {run} ist kein Befehl ausgefertigt. Strg+B fertigt einen aus.")
    befehl = issued.befehl
    page = partial(befehl_page, befehl, situation.book, reminders(situation, run.route))
    unchanged = partial(as_long_as, lambda: (situation.run_of(run.train), situation.befehle[run.order]))
    if befehl.issued_by:
        by = yield unchanged(Ask("Wer bestätigt, dass der Zug ihn hat?", page=page))
        return Submit(e.Transmit(run.train, by, order=run.order))
    train = yield unchanged(
        train_number(f"Diktieren. Welche Zugnummer wiederholt der Tf? ({IN_PERSON}: ausgehändigt)", page=page)
    )
    in_person = folded(train) == IN_PERSON
    heard = None if in_person else (yield from _read_back(befehl, train, page))
    prompt = "Welcher Tf hat unterschrieben?" if in_person else "Name des Tf?"
    driver = yield Ask(prompt, default=ui.driver_of(run.unit), page=page)
    # A checklist for this train may have steps left that come before the departure.
    listed_first = any(folded(progress.train) == folded(run.train) for progress in situation.checklists.values())
    departure = None if listed_first else partial(depart, ui, run.train)
    return Submit(e.Transmit(run.train, driver, heard, in_person, run.order), if_accepted(departure))


def _read_back(befehl: Befehl, train: str, page: Page) -> Asking[e.Heard]:
    crossings: list[str] = []
    signals: list[str] = []
    for meaning, group in groupby(befehl.items, lambda item: item.meaning):
        items = list(group)
        if meaning == "crossing":
            for item in items:
                prompt = f"BÜ {len(crossings) + 1} von {len(befehl.crossings)}: Welchen km wiederholt der Tf?"
                crossings.append((yield Ask(prompt, partial(_km, len(item.value.partition(",")[2])), page=page)))
        elif meaning == "signal" and (names := [item.value for item in items if item.value]):
            if not (yield yes_no(f"Signal {listed(item.value or BLANK for item in items)} richtig wiederholt?", page)):
                names = (yield Ask("Welche Signale hat er genannt?", str.strip, page=page)).replace(",", " ").split()
            signals += names
        else:
            again = ""
            while not (yield yes_no(f"{again}{_WHAT.get(meaning, 'Auftrag')} richtig wiederholt?", page)):
                again = "Neu diktieren. "
    return e.Heard(train, tuple(crossings), tuple(signals))


def _km(decimals: int, typed: str) -> str:
    return km.written(km_heard(typed, decimals))


def revoke(ui: UiState, subject: str = "") -> Asking[Outcome]:
    situation = ui.situation
    run = situation.run_of(subject) or (yield ui.ask_run("Wessen Befehl wird widerrufen?"))
    issued = situation.befehle.get(run.order)
    if issued and issued.transmitted:
        prompt = f"» „Zug {run.train}, der ganze Befehl ist widerrufen.“ Welcher Tf bestätigt?"
        return Submit(e.Revoke(run.train, (yield Ask(prompt))))
    return Submit(e.Revoke(run.train)) if (yield yes_no(f"Den Entwurf für {run} verwerfen?")) else None


ACTIONS = (
    Action("diktat", "Befehl übermitteln", transmit, while_open(lambda s: s.trains), "transmit", True),
    Action("widerruf", "Befehl widerrufen", revoke, while_open(lambda s: s.trains), "revoke", True),
)
