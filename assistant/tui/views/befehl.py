"""A Befehl in the words to dictate."""

from collections.abc import Sequence

from rich.text import Text

from assistant.tui.views.text import MARKED, QUIET, bullets, paragraph, stacked
from procedures.befehl import Befehl, sheets
from procedures.rulebook.model import Rulebook


def befehl_page(befehl: Befehl, book: Rulebook, notes: Sequence[str], width: int) -> Text:
    kind = "Sperrfahrt" if befehl.sperrfahrt else "Zug"
    head = f"{kind} {befehl.train} ({befehl.unit}), Standort {book.names[befehl.start]}, nach {book.names[befehl.end]}"
    parts = [paragraph(head, width, style="bold")]
    if deviation := befehl.deviation:
        parts.append(paragraph(f"ABWEICHUNG auf Weisung von {deviation.by}: {deviation.reason}", width, "≠ ", MARKED))
    if befehl.issued_by:
        parts.append(paragraph(f"Diesen Befehl erteilt {befehl.issued_by}.", width, "! ", MARKED))
    pages = sheets(befehl, book)
    for number, sheet in enumerate(pages, 1):
        for passage in sheet:
            lead = f"Vordruck {number} von {len(pages)}. " if passage is sheet[0] else ""
            items = "; ".join(passage.lines)
            words = " ".join(
                filter(None, (passage.wording, items + "." * bool(passage.wording and items), passage.rider))
            )
            text = paragraph(f"{lead}Befehl {passage.number}: {words}", width, "» ")
            text.highlight_words(
                [word for line in passage.lines for word in line.split() if any(map(str.isdigit, word))], MARKED
            )
            text.highlight_words([f"Befehl {passage.number}:"], "bold")
            text.highlight_words([lead.strip()] if lead else [], QUIET)
            parts.append(text)
    if not pages:
        parts.append(paragraph("Nichts zu diktieren: Die Fahrt wird nur festgehalten.", width))
    return stacked([*parts, *([bullets(notes, width, "! ")] if notes else [])])
