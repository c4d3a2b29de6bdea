"""Everything the Fdl can do, each under the word that starts it."""

from collections.abc import Callable
from typing import NamedTuple

from assistant.tui.dialogue import Asking, Choice, Outcome
from assistant.tui.dialogues import (
    checklists,
    failure,
    field,
    incident,
    journal,
    opening,
    orders,
    paper,
    printing,
    read_back,
    staffing,
    track,
    vehicles,
)
from assistant.tui.state import UiState
from procedures.model.situation import Situation


class Action(NamedTuple):
    word: str
    title: str
    script: Callable[..., Asking[Outcome]]
    when: Callable[[UiState], object]
    do: str = ""
    """The next step that it carries out."""
    takes_subject: bool = False


def _while(holds: Callable[[Situation], object] = bool) -> Callable[[UiState], object]:
    """In an open incident of which this holds."""
    return lambda ui: ui.is_open and holds(ui.situation)


def _any_incident(ui: UiState) -> object:
    return ui.current


def _has_cranks(situation: Situation) -> bool:
    return any(point.lock == "crank" for point in situation.plan.points.values())


def _has_neighbours(situation: Situation) -> bool:
    return any(case.desk == situation.desk for case in situation.book.unstaffed)


_FAILED = _while(lambda s: s.plan.areas)
_RUNS = _while(lambda s: s.trains)

ACTIONS = (
    Action("neu", "Vorfall eröffnen", opening.open_incident, lambda ui: not ui.is_open and not ui.viewing, "open"),
    Action("befehl", "Befehl ausfertigen", orders.order, _while(), "order", True),
    Action("diktat", "Befehl übermitteln", read_back.transmit, _RUNS, "transmit", True),
    Action("ab", "Abfahrt", vehicles.depart, _while(), "depart", True),
    Action("an", "Ankunft", vehicles.arrive, _while(), "arrive"),
    Action("widerruf", "Befehl widerrufen", read_back.revoke, _RUNS, "revoke", True),
    Action("beenden", "Fahrt anderswo beenden", vehicles.terminate, _RUNS, "terminate", True),
    Action("abweichung", "Befehl auf Weisung", orders.deviate, lambda ui: ui.is_open and ui.refused),
    Action("vereinbaren", "Zugfolge vereinbaren", staffing.agree, _while(lambda s: s.plan.stretches), "agree"),
    Action("besetzt", "Nachbar übernimmt", staffing.staffed, _while(lambda s: s.unstaffed), "staffed"),
    Action("unbesetzt", "Nachbar fehlt", opening.extend_unstaffed, _while(_has_neighbours)),
    Action(
        "zustimmung", "Zustimmung der Sm", failure.consent, _while(lambda s: s.plan.areas and not s.consent), "consent"
    ),
    Action("standorte", "Fahrzeuge erfassen", vehicles.units, _while(), "units"),
    Action("heraus", "Fahrzeug herausnehmen", vehicles.withdraw, _while(lambda s: s.vehicles), "withdraw"),
    Action(
        "entscheid", "Widerspruch klären", failure.ruling, _while(lambda s: s.plan.contradictions_met), "ruling", True
    ),
    Action("weichen", "Weichen zeigen", failure.points, _FAILED),
    Action("melder", "Meldenden wechseln", failure.reporter, _FAILED),
    Action("vollzug", "Vollzug", failure.completion, _FAILED, "completion"),
    Action("kurbel", "Weiche anfordern", failure.crank, _while(_has_cranks), "crank", True),
    Action("gekurbelt", "Lage zurückgemeldet", failure.cranked, _while(_has_cranks), "cranked", True),
    Action("ausfall", "ESTW-Ausfall ausweiten", opening.extend_failure, _while(lambda s: s.book.failure)),
    Action("rückkehr", "Bereich geht wieder", failure.restore, _while(lambda s: s.failed)),
    Action("bü", "BÜ gestört", track.crossing_failed, _while(lambda s: any(leg.crossings for leg in s.book.legs))),
    Action("signal", "Signal gestört", track.signal_failed, _while()),
    Action("behoben", "Störung behoben", track.repaired, _while(lambda s: s.faults)),
    Action("sperren", "Gleis sperren", track.block, _while()),
    Action("aufheben", "Sperrung aufheben", track.reopen, _while(lambda s: s.closures)),
    Action("checkliste", "Checklisten", checklists.choose, _while(lambda s: s.book.checklists_at(s.desk))),
    Action("abbruch", "Checkliste abbrechen", checklists.abandon, _while(lambda s: s.checklists)),
    Action("zugang", "Meldeseite für den Sm", field.invite, _while(lambda s: s.plan.areas and not s.drill)),
    Action("entziehen", "Zugang zurückziehen", field.uninvite, _while(lambda s: s.invitations)),
    Action("übernehmen", "Meldung übernehmen", field.take, _while(lambda s: s.waiting), "take"),
    Action("übergabe", "Dienst übergeben", incident.relieve, _while()),
    Action("gelesen", "Übergabe bestätigen", incident.acknowledge, _while(lambda s: s.handover), "acknowledge"),
    Action("offen", "Offene Punkte", incident.overview, _while()),
    Action("vermerk", "Vermerk", journal.note, _any_incident),
    Action("streichen", "Eintrag streichen", journal.void, _any_incident, "void"),
    Action("nachtrag", "Papier nachtragen", paper.catch_up, _while()),
    Action("tagebuch", "Tagebuch", journal.search, _any_incident),
    Action("drucken", "Vordrucke und Bericht", printing.print_any, _any_incident),
    Action("befund", "Ursache und Folgen", journal.finding, _any_incident),
    Action("abschluss", "Vorfall abschließen", incident.close, _while(), "close"),
    Action("vorfälle", "Frühere Vorfälle", journal.incidents, _any_incident),
    Action("übung", "Übung", opening.drill, lambda ui: not (ui.current and ui.current.drill)),
)

BY_WORD = {action.word: action for action in ACTIONS}
BY_STEP = {action.do: action for action in ACTIONS if action.do} | {
    "step": Action("", "Checkliste", checklists.step, _while(), "step", True)
}
BY_SCRIPT: dict[object, Action] = {action.script: action for action in ACTIONS} | {checklists.walk: BY_STEP["step"]}
KEYS = {
    "ctrl+b": BY_WORD["befehl"],
    "ctrl+t": BY_WORD["tagebuch"],
    "ctrl+n": BY_WORD["vermerk"],
    "ctrl+o": BY_WORD["übernehmen"],
    "ctrl+p": Action("", "Drucken", printing.print_at_hand, _any_incident),
}


def available(ui: UiState) -> list[Choice]:
    return [Choice(action.word, action.title, action) for action in ACTIONS if action.when(ui)]
