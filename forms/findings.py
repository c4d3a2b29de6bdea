"""The findings on a rulebook, as a sheet for the EBL to sign."""

from collections.abc import Iterator
from datetime import date

from forms.blocks import BOX, Block, Cell, Column, Form, Heading, Table, Text, facts, signatures
from forms.track_plan import track_plans
from procedures.reading.text import listed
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
    if review.played:
        yield Heading("Durchgespielt")
        columns = (
            Column("Fall", 30),
            Column("Es fahren", 45),
            Column("Es fahren nicht", 55),
            Column("Dem Befehl fehlt", 45),
        )
        rows = [
            (Cell(each.title, bold=True), listed(each.works), _runs(each.blocked), _runs(each.lacking))
            for each in review.played
        ]
        yield Table(columns, rows, 8)
    if book.left_out:
        yield Heading("Aus der Vorschrift nicht übernommen")
        yield Table(
            (Column("Abschnitt", 55), Column("Grund", 120)), [(each.section, each.reason) for each in book.left_out], 8
        )
    if not any(each.kind == "fault" for each in review.findings):
        yield from track_plans(book)
    yield Heading("Zur Kenntnis genommen")
    yield Text(
        "Die Angaben der Datei wurden miteinander verglichen und durchgespielt, "
        "nicht an der Vorschrift oder der Anlage geprüft. "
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


def _runs(runs: tuple[tuple[str, str], ...]) -> str:
    return "\n".join(f"{run}: {text}" for run, text in runs)


def _cited(passage: Passage) -> str:
    return f"Zeile {passage.line}: {passage}".removesuffix(": ")


def _outcome(finding: Finding) -> str:
    if ruling := finding.settled:
        return f"{ruling.value} – {ruling.by}, {ruling.date:%d.%m.%Y}: {ruling.reason}"
    return f"{finding.remedy}\n{BOX} erledigt   {BOX} bleibt so, weil:\n\u00a0"
