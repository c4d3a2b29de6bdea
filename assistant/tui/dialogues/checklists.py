"""Beginning, walking and abandoning a checklist."""

from functools import partial

from assistant.tui.dialogue import (
    Ask,
    Asking,
    Outcome,
    Script,
    Submit,
    as_long_as,
    numbered,
    one_of,
    only_or_ask,
    train_number,
    yes_no,
)
from assistant.tui.seat import Seat
from assistant.tui.views.checklist import checklist_page
from procedures import entries as e
from procedures.record import Record
from procedures.rulebook.checklist import Checklist
from procedures.state import Progress
from procedures.text import folded


def choose(seat: Seat) -> Asking[Outcome]:
    situation = seat.situation
    options: list[tuple[str, Progress | Checklist]] = [(f"weiter: {p}", p) for p in situation.checklists.values()]
    options += [(each.title, each) for each in situation.book.checklists_at(situation.desk).values()]
    chosen = yield one_of("Welche Checkliste?", numbered(options))
    return (yield from walk(seat, chosen) if isinstance(chosen, Progress) else begin(seat, chosen))


def begin(seat: Seat, checklist: Checklist) -> Asking[Outcome]:
    train = (yield train_number("Für welchen Zug?")) if checklist.per_train else ""
    return Submit(e.Begin(checklist.id, train), partial(_next, seat, checklist.id, train))


def step(seat: Seat, subject: str) -> Asking[Outcome]:
    progress = next(p for p in seat.situation.checklists.values() if f"{p.checklist.id} {p.train}".strip() == subject)
    return (yield from walk(seat, progress))


def _next(seat: Seat, checklist: str, train: str, record: Record) -> Script | None:
    """Straight on, unless the step has to wait for something else."""
    progress = seat.situation.checklists.get((checklist, folded(train)))
    if not progress or progress.step.waits or progress.step.kind == "befehl":
        return None
    return partial(walk, seat, progress)


def walk(seat: Seat, progress: Progress) -> Asking[Outcome]:
    current, value = progress.step, ""
    page = partial(checklist_page, seat.situation, progress)
    unchanged = partial(as_long_as, lambda: progress in seat.situation.checklists.values())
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
    return Submit(entry, partial(_next, seat, progress.checklist.id, progress.train))


def abandon(seat: Seat) -> Asking[Outcome]:
    options = numbered([(str(progress), progress) for progress in seat.situation.checklists.values()])
    progress = yield from only_or_ask("Welche Checkliste?", options)
    reason = yield Ask(f"Warum wird „{progress}“ abgebrochen?", prose=True)
    return Submit(e.Abandon(progress.checklist.id, reason, progress.train))
