"""Entering afterwards what was done on paper."""

from datetime import datetime
from functools import partial

from msgspec import structs

from assistant.tui.action import Action, while_open
from assistant.tui.dialogue import Asking, Outcome, Script, Submit, at_once, if_accepted, numbered, one_of
from assistant.tui.dialogues.failure import on_point
from assistant.tui.dialogues.orders import drafted
from assistant.tui.dialogues.vehicles import after_arrival
from assistant.tui.grammar.report import Report
from assistant.tui.state import UiState
from assistant.tui.views.points import points_page
from procedures.model import entries as e
from procedures.model.record import Record
from procedures.reading.text import Unclear
from procedures.traffic.places import located


def catch_up(ui: UiState) -> Asking[Outcome]:
    sheets = [("einen Befehl, mit Abfahrt und Ankunft", _befehl)]
    if ui.situation.missing_locks:
        sheets.insert(0, ("die Meldungen über Verschlüsse, Zeile für Zeile", _locks))
    outcome: Outcome = yield from (yield one_of("Was steht auf Papier?", numbered(sheets)))(ui)
    return outcome


def _locks(ui: UiState, skipped: tuple[str, ...] = ()) -> Asking[Outcome]:
    """The sheet prints position and lock; the Fdl wrote only who reported it, and when."""
    situation = ui.situation
    for name in situation.missing_locks:
        point = situation.plan.locks[name]
        if name in skipped or not point.position:
            continue
        skipped = (*skipped, name)
        prompt = f"Weiche {name} {point.position}, {point.means}: so gemeldet um? (Enter: nicht)"
        time = yield ui.ask_time(prompt, optional=True, page=partial(points_page, situation, first=point.area))
        if time:
            outcome = yield from on_point(ui, Report("point", (name,), point.position, point.key))
            assert isinstance(outcome, Submit)
            return Submit(outcome.entry, if_accepted(partial(_locks, ui, skipped)), time)
    return None


def _befehl(ui: UiState) -> Asking[Outcome]:
    entry = structs.replace((yield from drafted(ui, paper=True)), paper=True)
    given = yield ui.ask_time("Wann wurde er erteilt?")
    left = yield ui.ask_time("Abfahrt? (Enter: noch nicht)", optional=True)
    arrived = left and (yield ui.ask_time(f"Vollständig {located(entry.end)} um? (Enter: noch nicht)", optional=True))
    times = [time for time in (given, left, arrived) if time]
    if times != sorted(times) or times[-1] > ui.desk.clock():
        raise Unclear("Die Zeiten folgen nicht aufeinander oder liegen in der Zukunft. ↑ führt zur vorigen Frage.")
    arrival = e.Arrive(entry.train, entry.end, True)
    entries: list[e.AnyEntry] = [entry, e.Depart(entry.train), arrival]
    return _in_turn(list(zip(entries, times, strict=False)))


def _in_turn(entries: list[tuple[e.AnyEntry, datetime]]) -> Submit:
    (entry, time), *rest = entries

    def then(record: Record) -> Script | None:
        if isinstance(entry, e.Arrive):
            return after_arrival(entry, False, record)
        return partial(at_once, _in_turn(rest)) if rest and record.verdict.has_effect else None

    return Submit(entry, then, time)


ACTIONS = (Action("nachtrag", "Papier nachtragen", catch_up, while_open()),)
