"""Which forms an incident has, and making one. The forms are imported only then, so the UI starts fast."""

import itertools
import re
from pathlib import Path

from assistant.files import HeldOpen, make_folder, write
from assistant.settings import Settings
from procedures.model.situation import Situation
from procedures.reading.text import Unclear

REPORTS = {"report": "Bericht (PDF)", "report-html": "Bericht (HTML)"}
EXPORTS = {"csv": "Tagebuch als CSV", "json": "Tagebuch als JSON"}
FORMS = ("anlage1", "befehl", "arbeitsblatt", "zugmeldebuch", "uebergabe", "mappe")
"""Beside them, each book of a rulebook is a form under its id."""

_SUFFIXES = {"report-html": ".html", "csv": ".csv", "json": ".json"}


def offers(situation: Situation) -> list[tuple[str, str]]:
    """Name and title. `Situation.blank(book)` offers the forms that need no incident."""
    book, begun = situation.book, bool(situation.opened)
    titles = {}
    if situation.befehle:
        titles["befehl"] = book.form.name
    if book.failure and (situation.lapsed or not begun):
        form = book.failure.form
        titles["anlage1"] = f"{form.name}: {form.title}" if form else "Meldungen über Verschlüsse"
        titles["arbeitsblatt"] = "Arbeitsblatt für die Signalmeisterei"
    titles |= {"zugmeldebuch": "Zugmeldebuch"} | {each.id: each.title for each in book.books}
    if begun and not situation.closed:
        titles["uebergabe"] = "Übergabe an die Ablösung"
    titles |= REPORTS if begun else {}
    titles["mappe"] = f"Mappe für Strecke {book.line}: alles auf Papier"
    return list((titles | (EXPORTS if begun else {})).items())


def make(settings: Settings, situation: Situation, form: str, number: int | None = None, link: str = "") -> Path:
    """Keeps the file in the incident's folder. Its name ends in the last entry, so no earlier state is lost."""
    if form in EXPORTS:
        from assistant.paper.export import exported

        content = exported(settings, form, situation.incident)
    else:
        content = rendered(situation, form, number, link)
    target = _place(settings, situation, form, number, link)
    make_folder(target.parent)
    return _kept(target, content)


def _kept(first_choice: Path, content: bytes) -> Path:
    """Under another name if a viewer or Excel still shows the file of an earlier print."""
    target, copies = first_choice, itertools.count(2)
    while True:
        try:
            write(target, content)
        except HeldOpen:
            target = first_choice.with_stem(f"{first_choice.stem}-{next(copies)}")
        else:
            return target


def _place(settings: Settings, situation: Situation, form: str, number: int | None, link: str) -> Path:
    parts: list[object] = ["bericht" if form in REPORTS else "tagebuch" if form in EXPORTS else form]
    if form == "befehl":
        parts.append(number or len(situation.befehle))
    if link and form == "arbeitsblatt":
        parts.append("zugang")
    parts.append(f"stand-{situation.last.number}" if situation.opened else situation.book.line)
    name = re.sub(r"[^\w-]", "_", "-".join(map(str, parts))) + _SUFFIXES.get(form, ".pdf")
    folder = f"vorfall-{situation.incident}" if situation.opened else "vorlagen"
    return settings.journal.absolute().with_name(f"{settings.journal.stem}-{folder}") / name


def rendered(situation: Situation, form: str, number: int | None = None, link: str = "") -> bytes:
    from forms import anlage1, arbeitsblatt, befehl, books, html, pdf, uebergabe
    from forms.mappe.whole import mappe
    from forms.report.whole import report

    if form in ("befehl", "uebergabe", *REPORTS) and not situation.opened:
        raise Unclear("Dieses Formular gibt es nur zu einem Vorfall. Leere Vordrucke enthält die Mappe.")
    match form:
        case "report-html":
            return html.html(report(situation))
        case "report":
            return pdf.pdf(report(situation))
        case "anlage1":
            return pdf.pdf(anlage1.anlage1(situation))
        case "befehl":
            return pdf.pdf(befehl.issued_befehl(situation, number))
        case "arbeitsblatt":
            return pdf.pdf(arbeitsblatt.arbeitsblatt(situation, link))
        case "uebergabe":
            return pdf.pdf(uebergabe.uebergabe(situation))
        case "mappe":
            return pdf.pdf(*mappe(situation.book, situation.drill))
    return pdf.pdf(*books.kept(situation, form))
