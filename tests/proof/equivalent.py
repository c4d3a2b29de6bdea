"""Mutants that no test can kill, because they behave as the original does."""

# ruff: noqa: E501

_BY_REASON = {
    "Only narrows a type: the case that it rules out cannot get this far.": [
        "failure.cranking._answer: `asked and situation.last.verdict.is_believed` -> `situation.last.verdict.is_believed` in `if asked and situation.last.verdict.is_believed:`",
        "failure.completion.completion_is_reported: `situation.lapsed.number if situation.lapsed else 0` -> `situation.lapsed.number` in `since = situation.lapsed.number if situation.lapse`",
        "failure.completion.completion_is_reported: `0` -> `1` in `since = situation.lapsed.number if situation.lapse`",
        "failure.completion.every_lock_is_reported: `(lapsed := situation.lapsed) and when.is_behind(lapsed.number, lapsed.time)` -> `((lapsed := situation.lapsed) or True) and when.is_behind(lapsed.number, lapsed.time)` in `if (lapsed := situation.lapsed) and when.is_behind`",
        "checklists.answers.answer_is_right: `current.kind == 'keys' and (cabinet := situation.book.cabinet)` -> `current.kind == 'keys' and ((cabinet := situation.book.cabinet) or True)` in `if current.kind == 'keys' and (cabinet := situatio`",
    ],
    "Only saves time: what is skipped would find nothing.": [
        "judge.judge: `verdict.result != 'refused' and situation.opened` -> `situation.opened` in `if verdict.result != 'refused' and situation.opene`",
        "judge._stop_calls: `if not (found := _reasons_to_stop(after, run)):` -> `if not (found := _reasons_to_stop(after, run)) and False:`",
        "judge._stop_calls: `return` -> `pass`",
        "failure.planning.replan: `{book.points[point].area for point in situation.fitted} if situation.restored else set()` -> `{book.points[point].area for point in situation.fitted}` in `with_locks = {book.points[point].area for point in`",
        "failure.planning.replan: `if (old.areas, old.desk, old.unstaffed, old.rulings) == (areas, plan.desk, plan.unstaffed, rulings):` -> `if (old.areas, old.desk, old.unstaffed, old.rulings) == (areas, plan.desk, plan.unstaffed, rulings) and False:`",
        "befehl.drafting._crossings: `leg.crossings if unattended or situation.faults or asked_for else ()` -> `leg.crossings` in `for crossing in leg.crossings if unattended or sit`",
    ],
    "Any number that no other entry or run has will do.": [
        "judge._with_consequences: `1` -> `2` in `number = situation.last.number + 1`",
        "runs.agreements.run_may_be_agreed: `0` -> `1` in `run = Run(0, entry.train, '', situation.book.route`",
    ],
    "The two numbers belong to different entries, so they are never equal.": [
        "checklists.answers._serves: `run.last > progress.begun.number` -> `run.last >= progress.begun.number` in `return bool(run.moves) and run.last > progress.beg`",
        "befehl.dangers._is_sent_to: `issued.drafted.number > since` -> `issued.drafted.number >= since` in `is_current = issued.drafted.number > since and (no`",
        "model.situation.Situation._came_off: `report.number > since.number` -> `report.number >= since.number` in `return any((report.number > since.number and (not `",
        "model.situation.Situation._came_off: `newer.number > report.number` -> `newer.number >= report.number` in `return any((report.number > since.number and (not `",
    ],
    "The remarks on the step read the same answer, and raise the same message.": [
        "checklists.answers.answer_is_right: `if current.kind == 'question':` -> `if current.kind == 'question' and False:`",
        "checklists.answers.answer_is_right: `is_yes(entry.value)` -> `pass`",
    ],
    "Entry 1 opens an incident, so it is neither a run nor a report from outside.": [
        "model.situation.Situation.run_of: `0` -> `1` in `return self.runs.get(self.trains.get(folded(train)`",
        "model.record.When.is_behind: `0` -> `1` in `return self.precedes(time) or 0 < self.number < nu`",
    ],
    "The guard lets an overtaken report through only for a fault that stands anyway.": [
        "traffic.faults._fail: `if is_news(situation, (fault := find_fault(situation.book, entry)), said):` -> `if is_news(situation, (fault := find_fault(situation.book, entry)), said) or True:`",
    ],
}

EQUIVALENT = {name: reason for reason, names in _BY_REASON.items() for name in names}
