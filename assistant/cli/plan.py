"""`behelf plan`: what the rules ask for. It stores nothing."""

from collections.abc import Iterator
from datetime import UTC, datetime
from typing import Any

import click

from assistant.cli.options import json_option
from assistant.cli.output import say, say_json, warn
from assistant.settings import Settings
from procedures.failure.planning import consequences
from procedures.model.plan import Plan
from procedures.reading.text import Unclear, listed
from procedures.rulebook.base import DERIVED, LOADING
from procedures.rulebook.load import rulebook_at


@click.command()
@click.argument("line", metavar="STRECKE")
@click.option("--failed", default="", metavar="A,B", help="Ausgefallene Bereiche.")
@click.option("--console", is_flag=True, help="Der Bedienplatz ist ausgefallen.")
@click.option("--desk", default="", metavar="X", help="Der eigene Arbeitsplatz.")
@click.option("--unstaffed", default="", metavar="Y,Z", help="Nicht besetzte Nachbarn.")
@json_option
@click.pass_obj
def plan(settings: Settings, line: str, failed: str, console: bool, desk: str, unstaffed: str, as_json: bool) -> None:
    """Zeigt, was die Regeln verlangen. Speichert nichts."""
    book = rulebook_at(line, settings.rulebooks, datetime.now(UTC))
    for note in book.notes:
        if note.source == LOADING:
            warn(note.text)
    if unstaffed and not desk and len(book.desks) > 1:
        raise Unclear(f"Mit --desk den Arbeitsplatz nennen. Möglich: {listed(each.code for each in book.desks)}.")
    code = book.desk(desk).code if desk else book.desks[0].code
    areas = {book.area(name) for name in _split(failed)}
    if console and not book.failure:
        raise Unclear(f"Strecke {book.line} hat keine Regeln für einen ESTW-Ausfall.")
    areas.update(book.areas if console else ())
    missing = frozenset(book.case(code, name).station for name in _split(unstaffed))
    found = Plan(book, frozenset(areas), code, missing, book.rulings)
    if found.case == "none":
        raise Unclear(f"Es fehlt, was gestört ist. {' '.join(_offer(found))}")
    if as_json:
        say_json(as_data(found))
    else:
        say(*_as_text(found))


def _split(names: str) -> list[str]:
    return [name.strip() for name in names.split(",") if name.strip()]


def _offer(plan: Plan) -> Iterator[str]:
    book = plan.book
    if book.failure:
        yield f"Möglich: --failed {','.join(book.failure.areas)} (einzeln oder mehrere), --console."
    if book.unstaffed:
        yield f"Möglich: {listed(f'--desk {case.desk} --unstaffed {case.station}' for case in book.unstaffed)}."
    if not book.failure and not book.unstaffed:
        yield f"Strecke {book.line} hat nur Checklisten: {listed(each.title for each in book.checklists)}."


def as_data(plan: Plan) -> dict[str, Any]:
    legs: list[dict[str, Any]] = [
        {"from": leg.start, "to": leg.end, "crossings": plan.crossings(leg)} for leg in plan.legs
    ]
    legs += [
        {
            "from": run.start,
            "to": run.end,
            "crossings": run.crossings,
            "signals": run.signals,
            "agree_with": run.agree_with or None,
        }
        for _, run, _ in plan.stretches
    ]
    return {
        "case": plan.case,
        "points": [
            {"point": point.point, "area": point.area, "position": point.position, "key": point.key}
            for point in plan.points.values()
        ],
        "legs": legs,
        "one_train": [[section.stations[0], section.stations[-1]] for section in plan.sections]
        + [[stretch.start, stretch.end] for _, _, stretch in plan.stretches],
        "rulings": [contradiction.id for contradiction in plan.open_rulings],
        "forbidden": [{"from": ban.start, "to": ban.end} for case in plan.cases for ban in case.forbidden],
    }


def _as_text(plan: Plan) -> Iterator[str]:
    book, fields = plan.book, plan.book.form.fields
    yield f"{book.title} · {book.citation}"
    yield from consequences(plan)
    for code, area in book.areas.items():
        if code in plan.areas:
            tracks = listed(f"Gleis {track} von/nach {other}" for other, track in area.tracks.items())
            yield f"\n{book.names[code]} ({area.source or DERIVED}): {tracks}".removesuffix(": ")
            for point in (each for each in plan.points.values() if each.area == code):
                position = point.position or ("je Fahrt" if point.lock == "crank" else "strittig")
                yield f"  Weiche {point.point:<5} {position:<9} {point.means}"
    yield ""
    for leg in plan.legs:
        securing = plan.securing(leg)
        if securing and securing.crossings:
            issuer = f", durch {securing.issued_by}" if securing.issued_by else ""
            figures = "; ".join(plan.crossings(leg))
            number = fields["crossing"].number
            yield f"{leg.start} → {leg.end}: Befehl {number}, km {figures}{issuer} ({securing.source})"
    for _, run, stretch in plan.stretches:
        number = plan.rulings.get(f"befehl:{run.signals_on}") or run.signals_on or fields["signal"].number
        yield f"{stretch}: Befehl {number}, Signal {listed(run.signals)}"
        yield f"{stretch}: Befehl {fields['crossing'].number}, km {'; '.join(run.crossings)}"
        yield from map(str, run.reminders)
    for each in book.settled:
        if any(contradiction.id == each.on for contradiction in plan.contradictions_met):
            yield f"\nVorab entschieden ({each.on}): {each.value} – {each.by}, {each.date:%d.%m.%Y}: {each.reason}"
    for contradiction in plan.open_rulings:
        yield f"\nEntscheid offen ({contradiction.id}): {contradiction.question}"
        yield from (f"  {passage}" for passage in contradiction.passages)
