"""A Befehl in the words to dictate."""

from collections.abc import Sequence

from rich.text import Text

from assistant.tui.views.text import MARKED, QUIET, bullets, paragraph, stacked
from procedures.model.befehl import Befehl, sheets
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
        for clause in sheet:
            lead = f"Vordruck {number} von {len(pages)}. " if clause is sheet[0] else ""
            items = "; ".join(clause.lines)
            words = " ".join(filter(None, (clause.wording, items + "." * bool(clause.wording and items), clause.rider)))
            text = paragraph(f"{lead}Befehl {clause.number}: {words}", width, "» ")
            text.highlight_words(
                [word for line in clause.lines for word in line.split() if any(map(str.isdigit, word))], MARKED
            )
            text.highlight_words([f"Befehl {clause.number}:"], "bold")
            text.highlight_words([lead.strip()] if lead else [], QUIET)
            parts.append(text)
    if not pages:
        parts.append(paragraph("Nichts zu diktieren: Die Fahrt wird nur festgehalten.", width))
    return stacked([*parts, *([bullets(notes, width, "! ")] if notes else [])])
