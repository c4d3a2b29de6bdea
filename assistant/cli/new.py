"""`behelf new`: a rulebook or a workbook to fill in."""

import re
from pathlib import Path

import click
import tomlkit

from assistant.cli.output import say
from assistant.cli.schema import schema_text
from assistant.files import write
from assistant.settings import Settings
from procedures.reading.text import Unclear, shortened
from procedures.reading.textfile import read_lines
from procedures.rulebook.flaws.operating import LINE
from procedures.rulebook.load import BUNDLED, files

START = BUNDLED.parent / "rulebook" / "start.toml"
SCHEMA = "rulebook.schema.json"


@click.command()
@click.argument("line", metavar="STRECKE")
@click.option("--copy", is_flag=True, help="Mit dem mitgelieferten Regelwerk dieser Strecke beginnen.")
@click.option(
    "--workbook",
    type=click.Path(path_type=Path),
    metavar="DATEI.xlsx",
    help="Stattdessen eine Mappe zum Ausfüllen. Gibt es die Strecke schon, enthält die Mappe ihr Regelwerk.",
)
@click.pass_obj
def new(settings: Settings, line: str, copy: bool, workbook: Path | None) -> int:
    """Legt das Regelwerk oder die Mappe einer eigenen Strecke an."""
    if not re.fullmatch(LINE, line):
        raise Unclear(f"„{shortened(line)}“ taugt nicht als Name einer Datei. Buchstaben und Ziffern verwenden.")
    if workbook:
        from assistant.cli.workbook import write_workbook

        return write_workbook(line, files(() if copy else settings.rulebooks).get(line), workbook, settings)
    folder = settings.rulebooks[-1] if settings.rulebooks else Path()
    file, bundled = folder / f"{line}.toml", BUNDLED / f"{line}.toml"
    if file.exists():
        raise Unclear(f"{file} gibt es schon und bleibt, wie es ist. Einen anderen Namen wählen.")
    if bundled.exists() and not copy:
        raise Unclear(f"Strecke {line} wird mitgeliefert. Mit --copy eine eigene Fassung anlegen, die sie ersetzt.")
    if copy and not bundled.exists():
        raise Unclear(f"Strecke {line} wird nicht mitgeliefert. Ohne --copy neu anlegen.")
    text = read_lines(START).replace('line = ""', f"line = {tomlkit.string(line).as_string()}")
    write(file, f"#:schema ./{SCHEMA}\n{read_lines(bundled) if copy else text}".encode())
    write(folder / SCHEMA, schema_text().encode())
    say(f"{file} ist angelegt. Im Texteditor ausfüllen; „behelf check“ sagt, was noch fehlt.")
    if not settings.rulebooks:
        say("Damit die Strecke zur Wahl steht, diesen Ordner mit --rulebooks oder in der Konfiguration nennen.")
    return 0
