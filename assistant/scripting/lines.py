"""Entries as JSON Lines and their answers: what `behelf apply` and the scenarios share."""

import json
import re
from collections.abc import Iterator
from pathlib import Path
from typing import Any, BinaryIO

import msgspec

from assistant.desk import Answer, Desk
from procedures.intake import read_entry
from procedures.model.entries import Invite, Offer, Receive, Relay, Resume, Transmit
from procedures.reading.text import Unclear, folded
from procedures.reading.textfile import read_lines
from procedures.rulebook.spelling import km_figure, means

LONGEST_LINE = 1_000_000
_FORM = 'Form: {"do": "note", "text": "…"}'


def lines_of_file(path: Path) -> list[tuple[int, bytes]]:
    """Each entry's line with its number, as UTF-8 however the file was saved."""
    text = read_lines(path)
    # Of a list with one entry a line, only the last would be valid JSON, and be stored without the others.
    if re.match(r"\s*\[\s*\n", text):
        raise Unclear(f"{path} ist eine JSON-Liste. Einen Eintrag je Zeile schreiben, ohne [ ] und Kommas dazwischen.")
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
    fields = {folded(name): value for name, value in data.items()}
    if len(fields) < len(data):
        return Answer("invalid", "Ein Feld steht zweimal in der Zeile. Nur einmal angeben.")
    time = fields.pop("time", None)
    if not isinstance(time, str | None):
        return Answer("invalid", '„time“ muss Text sein, etwa "2026-03-02T06:41:00+01:00".')
    try:
        entry = read_entry(_respelled(fields))
    except Unclear as problem:
        return Answer("invalid", str(problem))
    if isinstance(entry, Invite | Relay | Resume):
        return Answer("invalid", f"„{entry.do}“ trägt nur behelf selbst ein: über zugang, serve oder resume.")
    if isinstance(entry, Offer | Receive):
        return Answer("invalid", f"„{entry.do}“ trägt nur behelf selbst ein: über diktat und serve.")
    return desk.submit(entry, time, incident)


def _respelled(fields: dict[str, Any]) -> dict[str, Any]:
    """Key forms and km as they are copied from an operator's tables."""
    if isinstance(key := fields.get("key"), str) and (said := means(key)) and said.lock in ("lock", "blade", "none"):
        fields = fields | {"key": said.key}
    if isinstance(heard := fields.get("heard"), dict) and isinstance(figures := heard.get("crossings"), list):
        spelled = [km_figure(each) if isinstance(each, str) else each for each in figures]
        fields = fields | {"heard": heard | {"crossings": spelled}}
    return fields


def as_data(answer: Answer) -> dict[str, Any]:
    data: dict[str, Any] = {"result": answer.result, "message": answer.message}
    if record := answer.record:
        objections = [{"rule": o.rule, "text": o.text, "source": o.source} for o in record.verdict.objections]
        data |= {"entry": record.number, "incident": record.incident, "objections": objections}
        if befehl := record.verdict.befehl:
            data |= {"order": befehl.number, "crossings": befehl.crossings, "signals": befehl.signals}
            data |= {"items": msgspec.to_builtins(befehl.items), "tracks": dict(befehl.tracks)}
        if isinstance(record.entry, Transmit) and record.verdict.has_effect:
            data["code"] = record.entry.code
    return data
