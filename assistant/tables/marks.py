"""What a sheet says by its looks: hidden rows, struck-out text and merged cells."""

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, fromstring, iterparse
from zipfile import ZipFile

from openpyxl.utils import column_index_from_string, range_boundaries

from assistant.tables.sheets import Marks

_MOST_MERGED = 1000


def marks_of(archive: ZipFile, member: str) -> Marks:
    xml, marks = archive.read(member), Marks()
    styles, texts = _struck_styles(archive), _struck_texts(archive)
    for area in re.findall(rb'mergeCell ref="([A-Z]+\d+:[A-Z]+\d+)"', xml):
        column, top, _, bottom = (int(each or 0) for each in range_boundaries(area.decode()))
        marks.merged |= {(row, column - 1): top for row in range(top + 1, min(bottom, top + _MOST_MERGED) + 1)}
    if not (styles or texts or re.search(rb'strike|hidden="[1t]|ht="0"', xml)):
        return marks
    for number, row in _rows(archive, member):
        if row.get("hidden") in ("1", "true") or row.get("ht") == "0":
            marks.hidden.add(number)
        column = -1
        for cell in row.iterfind("{*}c"):
            letters = cell.get("r", "").rstrip("0123456789")
            column = column_index_from_string(letters) - 1 if letters else column + 1
            runs = texts.get(cell.findtext("{*}v", "")) if cell.get("t") == "s" else _struck_runs(cell)
            if runs is not None or cell.get("s", "0") in styles:
                marks.struck.setdefault(number, {})[column] = runs is not False
    return marks


def _rows(archive: ZipFile, member: str) -> Iterator[tuple[int, Element]]:
    number = 0
    with archive.open(member) as file:
        for _, element in iterparse(file):
            if element.tag.endswith("}row"):
                number = int(element.get("r", number + 1))
                yield number, element
                element.clear()


def _struck_styles(archive: ZipFile) -> set[str]:
    root = _part(archive, "styles.xml")
    fonts = [str(i) for i, font in enumerate(root.iterfind("{*}fonts/{*}font")) if _is_struck(font)]
    return {str(i) for i, style in enumerate(root.iterfind("{*}cellXfs/{*}xf")) if style.get("fontId") in fonts}


def _struck_texts(archive: ZipFile) -> dict[str, bool]:
    texts = _part(archive, "sharedStrings.xml").iterfind("{*}si")
    return {str(i): whole for i, text in enumerate(texts) if (whole := _struck_runs(text)) is not None}


def _part(archive: ZipFile, name: str) -> Element:
    """Empty, if it strikes nothing out."""
    xml = next((archive.read(member) for member in archive.namelist() if member.endswith(name)), b"")
    return fromstring(xml) if re.search(rb'strike(?! val="(0|false)")', xml) else Element("")


def _struck_runs(text: Element) -> bool | None:
    """True if all of the text is struck out, False if a part is, None if none."""
    runs = [_is_struck(run) for run in text.iterfind(".//{*}r") if run.findtext("{*}t", "").strip()]
    return all(runs) if any(runs) else None


def _is_struck(font: Element) -> bool:
    return any(strike.get("val") not in ("0", "false") for strike in font.iterfind(".//{*}strike"))
