"""Help on the current step, on the keys, and on every abbreviation."""

import tomllib
from pathlib import Path

from rich.text import Text

from assistant.tui.views.text import paragraph, plain, stacked
from procedures.model.situation import Situation

TEXTS = Path(__file__).with_name("help.toml")


def help_page(situation: Situation | None, topic: str, width: int) -> Text:
    texts = tomllib.loads(TEXTS.read_text(encoding="utf-8"))
    parts = [paragraph(texts["steps"].get(topic, texts["steps"]["other"]), width)]
    places = {station.code: station.name for station in situation.book.stations} if situation else {}
    for title, table in (
        ("Bedienung", texts["keys"]),
        ("Zeichen", texts["signs"]),
        ("Abkürzungen", texts["terms"] | places),
    ):
        size = max(map(len, table)) + 2
        parts += [Text(), plain(title, "bold underline")]
        parts += [paragraph(meaning, width, f"{term:<{size}}") for term, meaning in table.items()]
    return stacked(parts)
