"""Objections that several guards raise."""

from procedures.model.record import Objection
from procedures.model.situation import Situation
from procedures.reading.text import listed
from procedures.rulebook.base import Rule


def objection(situation: Situation, rule: Rule, text: str, subject: str = "", firm: bool = False) -> Objection:
    return Objection(rule, text, situation.book.source(rule), subject, firm)


def no_run(situation: Situation, train: str) -> Objection:
    others = listed(run.train for run in situation.open_runs) or "keine"
    return objection(situation, "no-run", f"Zug {train} hat keine offene Fahrt. Offen: {others}.", firm=True)


def overtaken(situation: Situation, what: str) -> Objection:
    return objection(situation, "late", f"Über {what} liegt eine neuere Meldung vor; sie gilt.", firm=True)
