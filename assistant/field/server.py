"""The application on waitress."""

import errno
import logging
import socket
from typing import cast

from flask import Flask
from waitress.channel import HTTPChannel
from waitress.parser import HTTPRequestParser
from waitress.server import BaseWSGIServer, create_server
from waitress.task import ErrorTask

from assistant.field import gate
from procedures.reading.text import Unclear, shortened


class _Refusal(ErrorTask):
    """For what waitress turns away before the application sees it."""

    def execute(self) -> None:
        error = cast(HTTPRequestParser, self.request).error
        assert error, "waitress runs this task only for an error"
        body = gate.REFUSALS.get(error.code, gate.REFUSALS[400]).encode()
        self.status, self.content_length, self.close_on_finish = f"{error.code} {error.reason}", len(body), True
        self.response_headers = [("Content-Type", "text/plain; charset=utf-8"), *gate.HEADERS.items()]
        self.write(body)


class _Channel(HTTPChannel):
    error_task_class = _Refusal


def listening(host: str, port: int) -> socket.socket:
    try:
        return socket.create_server((host, port), family=socket.AF_INET6 if ":" in host else socket.AF_INET)
    except (OSError, UnicodeError, TypeError) as error:
        if getattr(error, "errno", None) == errno.EADDRINUSE:
            raise Unclear(f"Port {port} ist belegt. Läuft behelf serve schon? Sonst --port ändern.") from None
        raise Unclear(
            f"Dieser PC kann unter {shortened(host)}, Port {port}, nichts annehmen. --host und --port prüfen."
        ) from None


def server_for(app: Flask, listener: socket.socket) -> BaseWSGIServer:
    # Its messages quote the path, and so the link.
    logging.getLogger("waitress").setLevel(logging.CRITICAL)
    server = create_server(
        app,
        sockets=[listener],
        ident="behelf",
        threads=8,
        connection_limit=400,
        channel_timeout=30,
        max_request_header_size=gate.LARGEST_BODY,
        # Waitress hangs up at this size, and a browser that is still sending may miss the reason.
        # So it is set well above the application's limit.
        max_request_body_size=16 * gate.LARGEST_BODY,
        # Only a proxy on this PC may say who the client is.
        trusted_proxy="127.0.0.1",
        trusted_proxy_headers="x-forwarded-for",
    )
    assert isinstance(server, BaseWSGIServer), "one socket gives one server"
    server.channel_class = _Channel
    return server
