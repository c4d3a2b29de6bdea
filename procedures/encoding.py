"""From the bytes of a file that someone saved to its text."""

from procedures.text import Unclear


def decoded(data: bytes, name: str) -> str:
    """`name` is the file's, for the message."""
    try:
        return data.decode("utf-8-sig")
    except UnicodeError:
        raise Unclear(f"{name} ist kein UTF-8. Als UTF-8 speichern.") from None
