"""The Flask application: the gate in front of the pages, and every refusal in German."""

import time
from collections.abc import Callable

from flask import Flask, Response, abort, render_template, request
from flask.typing import ResponseReturnValue
from werkzeug.exceptions import HTTPException

from assistant.field import driver, gate
from assistant.field.clerk import Clerk
from assistant.field.pages import pages
from assistant.journal.errors import JournalError


def application(clerk: Clerk, clock: Callable[[], float] = time.monotonic, driver_page: bool = False) -> Flask:
    app = Flask(__name__, static_folder=None)
    app.config["MAX_CONTENT_LENGTH"] = gate.LARGEST_BODY
    app.jinja_options = {"trim_blocks": True, "lstrip_blocks": True}
    app.extensions["clerk"] = clerk
    app.register_blueprint(pages)
    if driver_page:
        app.extensions["guesses"] = gate.Throttle(clock, *gate.GUESSES)
        app.register_blueprint(driver.driver)
    throttle = gate.Throttle(clock)

    @app.before_request
    def admit() -> None:
        if not throttle.admits(request.remote_addr or ""):
            abort(429)
        if (request.content_length or 0) > gate.LARGEST_BODY:
            abort(413)
        if request.method == "POST" and gate.is_cross_site(request):
            abort(403)

    @app.after_request
    def protect(response: Response) -> Response:
        response.headers.update(gate.HEADERS)
        return response

    @app.errorhandler(Exception)
    def refuse(error: Exception) -> ResponseReturnValue:
        """Takes every exception, because Flask would log it with its address, and so with the link."""
        if isinstance(error, HTTPException):
            status = error.code or 400
        elif isinstance(error, JournalError):
            status = 503
            app.logger.error("%s", error)
        else:
            status = 500
            app.logger.error("Unerwarteter Fehler (%s) bei %s.", type(error).__name__, request.endpoint)
        title, texts = "Meldeseite", gate.REFUSALS
        if request.blueprint == driver.driver.name:
            title, texts = "Befehl", texts | driver.REFUSALS
        page = render_template("refusal.html", title=title, text=texts.get(status, texts[400]))
        return page, status, {"Retry-After": "1"} if status == 429 else {}

    return app
