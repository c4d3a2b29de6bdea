"""`behelf settle`: a ruling on a contradiction, ahead of time."""

from datetime import date, datetime
from pathlib import Path

import click
import msgspec
import tomlkit

from assistant.cli.output import say
from assistant.files import write
from assistant.settings import Settings
from procedures.intake import tidied
from procedures.reading.text import Unclear, choose, printable
from procedures.reading.textfile import read_lines
from procedures.rulebook import spelling
from procedures.rulebook.contradictions import contradictions
from procedures.rulebook.load import file_of, read
from procedures.rulebook.model import FORMAT, Settled
from procedures.rulebook.parsing import from_text
from procedures.rulebook.rulings import FiledRuling, RulingsFile, rulings_file

_NO_RULINGS_YET = f"""\
# Vorab-Entscheide, festgehalten mit „behelf settle“. Zu jedem Widerspruch gilt der letzte.
# Er erlischt, sobald das Regelwerk etwas anderes sagt als hier unter passages steht.
format = {FORMAT}
"""


@click.command()
@click.argument("line", metavar="STRECKE")
@click.argument("on", metavar="WIDERSPRUCH")
@click.argument("value", metavar="ENTSCHEID")
@click.option("--by", required=True, metavar="NAME", help="Wer entscheidet.")
@click.option("--reason", required=True, metavar="TEXT", help="Warum so.")
@click.option("--date", "typed_day", metavar="DATUM", help="Wann, wenn nicht heute.")
@click.pass_obj
def settle(settings: Settings, line: str, on: str, value: str, by: str, reason: str, typed_day: str | None) -> None:
    """Hält den Entscheid zu einem Widerspruch im Voraus fest."""
    if not settings.rulebooks:
        raise Unclear("Entscheide stehen im eigenen Ordner. Ihn mit --rulebooks oder in der Konfiguration nennen.")
    book = read(file_of(line, settings.rulebooks), settings.rulebooks)
    contradiction = choose("Widerspruch", on, contradictions(book))
    today = datetime.now(book.tz).date()
    day = spelling.day(typed_day) if typed_day else today
    if day > today:
        raise Unclear(f"Der {day:%d.%m.%Y} liegt in der Zukunft. Den Tag des Entscheids nennen.")
    said = tidied(Settled(contradiction.id, contradiction.answer(value), by, day, printable(reason)))
    ruling = FiledRuling(**msgspec.structs.asdict(said), passages=contradiction.facts)
    file = rulings_file(settings.rulebooks[-1], book.line)
    _append(file, ruling)
    say(
        contradiction.question,
        *(f"  {passage}" for passage in contradiction.passages),
        f"Entschieden: {ruling.value} – {ruling.by}, {day:%d.%m.%Y}. Festgehalten in {file}.",
        "Das gilt ab dem nächsten Vorfall, solange sich keine der beiden Stellen ändert.",
    )


def _append(file: Path, ruling: FiledRuling) -> None:
    before = read_lines(file) if file.exists() else _NO_RULINGS_YET
    added = tomlkit.dumps({"rulings": [msgspec.to_builtins(ruling, builtin_types=[date])]})
    text = f"{before.rstrip()}\n\n{added}"
    from_text(text, file, RulingsFile)
    try:
        file.parent.mkdir(exist_ok=True)
    except OSError as error:
        raise Unclear(f"{file.parent} ließ sich nicht anlegen ({error.strerror}). Rechte prüfen.") from None
    write(file, text.encode())
