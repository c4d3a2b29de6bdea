"""From the bytes of a file that someone saved to its text."""

import codecs
import os
import re
import unicodedata
from itertools import islice
from pathlib import Path
from string import ascii_letters

from procedures.reading.text import Unclear

LARGEST_FILE = 20_000_000
MOST_ROWS = 200_000

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8"),
)
# Windows, DOS and Excel for Mac put the German letters at different bytes, which tells them apart.
_CODE_PAGES = ("cp1252", "cp850", "cp437", "mac_roman")
_BEYOND = rb"[\x80-\xff]{1,8}"
_GERMAN = "äöüÄÖÜß"
_USUAL = "§°²³×·µ½©«»\xa0"
_TYPOGRAPHY = "–—„“”‚‘’…€"
_REMEDY = "Die Datei als UTF-8 speichern."


def read_bytes(path: Path) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(LARGEST_FILE + 1)
    except OSError as error:
        # Windows says "permission denied" also of a folder, and of a file that another program keeps to itself.
        denied = "von einem anderen Programm gesperrt, etwa Excel, oder ohne Leserecht"
        causes = {FileNotFoundError: "die Datei gibt es nicht", PermissionError: denied}
        cause = "das ist ein Ordner" if os.path.isdir(path) else causes.get(type(error), error.strerror)  # noqa: PTH112
        raise Unclear(f"{path} ist nicht lesbar ({cause}). Pfad und Rechte prüfen.") from None
    if len(data) > LARGEST_FILE:
        raise Unclear(f"{path} ist größer als 20 MB. Die Datei auf das Nötige kürzen oder teilen.")
    return data


def read_lines(path: Path) -> str:
    """The text of a file that is read line by line."""
    text = decoded(read_bytes(path), str(path))
    if text.count("\n") > MOST_ROWS:
        raise too_many_rows(path)
    return text


def too_many_rows(path: Path) -> Unclear:
    return Unclear(f"{path} hat mehr als 200.000 Zeilen. Die Datei auf das Nötige kürzen oder teilen.")


def decoded(data: bytes, name: str) -> str:
    """The text, with line feeds for line ends and letters composed. `name` is the file's, for the message."""
    encoding = next((each for mark, each in _MARKS if data.startswith(mark)), None) or _unmarked(data, name)
    try:
        text = data.decode(encoding)
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        raise Unclear(f"{name}, Zeile {line}: ein Zeichen ist beschädigt. Es neu schreiben. {_REMEDY}") from None
    # Files joined end to end carry a mark each; DOS ends a file with Ctrl-Z.
    text = text.replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n").replace("\ufeff", "")
    if "\0" in text:
        raise _no_text(name)
    return unicodedata.normalize("NFC", text.removesuffix("\x1a"))


def _no_text(name: str) -> Unclear:
    return Unclear(f"{name} ist keine Textdatei oder beschädigt (Null-Bytes). {_REMEDY}")


def _unmarked(data: bytes, name: str) -> str:
    start = data[:2000]
    for encoding, high, low in (("utf-16-le", start[1::2], start[::2]), ("utf-16-be", start[::2], start[1::2])):
        if high.count(0) > len(high) / 2 > low.count(0):
            return encoding
    try:
        data.decode()
    except UnicodeDecodeError as error:
        line = len(data[: error.start + 1].splitlines())
    else:
        return "utf-8"
    if b"\0" in data:
        raise _no_text(name)
    if re.search(rb"\xc3[\xa4\xb6\xbc\x84\x96\x9c\x9f]|\xe2\x80[\x93\x9c\x9e]", data):
        raise Unclear(f"{name}, Zeile {line}: Die Datei mischt UTF-8 mit anderen Zeichen. Die Zeile neu schreiben.")
    sample = b" ".join(data[max(0, m.start() - 1) : m.end() + 1] for m in islice(re.finditer(_BEYOND, data), 5000))
    scores = {page: _likeness(sample.decode(page, "replace")) for page in _CODE_PAGES}
    best = max(scores, key=lambda page: scores[page])
    # The Mac's is so rare that it counts only where it fits better than all others.
    rivals = {sample.decode(page, "replace") for page in _CODE_PAGES[:-1] if scores[page] == scores[best]}
    if scores[best] <= 0 or len(rivals) > 1:
        raise Unclear(f"{name}, Zeile {line}: Der Zeichensatz ist nicht eindeutig zu erkennen. {_REMEDY}")
    return best


def _likeness(text: str) -> int:
    """How much the signs beyond ASCII look like German in their places."""
    padded = f" {text} "
    return sum(_fit(*padded[match.start() - 1 : match.end() + 1]) for match in re.finditer(r"[^\x00-\x7f]", padded))


def _fit(before: str, sign: str, after: str) -> int:
    if sign in _TYPOGRAPHY:
        in_a_word = before.isalpha() and (after.isalpha() or sign in "„‚") and not (sign == "–" and after.isupper())
        # The opening quote shares its byte with the ä of DOS, so it takes the closing one to outweigh that.
        return -1 if in_a_word else 3 if sign == "“" else 2
    if not sign.isalpha() or sign == "µ":
        return 1 if sign in _USUAL else -2
    beside_a_letter = any(each in ascii_letters for each in (before, after))
    capital_within = sign.isupper() and (before.islower() or (before.isupper() and after.islower()))
    odd_case = capital_within or (sign.islower() and sign != "ß" and after.isupper())
    if not beside_a_letter or odd_case or (sign == "ß" and before.lower() not in "aeiouäöü"):
        return -1
    return 3 if sign in _GERMAN else 1
