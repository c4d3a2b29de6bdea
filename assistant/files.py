"""Writing a file whole or not at all."""

import os
import secrets
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from procedures.reading.text import Unclear


@contextmanager
def replacing(target: Path, even_a_journal: bool = False) -> Iterator[Path]:
    """A file to write; it takes the target's place only if all went well."""
    draft = target.parent / f".behelf-{secrets.token_hex(4)}.part"
    try:
        if not even_a_journal and _is_database(target):
            raise Unclear(f"{target} ist ein Tagebuch und wird nicht überschrieben. Einen anderen Namen wählen.")
        draft.touch(exist_ok=False)
        yield draft
        with draft.open("r+b") as written:
            os.fsync(written.fileno())
        draft.replace(target)
    except OSError as error:
        raise Unclear(
            f"{target} ließ sich nicht schreiben ({error.strerror or error}). Ordner, Rechte und freien Platz prüfen."
        ) from error
    finally:
        with suppress(OSError):
            draft.unlink()


def _is_database(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(15) == b"SQLite format 3"


def write(target: Path, content: bytes) -> None:
    with replacing(target) as draft:
        draft.write_bytes(content)
