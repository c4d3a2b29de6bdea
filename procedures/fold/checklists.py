"""How a checklist moves on."""

from msgspec import structs

from procedures.fold.failure import spread
from procedures.model import entries as e
from procedures.model.situation import Situation
from procedures.model.state import Progress, Replaced, Said
from procedures.reading.text import is_yes
from procedures.rulebook.checklist import END


def begin(situation: Situation, entry: e.Begin, said: Said) -> None:
    checklist = situation.book.checklists_at(situation.desk)[entry.checklist]
    situation.checklists[e.checklist_key(entry)] = Progress(said, checklist, entry.train, checklist.steps[0].id)


def step(situation: Situation, entry: e.Step, said: Said) -> None:
    progress = situation.progress_of(entry)
    situation.replaced[said.number] = Replaced(progress=progress)
    current = progress.step
    yes = current.kind != "question" or is_yes(entry.value)
    if current.unstaffed and not yes:
        spread(situation, e.Extend(unstaffed=(current.unstaffed,)), said)
    following = progress.checklist.after(current, yes)
    if following == END:
        del situation.checklists[e.checklist_key(entry)]
    else:
        done = (*progress.done, (current.id, structs.replace(said, value=entry.value)))
        situation.checklists[e.checklist_key(entry)] = structs.replace(progress, at=following, done=done)


def abandon(situation: Situation, entry: e.Abandon, said: Said) -> None:
    situation.replaced[said.number] = Replaced(progress=situation.checklists.pop(e.checklist_key(entry)))
