"""Whether the answer to a checklist's step is the one that the step asks for."""

from collections.abc import Iterator
from datetime import timedelta

from procedures.befehl.conditions import against
from procedures.model import entries as e
from procedures.model.record import Objection, When
from procedures.model.situation import Situation
from procedures.model.state import Progress, Run
from procedures.reading.text import Unclear, folded, is_yes
from procedures.traffic.cabinet import keys_reported


def answer_is_right(situation: Situation, entry: e.Step, when: When) -> Iterator[Objection]:
    progress = situation.progress_of(entry)
    current = progress.step
    source = current.source or progress.checklist.source
    if entry.step != current.id:
        raise Unclear(f"„{progress}“ steht bei Schritt „{current.id}“, nicht bei „{entry.step}“: {current.text}")
    if current.kind in ("value", "notify") and not entry.value:
        raise Unclear(f"Dieser Schritt braucht eine Angabe (value): {current.text}")
    if current.kind == "question":
        is_yes(entry.value)
    expected = current.for_train(current.expect, progress.train)
    if current.kind == "value" and expected and folded(entry.value) not in map(folded, (expected, *current.also)):
        text = f"Gemeldet ist {entry.value}, verlangt {expected}. Klären und neu melden lassen."
        yield Objection("value", text, source, firm=True)
    if current.kind == "keys" and (cabinet := situation.book.cabinet):
        wanted = set(cabinet.positions[expected])
        for number in sorted(wanted ^ keys_reported(cabinet, entry.value)):
            state = "belegt" if number in wanted else "frei"
            text = f"Schloss {number} ({cabinet.locks[number]}) muss {state} sein."
            yield Objection("keys", text, source, str(number), firm=True)
    if current.kind == "befehl":
        yield from _befehl_is_valid(situation, progress, source)
    if current.within and when.time - progress.since.time > timedelta(minutes=current.within):
        yield Objection("overdue", f"Das war binnen {current.within} Minuten zu tun.", source)


def _befehl_is_valid(situation: Situation, progress: Progress, source: str) -> Iterator[Objection]:
    if not any(_serves(situation, run, progress) for run in situation.runs.values()):
        what = f" für Signal {progress.step.signal}" if progress.step.signal else ""
        text = f"Zug {progress.train} hat keine Fahrt mit gültigem Befehl{what}. Erst „befehl“."
        yield Objection("no-befehl", text, source, firm=True)


def _serves(situation: Situation, run: Run, progress: Progress) -> bool:
    """The train's run with the Befehl that the step asks for: free to go, or already made."""
    if folded(run.train) != folded(progress.train) or not run.order or not situation.is_cleared(run):
        return False
    named = [f"{item.at} {item.value}" for item in situation.befehle[run.order].befehl.items]
    if progress.step.signal and progress.step.signal not in named:
        return False
    if run in situation.open_runs:
        return not against(situation, run)
    return bool(run.moves) and run.last > progress.begun.number
