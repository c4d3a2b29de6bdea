"""Entries that walk a checklist."""

from procedures.model.entries.base import Entry, Permission
from procedures.reading.text import folded


class Begin(Permission, frozen=True):
    checklist: str
    train: str = ""


class Step(Entry, frozen=True):
    checklist: str
    step: str
    value: str = ""
    train: str = ""


class Abandon(Entry, frozen=True):
    checklist: str
    reason: str
    train: str = ""


def checklist_key(entry: Begin | Step | Abandon) -> tuple[str, str]:
    """A checklist can be open once for each train."""
    return entry.checklist, folded(entry.train)


ChecklistEntry = Begin | Step | Abandon
