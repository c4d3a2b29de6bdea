"""The verdict on an entry."""

from collections.abc import Iterator

from msgspec import structs

from procedures.befehl.dangers import dangers, stop_call
from procedures.fold import apply
from procedures.kinds import KINDS
from procedures.model import entries as e
from procedures.model.kind import plain_verdict
from procedures.model.objections import objection
from procedures.model.record import Objection, Record, Verdict, When
from procedures.model.situation import Situation
from procedures.model.state import Run


def judge(situation: Situation, entry: e.AnyEntry, when: When) -> Verdict:
    """For an entry that `intake.resolved` has passed. Raises `Unclear` if it makes no sense here."""
    verdict = plain_verdict(KINDS[type(entry)], situation, entry, when)
    if verdict.result != "refused" and situation.opened:
        return _with_consequences(situation, entry, when, verdict)
    return verdict


def _with_consequences(situation: Situation, entry: e.AnyEntry, when: When, verdict: Verdict) -> Verdict:
    """Tries the entry on a copy, and names each train that loses its footing by it."""
    after = situation.copy()
    number = situation.last.number + 1
    apply(after, Record(number, situation.incident, when.time, when.time, when.stated, "", entry, verdict))
    # A departure's own guard has already said all that there is to say about that train.
    own = after.run_of(entry.train) if isinstance(entry, e.Depart) else None
    calls = [call for run in after.open_runs if run != own for call in _stop_calls(situation, after, run)]
    lapsed = situation.completion and not after.completion and after.plan.areas
    return structs.replace(
        verdict,
        result="alarm" if calls else verdict.result,
        objections=(*calls, *verdict.objections),
        remarks=(*verdict.remarks, *(["Der Vollzug ist erloschen."] if lapsed else [])),
    )


def _stop_calls(before: Situation, after: Situation, run: Run) -> Iterator[Objection]:
    if not (found := _reasons_to_stop(after, run)):
        return
    earlier = [each for each in before.open_runs if each.number == run.number]
    known = {reason.key for each in earlier for reason in _reasons_to_stop(before, each)}
    if new := [each for each in found if each.key not in known]:
        yield Objection("stop", f"{stop_call(run)} {new[0].text}", new[0].source, run.train)


def _reasons_to_stop(situation: Situation, run: Run) -> list[Objection]:
    found = dangers(situation, run)
    if run.state == "running" and not situation.is_cleared(run):
        found.append(objection(situation, "no-befehl", "Er hat keinen gültigen Befehl."))
    return found
