"""The consent without which an annex does not apply."""

from collections.abc import Iterator
from typing import Any

from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds
from procedures.model.objections import objection
from procedures.model.record import Objection, When
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading.text import choose
from procedures.rulebook.base import DERIVED


def consent_is_given(situation: Situation, run: Run) -> Iterator[Objection]:
    for index, annex in enumerate(situation.lacking_consent if situation.plan.governs(run.route) else ()):
        text = f"Die Zustimmung fehlt: {annex.consent_by}. Einholen („zustimmung“)."
        yield Objection("consent", text, annex.sources.get("consent", DERIVED), annex.line if index else "")


def _names(situation: Situation, entry: e.Consent) -> dict[str, Any]:
    return {
        "line": entry.line and choose("Strecke", entry.line, {each.line: each.line for each in situation.book.annexes})
    }


def _line(situation: Situation, entry: e.Consent) -> str:
    return entry.line or (situation.lacking_consent or situation.plan.annexes)[0].line


def something_has_failed(situation: Situation, entry: e.Consent, when: When) -> Iterator[Objection]:
    if not any(entry.line in ("", annex.line) for annex in situation.plan.annexes):
        yield objection(situation, "consent", "Es ist kein Bereich ausgefallen.", firm=True)


def _still_lacking(situation: Situation, entry: e.Consent, when: When) -> Iterator[str]:
    for annex in situation.lacking_consent:
        if annex.line != _line(situation, entry):
            yield f"Sie gilt für Strecke {_line(situation, entry)}. Für {annex.line} fehlt noch: {annex.consent_by}."


def _give(situation: Situation, entry: e.Consent, said: Said) -> None:
    situation.consents[_line(situation, entry)] = said


def _take_back(situation: Situation, entry: e.Consent, number: int, said: Said) -> None:
    situation.consents = {line: each for line, each in situation.consents.items() if each.number != number}


KINDS: Kinds = {
    e.Consent: Kind(
        names=_names,
        words=lambda _, entry: f"{entry.by} stimmt dem Behelfsbetrieb zu.",
        guard=something_has_failed,
        remarks=_still_lacking,
        fold=_give,
        void=_take_back,
    ),
}
