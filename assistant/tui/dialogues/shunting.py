"""Shunting in a station, and its end."""

from functools import partial

from assistant.tui.action import Action, while_open
from assistant.tui.dialogue import Ask, Asking, Choice, Outcome, Script, Submit, only_or_ask, yes_no
from assistant.tui.dialogues.read_back import transmit
from assistant.tui.state import UiState
from procedures.model import entries as e
from procedures.model.record import Record
from procedures.reading.text import folded
from procedures.traffic.places import track_at


def shunt(ui: UiState) -> Asking[Outcome]:
    situation, book = ui.situation, ui.situation.book
    unit = yield ui.ask_vehicle("Welches Fahrzeug rangiert?")
    known = situation.vehicle(unit)
    at = book.station((yield ui.ask_place("In welchem Bahnhof?", known.at if known and "-" not in known.at else None)))
    toward = ""
    if (yield yes_no("Geht es über die Rangierhalttafel oder die Einfahrweiche hinaus?")):
        neighbours = [Choice(leg.end, book.names[leg.end], leg.end) for leg in book.layout.leaving[at]]
        toward = yield from only_or_ask("In Richtung?", neighbours)

    def then(record: Record) -> Script | None:
        befehl = record.verdict.befehl
        return partial(transmit, ui, befehl.train) if befehl else None

    return Submit(e.Shunt(unit, at, toward), then)


def shunted(ui: UiState, subject: str = "") -> Asking[Outcome]:
    situation = ui.situation
    choices = [Choice(each.unit, f"in {each.station}", each) for each in situation.shunting.values()]
    unit, station, _ = situation.shunting.get(folded(subject)) or (yield from only_or_ask("Welches Fahrzeug?", choices))
    if not (yield yes_no(f"Hat {unit} das Rangieren beendet, und steht es vollständig in {station}?")):
        return None
    tracks = [Choice(track, "", track) for track in situation.book.layout.tracks(station)]
    read = partial(track_at, situation.book, station)
    return Submit(e.Shunted(unit, (yield Ask("In welchem Gleis? (Enter: unbekannt)", read, "", tracks))))


ACTIONS = (
    Action("rangieren", "Rangieren erlauben", shunt, while_open()),
    Action("rangiert", "Rangieren beendet", shunted, while_open(lambda s: s.shunting), "shunted", True),
)
