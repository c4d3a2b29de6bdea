"""The open items of an incident: looking at them, handing them over, and the close."""

from functools import partial

from rich.text import Text

from assistant.tui.dialogue import Ask, Asking, Outcome, Submit, yes_no
from assistant.tui.seat import Seat
from assistant.tui.views.text import bullets
from procedures import entries as e
from procedures.guidance.items import open_items


def relieve(seat: Seat) -> Asking[Outcome]:
    return Submit(e.Relieve((yield Ask("Wer übernimmt den Dienst?"))), lambda _: partial(acknowledge, seat))


def _open_items(seat: Seat, width: int) -> Text:
    return bullets(open_items(seat.situation) or ["Nichts ist offen."], width)


def acknowledge(seat: Seat) -> Asking[Outcome]:
    fdl = seat.situation.fdl
    read = yield yes_no(f"{fdl}: Alle offenen Punkte gelesen?", partial(_open_items, seat))
    return Submit(e.Acknowledge(fdl)) if read else None


def overview(seat: Seat) -> Asking[Outcome]:
    yield Ask("Enter schließt.", default="", page=partial(_open_items, seat))
    return None


def close(seat: Seat) -> Asking[Outcome]:
    sure = yield yes_no("Den Vorfall abschließen?", partial(_open_items, seat))
    return Submit(e.Close()) if sure else None
