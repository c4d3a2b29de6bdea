"""The findings on a rulebook, as a sheet for the EBL to sign."""

from collections.abc import Iterator
from datetime import date

from forms.blocks import BOX, Block, Cell, Column, Form, Heading, Table, Text, facts, signatures
from procedures.rulebook.checks.finding import Finding, Passage
from procedures.rulebook.checks.review import Review


def findings_sheet(review: Review, day: date) -> Form:
    book = review.book
    issuer = " · ".join(filter(None, (book.operator, f"Strecke {book.title}")))
    footer = f"Regelwerk: {book.citation} · Datei {review.file.name}"
    return Form("Prüfung des Regelwerks", list(_blocks(review)), issuer, f"geprüft am {day:%d.%m.%Y}", footer)


def _blocks(review: Review) -> Iterator[Block]:
    book = review.book
    yield facts(
        [
            ("Vorschrift", book.citation),
            ("Gültig ab", f"{book.valid_from:%d.%m.%Y}" if book.valid_from else "nicht angegeben"),
            ("Ergebnis", f"Offene Befunde: {len(review.findings)}. Vorab entschieden: {len(review.settled)}."),
        ]
    )
    if review.findings:
        yield Heading("Offene Befunde")
        yield _table(review.findings, 1, "Zu tun, Vermerk des EBL")
    if review.settled:
        yield Heading("Vorab entschieden")
        yield _table(review.settled, len(review.findings) + 1, "Entscheid")
    yield Heading("Zur Kenntnis genommen")
    yield Text(
        "Verglichen wurden die Angaben der Datei miteinander, nicht mit der Vorschrift oder der Anlage. "
        "Ein Vermerk auf diesem Blatt ändert weder das Regelwerk noch die Entscheide.",
        small=True,
    )
    yield signatures("EBL")


def _table(findings: tuple[Finding, ...], first: int, last_heading: str) -> Table:
    rows = [
        (Cell(str(number), bold=True), each.text, "\n".join(map(_cited, each.passages)), _outcome(each))
        for number, each in enumerate(findings, first)
    ]
    return Table(
        (Column("Nr.", 8, True), Column("Befund", 48), Column("Stellen", 66), Column(last_heading, 53)), rows, 8
    )


def _cited(passage: Passage) -> str:
    return f"Zeile {passage.line}: {passage}".removesuffix(": ")


def _outcome(finding: Finding) -> str:
    if ruling := finding.settled:
        return f"{ruling.value} – {ruling.by}, {ruling.date:%d.%m.%Y}: {ruling.reason}"
    return f"{finding.remedy}\n{BOX} erledigt   {BOX} bleibt so, weil:\n\u00a0"
