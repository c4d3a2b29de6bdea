"""An Übermittlungscode stands only once in the whole journal."""

from assistant.journal.store import Journal
from procedures.reading.text import Unclear, folded

_EARLIER = """
SELECT number, json_extract(entry, '$.code') FROM entries
WHERE kind = 'transmit' AND result != 'refused' AND incident < ?
"""


def ensure_new(journal: Journal, incident: int, code: str) -> None:
    """Raises `Unclear` if an earlier incident has it. Within one incident, the rules see to that."""
    for number, used in journal.connection.execute(_EARLIER, (incident,)) if code else ():
        if used and folded(used) == folded(code):
            raise Unclear(
                f"Der Übermittlungscode {code} steht schon in Eintrag {number}. "
                "Einen anderen angeben (code), oder den Befehl verwerfen und neu ausfertigen."
            )
