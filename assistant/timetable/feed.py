"""The tables of a GTFS feed as streams of rows, from a zip file or a folder. No table is ever held whole."""

import csv
import lzma
import zipfile
import zlib
from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass
from functools import partial
from itertools import chain
from operator import itemgetter
from pathlib import Path, PurePosixPath
from typing import IO, Any, NamedTuple

from assistant.timetable.reading import Remarks
from procedures.reading.text import Unclear, listed
from procedures.reading.textfile import decoded

LARGEST_FEED = 10_000_000_000
"""The tables that are read, unpacked."""

TABLES = ("routes", "trips", "stops", "stop_times", "calendar", "calendar_dates", "frequencies")
_NEEDED = ("trips", "stops", "stop_times")
_CHUNK = 1 << 20
_DAMAGED = (OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error, lzma.LZMAError)


class Member(NamedTuple):
    size: int
    open: Callable[[], IO[bytes]]


@dataclass
class Feed:
    path: Path
    members: dict[str, Member]
    advance: Callable[[int], object] = int
    """Is told the number of bytes after each piece that has been read."""

    @property
    def size(self) -> int:
        return sum(member.size for member in self.members.values())

    def where(self, table: str, line: int) -> str:
        return f"{self.path}, {table}.txt, Zeile {line}"

    def rows(
        self, table: str, needed: Sequence[str], optional: Sequence[str], problems: Remarks
    ) -> Iterator[tuple[Any, ...]]:
        """These columns of each row, and last its line. A column that the table lacks is empty."""
        if table not in self.members:
            return
        lines = chain.from_iterable(self._lines(table, problems))
        first = next(lines, "")
        reader = csv.reader(chain([first], lines), delimiter=max(",;\t", key=first.count), skipinitialspace=True)
        line = 0
        try:
            header = [name.strip().lower() for name in next(reader)]
            if lacking := [name for name in needed if name not in header and (header or table in _NEEDED)]:
                raise Unclear(f"{self.where(table, 1)}: Die Spalte {listed(lacking)} fehlt. Den Feed neu beziehen.")
            width, line = len(header), reader.line_num
            least = max((header.index(name) for name in needed if name in header), default=0) + 1
            pick = itemgetter(*(header.index(name) if name in header else width for name in (*needed, *optional)), -1)
            for row in reader:
                line += 1
                if len(row) == width and line == reader.line_num and any(row):
                    yield pick([*row, "", line])
                    continue
                if reader.line_num > line + 1:
                    text = f"Ein Feld reicht bis Zeile {reader.line_num}. Die Anführungszeichen prüfen."
                    problems.add(self.where(table, line), text)
                elif len(row) >= least and any(row) and not any(row[width:]):
                    yield pick([*row[:width], *[""] * (width + 1 - len(row[:width])), line])
                elif "".join(row).strip():
                    problems.add(self.where(table, line), f"Die Zeile hat {len(row)} Felder statt {width}.")
                line = reader.line_num
        except csv.Error:
            text = "Ein Feld nimmt kein Ende. Die Anführungszeichen prüfen."
            raise Unclear(f"{self.where(table, line + 1)}: {text}") from None

    def _lines(self, table: str, problems: Remarks) -> Iterator[list[str]]:
        """A piece at a time. One damaged letter does not spoil a feed."""
        before = 0
        for data in filter(None, self._pieces(table)):
            try:
                lines = decoded(data, f"{self.path}, {table}.txt").removesuffix("\n").split("\n")
            except Unclear:
                if b"\0" in data:
                    raise
                lines = [line.decode("utf-8-sig", "replace") for line in data.splitlines()]
                for number in (number for number, line in enumerate(lines, before + 1) if "\ufffd" in line):
                    problems.add(self.where(table, number), "Ein Zeichen ist kein UTF-8 und wurde ersetzt.")
            before += len(lines)
            yield lines

    def _pieces(self, table: str) -> Iterator[bytes]:
        """Whole lines, about a megabyte at a time."""
        rest = b""
        with _reading(self.path), self.members[table].open() as file:
            while data := file.read(_CHUNK):
                self.advance(len(data))
                whole = rest + data
                end = len(whole) if len(data) < _CHUNK else (whole.rfind(b"\n") + 1 or whole.rfind(b"\r") + 1)
                if not end:
                    text = "hat eine Zeile von über 1 MB und ist keine Tabelle. Den Feed neu beziehen."
                    raise Unclear(f"{self.path}, {table}.txt {text}")
                rest = whole[end:]
                yield whole[:end]
            yield rest


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        yield
    except _DAMAGED:
        raise Unclear(f"{path} ist beschädigt, unvollständig oder verschlüsselt. Den Feed neu beziehen.") from None


@contextmanager
def opened(path: Path) -> Iterator[Feed | None]:
    """None if this is no feed but a sheet. The content decides, not the name."""
    if path.is_dir():
        with _reading(path):
            files = {each.name: Member(each.stat().st_size, partial(_open, each)) for each in path.glob("*.*")}
        yield _measured(path, files)
    elif _is_zip(path):
        with _reading(path):
            archive = zipfile.ZipFile(path)
        with archive:
            files = {each.filename: Member(each.file_size, partial(archive.open, each)) for each in archive.infolist()}
            yield None if {"[Content_Types].xml", "mimetype"} & files.keys() else _measured(path, files)
    else:
        yield None


def _open(path: Path) -> IO[bytes]:
    return path.open("rb")


def _is_zip(path: Path) -> bool:
    try:
        if not path.is_file():  # A pipe can be read only once.
            return False
        with path.open("rb") as file:
            return file.read(4) in (b"PK\x03\x04", b"PK\x05\x06")
    except OSError:
        return False


def _measured(path: Path, files: dict[str, Member]) -> Feed:
    """The tables may lie in a folder within the zip file, as they do when a folder has been packed."""
    names = {PurePosixPath(name.replace("\\", "/").lower()): member for name, member in files.items()}
    folders = sorted({name.parent for name in names if name.name == "stop_times.txt"}) or [PurePosixPath()]
    if len(folders) > 1:
        raise Unclear(f"{path} enthält mehrere Feeds ({listed(map(str, folders))}). Einen davon auspacken.")
    feed = Feed(path, {table: names[name] for table in TABLES if (name := folders[0] / f"{table}.txt") in names})
    if lacking := [f"{table}.txt" for table in _NEEDED if table not in feed.members]:
        raise Unclear(f"{path} ist kein GTFS-Feed: Es fehlt {listed(lacking)}. Einen Feed oder eine Tabelle nennen.")
    if feed.size > LARGEST_FEED:
        raise Unclear(f"{path} ist entpackt größer als 10 GB. Den Feed einer Region oder nur der Eisenbahn nehmen.")
    return feed
