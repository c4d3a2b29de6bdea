"""`behelf apply`: entries as JSON Lines, each answered as soon as it is on disk."""

import json
import sys
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from typing import Any, BinaryIO

import click

from assistant.cli.usage import incident_option, say_json
from assistant.desk import Answer, Desk
from assistant.journal.errors import JournalError
from assistant.settings import Settings
from procedures.reading import read_entry
from procedures.text import Unclear

LONGEST_LINE = 1_000_000


@click.command()
@click.argument("file", metavar="DATEI")
@incident_option
@click.pass_obj
def apply(settings: Settings, file: str, incident: int | None) -> int:
    """Trägt JSON-Zeilen ein; - liest die Standardeingabe."""
    try:
        source = sys.stdin.buffer if file == "-" else Path(file).open("rb")  # noqa: SIM115
    except OSError as error:
        raise Unclear(f"{file} ist nicht lesbar ({error.strerror}). Pfad und Rechte prüfen.") from None
    try:
        desk = settings.open_desk()
    except JournalError as problem:
        say_json(as_data(Answer("invalid", f"Eintrag nicht gespeichert. {problem}")))
        raise
    status = 0
    with source, closing(desk.journal):
        for line in _lines(source):
            answer = answer_to(desk, line, settings.incident if incident is None else incident)
            say_json(as_data(answer))
            status = max(status, {"accepted": 0, "invalid": 2}.get(answer.result, 1))
    return status


def _lines(source: BinaryIO) -> Iterator[bytes]:
    """Without comments and empty lines. Of an overlong line, only its beginning."""
    while line := source.readline(LONGEST_LINE + 2):
        text = line.removeprefix(b"\xef\xbb\xbf").strip()
        if len(line) > LONGEST_LINE + 1 or (text and not text.startswith(b"#")):
            yield line.removeprefix(b"\xef\xbb\xbf")
        while line and not line.endswith(b"\n"):
            line = source.readline(LONGEST_LINE)


def answer_to(desk: Desk, line: bytes, incident: int | None) -> Answer:
    try:
        data = _parsed(line)
        time = data.pop("time", None)
        if not isinstance(time, str | None):
            raise Unclear('„time“ muss Text sein, etwa "2026-03-02T06:41:00+01:00".')
        return desk.submit(read_entry(data), time, incident)
    except Unclear as problem:
        return Answer("invalid", str(problem))


def _parsed(line: bytes) -> dict[str, Any]:
    if len(line) > LONGEST_LINE + 1:
        raise Unclear("Die Zeile ist länger als 1 MB. Einen Eintrag je Zeile senden.")
    try:
        data = json.loads(line.decode())
    except UnicodeError:
        raise Unclear("Die Zeile ist kein UTF-8. Als UTF-8 senden.") from None
    except (ValueError, RecursionError) as error:
        where = f" (bei Zeichen {error.colno})" if isinstance(error, json.JSONDecodeError) else ""
        raise Unclear(f'Die Zeile ist kein gültiges JSON{where}. Form: {{"do": "note", "text": "…"}}') from None
    if not isinstance(data, dict):
        raise Unclear('Die Zeile muss ein JSON-Objekt sein. Form: {"do": "note", "text": "…"}')
    return data


def as_data(answer: Answer) -> dict[str, Any]:
    data: dict[str, Any] = {"result": answer.result, "message": answer.message}
    if record := answer.record:
        objections = [{"rule": o.rule, "text": o.text, "source": o.source} for o in record.verdict.objections]
        data |= {"entry": record.number, "incident": record.incident, "objections": objections}
        if befehl := record.verdict.befehl:
            data |= {"order": befehl.number, "crossings": befehl.crossings, "signals": befehl.signals}
    return data
