"""Free text: notes, and findings for the report."""

from procedures.model import entries as e
from procedures.model.kind import Kind, Kinds

TOPICS = {"cause": "Ursache", "consequence": "Folgen", "measure": "Maßnahme"}


KINDS: Kinds = {
    e.Note: Kind(words=lambda _, entry: f"Vermerk: {entry.text}"),
    e.Finding: Kind(words=lambda _, entry: f"{TOPICS[entry.topic]} ({entry.by}): {entry.text}"),
}
