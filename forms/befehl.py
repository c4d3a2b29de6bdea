"""A Befehl on its numbered sheets: as issued, prepared for a run, or empty."""

from collections.abc import Iterator, Sequence

from forms.blocks import BOX, TICKED, Block, Cell, Column, Fields, Form, NewPage, Notice, Row, Table, Text
from forms.heads import form_of
from procedures.befehl.dangers import endangered
from procedures.model.befehl import BLANK, Befehl, Clause, sheets
from procedures.model.issued import Issued
from procedures.model.situation import Situation
from procedures.reading.text import Unclear
from procedures.reading.times import clock, day, stamp

COLUMNS = (Column(share=8, centred=True), Column(share=13, centred=True), Column(share=154))
MANNERS = {"dictated": "diktiert und wiederholt", "in_person": "ausgehändigt", "paper": "auf Papier, nachgetragen"}


def issued_befehl(situation: Situation, number: int | None) -> Form:
    """The latest, if no number is given."""
    if not situation.befehle:
        raise Unclear(f"In Vorfall {situation.incident} gibt es noch keinen Befehl.")
    if not (issued := situation.befehle.get(len(situation.befehle) if number is None else number)):
        raise Unclear(f"Befehl {number} gibt es nicht. Möglich: 1 bis {len(situation.befehle)}.")
    befehl = issued.befehl
    word, notice = _invalidity(situation, issued)
    notices = [notice] if notice else []
    if (run := situation.run_of(befehl.train)) and run.order == befehl.number:
        notices += [f"ALARM: {each}" for each in endangered(situation).get(run.number, ())][:1]
    if befehl.deviation:
        notices.append(f"ABWEICHUNG auf Weisung von {befehl.deviation.by}: {befehl.deviation.reason}")
    blocks = _sheets(situation, befehl, notices, list(_foot(situation, issued)))
    return form_of(situation, f"{situation.book.form.name} · laufende Nr. {befehl.number}", blocks, word)


def prepared_befehl(situation: Situation, befehl: Befehl, title: str, notes: Sequence[Block]) -> Form:
    """For the binder: train and foot are written in by hand."""
    notice = "Vorbereitet. Gültig erst, wenn Kopf und Fuß vollständig ausgefüllt sind."
    return form_of(situation, title, _sheets(situation, befehl, [notice], [*_foot(situation, None), *notes]))


def empty_befehl(situation: Situation, notes: Sequence[Block]) -> Form:
    form = situation.book.form
    rows: list[Row] = []
    for meaning, field in form.fields.items():
        wording = field.wording
        for name, length in (("speed", 1), ("start", 2), ("end", 2), ("reason", 1)):
            wording = wording.replace(f"{{{name}}}", BLANK * length)
        rider = f"{field.rider_number} {field.rider}".strip()
        lines = () if meaning in ("speed", "sight") else ("", "", "")
        rows += _clause(Clause(field.number, meaning, wording, lines, rider), BOX, ruled=True)
    blocks = [*_head("____ von ____", None, situation), Table(COLUMNS, rows, 10, 8), *_foot(situation, None), *notes]
    return form_of(situation, form.name, [*blocks, _edition(situation)])


def _invalidity(situation: Situation, issued: Issued) -> tuple[str, str]:
    """The word across the page, and the sentence that explains it."""
    number = issued.befehl.number
    if issued.voided:
        return "NICHT GÜLTIG", "GESTRICHEN – nicht gültig."
    if revoked := issued.revoked:
        confirmed = f", bestätigt von {revoked.value}" if revoked.value else ""
        return "NICHT GÜLTIG", f"WIDERRUFEN am {stamp(revoked.time, situation.book.tz)}{confirmed} – nicht gültig."
    if not issued.transmitted and issued.befehl.items:
        return "NICHT GÜLTIG", "ENTWURF – nicht gültig: noch nicht übermittelt oder ausgehändigt."
    if all(run.order != number for run in situation.open_runs):
        return "ERLEDIGT", "ERLEDIGT – die Fahrt ist beendet. Dieses Blatt ist nur noch Nachweis."
    return "", ""


def _sheets(situation: Situation, befehl: Befehl, notices: list[str], foot: list[Block]) -> Iterator[Block]:
    pages = sheets(befehl, situation.book) or [[]]
    if befehl.issued_by:
        notices = [*notices, f"Diesen Befehl erteilt {befehl.issued_by}."]
    for index, clauses in enumerate(pages, 1):
        yield from map(Notice, notices)
        yield from _head(f"{index} von {len(pages)}", befehl, situation)
        rows = [row for clause in clauses for row in _clause(clause, TICKED)]
        yield Table(COLUMNS, rows or [[Cell("Für diese Fahrt ist nichts vorzuschreiben.", span=3)]], 12, 8.5)
        if index < len(pages):
            yield Text(f"Fortsetzung auf Vordruck {index + 1}. Der Fuß steht auf Vordruck {len(pages)}.")
            yield from (_edition(situation), NewPage())
    yield from (*foot, _edition(situation))


def _head(sheet: str, befehl: Befehl | None, situation: Situation) -> Iterator[Block]:
    names = situation.book.names
    train, unit = (befehl.train, befehl.unit) if befehl else ("", "")
    kind = "Sperrfahrt" if befehl and befehl.sperrfahrt else "Zug" if train else f"{BOX} Zug   {BOX} Sperrfahrt"
    start, end = (names[befehl.start], names[befehl.end]) if befehl else ("", "")
    yield Fields({kind: train, "Fahrzeug": unit, "Vordruck": sheet})
    yield Fields({"Standort": start, "Fahrt nach": end})


def _clause(clause: Clause, tick: str, ruled: bool = False) -> Iterator[Row]:
    texts = [Cell(clause.wording, bold=not clause.lines and not ruled)] if clause.wording else []
    texts += [Cell(line, bold=True) for line in clause.lines]
    texts += [Cell(clause.rider)] if clause.rider else []
    below = Cell(joined=True)
    yield tick, Cell(clause.number, bold=True), texts[0]
    yield from ((below, below, text._replace(joined=not ruled)) for text in texts[1:])


def _foot(situation: Situation, issued: Issued | None) -> Iterator[Block]:
    zone, given = situation.book.tz, issued.transmitted if issued else None
    elsewhere = issued.befehl.issued_by if issued else ""
    yield Fields(
        {
            "Übermittlungscode": "",
            "Ort": situation.book.names[situation.desk] if issued and not elsewhere else "",
            "Datum": day(given.time, zone) if given else "",
            "Uhrzeit": clock(given.time, zone) if given else "",
        }
    )
    yield Fields(
        {
            f"Ausgefertigt: {situation.role if issued else 'Fdl'}": elsewhere or (given.by if given else ""),
            "Erhalten: Tf": given.value if given else "",
            f"{BOX} diktiert und wiederholt   {BOX} ausgehändigt" if not given else "Übermittlung": (
                MANNERS[issued.manner] if issued and given else ""
            ),
        }
    )
    yield Fields({"Unterschrift des Ausfertigers": "", "Unterschrift des Tf (bei Aushändigung)": ""})


def _edition(situation: Situation) -> Text:
    form = situation.book.form
    return Text(f"Vordruck: {form.edition}. {form.remark}", small=True)
