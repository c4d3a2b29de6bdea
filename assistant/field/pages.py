"""The pages behind a link. Each is plain HTML; a form posts to its own address."""

from collections.abc import Callable
from datetime import UTC, datetime
from typing import Any, NamedTuple, get_args

from flask import Blueprint, abort, current_app, g, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from assistant.field import extract, progress
from assistant.field.clerk import Clerk
from assistant.field.gate import REFUSALS, Ticket
from assistant.field.invitations import invitation_for
from assistant.field.sending import Report, send
from assistant.journal.errors import JournalError
from procedures.model.entries import Completion, Lock, Unlock
from procedures.model.said import Said
from procedures.model.situation import Situation
from procedures.reading.text import Unclear
from procedures.reading.times import stamp
from procedures.rulebook.base import Position

LINES_A_PAGE = 40

pages = Blueprint("pages", __name__, url_prefix="/<secret>")


class Visit(NamedTuple):
    secret: str
    invitation: Said
    situation: Situation


def _clerk() -> Clerk:
    clerk: Clerk = current_app.extensions["clerk"]
    return clerk


@pages.url_value_preprocessor
def take_secret(endpoint: str | None, values: dict[str, Any] | None) -> None:
    g.secret = (values or {}).pop("secret").lower()


@pages.url_defaults
def keep_secret(endpoint: str, values: dict[str, Any]) -> None:
    values["secret"] = g.secret


def _visit() -> Visit:
    """The only way for a page to learn anything of an incident."""
    situation = _clerk().situation()
    if not situation or not (invitation := invitation_for(situation, g.secret)):
        abort(404)
    return Visit(g.secret, invitation, situation)


def _page(visit: Visit, template: str, **values: object) -> str:
    situation = visit.situation
    relayed = situation.relays.get(request.args.get("meldung", 0, type=int))
    own = relayed if relayed and relayed.invitation == visit.invitation.number else None
    return render_template(
        template,
        situation=situation,
        name=visit.invitation.by,
        now=stamp(datetime.now(UTC), situation.book.tz),
        sent=own and extract.line_of(situation, situation.records[own.number]),
        **values,
    )


@pages.get("")
def overview() -> str:
    visit = _visit()
    stations, completion = progress.stations(visit.situation), progress.completion(visit.situation)
    return _page(visit, "overview.html", stations=stations, completion=completion)


@pages.get("/ort")
def station() -> str:
    visit = _visit()
    for each in progress.stations(visit.situation):
        if each.code == request.args.get("name"):
            return _page(visit, "station.html", station=each)
    # Its last lock is off, and it has left the plan.
    return overview()


@pages.route("/weiche", methods=["GET", "POST"])
def lock() -> ResponseReturnValue:
    def report(point: str, by: str) -> Lock:
        position = next((each for each in get_args(Position) if each == request.form.get("lage")), None)
        if not position:
            raise Unclear("Die Lage fehlt. Eine wählen.")
        return Lock(point, position, by, request.form.get("schluessel") or None)

    return _point_form("lock.html", report)


@pages.route("/abnahme", methods=["GET", "POST"])
def unlock() -> ResponseReturnValue:
    return _point_form("unlock.html", Unlock)


@pages.route("/vollzug", methods=["GET", "POST"])
def completion() -> ResponseReturnValue:
    visit = _visit()
    stations = progress.stations(visit.situation)
    return _form(visit, "completion.html", lambda: Completion(visit.invitation.by), "", stations=stations)


@pages.get("/buch")
def book() -> str:
    visit = _visit()
    records = extract.reports_by(visit.situation, visit.invitation.by)
    sheets = max(1, -(-len(records) // LINES_A_PAGE))
    sheet = max(1, min(sheets, request.args.get("blatt", sheets, type=int)))
    shown = records[(sheet - 1) * LINES_A_PAGE : sheet * LINES_A_PAGE]
    lines = [extract.line_of(visit.situation, record) for record in shown]
    return _page(visit, "book.html", lines=lines, sheet=sheet, sheets=sheets)


def _point_form(template: str, report: Callable[[str, str], Report]) -> ResponseReturnValue:
    visit, name = _visit(), request.args.get("name", "")
    if not (point := visit.situation.book.points.get(name)):
        abort(400)
    known = (each for station in progress.stations(visit.situation) for each in station.points)
    status = next((each.status for each in known if each.name == name), None)
    return _form(visit, template, lambda: report(name, visit.invitation.by), point.area, point=point, status=status)


def _form(
    visit: Visit, template: str, report: Callable[[], Report], area: str, **values: object
) -> ResponseReturnValue:
    """If nothing was stored, the form comes back as it was filled in."""
    ticket = fresh = Ticket.fresh(visit.situation.last.number)
    problem, status = "", 200
    if request.method == "POST":
        ticket = Ticket.checked(request.form.get("beleg", ""), visit.secret) or abort(403)
        try:
            entry = report()
            receipt = _clerk().ask(lambda desk: send(desk, visit.invitation.number, ticket, entry))
        except Unclear as unclear:
            problem, status = f"Nicht gespeichert. {unclear}", 422
        except JournalError as fault:
            current_app.logger.error("%s", fault)
            problem, status = REFUSALS[503], 503
        else:
            if receipt.outcome != "overtaken":
                # Reloading the answer then sends nothing.
                how = {"stale": "veraltet", "again": "doppelt"}.get(receipt.outcome)
                target = ".station" if area else ".overview"
                return redirect(url_for(target, name=area or None, meldung=receipt.number, war=how), 303)
            problem = "Nicht gespeichert: Die Seite war veraltet. Den neuen Stand prüfen, dann noch einmal senden."
            ticket, status = fresh, 409
    return _page(visit, template, ticket=ticket.signed(visit.secret), problem=problem, **values), status
