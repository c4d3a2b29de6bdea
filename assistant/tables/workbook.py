"""The sheets of an XLSX file. It is measured before openpyxl opens it."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from contextlib import contextmanager
from datetime import date, time, timedelta
from functools import partial
from pathlib import Path
from typing import Any

import openpyxl

from assistant.tables.marks import marks_of
from assistant.tables.sheets import DATE, HEAD, Marks, Rows, Sheet
from procedures.reading.text import Unclear
from procedures.reading.textfile import MOST_ROWS, too_many_rows

LARGEST_UNPACKED = 200_000_000
LAST_ROW = 1_048_576
"""Of any Excel sheet."""

_ROW_WITH_CELLS = re.compile(rb"</(?:\w+:)?(?:v|is)></(?:\w+:)?c>(?:<(?:\w+:)?c [^<>]*/>)*+</(?:\w+:)?row>")
_NEVER_CALCULATED = re.compile(rb'<c r="(\w+)"(?![^<>]*t="str")[^<>]*><f[^<>]*>[^<]*</f>(?:<v ?/>|<v></v>)?</c>')


def worksheets(data: bytes, path: Path, times: bool) -> list[Sheet]:
    with _reading(path):
        archive = zipfile.ZipFile(io.BytesIO(data))
        _measure(archive, path)
        book = openpyxl.load_workbook(io.BytesIO(data), read_only=True, data_only=True, keep_links=False)
        return [
            Sheet(
                partial(_rows, each, path, times),
                each.title,
                marks=partial(_marks, archive, each, path),
                hidden=each.sheet_state != "visible",
            )
            for each in book.worksheets
        ]


def _marks(archive: zipfile.ZipFile, worksheet: Any, path: Path) -> Marks:
    with _reading(path):
        return marks_of(archive, worksheet._worksheet_path)


@contextmanager
def _reading(path: Path) -> Iterator[None]:
    try:
        with warnings.catch_warnings(action="ignore"):
            yield
    except Unclear:
        raise
    except Exception:
        # zipfile, zlib, the XML parser and openpyxl each fail in their own way on a damaged file.
        raise Unclear(f"{path} ist beschädigt oder keine Excel-Mappe. Neu als .xlsx oder .csv speichern.") from None


def _measure(archive: zipfile.ZipFile, path: Path) -> None:
    if sum(member.file_size for member in archive.infolist()) > LARGEST_UNPACKED:
        raise Unclear(f"{path} ist entpackt größer als 200 MB. Die Tabelle in eine eigene Mappe kopieren.")
    for member in archive.infolist():
        if "worksheets/" not in member.filename:
            continue
        with archive.open(member) as file:
            xml = file.read(member.file_size)
        if xml.count(b"row>") > MOST_ROWS and len(_ROW_WITH_CELLS.findall(xml)) > MOST_ROWS + HEAD:
            raise too_many_rows(path)
        if b"</f>" in xml and (formula := _NEVER_CALCULATED.search(xml)):
            raise Unclear(
                f"{path}, Zelle {formula[1].decode()}: Die Formel wurde nie berechnet. "
                "Die Mappe in der Tabellenkalkulation öffnen und speichern."
            )


def _rows(worksheet: Any, path: Path, times: bool, width: int | None) -> Rows:
    # Some programs state a wrong size, and the rows beyond it would be lost.
    worksheet.reset_dimensions()
    with _reading(path):
        for number, values in enumerate(worksheet.iter_rows(max_col=width, values_only=True), 1):
            if number > LAST_ROW:
                raise too_many_rows(path)
            yield number, [_text(value, times) for value in values]


def _text(value: object, times: bool) -> str:
    if isinstance(value, float):
        return f"{value:.9f}".rstrip("0").removesuffix(".")
    if times and isinstance(value, timedelta):
        return "{}:{:02}".format(*divmod(round(value.total_seconds() / 60), 60))
    if times and isinstance(value, date | time):
        return value.isoformat()
    if isinstance(value, date | time | timedelta):
        return DATE
    return "" if value is None else str(value)
