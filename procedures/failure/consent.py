"""The consent without which the annex does not apply."""

from collections.abc import Iterator

from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds
from procedures.model.objections import objection
from procedures.model.record import Objection, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Run


def consent_is_given(situation: Situation, run: Run) -> Iterator[Objection]:
    failure = situation.book.failure
    if failure and situation.plan.governs(run.route) and not situation.consent:
        yield objection(situation, "consent", f"Die Zustimmung der {failure.consent_by} fehlt.")


def something_has_failed(situation: Situation, entry: e.Consent, when: When) -> Iterator[Objection]:
    if not situation.plan.areas:
        yield objection(situation, "consent", "Es ist kein Bereich ausgefallen.", firm=True)


def _give(situation: Situation, entry: e.Consent, said: Said) -> None:
    situation.consent = said


def _take_back(situation: Situation, entry: e.Consent, number: int, said: Said) -> None:
    if situation.consent and situation.consent.number == number:
        situation.consent = None


KINDS: Kinds = {
    e.Consent: Kind(
        words=lambda _, entry: f"{entry.by} stimmt dem Behelfsbetrieb zu.",
        guard=something_has_failed,
        fold=_give,
        void=_take_back,
    ),
}
