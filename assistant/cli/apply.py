"""`behelf apply`: entries as JSON Lines, each answered as soon as it is on disk."""

import sys
from collections.abc import Iterable
from contextlib import closing
from pathlib import Path

import click

from assistant.cli.options import incident_option
from assistant.cli.output import say_json, warn
from assistant.desk import Answer
from assistant.journal.errors import JournalError
from assistant.scripting.lines import answer_to, as_data, lines_of_file, lines_of_stream, parsed
from assistant.settings import Settings
from procedures.reading.text import Unclear


@click.command()
@click.argument("file", metavar="DATEI")
@incident_option
@click.pass_obj
def apply(settings: Settings, file: str, incident: int | None) -> int:
    """Trägt JSON-Zeilen ein; - liest die Standardeingabe."""
    if file == "-":
        return _apply(settings, lines_of_stream(sys.stdin.buffer), incident)
    path = Path(file)
    if path.is_fifo() or path.is_char_device():
        with path.open("rb") as pipe:
            return _apply(settings, lines_of_stream(pipe), incident)
    if not (lines := lines_of_file(path)):
        warn(f"{file} enthält keinen Eintrag.")
    return _apply(settings, lines, incident, file)


def _apply(settings: Settings, lines: Iterable[tuple[int, bytes]], incident: int | None, file: str = "") -> int:
    try:
        desk = settings.open_desk()
    except JournalError as problem:
        say_json(as_data(Answer("invalid", f"Eintrag nicht gespeichert. {problem}")))
        raise
    status = 0
    with closing(desk.journal):
        for number, line in lines:
            try:
                answer = answer_to(desk, parsed(line), settings.chosen(incident))
            except Unclear as problem:
                answer = Answer("invalid", str(problem))
            say_json(as_data(answer))
            if file and answer.result == "invalid":
                warn(f"{file}, Zeile {number}: {answer.message}")
            status = max(status, {"accepted": 0, "invalid": 2}.get(answer.result, 1))
    return status
