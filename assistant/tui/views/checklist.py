"""A checklist with a marker on its current step, and the key cabinet."""

from rich.text import Text

from assistant.tui.views.text import DONE, MARKED, QUIET, cut, paragraph, plain, stacked
from procedures.model.situation import Situation
from procedures.model.state import Progress
from procedures.reading.text import shortened
from procedures.reading.times import clock
from procedures.rulebook.checklist import Cabinet


def checklist_page(situation: Situation, progress: Progress, width: int) -> Text:
    checklist, step, train = progress.checklist, progress.step, progress.train
    cabinet = situation.book.cabinet if step.kind == "keys" else None
    parts = [plain(str(progress), "bold")]
    for name, said in progress.done[-1 if cabinet else -3 :]:
        text = step.for_train(checklist.step(name).text, train)
        done = f"✓ {clock(said.time, situation.book.tz)} {shortened(said.value, 20)}".strip()
        parts.append(cut(plain(done, DONE) + plain(f" · {text}", QUIET), width))
    parts.append(
        paragraph(f"{step.for_train(step.text, train)} ({step.source or checklist.source})", width, "▸ ", MARKED)
    )
    if step.say:
        parts.append(paragraph(f"„{step.for_train(step.say, train)}“", width, "  Wortlaut: ", "bold"))
    if cabinet:
        parts.append(cabinet_drawing(cabinet, step.expect))
    ahead = checklist.steps[checklist.steps.index(step) + 1 :]
    return stacked([*parts, *(cut(plain(f"· {step.for_train(s.text, train)}", QUIET), width) for s in ahead)])


def cabinet_drawing(cabinet: Cabinet, position: str) -> Text:
    size = max(map(len, cabinet.locks.values())) + 14
    numbers = iter(cabinet.locks)
    rule = ["─" * size] * max(map(len, cabinet.rows))
    lines = [f"  Soll: {position}", f"  ┌{'┬'.join(rule)}┐"]
    for row in cabinet.rows:
        cells = []
        for lock in row:
            number = next(numbers)
            state = "● belegt" if number in cabinet.positions[position] else "○ frei"
            cells.append(f" {number} {lock:<{size - 13}}{state:<10}")
        lines += [f"  │{'│'.join(cells)}│", f"  ├{'┼'.join(rule)}┤"]
    return plain("\n".join([*lines[:-1], f"  └{'┴'.join(rule)}┘"]))
