"""The short code that the Fdl reads out to a driver, and the long address that his phone gets for it."""

import secrets

from assistant.field.invitations import HOST, PORT, digest

DIGITS = 6
PATH = "/tf"


def fresh_code() -> str:
    return f"{secrets.randbelow(10**DIGITS):0{DIGITS}}"


def digest_of(code: str) -> str:
    return digest("".join(code.split()))


def key_for(nonce: str, code: str) -> str:
    """The same for a form that is sent twice, and not to be had from the code alone."""
    return digest(f"{nonce} {digest_of(code)}")[:32]


def address(public_url: str) -> str:
    return (public_url.rstrip("/") or f"http://{HOST}:{PORT}") + PATH
