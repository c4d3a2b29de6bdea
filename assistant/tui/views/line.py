"""The head of the screen: what is going on, and the phases."""

from datetime import datetime

from rich.text import Text

from assistant.tui.views.text import DONE, MARKED, QUIET, cut, plain
from procedures.guidance.steps import phases
from procedures.model.situation import Situation
from procedures.reading.times import clock, day


def header(situation: Situation | None, now: datetime, width: int) -> Text:
    if not situation or not situation.opened:
        return plain("behelf · Hilfe bei Störungen im Bahnbetrieb", "bold")
    book, zone = situation.book, situation.book.tz
    began = situation.opened.time
    since = clock(began, zone) if day(began, zone) == day(now, zone) else day(began, zone)[:6]
    state = f"· Vorfall {situation.incident}, abgeschlossen" if situation.closed else f"seit {since}"
    is_over = situation.headline and not (situation.plan.title or situation.fitted or situation.closed)
    state = "beendet" if is_over else state
    right = f" {day(now, zone)[:6]} {clock(now, zone)}"
    drill = "ÜBUNG · " if situation.drill else ""
    rest = f" · {situation.title} {state} · {situation.fdl}"
    line = book.title if len(drill + book.title + rest + right) <= width else book.line
    return cut(plain(drill + line + rest, "bold"), width - len(right), pad=True) + plain(right)


def phase_bar(situation: Situation) -> Text:
    parts, current = [], False
    for phase in phases(situation):
        mark, style = ("✓", DONE) if phase.done else ("·", QUIET) if current else ("▸", MARKED)
        current = current or not phase.done
        parts.append(plain(f"{mark} {phase.name}", style))
    return Text("  ").join(parts)
