"""An Übermittlungscode stands only once in the whole journal."""

from itertools import islice, product

import msgspec

from assistant.journal.schema import CODE, HAS_CODE
from assistant.journal.store import Journal
from procedures.reading.text import Unclear

EARLIER = f"""
SELECT number FROM entries
WHERE {HAS_CODE} AND {CODE} IN (SELECT lower(value) FROM json_each(?)) AND result != 'refused' AND +incident < ?
"""
"""The plus keeps SQLite from choosing the index of incidents, which would lead through the whole journal."""


def _spellings(code: str) -> str:
    """SQLite ignores case only in ASCII, so up to eight other letters are looked for in both cases."""
    signs = (sign if sign.isascii() else (sign, sign.swapcase()) for sign in code.replace(" ", ""))
    return msgspec.json.encode(list(map("".join, islice(product(*signs), 2**8)))).decode()


def ensure_new(journal: Journal, incident: int, code: str) -> None:
    """Raises `Unclear` if an earlier incident has it. Within one incident, the rules see to that."""
    if code and (found := journal.connection.execute(EARLIER, (_spellings(code), incident)).fetchone()):
        raise Unclear(
            f"Der Übermittlungscode {code} steht schon in Eintrag {found[0]}. "
            "Einen anderen angeben (code), oder den Befehl verwerfen und neu ausfertigen."
        )
