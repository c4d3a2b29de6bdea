"""Mutants that no test can kill, because they behave as the original does."""

# ruff: noqa: E501

_BY_REASON = {
    "Only narrows a type: the case that it rules out cannot get this far.": [
        "guards.way.consent_is_given: `failure and situation.plan.governs(run.route) and (not situation.consent)` -> `situation.plan.governs(run.route) and (not situation.consent)` in `if failure and situation.plan.governs(run.route) a`",
        "plan.Plan.case: `self.areas and self.book.failure` -> `self.areas` in `if self.areas and self.book.failure:`",
        "guards.way.completion_is_reported: `situation.lapsed.number if situation.lapsed else 0` -> `situation.lapsed.number` in `since = situation.lapsed.number if situation.lapse`",
        "guards.way.completion_is_reported: `0` -> `1` in `since = situation.lapsed.number if situation.lapse`",
    ],
    "Only saves time: what is skipped would find nothing.": [
        "judge.judge: `verdict.result != 'refused' and situation.opened` -> `situation.opened` in `if verdict.result != 'refused' and situation.opene`",
        "judge._stop_calls: `if not (found := _reasons_to_stop(after, run)):` -> `if not (found := _reasons_to_stop(after, run)) and False:`",
        "judge._stop_calls: `return` -> `pass`",
        "guards.dangers.dangers: `each.vehicle and _is_sent_to(situation, each.vehicle, run)` -> `_is_sent_to(situation, each.vehicle, run)` in `return [each for each in found if not (each.vehicl`",
    ],
    "Any number that no other entry or run has will do.": [
        "judge._with_consequences: `1` -> `2` in `number = situation.last.number + 1`",
        "guards.orders.agree: `0` -> `1` in `run = Run(0, entry.train, '', situation.book.route`",
    ],
    "The two numbers belong to different entries, so they are never equal.": [
        "guards.checklists._serves: `run.last > progress.begun.number` -> `run.last >= progress.begun.number` in `return bool(run.moves) and run.last > progress.beg`",
        "guards.dangers._is_sent_to: `issued.drafted.number > since` -> `issued.drafted.number >= since` in `is_current = issued.drafted.number > since and (no`",
    ],
    "The remarks on the step read the same answer, and raise the same message.": [
        "guards.checklists.step: `if current.kind == 'question':` -> `if current.kind == 'question' and False:`",
    ],
}

EQUIVALENT = {name: reason for reason, names in _BY_REASON.items() for name in names}
