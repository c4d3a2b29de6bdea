"""The report's tables: findings, runs, locks, Befehle and every entry."""

from collections.abc import Iterator

from forms.befehl import MANNERS
from forms.blocks import Block, Cell, Column, Heading, Row, Table, facts
from forms.heads import moment
from forms.report.words import duration, findings_on
from procedures.incident.notes import TOPICS
from procedures.model import entries as e
from procedures.model.issued import Issued
from procedures.model.plan import Plan
from procedures.model.record import Record
from procedures.model.sheets import clauses
from procedures.model.situation import Situation
from procedures.model.state import PointReport, Run
from procedures.reading.text import listed
from procedures.reading.times import clock, day, stamp
from procedures.traffic.places import last_known

STATES = {
    "agreed": "vereinbart",
    "drafted": "vorbereitet",
    "valid": "darf fahren",
    "running": "unterwegs",
    "ended": "beendet",
    "revoked": "nicht gefahren",
}


def _table(heading: str, shares: dict[str, int], rows: list[Row]) -> Iterator[Block]:
    if rows:
        yield Heading(heading)
        yield Table([Column(*each) for each in shares.items()], rows, size=8)


def findings(situation: Situation) -> Iterator[Block]:
    yield Heading("Ursache, Folgen und Maßnahmen")
    texts = {title: "\n".join(findings_on(situation, topic)) for topic, title in TOPICS.items()}
    yield facts([(title, text or "noch nicht eingetragen") for title, text in texts.items()], height=9)


def runs(situation: Situation) -> Iterator[Block]:
    shares = {"Zug": 20, "Fahrzeug": 19, "Fahrt": 27, "Befehl": 12, "Zeiten": 76, "Stand": 21}
    return _table("Fahrten", shares, [_run(situation, run) for run in situation.runs.values()])


def _run(situation: Situation, run: Run) -> Row:
    times = [f"{m} {moment(situation, m.time)}" for m in run.moves]
    agreed = [f"vereinbart mit {run.agreed_with}"] if run.agreed_with else []
    train = Cell("Rangierfahrt" if run.shunting else f"Sperrfahrt {run.train}" if run.sperrfahrt else run.train, True)
    times += [last_known(situation, run)] if run.stand and run.state != "ended" else []
    return train, run.unit, str(run.route), str(run.order or ""), listed(agreed + times), STATES[run.state]


def calls(situation: Situation) -> Iterator[Block]:
    rows: list[Row] = [
        (
            str(record.number),
            moment(situation, record.time),
            Cell(record.verdict.summary, struck=record.number in situation.voided),
        )
        for record in situation.records.values()
        if isinstance(record.entry, e.Notify) and not record.entry.crossing
    ]
    return _table("Verständigungen", {"Nr.": 11, "Zeit": 25, "Wer, und worüber": 139}, rows)


def locks(situation: Situation, plan: Plan) -> Iterator[Block]:
    shares = {"Weiche": 19, "Sicherung": 37, "gemeldet": 34, "angebracht": 31, "entfernt": 31, "Dauer": 23}
    points = situation.book.points
    rows = [
        (Cell(f"{point.area} {point.point}", bold=True), point.means, *cells)
        for name, point in points.items()
        if name in plan.locks or situation.reports.get(name)
        for cells in _fittings(situation, situation.reports.get(name, ()))
    ]
    return _table("Verschlüsse", shares, list(rows))


def _fittings(situation: Situation, reports: tuple[PointReport, ...]) -> Iterator[Row]:
    """Each lock report, with the report that ended it."""
    if not any(isinstance(report.entry, e.Lock) for report in reports):
        yield ("nicht gemeldet",)
    for report, following in zip(reports, (*reports[1:], None), strict=False):
        if not isinstance(lock := report.entry, e.Lock):
            continue
        heard = lock.as_reported
        what = Cell(heard if report.accepted else f"{heard} – ALARM", bold=not report.accepted)
        fitted = f"{moment(situation, report.time)} {lock.by}"
        if not following:
            yield what, fitted, Cell("noch angebracht", bold=True)
        elif isinstance(following.entry, e.Lock):
            yield what, fitted, f"neu gemeldet {moment(situation, following.time)}"
        else:
            lasted = duration(following.time - report.time) if following.time >= report.time else ""
            yield what, fitted, f"{moment(situation, following.time)} {following.entry.by}", lasted


def befehle(situation: Situation) -> Iterator[Block]:
    rows = [_befehl(situation, issued) for issued in situation.befehle.values() if issued.befehl.items]
    return _table("Befehle", {"Nr.": 10, "Zug": 24, "Wortlaut": 99, "Zeiten": 42}, rows)


def _befehl(situation: Situation, issued: Issued) -> Row:
    befehl = issued.befehl
    wording = [f"[{each.number}] {each.text}" for each in clauses(befehl, situation.book)]
    times = [f"ausgefertigt {moment(situation, issued.drafted.time)}, {issued.drafted.by}"]
    if given := issued.transmitted:
        manner = f"erteilt von {befehl.issued_by}" if befehl.issued_by else MANNERS[issued.manner]
        times.append(listed(filter(None, (f"{manner} {moment(situation, given.time)}", given.value, issued.code))))
    else:
        times.append("nicht übermittelt")
    if issued.revoked:
        times.append(
            listed(filter(None, (f"WIDERRUFEN {moment(situation, issued.revoked.time)}", issued.revoked.value)))
        )
    if befehl.deviation:
        times.append(f"ABWEICHUNG auf Weisung von {befehl.deviation.by}")
    return (
        Cell(str(befehl.number), bold=True, shaded=bool(befehl.deviation)),
        f"{befehl.train}\n{befehl.start} → {befehl.end}",
        Cell("\n".join(wording), struck=issued.voided),
        "\n".join(times + ["gestrichen"] * issued.voided),
    )


def chronology(situation: Situation) -> Iterator[Block]:
    zone, today = situation.book.tz, ""
    rows: list[Row] = []
    for record in situation.records.values():
        if today != (today := day(record.time, zone)):
            rows.append([Cell(today, bold=True, shaded=True, span=4)])
        rows += _entry(situation, record)
    return _table(
        "Chronologie", {"Nr.": 11, "Zeit": 25, "Von": 22, "Eintrag, in der Reihenfolge des Tagebuchs": 117}, rows
    )


def _entry(situation: Situation, record: Record) -> Iterator[Row]:
    zone, void = situation.book.tz, situation.voided.get(record.number)
    time = clock(record.time, zone) + f"\nnachgetragen {stamp(record.recorded, zone)}" * record.late
    verdict = record.verdict
    stands_out = verdict.result == "alarm" or bool(verdict.befehl and verdict.befehl.deviation)
    yield str(record.number), time, record.author, Cell(verdict.message, bold=stands_out, struck=bool(void))
    if void:
        texts = ("", "", "", f"Gestrichen durch Eintrag {void.number}: {void.value}")
        yield [Cell(text, joined=True) for text in texts]
