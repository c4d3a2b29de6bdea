"""Objections that several subjects raise."""

from collections.abc import Iterator

from procedures.model.record import Objection
from procedures.model.situation import Situation
from procedures.reading.text import listed
from procedures.rulebook.base import DERIVED, Rule


def objection(situation: Situation, rule: Rule, text: str, subject: str = "", firm: bool = False) -> Objection:
    return Objection(rule, text, situation.book.source(rule), subject, firm)


def no_run(situation: Situation, train: str) -> Objection:
    others = listed(run.train for run in situation.open_runs) or "keine"
    return objection(situation, "no-run", f"Zug {train} hat keine offene Fahrt. Offen: {others}.", firm=True)


def overtaken(situation: Situation, what: str) -> Objection:
    return objection(situation, "late", f"Über {what} liegt eine neuere Meldung vor; sie gilt.", firm=True)


def desk_is_ready(situation: Situation) -> Iterator[Objection]:
    if situation.handover:
        yield objection(
            situation, "handover", f"{situation.fdl} hat die offenen Punkte nicht bestätigt („gelesen“).", firm=True
        )
    if situation.resumed:
        text = "Das Tagebuch ist eine Kopie. Zuerst die Standorte aller Fahrzeuge bestätigen („standorte“)."
        yield objection(situation, "resumed", text, firm=True)


def annex_source(situation: Situation, rule: Rule, area: str = "") -> str:
    """Where one desk works several lines, a rule is cited from the annex that applies."""
    applying = (annex for annex in situation.plan.annexes if not area or area in annex.areas)
    return next((annex.sources.get(rule, DERIVED) for annex in applying), situation.book.source(rule))
