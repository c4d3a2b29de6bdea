"""Checking a whole journal."""

from typing import NamedTuple

from assistant.journal.errors import Unusable
from assistant.journal.store import Journal


class Verification(NamedTuple):
    entries: int
    head: str
    findings: list[str]


def verify(journal: Journal, known_hash: str = "") -> Verification:
    """The chain cannot show that its end was cut off. A hash kept elsewhere, on a report, can."""
    findings = []
    count, number, previous, seen = 0, 0, "", not known_hash
    try:
        for row in journal.rows():
            if row.number != number + 1:
                findings.append(f"Vor Eintrag {row.number} fehlen Einträge.")
            elif row.digest(previous) != row.hash:
                findings.append(f"Eintrag {row.number} wurde verändert.")
            seen = seen or row.hash == known_hash
            count, number, previous = count + 1, row.number, row.hash
        findings += [f"Die Datei ist beschädigt: {fault}" for fault in journal.file_faults()]
    except Unusable:
        findings.append("Die Datei ist beschädigt und nicht bis zum Ende lesbar.")
    if not seen:
        findings.append("Die genannte Prüfsumme kommt nicht vor: Das Tagebuch ist gekürzt, verändert oder ein anderes.")
    return Verification(count, previous, findings)
