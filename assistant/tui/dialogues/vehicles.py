"""Where vehicles stand, and their departures and arrivals."""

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
    one_of,
    train_number,
    yes_no,
)
from assistant.tui.state import UiState
from assistant.tui.views.text import bullets, paragraph
from procedures.model import entries as e
from procedures.model.record import Record
from procedures.traffic.places import located, needs_track, tracks_at


def units(ui: UiState) -> Asking[Outcome]:
    situation = ui.situation
    found: list[e.Standing] = []
    while True:
        notes = [
            "Jedes Fahrzeug nennen, das in den Abschnitten steht, auch auf freier Strecke.",
            *(f"Bisher bekannt: {vehicle.name} {located(vehicle.at)}" for vehicle in situation.vehicles.values()),
            *(f"Neu: {each.unit} {located(each.at)} {each.track or ''}" for each in found),
        ]
        prompt = "Weiteres Fahrzeug? (Enter: das sind alle)" if found else "Fahrzeug? (Enter: es steht keines dort)"
        if not (name := (yield Ask(prompt, default="", page=partial(bullets, notes)))):
            break
        place, track = (yield ui.ask_place(f"Wo steht {name}?")), None
        if needs_track(situation.plan, place) and (tracks := tracks_at(situation.book, place)):
            choices = [Choice(each, f"von/nach {situation.book.names[to]}", each) for to, each in tracks.items()]
            track = yield one_of("In welchem Gleis?", choices)
        found.append(e.Standing(name, place, track))
    if not found and not (yield yes_no("Steht wirklich kein weiteres Fahrzeug in den Abschnitten?")):
        return None
    return Submit(e.Units(tuple(found)))


def withdraw(ui: UiState) -> Asking[Outcome]:
    choices = [Choice(vehicle.name, located(vehicle.at), vehicle.name) for vehicle in ui.situation.vehicles.values()]
    vehicle = yield one_of("Welches Fahrzeug hat den Abschnitt verlassen oder ist abgestellt?", choices)
    return Submit(e.Withdraw(vehicle, (yield Ask("Wer meldet das?"))))


def depart(ui: UiState, subject: str = "") -> Asking[Outcome]:
    situation = ui.situation
    if run := situation.run_of(subject):
        question = yes_no(f"Ist {run} {located(run.standing_at or run.route.start)} abgefahren?")
        gone = yield as_long_as(partial(situation.run_of, subject), question)
        return Submit(e.Depart(run.train)) if gone else None
    train = yield train_number("Welcher Zug ist abgefahren?")
    if situation.run_of(train):
        return Submit(e.Depart(train))
    if not (yield yes_no(f"Für Zug {train} ist keine Fahrt angelegt. Ist er ohne Befehl gefahren?")):
        return None
    unit, start = (yield Ask("Fahrzeug?")), (yield ui.ask_place("Von wo?"))
    return Submit(e.Depart(train, unit, start, (yield ui.ask_place("Wohin?"))))


def arrive(ui: UiState) -> Asking[Outcome]:
    train = yield train_number("Welche Zugnummer wird gemeldet?")
    place = yield ui.ask_place("Wo ist der Zug angekommen?")
    entry = e.Arrive(train, place, (yield yes_no("Ist er vollständig?")))
    return Submit(entry, partial(doubted, entry))


def doubted(entry: e.Arrive, record: Record) -> Script | None:
    """An arrival that comes too soon is asked about once more."""
    if [each.rule for each in record.verdict.objections] != ["too-soon"]:
        return None

    def again() -> Asking[Outcome]:
        page = partial(paragraph, "Bis zur Bestätigung gilt der Zug als unterwegs und das Gleis als besetzt.")
        sure = yield yes_no(f"Nachgefragt: Ist wirklich Zug {entry.train} vollständig {located(entry.at)}?", page)
        return (
            Submit(structs.replace(entry, confirmed=True), time=record.time if record.stated else None)
            if sure
            else None
        )

    return again


def terminate(ui: UiState, subject: str = "") -> Asking[Outcome]:
    run = ui.situation.run_of(subject) or (yield ui.ask_run("Welche Fahrt endet anders als geplant?"))
    place = yield ui.ask_place(f"Wo steht {run} jetzt?")
    complete = yield yes_no("Steht er dort, und ist er vollständig?")
    return Submit(
        e.Terminate(run.train, place, complete, (yield Ask("Wer meldet das?", default=ui.driver_of(run.unit))))
    )


ACTIONS = (
    Action("ab", "Abfahrt", depart, while_open(), "depart", True),
    Action("an", "Ankunft", arrive, while_open(), "arrive"),
    Action("beenden", "Fahrt anderswo beenden", terminate, while_open(lambda s: s.trains), "terminate", True),
    Action("standorte", "Fahrzeuge erfassen", units, while_open(), "units"),
    Action("heraus", "Fahrzeug herausnehmen", withdraw, while_open(lambda s: s.vehicles), "withdraw"),
)
