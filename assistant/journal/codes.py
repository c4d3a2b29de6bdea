"""An Übermittlungscode stands only once in the whole journal."""

from assistant.journal.schema import CODE, HAS_CODE
from assistant.journal.store import Journal
from procedures.reading.text import Unclear

EARLIER = f"""
SELECT number FROM entries
WHERE {HAS_CODE} AND {CODE} = lower(replace(?, ' ', '')) AND result != 'refused' AND +incident < ?
"""
"""The plus keeps SQLite from choosing the index of incidents, which would lead through the whole journal."""


def ensure_new(journal: Journal, incident: int, code: str) -> None:
    """Raises `Unclear` if an earlier incident has it. Within one incident, the rules see to that."""
    if code and (found := journal.connection.execute(EARLIER, (code, incident)).fetchone()):
        raise Unclear(
            f"Der Übermittlungscode {code} steht schon in Eintrag {found[0]}. "
            "Einen anderen angeben (code), oder den Befehl verwerfen und neu ausfertigen."
        )
