"""Entries as JSON Lines and their answers: what `behelf apply` and the scenarios share."""

import json
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO

from assistant.desk import Answer, Desk
from procedures.encoding import MOST_ROWS, read_text
from procedures.reading import read_entry
from procedures.text import Unclear

LONGEST_LINE = 1_000_000
_FORM = 'Form: {"do": "note", "text": "…"}'


def lines_of_file(path: Path) -> list[tuple[int, bytes]]:
    """Each entry's line with its number, as UTF-8 however the file was saved."""
    text = read_text(path)
    if text.count("\n") > MOST_ROWS:
        raise Unclear(f"{path} hat mehr als 200.000 Zeilen. Die Datei teilen.")
    lines = enumerate((line.strip() for line in text.split("\n")), 1)
    return [(number, line.encode()) for number, line in lines if line and not line.startswith("#")]


def lines_of_stream(source: BinaryIO) -> Iterator[tuple[int, bytes]]:
    """Each line as soon as it is complete. Of an overlong line, only its beginning."""
    number = 0
    while line := source.readline(LONGEST_LINE + 3):
        number += 1
        text = line.removeprefix(b"\xef\xbb\xbf").strip()
        if len(line.rstrip(b"\r\n")) > LONGEST_LINE:
            yield number, line
        elif text and not text.startswith(b"#"):
            yield number, text
        while line and not line.endswith(b"\n"):
            line = source.readline(LONGEST_LINE)


def parsed(line: bytes) -> dict[str, Any]:
    if len(line) > LONGEST_LINE:
        raise Unclear("Die Zeile ist länger als 1 MB. Einen Eintrag je Zeile senden.")
    try:
        data = json.loads(line.decode(), object_pairs_hook=_each_once)
    except Unclear:
        raise
    except UnicodeError:
        raise Unclear("Die Zeile ist kein UTF-8. Als UTF-8 senden, oder die Datei nennen statt „-“.") from None
    except (ValueError, RecursionError) as error:
        where = f" (bei Zeichen {error.colno})" if isinstance(error, json.JSONDecodeError) else ""
        raise Unclear(f"Die Zeile ist kein gültiges JSON{where}. {_FORM}") from None
    if not isinstance(data, dict):
        raise Unclear(f"Die Zeile muss ein JSON-Objekt sein. {_FORM}")
    return data


def _each_once(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON would keep the last of two positions without a word."""
    fields: dict[str, Any] = {}
    for name, value in pairs:
        if fields.setdefault(name, value) != value:
            raise Unclear(f"Feld „{name[:40]}“ steht zweimal in der Zeile. Nur einmal angeben.")
    return fields


def answer_to(desk: Desk, data: dict[str, Any], incident: int | None = None) -> Answer:
    fields = dict(data)
    time = fields.pop("time", None)
    if not isinstance(time, str | None):
        return Answer("invalid", '„time“ muss Text sein, etwa "2026-03-02T06:41:00+01:00".')
    try:
        return desk.submit(read_entry(fields), time, incident)
    except Unclear as problem:
        return Answer("invalid", str(problem))


def as_data(answer: Answer) -> dict[str, Any]:
    data: dict[str, Any] = {"result": answer.result, "message": answer.message}
    if record := answer.record:
        objections = [{"rule": o.rule, "text": o.text, "source": o.source} for o in record.verdict.objections]
        data |= {"entry": record.number, "incident": record.incident, "objections": objections}
        if befehl := record.verdict.befehl:
            data |= {"order": befehl.number, "crossings": befehl.crossings, "signals": befehl.signals}
    return data
