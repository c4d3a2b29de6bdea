"""Making a drill from an offer, a rulebook and a seed."""

from collections.abc import Sequence
from datetime import UTC, date, datetime, time, timedelta
from pathlib import Path
from random import Random

from assistant.drill.exercise import Exercise, offers
from assistant.drill.occasions import OCCASIONS, Occasion
from procedures.model import entries as e
from procedures.reading.text import Unclear, listed
from procedures.rulebook.load import load
from procedures.rulebook.model import Rulebook


def _occasions(kind: str, book: Rulebook, dice: Random) -> list[Occasion]:
    offer = offers()[kind]
    return [found for trouble in offer.troubles if (found := OCCASIONS[trouble][0](offer, book, dice))]


def possible(book: Rulebook) -> list[str]:
    """The drills that this line has the occasion for."""
    return [kind for kind in offers() if _occasions(kind, book, Random(0))]


def fitting_line(kind: str, own: str, folders: Sequence[Path]) -> str:
    """The PC's own line, if it has what this drill needs."""
    return own if own and kind in possible(load(own, folders)) else offers()[kind].line


def devise(kind: str, book: Rulebook, seed: int, day: date) -> Exercise:
    offer, dice = offers()[kind], Random(f"{seed} {kind}")
    start = datetime.combine(day, time(4), book.tz).astimezone(UTC) + timedelta(minutes=dice.randrange(120))
    if not (found := _occasions(kind, book, dice)):
        raise Unclear(_why_not(kind, book))
    chosen, mistakes = found[0], offer.mistakes
    if offer.by_chance:
        chosen = dice.choices(found, [1 if each.plot.fault else 3 for each in found])[0]
        # Who knows that every mistake comes once could count them off. A ban may be all there is to practise.
        mistakes = tuple(each for each in mistakes if dice.random() < 0.75 or each == "forbidden")
    role = book.desk(chosen.desk).role
    opening = e.Open(book.line, chosen.desk, f"{role} A", chosen.failed, chosen.console, chosen.unstaffed)
    alert = f"Strecke {book.line}, Sie sitzen in {book.names[chosen.desk]}. {chosen.alert}"
    runs = len(chosen.plot.ways) or offer.runs
    return Exercise(
        kind, offer.title, seed, start, opening, alert, chosen.cue, runs, mistakes, offer.guided, role, chosen.plot
    )


def _why_not(kind: str, book: Rulebook) -> str:
    offer, others = offers()[kind], possible(book)
    lacking = (OCCASIONS[trouble][1].format(interlocking=book.terms.interlocking) for trouble in offer.troubles)
    remedy = f"Dort geht: {listed(others)}. " if others else ""
    return f"Strecke {book.line} hat {', '.join(lacking)}. {remedy}„{kind}“ geht zum Beispiel mit --line {offer.line}."
