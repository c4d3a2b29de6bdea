"""Dictating a Befehl and taking its read-back, item by item; and revoking it."""

from functools import partial

from assistant.tui.dialogue import Ask, Asking, Outcome, Page, Submit, yes_no
from assistant.tui.seat import Seat
from assistant.tui.typed import km_heard
from assistant.tui.views.befehl import befehl_page
from procedures import entries as e
from procedures import km
from procedures.befehl import Befehl, worded
from procedures.drafting import reminders
from procedures.rulebook.model import Rulebook
from procedures.text import Unclear, folded

IN_PERSON = "p"


def transmit(seat: Seat, subject: str = "") -> Asking[Outcome]:
    situation = seat.situation
    run = situation.run_of(subject) or (yield seat.ask_run("An welchen Zug?"))
    if not (issued := situation.orders.get(run.order)):
        raise Unclear(f"Für {run} ist kein Befehl ausgefertigt. Strg+B fertigt einen aus.")
    befehl = issued.befehl
    page = partial(befehl_page, befehl, situation.book, reminders(situation, run.route))
    if befehl.issued_by:
        return Submit(e.Transmit(run.train, (yield Ask("Wer bestätigt, dass der Zug ihn hat?", page=page))))
    train = yield Ask(f"Diktieren. Welche Zugnummer wiederholt der Tf? ({IN_PERSON}: ausgehändigt)", page=page)
    in_person = folded(train) == IN_PERSON
    heard = None if in_person else (yield from _read_back(befehl, situation.book, train, page))
    prompt = "Welcher Tf hat unterschrieben?" if in_person else "Name des Tf?"
    driver = yield Ask(prompt, default=seat.driver_of(run.unit), page=page)
    return Submit(e.Transmit(run.train, driver, heard, in_person))


def _read_back(befehl: Befehl, book: Rulebook, train: str, page: Page) -> Asking[e.Heard]:
    crossings: list[str] = []
    signals: list[str] = []
    for item in befehl.items:
        if item.meaning == "crossing":
            prompt = f"BÜ {len(crossings) + 1} von {len(befehl.crossings)}: Welchen km wiederholt der Tf?"
            crossings.append((yield Ask(prompt, partial(_km, len(item.value.partition(",")[2])), page=page)))
        elif item.meaning == "signal" and item.value:
            right = yield yes_no(f"{worded(item, book)} richtig wiederholt?", page)
            signals.append(item.value if right else (yield Ask("Welches Signal hat er genannt?", page=page)))
        else:
            what = {"speed": "Geschwindigkeit", "sight": "Fahrt auf Sicht", "text": "Text"}.get(item.meaning)
            question = f"{what or worded(item, book)} richtig wiederholt?"
            prompt = question
            while not (yield yes_no(prompt, page)):
                prompt = f"Neu diktieren. {question}"
    return e.Heard(train, tuple(crossings), tuple(signals))


def _km(decimals: int, typed: str) -> str:
    return km.written(km_heard(typed, decimals))


def revoke(seat: Seat, subject: str = "") -> Asking[Outcome]:
    situation = seat.situation
    run = situation.run_of(subject) or (yield seat.ask_run("Wessen Befehl wird widerrufen?"))
    issued = situation.orders.get(run.order)
    if issued and issued.transmitted:
        prompt = f"» „Zug {run.train}, Befehl {run.order} ist widerrufen.“ Welcher Tf bestätigt?"
        return Submit(e.Revoke(run.train, (yield Ask(prompt))))
    return Submit(e.Revoke(run.train)) if (yield yes_no(f"Den Entwurf für {run} verwerfen?")) else None
