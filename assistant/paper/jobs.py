"""What a print system says of its printers and jobs, in the same terms on every system."""

from typing import Literal, NamedTuple

STOPPED = "angehalten"
OFFLINE = "nicht erreichbar"
NO_PAPER = "ohne Papier"
JAMMED = "mit Papierstau stehen geblieben"
NO_TONER = "ohne Toner"
OPEN = "nicht geschlossen"
FAULTY = "gestört"


class Refusal(Exception):
    """Nothing has gone to a printer. The text gives the cause as a sentence."""


class Printer(NamedTuple):
    name: str
    trouble: str
    """Completes "Der Drucker ist ...". Empty while it reports none."""
    jobs: int


class Job(NamedTuple):
    state: Literal["waiting", "printing", "done", "cancelled", "failed", "gone"]
    """`gone`: it has left the queue, and the system has kept no word on how."""
    trouble: str = ""
    """As for the printer."""
