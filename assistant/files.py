"""Writing a file whole or not at all, and naming the true cause when that fails."""

import errno
import os
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from procedures.reading.text import Unclear

PATIENCE = 1.0
"""Seconds to wait for a file that another program holds. A virus scanner lets go within that time."""

_CAUSES = {
    errno.ENOSPC: "Der Datenträger ist voll. Platz schaffen.",
    errno.EDQUOT: "Der Speicherplatz dieses Kontos ist voll. Platz schaffen.",
    errno.EROFS: "Der Datenträger ist schreibgeschützt. Einen anderen Ort wählen.",
    errno.ENAMETOOLONG: "Der Name ist zu lang. Einen kürzeren wählen.",
    errno.EINVAL: 'Der Name ist hier nicht erlaubt. Einen ohne < > : " | ? * wählen.',
}


class HeldOpen(Unclear):
    """Windows replaces no file that another program has open."""


@contextmanager
def replacing(target: Path, even_a_journal: bool = False) -> Iterator[Path]:
    """A file to write; it takes the target's place only if all went well."""
    draft = _draft_in(target.parent)
    try:
        if not even_a_journal and _is_database(target):
            raise Unclear(f"{target} ist ein Tagebuch und wird nicht überschrieben. Einen anderen Namen wählen.")
        draft.touch(exist_ok=False)
        yield draft
        with draft.open("r+b") as written:
            os.fsync(written.fileno())
        rename(draft, target)
    except OSError as error:
        kind = HeldOpen if is_held_open(target) else Unclear
        raise kind(f"{target} ließ sich nicht schreiben. {cause(target, error)}") from error
    finally:
        with suppress(OSError):
            draft.unlink()


def write(target: Path, content: bytes) -> None:
    with replacing(target) as draft:
        draft.write_bytes(content)


def make_folder(folder: Path) -> None:
    try:
        if not folder.is_dir():
            folder.mkdir(parents=True, exist_ok=True)
    except (FileExistsError, NotADirectoryError):
        raise Unclear(f"{folder} ließ sich nicht anlegen. Eine Datei hat diesen Namen; sie umbenennen.") from None
    except OSError as error:
        raise Unclear(f"{folder} ließ sich nicht anlegen. {cause(folder, error)}") from None


def cause(path: Path, error: OSError) -> str:
    """Why that file or folder could not be written, and what to do. Windows says "access denied" for most of these."""
    if known := _CAUSES.get(error.errno or 0):
        return known
    with suppress(OSError):
        if is_held_open(path):
            return "Die Datei ist in einem anderen Programm geöffnet. Dort schließen, dann wiederholen."
        if not path.parent.is_dir() and not isinstance(error, PermissionError):
            return f"Der Ordner {path.parent} fehlt oder ist nicht erreichbar. Pfad und Verbindung prüfen."
        if path.is_dir():
            return "Das ist ein Ordner. Einen Dateinamen angeben."
        if path.exists() and may_write_in(path.parent) and isinstance(error, PermissionError):
            return "Die Datei ist schreibgeschützt. Einen anderen Namen wählen."
    if isinstance(error, PermissionError):
        return f"Dieses Konto darf in {path.parent} nicht schreiben. Einen anderen Ordner wählen."
    return f"Das System meldet: {error.strerror or error}. Ordner, Rechte und freien Platz prüfen."


def nearest_existing(folder: Path) -> Path:
    """The folder itself, or the one in which it would be made. Raises if its drive or share is missing."""
    for each in (folder.absolute(), *folder.absolute().parents):
        if each.exists():
            return each
    raise FileNotFoundError(errno.ENOENT, os.strerror(errno.ENOENT), folder)


def may_write_in(folder: Path) -> bool:
    """Found out by trying once. On Windows `os.access` always says yes, and `tempfile` tries again without end."""
    try:
        draft = _draft_in(nearest_existing(folder))
        try:
            draft.write_bytes(b"behelf")
        finally:
            draft.unlink()
    except OSError:
        return False
    return True


def _draft_in(folder: Path) -> Path:
    return folder / f".behelf-{os.urandom(4).hex()}.part"


def _is_database(path: Path) -> bool:
    if not path.is_file():
        return False
    with path.open("rb") as file:
        return file.read(15) == b"SQLite format 3"


if sys.platform == "win32":
    import _winapi
    import ctypes

    _REPLACE_EXISTING, _WRITE_THROUGH = 1, 8

    def is_held_open(path: Path) -> bool:
        """Asks for the file all to itself, which Windows refuses while any program has it open."""
        try:
            _winapi.CloseHandle(_winapi.CreateFile(str(path), _winapi.GENERIC_READ, 0, 0, _winapi.OPEN_EXISTING, 0, 0))
        except OSError as error:
            return error.winerror == 32  # ERROR_SHARING_VIOLATION
        return False

    def rename(source: Path, target: Path) -> None:
        """Replaces the target, and returns only when the new name is on the disk."""
        move = ctypes.WinDLL("kernel32", use_last_error=True).MoveFileExW
        deadline = time.monotonic() + PATIENCE
        while not move(str(source), str(target), _REPLACE_EXISTING | _WRITE_THROUGH):
            error = ctypes.WinError(ctypes.get_last_error())
            if not isinstance(error, PermissionError) or time.monotonic() > deadline:
                raise error
            time.sleep(0.1)

else:

    def is_held_open(path: Path) -> bool:
        """Here an open file is in nobody's way."""
        return False

    def rename(source: Path, target: Path) -> None:
        """Replaces the target, and returns only when the new name is on the disk."""
        source.replace(target)
        with suppress(OSError):  # Some shares cannot sync a folder; the file is there all the same.
            folder = os.open(target.parent, os.O_RDONLY)
            try:
                os.fsync(folder)
            finally:
                os.close(folder)
