"""Beginning, walking and abandoning a checklist."""

from functools import partial

from assistant.tui.action import Action, while_open
from assistant.tui.dialogue import (
    Ask,
    Asking,
    Outcome,
    Script,
    Submit,
    as_long_as,
    at_once,
    numbered,
    one_of,
    only_or_ask,
    yes_no,
)
from assistant.tui.state import UiState
from assistant.tui.views.checklist import checklist_page
from procedures.model import entries as e
from procedures.model.record import Record
from procedures.model.state import Progress
from procedures.reading.text import folded
from procedures.rulebook.checklist import Checklist


def choose(ui: UiState) -> Asking[Outcome]:
    situation = ui.situation
    options: list[tuple[str, Progress | Checklist]] = [(f"weiter: {p}", p) for p in situation.checklists.values()]
    options += [(each.title, each) for each in situation.book.checklists_at(situation.desk).values()]
    chosen = yield one_of("Welche Checkliste?", numbered(options))
    return (yield from walk(ui, chosen) if isinstance(chosen, Progress) else begin(ui, chosen))


def begin(ui: UiState, checklist: Checklist) -> Asking[Outcome]:
    train = (yield ui.ask_train("Für welchen Zug?")) if checklist.per_train else ""
    return Submit(e.Begin(checklist.id, train), partial(_next, ui, checklist.id, train))


def begin_for_train(ui: UiState, subject: str) -> Asking[Outcome]:
    checklist, _, train = subject.partition(" ")
    return at_once(Submit(e.Begin(checklist, train), partial(_next, ui, checklist, train)))


def step(ui: UiState, subject: str) -> Asking[Outcome]:
    progress = next(p for p in ui.situation.checklists.values() if f"{p.checklist.id} {p.train}".strip() == subject)
    return (yield from walk(ui, progress))


def _next(ui: UiState, checklist: str, train: str, record: Record) -> Script | None:
    """Straight on, unless the step has to wait for something else."""
    progress = ui.situation.checklists.get((checklist, folded(train)))
    if not progress or progress.step.waits or progress.step.kind == "befehl":
        return None
    return partial(walk, ui, progress)


def walk(ui: UiState, progress: Progress) -> Asking[Outcome]:
    current, value = progress.step, ""
    page = partial(checklist_page, ui.situation, progress)
    unchanged = partial(as_long_as, lambda: progress in ui.situation.checklists.values())
    if current.kind == "question":
        value = "ja" if (yield unchanged(yes_no("Antwort?", page))) else "nein"
    elif current.kind in ("value", "notify", "keys"):
        prompt = {"value": "Angabe:", "notify": "Name:", "keys": "Nummern der Schlösser, die belegt gemeldet werden:"}
        value = yield unchanged(
            Ask(
                prompt[current.kind],
                str if current.kind == "notify" else str.strip,
                page=page,
                prose=current.kind == "value" and not current.expect,
            )
        )
    elif not (
        yield unchanged(
            yes_no("Gelesen?" if current.kind == "restriction" else "Trifft das zu, oder ist es erledigt?", page)
        )
    ):
        return None
    entry = e.Step(progress.checklist.id, current.id, value, progress.train)
    return Submit(entry, partial(_next, ui, progress.checklist.id, progress.train))


def abandon(ui: UiState) -> Asking[Outcome]:
    options = numbered([(str(progress), progress) for progress in ui.situation.checklists.values()])
    progress = yield from only_or_ask("Welche Checkliste?", options)
    reason = yield Ask(f"Warum wird „{progress}“ abgebrochen?", prose=True)
    return Submit(e.Abandon(progress.checklist.id, reason, progress.train))


ACTIONS = (
    Action("checkliste", "Checklisten", choose, while_open(lambda s: s.book.checklists_at(s.desk))),
    Action("abbruch", "Checkliste abbrechen", abandon, while_open(lambda s: s.checklists)),
)
