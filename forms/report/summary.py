"""Page one: what endangered a train, and what else a manager asks."""

import textwrap
from collections import Counter
from collections.abc import Iterator
from datetime import datetime
from itertools import groupby

from msgspec import structs

from forms.blocks import Block, Cell, Column, Heading, Notice, Row, Table, Text, facts
from forms.heads import moment
from forms.history import Span, said
from forms.report import punctuality
from forms.report.alarms import sorted_alarms
from forms.report.dangers import dangers, slips
from forms.report.words import duration, names_of, what_happened
from forms.rulings import ruling
from procedures.model import entries as e
from procedures.model.plan import Plan
from procedures.model.record import Record
from procedures.model.situation import Situation
from procedures.reading.text import listed
from procedures.reading.times import day, stamp

KINDS = {"ALARM": "weitere Alarme", "Abgelehnt": "Ablehnungen", "Entscheid": "Entscheide", "ABWEICHUNG": "Abweichungen"}
COLUMNS = (Column("Nr.", 11, True), Column("Zeit", 20), Column("Art", 22), Column("Was, und nach welcher Regel", 122))


def first_page(situation: Situation, plan: Plan, lasted: list[Span]) -> Iterator[Block]:
    if not situation.closed:
        yield Notice("VORLÄUFIG – der Vorfall ist noch offen.")
    alarms = sorted_alarms(situation)
    yield from dangers(situation, alarms.dangers)
    notable = [(kind, record) for record in situation.records.values() for kind in _kinds(record)]
    notable = sorted(notable + [("ALARM", record) for record in alarms.others], key=lambda each: each[1].number)
    ahead = [each for each in plan.contradictions_met if each.id in plan.rulings and not situation.rulings.get(each.id)]
    counts = Counter([kind for kind, _ in notable] + ["Entscheid"] * len(ahead))
    figures = [f"Gefährdungen: {len(alarms.dangers)}", f"berichtigte Fehlmeldungen: {len(alarms.slips)}"]
    figures += [f"{plural}: {counts[kind]}" for kind, plural in KINDS.items()]
    last = situation.last
    yield facts(
        [
            *_facts(situation, plan, lasted),
            ("Besonderes", " · ".join(figures)),
            (f"Prüfsumme, Eintrag {last.number}", " ".join(textwrap.wrap(last.hash, 8))),
        ]
    )
    yield Heading("Abweichungen, Entscheide, Ablehnungen und weitere Alarme")
    rows: list[Row] = [("–", "vorab", "Entscheid", f"{each.question} {ruling(situation, each.id)}") for each in ahead]
    rows += [_row(situation, kind, record) for kind, record in notable]
    rows += [("–", "–", Cell("offen", bold=True), f"Ohne Entscheid: {each.question}") for each in plan.open_rulings]
    yield Table(COLUMNS, rows, size=8) if rows else Text("Keine.")
    yield from slips(situation, alarms.slips)


def _facts(situation: Situation, plan: Plan, lasted: list[Span]) -> Iterator[tuple[str, str]]:
    book, opened, closed = situation.book, situation.opened, situation.closed
    assert opened, "only an incident has a report"
    end = closed.time if closed else situation.last.time
    until = f"bis {stamp(end, book.tz)}" if closed else f"– offen; letzter Eintrag {stamp(end, book.tz)}"
    yield "Was", what_happened(situation, plan, lasted)
    yield "Wo", f"Strecke {book.title}, Arbeitsplatz {book.names[situation.desk]}"
    yield "Wann", f"{stamp(opened.time, book.tz)} {until}" + f" ({duration(end - opened.time)})" * (end >= opened.time)
    yield "Im Dienst", _duty(situation, lasted)
    if checklists := names_of(lasted, "checklist"):
        yield "Verfahren", "; ".join(checklists)
    if plan.areas:
        failed = next(span.begin for span in lasted if span.kind == "failed")
        for what, kind in (("Zustimmung", e.Consent), ("Vollzug", e.Completion)):
            given = said(situation, kind)
            again = f"; insgesamt {len(given)}-mal" * (len(given) > 1)
            yield (
                what,
                f"{_after(situation, failed, given[0].time)}, {given[0].by}{again}" if given else "liegt nicht vor",
            )
    ran = [run for run in situation.runs.values() if run.moves]
    first = min(ran, key=lambda run: run.moves[0].time, default=None)
    yield (
        "Erster Zug",
        f"{_after(situation, opened.time, first.moves[0].time)}, {first} {first.route}" if first else "keiner",
    )
    given_orders = sum(bool(each.transmitted and each.befehl.items) for each in situation.befehle.values())
    revoked = sum(bool(each.revoked and each.transmitted and each.befehl.items) for each in situation.befehle.values())
    trains = len({(run.train, day(run.moves[0].time, book.tz)) for run in ran})
    yield (
        "Gefahren",
        f"Züge: {trains} · Fahrten: {len(ran)} · Befehle erteilt: {given_orders}, davon widerrufen: {revoked}",
    )
    if words := punctuality.in_short(situation):
        yield "Fahrplan", words


def _duty(situation: Situation, lasted: list[Span]) -> str:
    """Over many shifts only the names; the timeline has each."""
    shifts = [span for span in lasted if span.kind == "duty"]
    if len(shifts) > 6:
        return f"{listed(names_of(shifts, 'duty'))} ({len(shifts)} Schichten, siehe Zeitleiste)"
    return "; ".join(f"{span.name} ab {moment(situation, span.begin)}" for span in shifts)


def _after(situation: Situation, begin: datetime, time: datetime) -> str:
    distance = f"nach {duration(time - begin)}" if time >= begin else "vor dem eingetragenen Beginn"
    return f"{distance} ({moment(situation, time)})"


def _kinds(record: Record) -> Iterator[str]:
    verdict = record.verdict
    if verdict.result == "refused":
        yield "Abgelehnt"
    if isinstance(record.entry, e.Ruling) and verdict.has_effect:
        yield "Entscheid"
    if verdict.befehl and verdict.befehl.deviation:
        yield "ABWEICHUNG"


def _row(situation: Situation, kind: str, record: Record) -> Row:
    reasons = " ".join(_reasons(record))
    text = f"{record.verdict.summary} {'Übergangen: ' * (kind == 'ABWEICHUNG')}{reasons}".strip()
    return (
        str(record.number),
        moment(situation, record.time),
        Cell(kind, bold=kind.isupper(), shaded=kind == "ABWEICHUNG"),
        Cell(text, struck=record.number in situation.voided, shaded=kind == "ABWEICHUNG"),
    )


def _reasons(record: Record) -> Iterator[str]:
    """Twenty missing locks are one reason here. The chronology has each, with its remedy."""
    for _, alike in groupby(
        (structs.replace(each, remedy="") for each in record.verdict.objections), lambda objection: objection.rule
    ):
        first, *more = alike
        yield str(first)
        if len(more) > 2:
            yield f"Dazu {len(more)} weitere Gründe dieser Art, siehe Chronologie."
        else:
            yield from map(str, more)
