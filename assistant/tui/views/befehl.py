"""A Befehl on the screen: as a whole, and item by item while it is dictated."""

from collections.abc import Sequence

from rich.text import Text

from assistant.tui.views.text import DONE, MARKED, QUIET, bullets, paragraph, stacked
from procedures.befehl.read_back import LABELS, Check
from procedures.model.befehl import Befehl
from procedures.model.sheets import Clause, head, sheets
from procedures.reading.spoken import spoken
from procedures.rulebook.model import Rulebook
from procedures.rulebook.wording import sentence


def befehl_page(befehl: Befehl, book: Rulebook, notes: Sequence[str], width: int) -> Text:
    unit = f" ({befehl.unit})" if befehl.unit else ""
    title = f"{befehl.kind} {befehl.train}{unit}, Standort {book.names[befehl.start]}, nach {book.names[befehl.end]}"
    parts = [paragraph(title, width, style="bold"), *_warnings(befehl, width)]
    pages = sheets(befehl, book)
    for number, sheet in enumerate(pages, 1):
        lead = f"Vordruck {number} von {len(pages)}. "
        parts += (_clause(clause, lead * (clause is sheet[0]), width) for clause in sheet)
    if not pages:
        parts.append(
            paragraph(
                "Nichts zu diktieren" + ("." if befehl.restricts else ": Die Fahrt wird nur festgehalten."), width
            )
        )
    return stacked([*parts, *([bullets(notes, width, "! ")] if notes else [])])


def dictation_page(befehl: Befehl, book: Rulebook, expected: Sequence[Check], done: int, width: int) -> Text:
    """The part of the driver's form that is being filled in, and how each of its blanks is spoken."""
    pages, current = sheets(befehl, book), expected[done].clause
    placed = [(number, clause) for number, sheet in enumerate(pages, 1) for clause in sheet]
    number, clause = placed[current or 0] if placed else (1, None)
    parts = _warnings(befehl, width)
    if clause and current is not None:
        opens_sheet = number > 1 and clause is pages[number - 1][0]
        parts.append(
            paragraph(
                f"Vordruck {number} von {len(pages)}{', Kopf wie zuvor' * opens_sheet}",
                width,
                "» " if opens_sheet else "",
                "bold",
            )
        )
        parts.append(_clause(clause, "", width))
    else:
        lines = head(befehl, book, clause.form if clause else book.form, 1, max(len(pages), 1))
        parts += (paragraph(sentence(line), width, "» ") for line in lines)
    for index, check in enumerate(expected):
        if check.clause == current and check.what not in ("place", "words"):
            mark, style = ("✓ ", DONE) if index < done else ("▸ ", MARKED) if index == done else ("  ", QUIET)
            parts += [paragraph(f"{LABELS[check.what]} {check.written}: {spoken(check.written)}", width, mark, style)]
    return stacked(parts)


def foot_page(boxes: dict[str, str], code: str, notes: Sequence[str], width: int) -> Text:
    parts = [paragraph("Richtig wiederholt. Zuletzt den Fuß diktieren:", width, style="bold")]
    for label, value in boxes.items():
        if value:
            parts.append(paragraph(f"{label}: {value}" + f" ({spoken(code)})" * (value == code), width, "» "))
    return stacked([*parts, *([bullets(notes, width, "! ")] if notes else [])])


def _warnings(befehl: Befehl, width: int) -> list[Text]:
    parts = []
    if deviation := befehl.deviation:
        parts.append(paragraph(f"ABWEICHUNG auf Weisung von {deviation.by}: {deviation.reason}", width, "≠ ", MARKED))
    if befehl.issued_by:
        parts.append(paragraph(f"Diesen Befehl erteilt {befehl.issued_by}.", width, "! ", MARKED))
    return parts


def _clause(clause: Clause, lead: str, width: int) -> Text:
    text = paragraph(f"{lead}Befehl {clause.number}: {clause.text}", width, "» ")
    text.highlight_words([item.value for item in clause.items if item.value and item.meaning != "text"], MARKED)
    text.highlight_words([f"Befehl {clause.number}:"], "bold")
    text.highlight_words([lead.strip()] if lead else [], QUIET)
    return text
