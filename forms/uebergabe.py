"""The page for the relief: everything that is open."""

from collections.abc import Iterator

from forms.blocks import BOX, Block, Cell, Column, Fields, Form, Heading, Table, facts
from forms.heads import form_of, moment
from forms.rulings import ruling
from procedures.guidance.steps import next_step
from procedures.incident.standing import open_items
from procedures.model.entries import Note
from procedures.model.situation import Situation
from procedures.reading.text import shortened

LAST_NOTES = 3


def uebergabe(situation: Situation) -> Form:
    return form_of(situation, "Übergabe an die Ablösung", _blocks(situation))


def _blocks(situation: Situation) -> Iterator[Block]:
    said = {"Zustimmung": situation.consent, "Vollzug": situation.completion}
    yield facts(
        [
            ("Lage", shortened(situation.title, 200)),
            ("Arbeitsplatz", situation.book.names[situation.desk]),
            *((what, f"{each.by}, {moment(situation, each.time)}") for what, each in said.items() if each),
            ("Nächster Schritt", next_step(situation).text),
        ]
    )
    yield Heading("Offene Punkte")
    items = [(BOX, Cell(item, bold=item.startswith("ALARM"))) for item in open_items(situation)]
    yield Table((Column("gelesen", 15, True), Column("Was offen ist oder gilt", 160)), items or [("", "Nichts.")])
    ruled = [
        (each.question, given) for each in situation.plan.contradictions_met if (given := ruling(situation, each.id))
    ]
    if ruled:
        yield Heading("Entscheide")
        yield Table((Column(), Column()), ruled, size=8)
    notes = [
        (f"Nr. {record.number}, {moment(situation, record.time)}", shortened(record.entry.text, 220))
        for record in situation.records.values()
        if isinstance(record.entry, Note) and record.number not in situation.voided
    ]
    if notes:
        yield Heading("Letzte Vermerke, gekürzt")
        yield Table((Column(share=32), Column(share=143)), notes[-LAST_NOTES:], size=8)
    giver, taker = situation.fdl, ""
    if situation.handover:
        giver, taker = situation.records[situation.handover.number].author, situation.fdl
    yield Fields({"Übergeben von": giver, "Übernommen von": taker, "Datum, Uhrzeit": ""})
    yield Fields({"Unterschrift des Übergebenden": "", "Unterschrift des Übernehmenden": ""})
