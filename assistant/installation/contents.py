"""Whether an unpacked bundle is whole. It uses only the standard library, because the rest may be what is damaged."""

import hashlib
import json
import os
from collections.abc import Iterator
from pathlib import Path

LIST = "contents.json"
"""In a version's folder: the size and SHA-256 of each of its files."""


def listing(folder: Path) -> str:
    return json.dumps({name: [size, _digest(folder / name)] for name, size in sorted(_sizes(folder))}, indent=0)


def damage(folder: Path, thorough: bool) -> str:
    """In words; empty if there is none. Sizes are quick enough for every start; `thorough` reads each file."""
    name = LIST
    try:
        sizes = dict(_sizes(folder))
        for name, (size, digest) in json.loads((folder / LIST).read_bytes()).items():
            if name not in sizes:
                return _told(folder, f"{name} fehlt")
            if sizes[name] != size or (thorough and _digest(folder / name) != digest):
                return _told(folder, f"{name} ist verändert")
    except (OSError, ValueError):
        return _told(folder, f"{name} ist nicht lesbar")
    return ""


def _told(folder: Path, how: str) -> str:
    return (
        f"Diese Kopie von behelf ist beschädigt: In {folder}: {how}. "
        "Das ganze Paket neu entpacken. Tagebuch und Konfiguration sind nicht betroffen."
    )


def _sizes(folder: Path | str, prefix: str = "") -> Iterator[tuple[str, int]]:
    with os.scandir(folder) as entries:
        for entry in entries:
            if not entry.is_dir():
                yield prefix + entry.name, entry.stat().st_size
            elif entry.name != "__pycache__":
                yield from _sizes(entry.path, f"{prefix}{entry.name}/")


def _digest(path: Path) -> str:
    return hashlib.sha256(path.read_bytes()).hexdigest()
