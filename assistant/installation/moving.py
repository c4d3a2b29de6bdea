"""Bringing a journal from a Windows account's own folder, where the first release kept it, to the desk's."""

import filecmp
import shutil
import sqlite3
from contextlib import closing, suppress
from datetime import UTC, datetime
from pathlib import Path

from assistant.files import is_held_open, replacing, write
from assistant.installation.config import configured, moved
from assistant.journal.store import read_only
from assistant.settings import CONFIG, JOURNAL
from procedures.reading.text import Unclear

KEPT = "uebernommen"
"""The originals stay in the account's folder, under this name and the time."""


def move_in(own: Path, shared: Path) -> str:
    """Moves journals, forms, drills and the configuration, if that overwrites no entry. Says so if it did.

    They are copied, because a renamed file would keep the rights of its account. Whatever fails leaves
    the originals where they are, for `left_behind` to find.
    """
    try:
        if not (_holds_entries(own / JOURNAL) or ((own / CONFIG).exists() and not (shared / CONFIG).exists())):
            return ""
        things = [path for path in own.iterdir() if not path.name.startswith(KEPT)]
        if (shared / CONFIG).exists():
            if configured(shared / CONFIG).journal != shared / JOURNAL:
                return ""
            things = [path for path in things if path.name != CONFIG]
        if any(is_held_open(path) or _would_lose(path, shared / path.name) for path in things):
            return ""
        shared.mkdir(parents=True, exist_ok=True)
        # A journal goes after SQLite's file beside it, and the configuration that names it goes last.
        things.sort(key=lambda path: (path.name == CONFIG, path.suffix == ".db"))
        for path in things:
            _copy(path, shared / path.name)
        kept = own / f"{KEPT}-{datetime.now(UTC).astimezone():%Y%m%d-%H%M%S}"
        kept.mkdir()
        for path in reversed(things):
            with suppress(OSError):
                path.rename(kept / path.name)
    except (OSError, Unclear):
        return ""
    return f"Tagebuch und Konfiguration liegen jetzt für alle Konten in {shared}. Die alten Dateien: {kept}"


def left_behind(own: Path, shared: Path, in_use: Path) -> list[str]:
    """A warning for each file in the old place: this account's, and other accounts' where they can be read."""
    folders = {own}
    with suppress(OSError):
        folders |= {account / "AppData" / "Local" / "behelf" for account in shared.parent.parent.iterdir()}
    warnings = [
        f"Nur dieses Konto sieht das Tagebuch {journal}. Jedes andere behelf beenden, auch serve, dann neu starten."
        if journal == in_use
        else f"Ein weiteres Tagebuch liegt in {journal}. Mit behelf --journal DATEI ansehen, dann umbenennen."
        for journal in sorted(folder / JOURNAL for folder in folders)
        if _holds_entries(journal)
    ]
    if (own / CONFIG).exists() and (shared / CONFIG).exists():
        warnings.append(f"{own / CONFIG} gilt nicht mehr. Die Angaben nach {shared / CONFIG} übertragen, dann löschen.")
    return warnings


def _holds_entries(journal: Path) -> bool:
    """A damaged journal may, too."""
    try:
        if not journal.stat().st_size:
            return False
        with closing(read_only(journal)) as connection:
            return bool(connection.execute("SELECT 1 FROM entries LIMIT 1").fetchall())
    except OSError:
        return False
    except sqlite3.Error:
        return True


def _would_lose(source: Path, target: Path) -> bool:
    """An equal file is from a move that was cut short."""
    return source.suffix == ".db" and _holds_entries(target) and not filecmp.cmp(source, target, shallow=False)


def _copy(source: Path, target: Path) -> None:
    if source.name == CONFIG:
        write(target, moved(source))
    elif source.is_dir():
        # Another account's drills or forms may be there already; the originals are kept in any case.
        if not target.exists():
            shutil.copytree(source, target, copy_function=shutil.copyfile)
    else:
        with replacing(target, even_a_journal=True) as draft:
            shutil.copyfile(source, draft)
