"""Where vehicles stand, and their departures and arrivals."""

from functools import partial

from msgspec import structs
from msgspec.structs import replace

from assistant.tui.action import Action, while_open
from assistant.tui.dialogue import (
    Ask,
    Asking,
    Choice,
    Outcome,
    Script,
    Submit,
    as_long_as,
    at_once,
    yes_no,
)
from assistant.tui.grammar import readers
from assistant.tui.grammar.places import Spot
from assistant.tui.grammar.report import Report
from assistant.tui.grammar.trains import legs_of
from assistant.tui.grammar.words import LEFT, NOT_WHOLE, WHOLE
from assistant.tui.state import UiState
from assistant.tui.views.text import bullets, paragraph
from procedures.model import entries as e
from procedures.model.record import Record
from procedures.reading.text import listed, unknown
from procedures.traffic.places import Whereabouts, located, needs_track, tracks_at
from procedures.traffic.spots import is_guarded

_HAS_LEFT = (*LEFT - {"ab", "abfahrt"}, "fährt ab", "fährt gerade ab")
"""As a yes. „ab“ by itself is the action."""


def exactly(ui: UiState, spot: Spot) -> Asking[Spot]:
    """Asks for the track or km wherever one matters and has not been said."""
    situation, (place, track, km) = ui.situation, spot
    book, is_leg = situation.book, place in situation.book.legs_by_name
    if is_leg and not km:
        km = yield ui.ask_km("In welchem km? (Enter: unbekannt)", place, optional=True)
    if not track and needs_track(situation.plan, place) and (toward := tracks_at(book, place)):
        choices = [Choice(each, f"von/nach {book.names[to]}", each) for to, each in toward.items()]
        track = yield Ask("In welchem Gleis?", partial(readers.track, known=book.layout.tracks(place)), choices=choices)
    elif not track and len(tracks := book.layout.tracks(place)) > 1 and (is_leg or is_guarded(situation, place)):
        prompt = f"In welchem Gleis: {listed(tracks)}? (Enter: unbekannt)"
        known = tracks if is_leg or book.layout.stations[place].tracks else ()
        track = yield Ask(prompt, lambda typed: typed and readers.track(typed, known), "")
    return Spot(place, track, km)


def _vehicle_or_none(ask: Ask, typed: str) -> object:
    return "" if readers.is_no_more(typed) else ask.read(typed)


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
        ask = ui.ask_vehicle(prompt, "", partial(bullets, notes))
        if not (name := (yield replace(ask, choices=(), read=partial(_vehicle_or_none, ask)))):
            break
        place, track, km = yield from exactly(ui, (yield ui.ask_spot(f"Wo steht {name}?")))
        found.append(e.Standing(name, place, track or None, km))
    if not found and not (yield yes_no("Steht wirklich kein weiteres Fahrzeug in den Abschnitten?")):
        return None
    return Submit(e.Units(tuple(found)))


def withdraw(ui: UiState) -> Asking[Outcome]:
    vehicle = yield ui.ask_vehicle("Welches Fahrzeug hat den Abschnitt verlassen oder ist abgestellt?")
    if not ui.situation.vehicle(vehicle):
        raise unknown("Fahrzeug", vehicle, (each.name for each in ui.situation.vehicles.values()))
    return Submit(e.Withdraw(vehicle, (yield Ask("Wer meldet das?"))))


def depart(ui: UiState, subject: str = "") -> Asking[Outcome]:
    situation = ui.situation
    if run := situation.run_of(subject):
        where = located(run.standing_at or run.route.start)
        question = yes_no(f"Ist {run} {where} abgefahren?", yes=_HAS_LEFT)
        gone = yield as_long_as(partial(situation.run_of, subject), question)
        return Submit(e.Depart(run.train)) if gone else None
    train = yield ui.ask_train("Welcher Zug ist abgefahren?")
    return (yield from departure(ui, Report("departure", train=train)))


def departure(ui: UiState, said: Report) -> Asking[Outcome]:
    train, start = said.train, said.spot.at if said.spot else ""
    if ui.situation.run_of(train):
        return Submit(e.Depart(train, start=start, end=said.end))
    if not (yield yes_no(f"Für Zug {train} ist keine Fahrt angelegt. Ist er ohne Befehl gefahren?")):
        return None
    unit = yield ui.ask_vehicle("Fahrzeug?")
    start = start or (yield ui.ask_place("Von wo?"))
    return Submit(e.Depart(train, unit, start, said.end or (yield ui.ask_place("Wohin?"))))


def arrive(ui: UiState, said: Report | None = None) -> Asking[Outcome]:
    said = said or Report("arrival", train=(yield ui.ask_train("Welche Zugnummer wird gemeldet?")))
    train, spot = said.train, said.spot or Spot("")
    # Once the arrival has been typed as a whole report, nothing is left to ask.
    unchanged = partial(as_long_as, partial(ui.situation.run_of, train))
    if not spot.at:
        here = ui.situation.desk if said.here else None
        asked = yield unchanged(
            ui.ask_spot(f"Wo ist Zug {train} angekommen?", here, among=legs_of(ui.situation, train))
        )
        spot = asked._replace(track=asked.track or spot.track)
    if spot.at in ui.situation.book.legs_by_name and not spot.km:
        spot = spot._replace(km=(yield ui.ask_km("In welchem km? (Enter: unbekannt)", spot.at, optional=True)))
    complete = said.complete
    if complete is None:
        complete = yield unchanged(yes_no(f"Ist Zug {train} vollständig {located(spot.at)}?", yes=WHOLE, no=NOT_WHOLE))
    entry = e.Arrive(train, spot.at, complete, track=spot.track, km=spot.km)
    return Submit(entry, partial(after_arrival, entry, said.onward))


def after_arrival(entry: e.Arrive, runs_through: bool, record: Record) -> Script | None:
    """One that comes too soon is asked about once more."""
    time = record.time if record.stated else None
    if runs_through and record.verdict.result == "accepted":
        return partial(at_once, Submit(e.Depart(entry.train, start=entry.at), time=time))
    if [each.rule for each in record.verdict.objections] != ["too-soon"]:
        return None

    def again() -> Asking[Outcome]:
        page = partial(paragraph, "Bis zur Bestätigung gilt der Zug als unterwegs und das Gleis als besetzt.")
        where = Whereabouts(entry.at, entry.track, entry.km)
        if not (yield yes_no(f"Nachgefragt: Ist wirklich Zug {entry.train} vollständig {where}?", page)):
            return None
        return Submit(structs.replace(entry, confirmed=True), partial(after_arrival, entry, runs_through), time)

    return again


def terminate(ui: UiState, subject: str = "") -> Asking[Outcome]:
    run = ui.situation.run_of(subject) or (yield ui.ask_run("Welche Fahrt endet anders als geplant?"))
    known = f"{run.stand.at}{f' km {run.stand.km}' * bool(run.stand.km)}" if run.stand and run.stand.at else None
    spot = yield ui.ask_spot(f"Wo steht {run} jetzt?", known, among=legs_of(ui.situation, run.train))
    if spot.at in ui.situation.book.legs_by_name or not run.track_in(spot.at):
        spot = yield from exactly(ui, spot)
    complete = yield yes_no("Steht er dort, und ist er vollständig?", yes=WHOLE, no=NOT_WHOLE)
    by = yield Ask("Wer meldet das?", default=ui.driver_of(run.unit))
    return Submit(e.Terminate(run.train, spot.at, complete, by, spot.track, spot.km))


ACTIONS = (
    Action("ab", "Abfahrt", depart, while_open(), "depart", True, also=("abfahrt",)),
    Action("an", "Ankunft", arrive, while_open(), "arrive", also=("ankunft",)),
    Action("beenden", "Fahrt anderswo beenden", terminate, while_open(lambda s: s.trains), "terminate", True),
    Action("standorte", "Fahrzeuge erfassen", units, while_open(), "units"),
    Action(
        "heraus",
        "Fahrzeug herausnehmen",
        withdraw,
        while_open(lambda s: s.vehicles),
        "withdraw",
        also=("abstellen", "abgestellt", "herausnehmen"),
    ),
)
