"""`behelf serve`: the maintainers' page, and the drivers' where the operator has switched it on."""

import ipaddress
import logging
import signal
import sys
from contextlib import closing

import click

from assistant.cli.output import say, warn
from assistant.field.access import address
from assistant.field.app import application
from assistant.field.clerk import Clerk
from assistant.field.invitations import HOST, PORT
from assistant.field.server import listening, server_for
from assistant.installation.tls import secured
from assistant.settings import Settings


@click.command()
@click.option("--host", default=HOST, metavar="ADRESSE", help=f"Sonst {HOST}: nur von diesem PC erreichbar.")
@click.option("--port", default=PORT, type=click.IntRange(0, 65535), metavar="N", help=f"Sonst {PORT}.")
@click.pass_obj
def serve(settings: Settings, host: str, port: int) -> None:
    """Startet die Meldeseite für die Sm, mit driver_page auch die Befehlsseite für die Tf."""
    logging.basicConfig(format="%(message)s")
    with (
        closing(Clerk(settings)) as clerk,
        listening(host or HOST, port) as listener,
        secured(settings, listener) as inner,
    ):
        clerk.situation()  # An unusable journal is said now, not at the first report.
        server = server_for(application(clerk, driver_page=settings.driver_page), inner)
        host, port = listener.getsockname()[:2]
        # As with Ctrl-C: the requests in hand are finished, and the mirror gets the last entries.
        signal.signal(signal.SIGTERM, lambda *_: sys.exit(0))
        scheme = "https" if settings.certificate else "http"
        url = f"{scheme}://{f'[{host}]' if ':' in host else host}:{port}"
        say(f"Meldeseite auf {url} für {settings.journal}")
        if settings.driver_page:
            say(f"Befehle für die Tf auf {address(url)}")
        if not settings.journal.exists():
            warn("Dieses Tagebuch gibt es noch nicht. Die Seite wartet darauf.")
        if not (ipaddress.ip_address(host).is_loopback or settings.certificate):
            warn("Die Seite ist unverschlüsselt im Netz erreichbar. Ein Zertifikat einrichten (certificate).")
        server.run()
