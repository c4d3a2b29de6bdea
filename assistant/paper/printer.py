"""Handing a PDF to the system's printer. Whatever happens, the answer is a sentence that names the file."""

import os
import re
import subprocess
import sys
import threading
import time
from pathlib import Path
from typing import NamedTuple

from procedures.reading.text import shortened

PATIENCE = 5.0
"""Seconds for the system to take the job, and as many again for the job to leave the queue."""


class Outcome(NamedTuple):
    handed_over: bool
    sentence: str


def deliver(path: Path, printer: str = "") -> Outcome:
    """Never raises. An empty `printer` is the system's default."""
    try:
        path = path.absolute()
        if not path.is_file():
            return Outcome(False, f"Nicht gedruckt: {path} gibt es nicht. Das Formular neu erstellen.")
        if path.suffix.lower() != ".pdf":
            outcome = Outcome(False, "Nicht gedruckt: Zum Drucker geht nur ein PDF.")
        else:
            outcome = (_by_shell if sys.platform == "win32" else _by_cups)(path, printer)
    except (subprocess.TimeoutExpired, TimeoutError):
        outcome = Outcome(False, "Das Drucksystem antwortet nicht. Am Drucker nachsehen, sonst von Hand drucken.")
    except (OSError, ValueError) as error:
        outcome = Outcome(False, f"Nicht gedruckt: Kein Drucker ist erreichbar ({error}). Von Hand drucken.")
    return outcome._replace(sentence=f"{outcome.sentence} Datei: {path}")


def ask_cups(*command: str) -> subprocess.CompletedProcess[str]:
    """In English, because the answer is read here."""
    return subprocess.run(
        command,
        stdin=subprocess.DEVNULL,
        capture_output=True,
        text=True,
        errors="replace",
        timeout=PATIENCE,
        env=os.environ | {"LC_ALL": "C"},
    )


def _by_cups(path: Path, printer: str) -> Outcome:
    try:
        answer = ask_cups("lp", *(("-d", printer) if printer else ()), "-o", "media=A4", str(path))
    except FileNotFoundError:
        return Outcome(False, "Nicht gedruckt: Kein Drucker ist eingerichtet (CUPS fehlt). Von Hand drucken.")
    accepted = re.search(r"request id is ((\S+)-\d+)", answer.stdout)
    if answer.returncode or not accepted:
        which = (
            f"Drucker „{shortened(printer)}“ nimmt den Auftrag nicht" if printer else "Kein Drucker nimmt den Auftrag"
        )
        return Outcome(False, f"Nicht gedruckt: {which} an ({shortened(answer.stderr, 100)}). Von Hand drucken.")
    job, queue = accepted.groups()
    # lp succeeds also while the printer is off. Only the queue shows whether the job has gone.
    deadline = time.monotonic() + PATIENCE
    while time.monotonic() < deadline:
        waiting = ask_cups("lpstat", "-o", queue)
        if waiting.returncode:
            return Outcome(False, f"Was aus Auftrag {job} wurde, ist unbekannt. Am Drucker nachsehen.")
        if job not in waiting.stdout.split():
            return Outcome(True, f"An Drucker {queue} gesendet.")
        time.sleep(0.2)
    return Outcome(False, f"Auftrag {job} hängt noch in der Warteschlange. Drucker {queue} prüfen: Strom, Papier.")


def _by_shell(path: Path, printer: str) -> Outcome:
    """Windows has the program for PDFs print it, and tells nothing of the job."""
    errors: list[Exception] = []

    def start() -> None:
        try:
            vars(os)["startfile"](path, *(("printto", f'"{printer}"') if printer else ("print",)))
        except (OSError, ValueError) as error:
            errors.append(error)

    thread = threading.Thread(target=start, daemon=True)
    thread.start()
    thread.join(PATIENCE)
    if thread.is_alive():
        raise TimeoutError
    if errors:
        return Outcome(False, f"Nicht gedruckt: Kein Programm druckt hier PDFs ({errors[0]}). Von Hand drucken.")
    return Outcome(True, "An Windows zum Drucken übergeben. Am Drucker nachsehen.")
