"""Vollzug: the maintainer's word that every lock is on."""

from collections.abc import Iterator

from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds
from procedures.model.objections import annex_source, objection
from procedures.model.record import Objection, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading.text import listed


def completion_is_reported(situation: Situation, run: Run) -> Iterator[Objection]:
    if situation.plan.governs(run.route) and not situation.completion:
        since = situation.lapsed.number if situation.lapsed else 0
        text = "Der Vollzug ist nicht gemeldet oder erloschen. Melden lassen („vollzug“)."
        yield Objection("completion", text, annex_source(situation, "completion"), str(since))


def every_lock_is_reported(situation: Situation, entry: e.Completion, when: When) -> Iterator[Objection]:
    if not situation.plan.areas:
        yield objection(situation, "completion", "Es ist kein Bereich ausgefallen.", firm=True)
    elif missing := situation.missing_locks:
        text = f"Es fehlt die richtige Meldung für Weiche {listed(missing)}. Melden lassen, dann neuer Vollzug."
        yield objection(situation, "lock", text, firm=True)
    elif (lapsed := situation.lapsed) and when.is_behind(lapsed.number, lapsed.time):
        text = f"Dieser Vollzug ist älter als Eintrag {lapsed.number}, der ihn aufhebt. Neu melden lassen."
        yield objection(situation, "late", text, firm=True)
    elif missing := [point for point in situation.plan.locks if _was_missing(situation, point, when)]:
        text = f"Dieser Vollzug ist älter als die Meldung zu Weiche {listed(missing)}. Neu melden lassen."
        yield objection(situation, "late", text, firm=True)


def _was_missing(situation: Situation, point: str, when: When) -> bool:
    """Locked now, but not yet at that time."""
    if not (newer := situation.newer_reports(point, when)):
        return False
    earlier = situation.reports[point][:-newer]
    return situation.is_locked(point) and not (
        earlier and earlier[-1].accepted and isinstance(earlier[-1].entry, e.Lock)
    )


def _complete(situation: Situation, entry: e.Completion, said: Said) -> None:
    situation.completion = said


def _take_back(situation: Situation, entry: e.Completion, number: int, said: Said) -> None:
    if situation.completion and situation.completion.number == number:
        situation.completion = None


KINDS: Kinds = {
    e.Completion: Kind(
        words=lambda _, entry: f"{entry.by} meldet Vollzug.",
        guard=every_lock_is_reported,
        fold=_complete,
        void=_take_back,
    ),
}
