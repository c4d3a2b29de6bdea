"""Opening an incident or a drill, and adding to what has failed."""

import re
from collections.abc import Sequence
from functools import partial
from pathlib import Path

from msgspec.structs import replace
from rich.text import Text

from assistant.tui.action import Action, while_open
from assistant.tui.dialogue import (
    Ask,
    Asking,
    Choice,
    Outcome,
    Script,
    Submit,
    if_accepted,
    numbered,
    one_of,
    picked,
    some_of,
    yes_no,
)
from assistant.tui.dialogues import checklists, track
from assistant.tui.grammar.line import plain
from assistant.tui.state import UiState
from assistant.tui.views.text import QUIET, bullets, paragraph, stacked
from procedures.failure.planning import consequences
from procedures.model import entries as e
from procedures.model.plan import Plan
from procedures.model.situation import Situation
from procedures.reading.text import Unclear
from procedures.rulebook.base import LOADING
from procedures.rulebook.load import files, read, rulebook_at
from procedures.rulebook.model import Rulebook

CONSOLE = ""
_UNSTAFFED, _CROSSING = "Nachbar nach der Dienstruhe nicht besetzt", "BÜ gestört"
_SIGNAL, _CLOSURE = "Signal gestört", "Gleissperrung"
_DEAD = "stellwerk.*(tot|dunkel|ausf|ausge|gestoert)|bedienplatz|monitor|bildschirm|(gesamt|total|teil)ausfall"
_CUES = {
    _UNSTAFFED: "unbesetzt|nicht (besetzt|da|gekommen|erschienen)|meldet sich nicht|verschlafen|(keiner|niemand)",
    _CROSSING: r"bue\b|bahnuebergang|schranke",
    _SIGNAL: r"\w*signal\b|[aez]sig\b",
    _CLOSURE: r"\w*sperrung|sperren|gesperrt",
}


def _welcome(width: int) -> Text:
    return stacked(
        [
            Text(),
            paragraph("behelf führt Schritt für Schritt durch eine Störung und hält alles fest.", width, style="bold"),
            paragraph("Es sieht und stellt nichts: Die Verantwortung bleibt bei Ihnen, das Regelwerk geht vor.", width),
            Text(),
            paragraph("Echte Störung: unten den Namen eingeben, dann Enter.", width, "▸ "),
            paragraph("Zum Üben: „übung“ eingeben. Frühere Vorfälle: Strg+A.", width, "· "),
            paragraph("Hilfe: ?", width, "· ", QUIET),
        ]
    )


def lines(folders: Sequence[Path]) -> list[Choice]:
    choices = []
    for line, path in files(folders).items():
        try:
            choices.append(Choice(line, read(path, folders).name, line))
        except Unclear:
            choices.append(Choice(line, "(Regelwerk fehlerhaft)", line))
    return choices


def _line(ui: UiState) -> Asking[Rulebook]:
    folders, last = ui.settings.rulebooks, ui.current
    line = yield one_of("Welche Strecke?", lines(folders), ui.settings.line or (last.book.line if last else None))
    return rulebook_at(line, folders, ui.desk.clock())


def open_incident(ui: UiState) -> Asking[Outcome]:
    fdl = yield Ask("Ihr Name?", page=_welcome)
    book = yield from _line(ui)
    desks = [Choice(desk.code, book.names.get(desk.code, ""), desk.code) for desk in book.desks]
    desk = desks[0].value
    if len(desks) > 1:
        known = ui.settings.desk or (ui.current.desk if ui.current else "")
        desk = yield one_of("Welcher Arbeitsplatz?", desks, known if known in (each.key for each in desks) else None)
    kinds: list[tuple[str, str | Script]] = (
        [(f"{book.terms.interlocking} ausgefallen", "failure")] if book.failure else []
    )
    if any(case.desk == desk for case in book.unstaffed):
        kinds.append((_UNSTAFFED, "unstaffed"))
    if any(leg.crossings for leg in book.legs):
        kinds.append((_CROSSING, partial(track.crossing_failed, ui)))
    kinds += [(_SIGNAL, partial(track.signal_failed, ui)), (_CLOSURE, partial(track.block, ui))]
    kinds += [(each.title, partial(checklists.begin, ui, each)) for each in book.checklists_at(desk).values()]
    choices = numbered([(each[0], each) for each in kinds])
    while True:
        ask = Ask("Was ist los?", lambda typed: (typed, _trouble(book, choices, typed)), choices=choices)
        said, (subject, kind) = yield ask
        if callable(kind):
            return Submit(e.Open(book.line, desk, fdl, subject=subject), if_accepted(kind))
        plan = Plan(book, desk=desk)
        trouble = yield from (_failure(plan, frozenset()) if kind == "failure" else _unstaffed(plan, frozenset(), said))
        if trouble:
            return Submit(e.Open(book.line, desk, fdl, trouble.failed, trouble.console, trouble.unstaffed))


def _trouble(book: Rulebook, choices: Sequence[Choice], typed: str) -> object:
    """From the list, or in the Fdl's own words. What they mean is shown and asked before any trouble is stored."""
    try:
        return picked(typed, choices)
    except Unclear:
        term = book.terms.interlocking
        cues = _CUES | {f"{term} ausgefallen": f"{re.escape(plain(term))}|{_DEAD}"}
        meant = [each for each in choices if re.search(rf"\b({cues.get(each.label, '(?!)')})", plain(typed))]
        if len(meant) != 1:
            raise
        return meant[0].value


def extend_failure(ui: UiState) -> Asking[Outcome]:
    trouble = yield from _failure(ui.situation.plan, frozenset(ui.situation.failed))
    return Submit(trouble) if trouble else None


def extend_unstaffed(ui: UiState) -> Asking[Outcome]:
    trouble = yield from _unstaffed(ui.situation.plan, ui.situation.plan.unstaffed)
    return Submit(trouble) if trouble else None


def _failure(plan: Plan, known: frozenset[str]) -> Asking[e.Extend | None]:
    book = plan.book
    choices = [Choice(code, book.names[code], code) for code in book.areas if code not in known]
    choices.append(Choice("Platz", f"der {book.terms.interlocking}-Bedienplatz, also alles", CONSOLE))
    chosen = yield some_of("Was ist ausgefallen? Mehrere mit Leerzeichen:", choices)
    areas = frozenset(book.areas if CONSOLE in chosen else chosen)
    right = yield from _confirmed(Plan(book, plan.areas | areas, plan.desk))
    return e.Extend(tuple(filter(None, chosen)), CONSOLE in chosen) if right else None


def _unstaffed(plan: Plan, known: frozenset[str], said: str = "") -> Asking[e.Extend | None]:
    """Whoever has been `said` already is offered."""
    book = plan.book
    codes = [case.station for case in book.unstaffed if case.desk == plan.desk and case.station not in known]
    choices = [Choice(code, book.names[code], code) for code in codes]
    words = set(re.findall(r"\w+", plain(said)))
    named = " ".join(code for code in codes if {plain(code), plain(book.names[code]).split()[0]} & words)
    chosen = yield replace(some_of("Wer ist nicht besetzt? Mehrere mit Leerzeichen:", choices), default=named or None)
    right = yield from _confirmed(Plan(book, desk=plan.desk, unstaffed=known.union(chosen)))
    return e.Extend(unstaffed=tuple(chosen)) if right else None


def _confirmed(plan: Plan) -> Asking[bool]:
    warnings = (note.text for note in plan.book.notes if note.source == LOADING)
    page = partial(bullets, [*consequences(plan), *warnings])
    return bool((yield yes_no(f"{plan.title}: So eintragen?", page)))


def drill(ui: UiState) -> Asking[Outcome]:
    yield from ()
    return partial(ui.leave, "drill")


def _has_neighbours(situation: Situation) -> bool:
    return any(case.desk == situation.desk for case in situation.book.unstaffed)


ACTIONS = (
    Action("neu", "Vorfall eröffnen", open_incident, lambda ui: not ui.is_open and not ui.viewing, "open"),
    Action("unbesetzt", "Nachbar fehlt", extend_unstaffed, while_open(_has_neighbours)),
    Action("ausfall", "Ausfall ausweiten", extend_failure, while_open(lambda s: s.book.failure)),
    Action("übung", "Übung", drill, lambda ui: not (ui.current and ui.current.drill)),
)
