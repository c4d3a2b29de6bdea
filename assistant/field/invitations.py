"""A maintainer's link. The journal holds only its digest, so it can be shown just once."""

import base64
import hashlib
import secrets

from assistant.desk import Answer, Desk
from procedures.model.entries import Invite
from procedures.model.said import Said
from procedures.model.situation import Situation

HOST, PORT = "127.0.0.1", 8112

_MODULES = 40
"""The height of a QR code with its margin: two modules a line, and four of a terminal's 24 lines to spare."""


def digest(secret: str) -> str:
    return hashlib.sha256(secret.encode(errors="replace")).hexdigest()


def invite(desk: Desk, name: str, public_url: str) -> tuple[Answer, str]:
    """The link is empty unless the invitation was accepted."""
    # Base 32, because someone may have to type it from paper.
    secret = base64.b32encode(secrets.token_bytes(16)).decode().rstrip("=").lower()
    answer = desk.submit(Invite(name, digest(secret)))
    address = public_url.rstrip("/") or f"http://{HOST}:{PORT}"
    return answer, f"{address}/{secret}" if answer.result == "accepted" else ""


def invitation_for(situation: Situation, secret: str) -> Said | None:
    wanted = digest(secret.lower()).encode()
    return next((i for i in situation.invitations.values() if secrets.compare_digest(i.value.encode(), wanted)), None)


def qr_lines(link: str) -> list[str]:
    """Dark modules are blocks: to be shown black on white."""
    import segno  # Not on the way to the UI's first frame.

    code = segno.make_qr(link, error="L")
    margin = max(1, min(4, (_MODULES - len(code.matrix)) // 2))
    rows = [list(row) for row in code.matrix_iter(border=margin)]
    rows.append([0] * len(rows))
    return [
        "".join(" ▄▀█"[2 * upper + lower] for upper, lower in zip(above, below, strict=True))
        for above, below in zip(rows[::2], rows[1::2], strict=True)
    ]
