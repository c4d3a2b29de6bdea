"""The verdict on an entry."""

from collections.abc import Iterator

from msgspec import structs

from procedures.befehl.dangers import endangered, gravest, standing_overlaps, stop_call
from procedures.fold import apply
from procedures.kinds import KINDS
from procedures.model import entries as e
from procedures.model.kind import plain_verdict
from procedures.model.objections import objection
from procedures.model.record import Objection, Record, Verdict, When
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.timetable.numbers import queries
from procedures.traffic.overlaps import overlaps


def judge(situation: Situation, entry: e.AnyEntry, when: When) -> Verdict:
    """For an entry that `intake.resolved` has passed. Raises `Unclear` if it makes no sense here."""
    verdict = plain_verdict(KINDS[type(entry)], situation, entry, when)
    if verdict.result != "refused" and situation.opened:
        return _with_consequences(situation, entry, when, verdict)
    return verdict


def _with_consequences(situation: Situation, entry: e.AnyEntry, when: When, verdict: Verdict) -> Verdict:
    """Tries the entry on a copy, and names each train that loses its footing by it."""
    after = situation.trial()
    number = situation.last.number + 1
    apply(after, Record(number, situation.incident, when.time, when.time, when.stated, "", entry, verdict))
    # A departure's own guard has already said all that there is to say about that train.
    own = after.run_of(entry.train) if isinstance(entry, e.Depart) else None
    calls = [call for run in after.open_runs if run != own for call in _stop_calls(situation, after, run)]
    calls += _new_overlaps(situation, after, verdict) if not entry.permission or isinstance(entry, e.Void) else ()
    lapsed = situation.completion and not after.completion and after.plan.areas
    return structs.replace(
        verdict,
        result="alarm" if calls else verdict.result,
        objections=(*calls, *verdict.objections),
        remarks=(
            *verdict.remarks,
            *(["Der Vollzug ist erloschen."] if lapsed else []),
            *queries(situation, entry, when.time),
        ),
    )


def _stop_calls(before: Situation, after: Situation, run: Run) -> Iterator[Objection]:
    if not (found := _reasons_to_stop(after, run)):
        return
    earlier = before.run_of(run.train)
    known = {each.key for each in _reasons_to_stop(before, earlier)} if earlier and earlier.number == run.number else ()
    if new := [each for each in found if each.key not in known]:
        yield Objection(
            "stop",
            " ".join((stop_call(run), *(each.text for each in gravest(new)))),
            gravest(new)[0].source,
            run.train,
            vehicle=gravest(new)[0].vehicle,
        )


def _new_overlaps(before: Situation, after: Situation, verdict: Verdict) -> Iterator[Objection]:
    """Of two vehicles that are not moving. The entry's own guard may have named them already."""
    found = standing_overlaps(after)
    known = {frozenset(each.vehicles) for each in overlaps(before)} if found else set()
    named = {each.vehicle for each in verdict.objections}
    for each in found:
        if frozenset(each.vehicles) not in known and named.isdisjoint(each.vehicles):
            yield Objection("stop", str(each), after.book.source("leg-held"), each.place, vehicle=each.vehicles[1])


def _reasons_to_stop(situation: Situation, run: Run) -> list[Objection]:
    found = list(endangered(situation).get(run.number, ()))
    if run.state == "running" and not situation.is_cleared(run) and not run.stand:
        found.append(objection(situation, "no-befehl", "Er hat keinen gültigen Befehl."))
    return found
