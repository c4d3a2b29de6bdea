"""Making a form and sending it to the printer, for the UI."""

from pathlib import Path

from assistant.settings import Settings
from assistant.tui.message import Mark, Message
from procedures.model.situation import Situation
from procedures.reading.text import Unclear


def printed(settings: Settings, situation: Situation, form: str, number: int | None, link: str) -> Message:
    from assistant.paper import making as paper

    try:
        path = paper.make(settings, situation, form, number, link)
    except Unclear as problem:
        return Message(Mark.REFUSED, str(problem))
    except Exception as error:
        return Message(Mark.REFUSED, f"Programmfehler beim Erstellen ({error!r}). Den Vordruck von Hand ausfüllen.")
    return sent(path, settings) if path.suffix == ".pdf" else Message(Mark.NOTICE, f"Gespeichert: {path}")


def sent(path: Path, settings: Settings) -> Message:
    from assistant.paper.printer import deliver

    outcome = deliver(path, settings.printer)
    return Message(Mark.NOTICE if outcome.handed_over else Mark.REFUSED, outcome.sentence)
