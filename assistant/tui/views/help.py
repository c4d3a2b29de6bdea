"""Help on the current step, on the keys, and on every abbreviation."""

import tomllib
from pathlib import Path

from rich.text import Text

from assistant.tui.views.text import paragraph, plain, stacked
from procedures.model.situation import Situation
from procedures.rulebook.operating import Terms

TEXTS = Path(__file__).with_name("help.toml")


def help_page(situation: Situation | None, topic: str, width: int) -> Text:
    texts = tomllib.loads(TEXTS.read_text(encoding="utf-8"))
    terms, failure = (situation.book.terms, situation.book.failure) if situation else (Terms(), None)
    step = (
        texts["steps"]
        .get(topic, texts["steps"]["other"])
        .format(
            role=situation.role if situation else "Fdl",
            maintainer=terms.maintainer,
            consent_by=failure.consent_by if failure else terms.maintainer,
        )
    )
    parts = [paragraph(step, width)]
    places = {station.code: station.name for station in situation.book.stations} if situation else {}
    own = {Terms().maintainer: terms.maintainer, Terms().area: terms.area, Terms().interlocking: terms.interlocking}
    words = {term: meaning for term, meaning in texts["terms"].items() if own.get(term, term) == term}
    for title, table in (
        ("Bedienung", texts["keys"]),
        ("Wenn etwas passiert", texts["trouble"]),
        ("Zeichen", texts["signs"]),
        ("Abkürzungen", words | places),
    ):
        size = max(map(len, table)) + 2
        parts += [Text(), plain(title, "bold underline")]
        parts += [paragraph(meaning, width, f"{term:<{size}}") for term, meaning in table.items()]
    return stacked(parts)
