"""Looking at the railway: the Belegblatt, and a station. Both pages follow the incident, and store nothing."""

from dataclasses import dataclass
from functools import partial

from rich.text import Text

from assistant.tui.action import Action, any_incident
from assistant.tui.dialogue import Asking, Choice, Outcome, at_once, one_of
from assistant.tui.state import UiState
from assistant.tui.views.occupants import occupants
from assistant.tui.views.sheet import sheet
from assistant.tui.views.station import station_page


@dataclass(frozen=True)
class SheetPage:
    """The one page that is cut to the rows that are free."""

    ui: UiState

    def __call__(self, width: int, height: int = 16) -> Text:
        situation = self.ui.situation
        return sheet(situation, occupants(situation), self.ui.desk.clock(), width, height)


def show_sheet(ui: UiState) -> Asking[Outcome]:
    """The key that opens it also closes it."""
    shown = ui.page and isinstance(ui.page[1], SheetPage)
    return at_once(partial(setattr, ui, "page", None if shown else ("Belegblatt", SheetPage(ui))))


def show_station(ui: UiState) -> Asking[Outcome]:
    book = ui.situation.book
    code = yield one_of("Welcher Bahnhof?", [Choice(each.code, each.name, each.code) for each in book.stations])

    def page(width: int) -> Text:
        return station_page(ui.situation, code, width) if code in ui.situation.book.names else Text()

    return partial(setattr, ui, "page", ("Bahnhof", page))


ACTIONS = (
    Action("belegblatt", "Belegblatt", show_sheet, any_incident, also=("lage",), only_shows=True),
    Action("bahnhof", "Gleise eines Bahnhofs", show_station, any_incident, only_shows=True),
)
