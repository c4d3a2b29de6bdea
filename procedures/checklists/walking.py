"""Beginning a checklist, answering its steps, and ending it early."""

from collections.abc import Iterator
from typing import Any

from msgspec import structs

from procedures.checklists.answers import answer_is_right
from procedures.failure.planning import consequences, spread
from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds
from procedures.model.objections import objection
from procedures.model.plan import Plan
from procedures.model.record import Objection, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Progress, Replaced
from procedures.reading.text import Unclear, choose, is_yes
from procedures.rulebook.checklist import END
from procedures.traffic.cabinet import keys_again, keys_reported, set_keys


def _names(situation: Situation, entry: e.Begin | e.Step | e.Abandon) -> dict[str, Any]:
    checklist = choose("Checkliste", entry.checklist, situation.book.checklists_at(situation.desk))
    if checklist.per_train and not entry.train:
        raise Unclear(f"„{checklist.title}“ gilt einem Zug. Zugnummer angeben (train).")
    return {"checklist": checklist.id, "train": entry.train if checklist.per_train else ""}


def _begin_words(situation: Situation, entry: e.Begin) -> str:
    title = situation.book.checklists_at(situation.desk)[entry.checklist].title
    return f"Checkliste begonnen: {title}{f', Zug {entry.train}' * bool(entry.train)}."


def checklist_is_not_open(situation: Situation, entry: e.Begin, when: When) -> Iterator[Objection]:
    if progress := situation.checklists.get(e.checklist_key(entry)):
        yield objection(situation, "checklist", f"„{progress}“ ist schon begonnen. Dort fortsetzen („checkliste“).")


def _begin(situation: Situation, entry: e.Begin, said: Said) -> None:
    checklist = situation.book.checklists_at(situation.desk)[entry.checklist]
    situation.checklists[e.checklist_key(entry)] = Progress(said, checklist, entry.train, checklist.steps[0].id)


def _step_words(situation: Situation, entry: e.Step) -> str:
    progress = situation.progress_of(entry)
    text = progress.step.for_train(progress.step.text, progress.train)
    return f"{progress}: {text} – {entry.value or 'erledigt'}."


def _step_remarks(situation: Situation, entry: e.Step, when: When) -> Iterator[str]:
    progress = situation.progress_of(entry)
    yes = progress.step.kind != "question" or is_yes(entry.value)
    if progress.step.unstaffed and not yes:
        yield from consequences(
            Plan(situation.book, desk=situation.desk, unstaffed=frozenset([progress.step.unstaffed]))
        )
    if progress.checklist.after(progress.step, yes) == END:
        yield "Die Checkliste ist beendet."


def _step(situation: Situation, entry: e.Step, said: Said) -> None:
    progress = situation.progress_of(entry)
    situation.replaced[said.number] = Replaced(progress=progress)
    current = progress.step
    yes = current.kind != "question" or is_yes(entry.value)
    if current.unstaffed and not yes:
        spread(situation, e.Extend(unstaffed=(current.unstaffed,)), said)
    following = progress.checklist.after(current, yes)
    if current.kind == "keys" and (cabinet := situation.book.cabinet):
        # Until the checklist's next report, the keys that it has taken out count as out.
        later = progress.checklist.steps[progress.checklist.steps.index(current) + 1 :] if following != END else ()
        coming = (cabinet.positions[each.expect] for each in later if each.kind == "keys")
        set_keys(situation, keys_reported(cabinet, entry.value).intersection(*coming), said)
    if following == END:
        situation.finished[e.checklist_key(entry)] = said
        del situation.checklists[e.checklist_key(entry)]
    else:
        done = (*progress.done, (current.id, structs.replace(said, value=entry.value)))
        situation.checklists[e.checklist_key(entry)] = structs.replace(progress, at=following, done=done)


def _wrong_keys(situation: Situation, entry: e.Step, said: Said) -> None:
    """A report that does not fit moves the checklist no further, but a key that it names as out is out."""
    if (cabinet := situation.book.cabinet) and situation.progress_of(entry).step.kind == "keys":
        known = cabinet.locks if situation.keys is None else situation.keys
        situation.keys = frozenset(keys_reported(cabinet, entry.value).intersection(known))


def _abandon(situation: Situation, entry: e.Abandon, said: Said) -> None:
    situation.replaced[said.number] = Replaced(progress=situation.checklists.pop(e.checklist_key(entry)))


def _take_back(situation: Situation, entry: e.Step | e.Abandon, number: int, said: Said) -> None:
    earlier, now = situation.before(number).progress, situation.checklists.get(e.checklist_key(entry))
    if earlier and (not now or any(done.number == number for _, done in now.done)):
        situation.checklists[e.checklist_key(entry)] = earlier
        situation.finished.pop(e.checklist_key(entry), None)
    keys_again(situation, entry, number, said)


KINDS: Kinds = {
    e.Begin: Kind(
        names=_names,
        words=_begin_words,
        guard=checklist_is_not_open,
        fold=_begin,
        stays="Die Checkliste bleibt offen, bis sie beendet oder abgebrochen ist.",
    ),
    e.Step: Kind(
        names=_names,
        words=_step_words,
        guard=answer_is_right,
        remarks=_step_remarks,
        fold=_step,
        attempt=_wrong_keys,
        void=_take_back,
    ),
    e.Abandon: Kind(
        names=_names,
        words=lambda situation, entry: f"Checkliste „{situation.progress_of(entry)}“ abgebrochen: {entry.reason}",
        fold=_abandon,
        void=_take_back,
    ),
}
