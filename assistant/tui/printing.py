"""Making a form and sending it to the printer, for the UI."""

from assistant.settings import Settings
from assistant.tui.message import Mark, Message
from procedures.situation import Situation
from procedures.text import Unclear


def printed(settings: Settings, situation: Situation, form: str, number: int | None, link: str) -> Message:
    from assistant import paper, printer

    try:
        path = paper.make(settings, situation, form, number, link)
    except Unclear as problem:
        return Message(Mark.REFUSED, str(problem))
    except Exception as error:
        return Message(Mark.REFUSED, f"Programmfehler beim Erstellen ({error!r}). Den Vordruck von Hand ausfüllen.")
    return Message(
        Mark.NOTICE, printer.send(path, settings.printer) if path.suffix == ".pdf" else f"Gespeichert: {path}"
    )
