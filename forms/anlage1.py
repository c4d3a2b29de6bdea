"""The operator's form for the lock reports, row for row, with what it lacks beneath it."""

from collections.abc import Iterator, Sequence

from forms.blocks import Block, Cell, Column, Fields, Form, Heading, Row, Table, Text, signatures
from forms.heads import form_of, moment, role_of
from forms.history import said, widest_plan
from forms.rulings import mark, rulings_table
from procedures.model import entries as e
from procedures.model.plan import Plan
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.reading.text import Unclear
from procedures.rulebook.failure import Failure

COLUMNS = (
    Column("Weiche", 15, centred=True),
    Column("Lage", 42),
    Column("gesichert", 52),
    Column("gemeldet", 32),
    Column("Uhrzeit", 21, centred=True),
)
ROW_HEIGHT = 5.5


def anlage1(situation: Situation) -> Form:
    failure = situation.book.failure
    if not failure:
        raise Unclear(f"Strecke {situation.book.line} hat keine Regeln für einen ESTW-Ausfall, also keine Anlage 1.")
    title = f"{failure.form.name}: {failure.form.title}" if failure.form else "Meldungen über Verschlüsse"
    return form_of(situation, title, _blocks(situation, failure, widest_plan(situation)))


def _blocks(situation: Situation, failure: Failure, plan: Plan) -> Iterator[Block]:
    printed = failure.form.rows if failure.form else ()
    listed = [(row.area, row.point, failure.name_of(row), str(row.position)) for row in printed]
    lacking = [
        (point.area, point.point, name, ", ".join(filter(None, (point.position, point.means))))
        for name, point in failure.points.items()
        if name not in map(failure.name_of, printed)
    ]
    area = situation.book.terms.area
    columns = (Column(area, min(max(13, 2 * len(area)), 30), centred=True), *COLUMNS)
    if listed:
        yield Table(columns, list(_rows(situation, plan, listed)), height=ROW_HEIGHT)
    if lacking and failure.form:
        yield Heading(f"Ergänzung: im Regelwerk verlangt, auf {failure.form.name} nicht aufgeführt")
    if lacking:
        yield Table(columns, list(_rows(situation, plan, lacking)), size=8, height=ROW_HEIGHT)
    if plan.contradictions_met:
        yield Heading("Widersprüche im Regelwerk und ihre Entscheide")
        yield rulings_table(situation, plan.contradictions_met)
    completions = said(situation, e.Completion)
    lapsed = completions and situation.failed and not situation.completion
    yield Fields(
        {
            f"Zustimmung der {failure.consent_by}: Name, Uhrzeit": _latest(situation, said(situation, e.Consent)),
            "Vollzug gemeldet: Name, Uhrzeit": _latest(situation, completions) + (" – ERLOSCHEN" if lapsed else ""),
        }
    )
    yield signatures(role_of(situation))
    if not failure.form:
        yield Text("Das Regelwerk gibt kein Formblatt vor; diese Liste ist abgeleitet.", small=True)


def _latest(situation: Situation, reports: list[Said]) -> str:
    return f"{reports[-1].by}, {moment(situation, reports[-1].time)}" if reports else ""


def _rows(situation: Situation, plan: Plan, rows: Sequence[tuple[str, str, str | None, str]]) -> Iterator[Row]:
    above = ""
    for area, number, name, position in rows:
        yield (
            Cell(area if area != above else "", bold=True, joined=area == above),
            Cell(number, bold=True),
            _position(situation, plan, name, position),
            *(_report(situation, plan, name) if name else ()),
        )
        above = area


def _position(situation: Situation, plan: Plan, name: str | None, printed: str) -> Cell:
    on = f"point:{name}"
    if on not in plan.contradictions:
        return Cell(printed)
    ruled = plan.rulings.get(on)
    verdict = "strittig" if not ruled else "bestätigt" if ruled == printed else f"es gilt {ruled.upper()}"
    return Cell(f"{printed} – {verdict} ({mark(situation, on)})", bold=True)


def _report(situation: Situation, plan: Plan, name: str) -> Row:
    """The latest lock report, also once the lock is off again."""
    reports = situation.reports.get(name, ())
    report = next((each for each in reversed(reports) if isinstance(each.entry, e.Lock)), None)
    if not report or not isinstance(lock := report.entry, e.Lock):
        if name not in plan.points:
            return [Cell("nicht betroffen", shaded=True, span=3)]
        return [Cell("je Fahrt anfordern und zurückmelden lassen", span=3)] if name not in plan.locks else []
    removed = reports[-1] is not report
    counts = report.accepted if removed else situation.is_locked(name)
    heard = lock.as_reported
    text = f"ja, {heard}" if counts else f"ZÄHLT NICHT: {heard}"
    if removed:
        text += f"; entfernt {moment(situation, reports[-1].time)}"
    return [Cell(text, bold=not counts), lock.by, moment(situation, report.time)]
