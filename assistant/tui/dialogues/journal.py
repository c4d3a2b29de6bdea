"""The journal: adding a note or a finding, reading it, striking out, and its earlier incidents."""

from functools import partial

from assistant.tui.action import Action, any_incident
from assistant.tui.dialogue import Ask, Asking, Choice, Outcome, Submit, numbered, one_of
from assistant.tui.message import Mark, Message
from assistant.tui.state import UiState
from assistant.tui.views.journal import journal_page
from assistant.tui.views.text import paragraph
from procedures.incident.notes import TOPICS
from procedures.model import entries as e
from procedures.model.record import Record
from procedures.reading.text import Unclear, shortened
from procedures.reading.times import stamp


def note(ui: UiState) -> Asking[Outcome]:
    return Submit(e.Note((yield Ask("Vermerk:", prose=True))))


def protest(ui: UiState, heard: str) -> Message:
    """The Fdl doubts what he has just been told. That goes on the record, with as much as he had typed of it."""
    if not ui.is_open:
        raise Unclear("Es ist kein Vorfall offen, in dem zu widersprechen wäre.")
    words = shortened(heard, 200)
    ui.submit(e.Note(f"Einer Meldung widersprochen{f': „{words}“' * bool(words)}."), None)
    return Message(Mark.NOTICE, "Widerspruch vermerkt. » „Das stimmt so nicht. Bitte prüfen und neu melden.“")


def finding(ui: UiState) -> Asking[Outcome]:
    topic = yield one_of("Was kommt in den Bericht?", numbered([(label, topic) for topic, label in TOPICS.items()]))
    text = yield Ask(f"{TOPICS[topic]}:", prose=True)
    return Submit(e.Finding(topic, text, (yield Ask("Wer stellt das fest?", default=ui.situation.fdl))))


def search(ui: UiState) -> Asking[Outcome]:
    yield Ask("Suchen (Enter schließt):", default="", live=partial(journal_page, ui.situation), prose=True)
    return None


def void(ui: UiState) -> Asking[Outcome]:
    situation = ui.situation

    def read(typed: str) -> Record:
        if not (typed.isascii() and typed.isdigit() and len(typed) < 10 and int(typed) in situation.records):
            raise Unclear(f"Die Nummer eines Eintrags eingeben: {min(situation.records)} bis {max(situation.records)}.")
        return situation.records[int(typed)]

    record = yield Ask("Nummer des Eintrags (ein Wort sucht):", read, live=partial(journal_page, situation))
    page = partial(paragraph, record.verdict.message, mark=f"{record.number} ")
    return Submit(e.Void(record.number, (yield Ask("Warum wird er gestrichen?", page=page, prose=True))))


def incidents(ui: UiState) -> Asking[Outcome]:
    rows = ui.desk.journal.openings()
    closed = {row.incident for row in rows if row.kind == "close"}
    choices = []
    for row in sorted((row for row in rows if row.kind == "open"), reverse=True):
        record = row.record()
        what = record.verdict.summary.rpartition(": ")[2]
        state = "" if row.incident in closed else "OFFEN · "
        label = f"{stamp(record.time, ui.situation.book.tz)} · {getattr(record.entry, 'line', '')} · {state}{what}"
        choices.append(Choice(str(row.incident), label, row.incident if row.incident in closed else None))
    return partial(setattr, ui, "viewing", (yield one_of("Welcher Vorfall?", choices)))


ACTIONS = (
    Action("vermerk", "Vermerk", note, any_incident, also=("notiz",)),
    Action("streichen", "Eintrag streichen", void, any_incident, "void", also=("storno", "löschen", "rückgängig")),
    Action("tagebuch", "Tagebuch", search, any_incident, only_shows=True),
    Action("befund", "Ursache und Folgen", finding, any_incident),
    Action("vorfälle", "Frühere Vorfälle", incidents, any_incident, only_shows=True),
)
