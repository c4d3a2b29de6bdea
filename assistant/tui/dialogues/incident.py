"""The open items of an incident: looking at them, handing them over, and the close."""

from functools import partial

from rich.text import Text

from assistant.tui.action import Action, while_open
from assistant.tui.dialogue import Ask, Asking, Outcome, Submit, yes_no
from assistant.tui.state import UiState
from assistant.tui.views.text import bullets
from procedures.incident.standing import open_items
from procedures.model import entries as e


def relieve(ui: UiState) -> Asking[Outcome]:
    return Submit(e.Relieve((yield Ask("Wer übernimmt den Dienst?"))), lambda _: partial(acknowledge, ui))


def _open_items(ui: UiState, width: int) -> Text:
    return bullets(open_items(ui.situation) or ["Nichts ist offen."], width)


def acknowledge(ui: UiState) -> Asking[Outcome]:
    fdl = ui.situation.fdl
    read = yield yes_no(f"{fdl}: Alle offenen Punkte gelesen?", partial(_open_items, ui), yes=("gelesen",))
    return Submit(e.Acknowledge(fdl)) if read else None


def overview(ui: UiState) -> Asking[Outcome]:
    yield Ask("Enter schließt.", default="", page=partial(_open_items, ui))
    return None


def close(ui: UiState) -> Asking[Outcome]:
    sure = yield yes_no("Den Vorfall abschließen?", partial(_open_items, ui))
    return Submit(e.Close()) if sure else None


ACTIONS = (
    Action("übergabe", "Dienst übergeben", relieve, while_open(), also=("ablösung",)),
    Action("gelesen", "Übergabe bestätigen", acknowledge, while_open(lambda s: s.handover), "acknowledge"),
    Action("offen", "Offene Punkte", overview, while_open(), only_shows=True),
    Action("abschluss", "Vorfall abschließen", close, while_open(), "close"),
)
