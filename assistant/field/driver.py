"""The driver's pages: the access code, his train and place, and then the Befehl."""

import re
import secrets
from collections.abc import Callable
from datetime import UTC, datetime

from flask import Blueprint, Response, abort, current_app, redirect, render_template, request, url_for
from flask.typing import ResponseReturnValue

from assistant.field import access, fetching
from assistant.field.clerk import Clerk
from assistant.field.invitations import digest
from assistant.paper.making import rendered
from procedures.befehl.dangers import endangered
from procedures.befehl.drafting import reminders
from procedures.befehl.phone import stage
from procedures.model import sheets
from procedures.model.entries import Receive
from procedures.model.issued import Issued
from procedures.model.situation import Situation
from procedures.reading.text import Unclear
from procedures.reading.times import clock, day, stamp
from procedures.rulebook.wording import applying

driver = Blueprint("driver", __name__, url_prefix=access.PATH)

REFUSALS = {
    404: "Dieser Zugang gilt nicht oder nicht mehr. Den Fdl anrufen: Er gibt einen neuen Code, oder er diktiert.",
    429: "Zu viele Versuche. Nichts gespeichert. Zehn Sekunden warten, oder den Fdl anrufen.",
    500: "Die Seite ist gestört. Den Fdl anrufen und den Befehl diktieren lassen.",
    503: "Das Tagebuch ist nicht erreichbar. Nichts gespeichert. Wiederholen, oder den Befehl diktieren lassen.",
}
"""Where they differ from the maintainers'."""


def _clerk() -> Clerk:
    clerk: Clerk = current_app.extensions["clerk"]
    return clerk


def _nonce() -> str:
    nonce = request.form.get("beleg", "")
    return nonce if re.fullmatch("[0-9a-f]{32}", nonce) else abort(403)


def _page(template: str, problem: str = "", **values: object) -> ResponseReturnValue:
    page = render_template(f"driver/{template}.html", nonce=secrets.token_hex(16), problem=problem, **values)
    return page, 422 if problem else 200


@driver.route("", methods=["GET", "POST"], strict_slashes=False)
def entrance() -> ResponseReturnValue:
    if request.method != "POST":
        return _page("code")
    nonce, code = _nonce(), "".join(request.form.get("code", "").split())
    if not re.fullmatch(f"[0-9]{{{access.DIGITS}}}", code):
        return _page("code", f"Der Zugangscode hat {access.DIGITS} Ziffern.")
    if not current_app.extensions["guesses"].admits(request.remote_addr or ""):
        abort(429)
    if _clerk().situation() and (key := _clerk().ask(lambda desk: fetching.redeem(desk, nonce, code))):
        return redirect(url_for(".befehl", key=key), 303)
    return _page("code", "Dieser Code ist falsch, abgelaufen, gesperrt oder schon benutzt. Beim Fdl nachfragen.")


def _visit(key: str) -> tuple[Situation, Issued]:
    """The only way for these pages to learn anything of an incident."""
    situation = _clerk().situation()
    if not situation or not (issued := fetching.befehl_behind(situation, key)):
        abort(404)
    return situation, issued


@driver.route("/<key>", methods=["GET", "POST"])
def befehl(key: str) -> ResponseReturnValue:
    situation, issued = _visit(key)
    problem = ""
    if request.method == "POST":
        try:
            entry_for = _statement() if "zug" in request.form else _acknowledgement(situation, issued)
            _clerk().ask(lambda desk: fetching.report(desk, key, entry_for))
            return redirect(url_for(".befehl", key=key), 303)
        except Unclear as unclear:
            problem = f"Nicht gespeichert. {unclear}"
    now, offered = datetime.now(UTC), issued.offered
    reached = stage(situation, issued, now)
    if not offered or reached in ("expired", "locked") or (reached == "over" and not offered.stated):
        abort(404)
    if reached == "opened":
        last = (each for each in situation.newest_first() if isinstance(each.entry, Receive))
        was_wrong = next(
            each for each in last if getattr(each.entry, "order", 0) == issued.befehl.number
        ).verdict.objections
        wrong = "Zug oder Standort passen nicht zum Befehl. Der Fdl ist verständigt. Prüfen, oder ihn anrufen."
        return _page("statement", problem or (wrong if was_wrong else ""), names=situation.book.names)
    return _page("befehl", problem, key=key, now=stamp(now, situation.book.tz), **_shown(situation, issued, reached))


@driver.get("/<key>/befehl.pdf")
def copy(key: str) -> Response:
    situation, issued = _visit(key)
    if not (issued.transmitted and issued.offered and issued.offered.stated):
        abort(404)
    headers = {"Content-Disposition": "attachment; filename=befehl.pdf"}
    return Response(rendered(situation, "befehl", issued.befehl.number), headers=headers, mimetype="application/pdf")


def _statement() -> Callable[[int], Receive]:
    train, place = request.form["zug"].strip(), request.form.get("ort", "")
    if not (train and place and request.form.get("steht")):
        raise Unclear("Zugnummer und Standort angeben, und erst senden, wenn der Zug steht.")
    nonce = digest(f"{_nonce()} {train} {place}")
    return lambda order: Receive(order, "stated", nonce, train, place)


def _acknowledgement(situation: Situation, issued: Issued) -> Callable[[int], Receive]:
    due = {str(index) for index, _ in enumerate(sheets.clauses(issued.befehl, situation.book))}
    name, nonce = request.form.get("name", "").strip(), _nonce()
    if not (name and due <= set(request.form.getlist("punkt"))):
        raise Unclear("Jeden Punkt bestätigen, und den Namen angeben.")
    return lambda order: Receive(order, "acknowledged", digest(nonce), by=name)


def _shown(situation: Situation, issued: Issued, reached: str) -> dict[str, object]:
    book, befehl, given = situation.book, issued.befehl, issued.transmitted
    clauses, route, run = sheets.clauses(befehl, book), sheets.route_of(befehl, book), situation.run_of(befehl.train)
    form = clauses[0].form if clauses else book.form
    is_its_run = run and run.order == befehl.number
    state = "valid" if issued.valid else {"stated": "reading", "acknowledged": "waiting"}.get(reached, "void")
    if issued.revoked or (state == "valid" and not (befehl.restricts or is_its_run)):
        state = "revoked" if issued.revoked else "done"
    elif run and is_its_run and run.number in endangered(situation):
        state = "halt"
    foot = {}
    if given:
        values = {"code": issued.code, "desk": book.names[situation.desk], "fdl": given.by, "driver": given.value}
        foot = sheets.foot(
            befehl, book, values | {"date": day(given.time, book.tz), "time": clock(given.time, book.tz)}
        )
    return {
        "state": state,
        "befehl": befehl,
        "head": [applying(line) for line in sheets.head(befehl, book, form, 1, 1)],
        "clauses": [(clause, applying(clause.parts)) for clause in clauses],
        "foot": foot,
        "notes": reminders(situation, route) if route else [],
        "unconfirmed": sheets.unconfirmed(form, clauses, bool(given)),
        "editions": dict.fromkeys(clause.form.edition for clause in clauses),
    }
