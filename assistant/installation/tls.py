"""TLS for the phone pages on a PC without a proxy: it decrypts, and hands the bytes to the server on loopback."""

import asyncio
import hashlib
import socket
import ssl
import threading
from collections.abc import Iterator
from contextlib import closing, contextmanager, suppress
from pathlib import Path
from urllib.parse import urlsplit

from assistant.settings import Settings
from procedures.reading.text import Unclear

HANDSHAKE = 20
"""Seconds. After it, the server's own limits end an idle connection."""


@contextmanager
def secured(settings: Settings, listener: socket.socket) -> Iterator[socket.socket]:
    """Where the server is to listen. With a certificate in the configuration, `listener` speaks only TLS."""
    if not settings.certificate:
        yield listener
        return
    context = _context(settings.certificate, settings.key)
    with socket.create_server(("127.0.0.1", 0)) as inner:
        relay = _relay(context, listener.dup(), inner.getsockname()[1])
        threading.Thread(target=asyncio.run, args=(relay,), name="tls", daemon=True).start()
        yield inner


def try_certificate(certificate: Path, key: Path | None, public_url: str) -> None:
    """Shakes hands as a phone would that trusts its issuer. Raises `Unclear` with the reason if that fails."""
    there, back = ssl.MemoryBIO(), ssl.MemoryBIO()
    server = _context(certificate, key).wrap_bio(there, back, server_side=True)
    trust = ssl.SSLContext(ssl.PROTOCOL_TLS_CLIENT)
    trust.load_verify_locations(certificate)
    trust.verify_flags |= ssl.VERIFY_X509_PARTIAL_CHAIN
    phone = trust.wrap_bio(back, there, server_hostname=urlsplit(public_url).hostname)
    try:
        for side in (phone, server) * 3:
            with suppress(ssl.SSLWantReadError):
                side.do_handshake()
    except ssl.SSLCertVerificationError as error:
        causes = {9: "gilt noch nicht", 10: "ist abgelaufen"} | dict.fromkeys((62, 64), f"gilt nicht für {public_url}")
        cause = causes.get(error.verify_code, f"ist ungültig ({error.verify_message})")
        raise Unclear(f"Das Zertifikat {certificate} {cause}. Ein neues beschaffen.") from None


def _context(certificate: Path, key: Path | None) -> ssl.SSLContext:
    context = ssl.SSLContext(ssl.PROTOCOL_TLS_SERVER)
    context.minimum_version = ssl.TLSVersion.TLSv1_2
    try:
        context.load_cert_chain(certificate, key, password="")  # Without one, OpenSSL would ask on the terminal.
    except ssl.SSLError:
        raise Unclear(
            f"Zertifikat und Schlüssel ({certificate}) sind nicht verwendbar. "
            "Beide müssen PEM-Dateien sein und zusammengehören, der Schlüssel ohne Kennwort."
        ) from None
    except OSError:
        raise Unclear(f"{certificate} oder der Schlüssel dazu ist nicht lesbar. certificate und key prüfen.") from None
    return context


async def _relay(context: ssl.SSLContext, listener: socket.socket, port: int) -> None:
    async def connect(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
        with suppress(OSError), closing(writer):
            source = (_stand_in(writer.get_extra_info("peername")[0]), 0)
            answers, requests = await asyncio.open_connection("127.0.0.1", port, local_addr=source)
            await asyncio.gather(_pass_on(reader, requests), _pass_on(answers, writer))

    # A phone that loses its signal is nothing to report.
    asyncio.get_running_loop().set_exception_handler(lambda loop, details: None)
    server = await asyncio.start_server(connect, sock=listener, ssl=context, ssl_handshake_timeout=HANDSHAKE)
    await server.serve_forever()


async def _pass_on(reader: asyncio.StreamReader, writer: asyncio.StreamWriter) -> None:
    with suppress(OSError), closing(writer):
        while data := await reader.read(1 << 16):
            writer.write(data)
            await writer.drain()


def _stand_in(client: str) -> str:
    """A loopback address for each phone, so that the server counts its requests apart from the others'.

    It is never 127.0.0.1, from which the server would believe an `X-Forwarded-For`.
    """
    return "127." + ".".join(str(1 + byte % 254) for byte in hashlib.sha256(client.encode()).digest()[:3])
