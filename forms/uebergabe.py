"""The page for the relief: everything that is open."""

from collections.abc import Iterable, Iterator
from datetime import timedelta

from msgspec import structs

from forms.blocks import BOX, Block, Cell, Column, Fields, Form, Heading, Table, Text, facts
from forms.heads import form_of, moment
from forms.report import details
from forms.rulings import ruling
from procedures.befehl.pending import pending
from procedures.guidance.steps import next_step
from procedures.incident import handover
from procedures.incident.standing import open_items
from procedures.model.entries import Note
from procedures.model.situation import Situation
from procedures.reading.text import shortened
from procedures.timetable.proposals import proposals

LONGEST_NOTE = 1000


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
    items = open_items(situation)
    rows = [(BOX, Cell(item, bold=item.startswith("ALARM"))) for item in items]
    yield Table((Column("gelesen", 15, True), Column("Was offen ist oder gilt", 160)), rows or [("", "Nichts.")])
    standing = {run.order: situation.befehle[run.order] for run in situation.open_runs if run.order}
    standing |= {each.befehl.number: each for each in pending(situation)}
    yield from details.befehle(structs.replace(situation, befehle=standing))
    yield from _table("Züge, die warten oder als Nächste kommen", _trains(situation))
    yield from _table("Vorab entschieden", _settled(situation))
    yield from _table("Vermerke des letzten Tages, die oben fehlen oder gekürzt sind", _notes(situation, items))
    if numbers := [f"{each.who} {each.number}" for each in situation.book.contacts if each.number]:
        yield Text(f"Telefon: {' · '.join(numbers)}", small=True)
    giver, taker = situation.fdl, ""
    if situation.handover:
        giver, taker = handover.giver(situation, situation.records[situation.handover.number]), situation.fdl
    yield Fields({"Übergeben von": giver, "Übernommen von": taker, "Datum, Uhrzeit": ""})
    yield Fields({"Unterschrift des Übergebenden": "", "Unterschrift des Übernehmenden": ""})


def _table(heading: str, pairs: Iterable[tuple[str, str]]) -> Iterator[Block]:
    if rows := list(pairs):
        yield Heading(heading)
        yield Table((Column(share=42), Column(share=133)), rows, size=8)


def _trains(situation: Situation) -> Iterator[tuple[str, str]]:
    for each in proposals(situation, situation.last.recorded):
        when = "planmäßig ab" if each.why == "due" else "wartet seit"
        way = " → ".join(filter(None, (each.order.start, each.final)))
        yield f"Zug {each.name}" if each.order.train else each.name, f"{way}, {when} {moment(situation, each.time)}"


def _settled(situation: Situation) -> Iterator[tuple[str, str]]:
    for each in situation.plan.contradictions_met:
        if not situation.rulings.get(each.id) and (given := ruling(situation, each.id)):
            yield each.question, given


def _notes(situation: Situation, items: list[str]) -> Iterator[tuple[str, str]]:
    since = situation.last.recorded - timedelta(days=1)
    for record in situation.records.values():
        if isinstance(record.entry, Note) and record.recorded >= since and record.number not in situation.voided:
            text = " ".join(record.entry.text.split())
            if not any(item.startswith("Vermerk") and item.endswith(text) for item in items):
                yield f"Nr. {record.number}, {moment(situation, record.time)}", shortened(text, LONGEST_NOTE)
