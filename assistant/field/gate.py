"""What a request has to pass, and what every answer carries."""

import hmac
import re
import secrets
import threading
from collections import Counter, deque
from collections.abc import Callable
from typing import NamedTuple

from flask import Request

LARGEST_BODY = 16_000
MOST_A_SECOND = 20
GUESSES = 4, 10
"""So many access codes may come from one address in so many seconds."""

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; style-src 'unsafe-inline'; img-src data:; "
        "form-action 'self'; frame-ancestors 'none'; base-uri 'none'"
    ),
    # The link is the key, so it goes into no referrer, cache or search engine.
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
    "X-Robots-Tag": "noindex",
    "X-Content-Type-Options": "nosniff",
}

REFUSALS = {
    400: "Die Anfrage ist unverständlich. Nichts gespeichert. Die Seite neu laden.",
    403: "Das Formular stammt nicht von dieser Seite. Nichts gespeichert. Den Link neu öffnen.",
    404: "Dieser Link gilt nicht oder nicht mehr. Beim Fdl einen neuen erbitten, oder fernmündlich melden.",
    413: "Die Meldung ist größer als 16 kB. Nichts gespeichert. Kürzer melden.",
    429: "Mehr als 20 Anfragen in einer Sekunde. Nichts gespeichert. Kurz warten, dann wiederholen.",
    500: "Die Meldeseite ist gestört. Den Fdl anrufen und fernmündlich melden.",
    503: "Das Tagebuch ist nicht erreichbar. Nichts gespeichert. Wiederholen, oder fernmündlich melden.",
}


class Throttle:
    """Admits so many requests of each client in so many seconds, and remembers no longer than that."""

    def __init__(self, clock: Callable[[], float], most: int = MOST_A_SECOND, seconds: float = 1) -> None:
        self._clock, self._most, self._seconds = clock, most, seconds
        self._admitted: deque[tuple[float, str]] = deque()
        self._counts: Counter[str] = Counter()
        self._lock = threading.Lock()

    def admits(self, client: str) -> bool:
        with self._lock:
            now = self._clock()
            while self._admitted and now - self._admitted[0][0] >= self._seconds:
                _, earlier = self._admitted.popleft()
                self._counts[earlier] -= 1
                if not self._counts[earlier]:
                    del self._counts[earlier]
            if self._counts[client] >= self._most:
                return False
            self._admitted.append((now, client))
            self._counts[client] += 1
            return True


def is_cross_site(request: Request) -> bool:
    """Our own forms have the origin `null`, because they send no referrer."""
    origin = request.headers.get("Origin", "null")
    foreign = origin != "null" and origin.partition("://")[2] != request.host
    return foreign or request.headers.get("Sec-Fetch-Site", "same-origin") not in ("same-origin", "none")


class Ticket(NamedTuple):
    """Goes out with a form and comes back with it, signed with the link's secret."""

    seen: int
    """The journal's last entry when the form was made."""
    nonce: str

    @classmethod
    def fresh(cls, seen: int) -> "Ticket":
        return cls(seen, secrets.token_hex(8))

    def signed(self, secret: str) -> str:
        text = f"{self.seen}.{self.nonce}"
        return f"{text}.{hmac.digest(secret.encode(), text.encode(), 'sha256')[:16].hex()}"

    @classmethod
    def checked(cls, signed: str, secret: str) -> "Ticket | None":
        if not (match := re.fullmatch(r"([0-9]{1,12})\.([0-9a-f]{16})\.[0-9a-f]{32}", signed)):
            return None
        ticket = cls(int(match[1]), match[2])
        return ticket if hmac.compare_digest(ticket.signed(secret), signed) else None
