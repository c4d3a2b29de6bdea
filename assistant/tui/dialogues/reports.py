"""A report typed in one line: asking for what it leaves out, and storing it."""

from datetime import datetime
from functools import partial

from msgspec.structs import replace

from assistant.tui.dialogue import Asking, Dialogue, Outcome, Submit, which_one
from assistant.tui.dialogues import failure, track, vehicles
from assistant.tui.grammar.line import Which
from assistant.tui.grammar.report import Report
from assistant.tui.grammar.sentence import report, several_points
from assistant.tui.state import UiState
from procedures.reading.text import Unclear
from procedures.reading.times import from_typed

_KINDS = {
    "point": ("Meldung", "lock", failure.on_point),
    "removal": ("Meldung", "unlock", failure.removal),
    "consent": ("Zustimmung", "consent", failure.consent),
    "completion": ("Vollzug", "completion", failure.completion),
    "departure": ("Abfahrt", "depart", vehicles.departure),
    "arrival": ("Ankunft", "arrive", vehicles.arrive),
    "crossing": ("BÜ", "defect", track.on_fault),
    "signal": ("Signal", "defect", track.on_fault),
}
"""The title, the step and the script of each."""


def dialogue(ui: UiState, text: str, time: datetime | None) -> Dialogue:
    """`time` is what followed an `@`."""
    try:
        said = report(ui.situation, text)
    except Which as which:
        return Dialogue("Meldung", partial(_once_placed, ui, which, text), time)
    except Unclear:
        if not (several := several_points(ui.situation, text)):
            raise
        return Dialogue("Meldung", partial(failure.on_points, ui, several), time or _time(ui, several[0]), "lock")
    if said.time and time:
        raise Unclear("Die Meldung nennt zwei Uhrzeiten. Nur eine eintippen.")
    title, topic, script = _KINDS[said.kind]
    return Dialogue(title, partial(script, ui, said), time or _time(ui, said), topic)


def _time(ui: UiState, said: Report) -> datetime | None:
    return from_typed(said.time, ui.desk.clock(), ui.zone) if said.time else None


def _once_placed(ui: UiState, which: Which, text: str) -> Asking[Outcome]:
    said = yield which_one(which, text, partial(report, ui.situation))
    time = _time(ui, said)
    outcome = yield from _KINDS[said.kind][2](ui, said)
    return replace(outcome, time=time) if isinstance(outcome, Submit) else outcome
