"""What is on a Befehl, in a sentence or two for the answer."""

from procedures.model.befehl import Befehl, Item, worded
from procedures.model.sheets import clauses
from procedures.reading.text import listed, shortened
from procedures.rulebook.model import Rulebook


def contents(book: Rulebook, befehl: Befehl, paper: bool = False) -> str:
    if not befehl.items and not befehl.issued_by:
        return "Nichts zu diktieren."
    by_number: dict[str, list[Item]] = {}
    for clause in clauses(befehl, book):
        by_number.setdefault(clause.number, []).extend(clause.items)
    parts = ["Schon erteilt." if paper else "Noch nicht gültig."]
    parts += (f"Befehl {number}: {_briefly(book, items)}." for number, items in by_number.items())
    if nameless := listed(f"{i.detail} {i.at}" for i in befehl.items if i.meaning == "signal" and not i.value):
        parts.append(f"Signal ohne Namen im Regelwerk: {nameless}. Erfragen.")
    if befehl.issued_by:
        parts.append(f"Diesen Befehl erteilt {befehl.issued_by}; das bestätigen lassen.")
    return " ".join(parts)


def _briefly(book: Rulebook, items: list[Item]) -> str:
    if all(item.meaning == "crossing" for item in items):
        return f"km {'; '.join(item.value for item in items)}"
    return listed(_word(book, item) for item in items)


def _word(book: Rulebook, item: Item) -> str:
    if item.meaning == "signal":
        return item.value or "unbenannt"
    if item.meaning in ("speed", "sight"):
        return (f"{item.value} km/h" if item.meaning == "speed" else "auf Sicht") + (item.at and f" auf {item.at}")
    return shortened(worded(item, book), 50).rstrip(".")
