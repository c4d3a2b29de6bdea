"""Printing a PDF and watching its job. Whatever happens, the answer is a sentence that names the file."""

import os
import sys
import threading
import time
from collections.abc import Callable
from concurrent.futures import Future
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple, TypeVar

from assistant.paper.jobs import Job, Printer, Refusal
from procedures.reading.text import shortened

if sys.platform == "win32":
    from assistant.paper import spooler as system
else:
    from assistant.paper import cups as system

T = TypeVar("T")

PATIENCE = 10.0
"""Seconds for the print system to answer, and for a printer that reports trouble to wake up."""
WATCH = 20.0
"""Seconds for which a job without trouble is watched."""
DRAWING = 300.0
"""Seconds to hand a job over. On Windows each page is drawn meanwhile, and a binder has a hundred."""


class Outcome(NamedTuple):
    handed_over: bool
    sentence: str


def deliver(path: Path, printer: str = "") -> Outcome:
    """Never raises. An empty `printer` is the system's default."""
    path = path.absolute()
    if not os.path.isfile(path):  # noqa: PTH113  (Path.is_file raises for a folder that may not be read)
        return Outcome(False, f"Nicht gedruckt: {path} gibt es nicht. Das Formular neu erstellen.")
    if path.suffix.lower() != ".pdf":
        return Outcome(False, f"Nicht gedruckt: Zum Drucker geht nur ein PDF. Datei: {path}")
    try:
        name = found(printer).name
        outcome = _watched(path, name, _asked(lambda: system.submit(path, name), DRAWING))
    except Refusal as refusal:
        outcome = Outcome(False, f"Nicht gedruckt: {refusal} {_by_hand(path)}")
    return outcome._replace(sentence=f"{outcome.sentence} Datei: {path}")


def found(printer: str) -> Printer:
    """Raises `Refusal` unless the print system knows it."""
    if not (name := printer or _asked(system.default_printer, PATIENCE)):
        raise Refusal("Kein Drucker ist als Standard festgelegt. Einen festlegen oder nennen (printer).")
    if not (known := _asked(lambda: system.printer(name), PATIENCE)):
        raise Refusal(f"Drucker „{shortened(name)}“ ist unbekannt. Den Namen prüfen (printer).")
    return known


def _watched(path: Path, name: str, number: int) -> Outcome:
    try:
        job = _last_state(name, number)
    except Refusal:
        return Outcome(False, f"Was aus Auftrag {number} wurde, ist unbekannt. An Drucker {name} nachsehen.")
    finally:
        with suppress(Refusal):
            _asked(lambda: system.forget(name, number), PATIENCE)
    if job.state == "done":
        return Outcome(True, f"An Drucker {name} gesendet; Auftrag {number} ist erledigt.")
    if job.state == "gone":
        return Outcome(True, f"An Drucker {name} gesendet; Auftrag {number} steht nicht mehr in der Warteschlange.")
    if job.state == "cancelled":
        return Outcome(False, f"Nicht gedruckt: Auftrag {number} an Drucker {name} wurde abgebrochen. Neu drucken.")
    if job.state == "failed":
        return Outcome(False, f"Nicht gedruckt: Auftrag {number} an Drucker {name} ist gescheitert. {_by_hand(path)}")
    if job == Job("printing"):
        return Outcome(True, f"Drucker {name} arbeitet noch an Auftrag {number}.")
    cause = f"ist {job.trouble}. Dort nachsehen" if job.trouble else "meldet noch keine Seite. Strom und Papier prüfen"
    return Outcome(False, f"Auftrag {number} hängt noch in der Warteschlange: Drucker {name} {cause}.")


def _last_state(name: str, number: int) -> Job:
    """Waits until the job has ended, its trouble has lasted, or it has been watched long enough."""
    begun = untroubled = time.monotonic()
    while True:
        job, now = _asked(lambda: system.job(name, number), PATIENCE), time.monotonic()
        untroubled = untroubled if job.trouble else now
        if job.state not in ("waiting", "printing") or now - untroubled > PATIENCE or now - begun > WATCH:
            return job
        time.sleep(0.2)


def _by_hand(path: Path) -> str:
    """On Windows the PDF is opened, for its viewer may print where the spooler would not."""
    if sys.platform == "win32":
        with suppress(Refusal):
            _asked(lambda: os.startfile(path), PATIENCE)
            return "Das PDF ist geöffnet: von dort drucken."
    return "Von Hand drucken."


def _asked(question: Callable[[], T], seconds: float) -> T:
    """In a thread that is left behind if it hangs: a call to a dead print server may never return."""
    answer: Future[T] = Future()

    def ask() -> None:
        try:
            answer.set_result(question())
        except Exception as error:
            answer.set_exception(error)

    threading.Thread(target=ask, name="print system", daemon=True).start()
    try:
        return answer.result(seconds)
    except TimeoutError:
        raise Refusal("Das Drucksystem antwortet nicht.") from None
    except Refusal:
        raise
    except Exception as error:  # Whatever it is, the form can still be printed by hand.
        raise Refusal(f"Das Drucksystem meldet einen Fehler ({shortened(str(error), 100)}).") from None
