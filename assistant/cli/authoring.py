"""A line of the operator's own: `behelf new`, `behelf import` and `behelf schema`."""

import json
import re
from collections.abc import Iterator, Sequence
from pathlib import Path

import click
import msgspec
import tomlkit

from assistant.cli.usage import json_option, say, say_json, warn
from assistant.files import replacing
from assistant.settings import Settings
from assistant.tables.edits import edits_for
from assistant.tables.kinds import CROSSINGS, KINDS
from assistant.tables.reading import Remark, Table, read_table
from assistant.tables.writing import written
from procedures.rulebook.changes import changes
from procedures.rulebook.flaws import LINE, flaws
from procedures.rulebook.load import BUNDLED, file_of
from procedures.rulebook.model import Rulebook
from procedures.rulebook.parsing import from_text
from procedures.text import Unclear, listed, shortened
from procedures.textfile import read_lines

START = BUNDLED.parent / "rulebook" / "start.toml"
SCHEMA = "rulebook.schema.json"


@click.command()
@click.argument("line", metavar="STRECKE")
@click.option("--copy", is_flag=True, help="Mit dem mitgelieferten Regelwerk dieser Strecke beginnen.")
@click.pass_obj
def new(settings: Settings, line: str, copy: bool) -> None:
    """Legt das Regelwerk einer eigenen Strecke an."""
    if not re.fullmatch(LINE, line):
        raise Unclear(f"„{shortened(line)}“ taugt nicht als Name einer Datei. Buchstaben und Ziffern verwenden.")
    folder = settings.rulebooks[-1] if settings.rulebooks else Path()
    file, bundled = folder / f"{line}.toml", BUNDLED / f"{line}.toml"
    if file.exists():
        raise Unclear(f"{file} gibt es schon und bleibt, wie es ist. Einen anderen Namen wählen.")
    if bundled.exists() and not copy:
        raise Unclear(f"Strecke {line} wird mitgeliefert. Mit --copy eine eigene Fassung anlegen, die sie ersetzt.")
    if copy and not bundled.exists():
        raise Unclear(f"Strecke {line} wird nicht mitgeliefert. Ohne --copy neu anlegen.")
    text = read_lines(START).replace('line = ""', f"line = {tomlkit.string(line).as_string()}")
    _write(file, f"#:schema ./{SCHEMA}\n{read_lines(bundled) if copy else text}")
    _write(folder / SCHEMA, _schema())
    say(f"{file} ist angelegt. Im Texteditor ausfüllen; „behelf check“ sagt, was noch fehlt.")
    if not settings.rulebooks:
        say("Damit die Strecke zur Wahl steht, diesen Ordner mit --rulebooks oder in der Konfiguration nennen.")


@click.command()
@click.option("-o", "--output", type=click.Path(path_type=Path), metavar="DATEI", help="In diese Datei schreiben.")
def schema(output: Path | None) -> None:
    """Gibt das JSON Schema der Regelwerke aus, für Texteditoren."""
    if output:
        _write(output, _schema())
    else:
        say(_schema().rstrip())


def _schema() -> str:
    described = msgspec.json.schema(Rulebook)
    # Loading fills these in; a file does not hold them.
    del described["$defs"]["Rulebook"]["properties"]["settled"], described["$defs"]["Settled"]
    del described["$defs"]["Point"]["properties"]["area"]
    return json.dumps({"$schema": "https://json-schema.org/draft/2020-12/schema"} | described, indent=2) + "\n"


def _write(file: Path, text: str) -> None:
    with replacing(file) as draft:
        draft.write_text(text, encoding="utf-8")


@click.command("import")
@click.argument("kind", type=click.Choice(list(KINDS)), metavar="stations|crossings|points")
@click.argument("file", type=click.Path(path_type=Path), metavar="DATEI")
@click.option("--into", metavar="STRECKE|DATEI", help="In dieses Regelwerk schreiben. Sonst wird nur gezeigt.")
@click.option("--sheet", default="", metavar="NAME", help="Dieses Blatt der Mappe.")
@click.option("--where", multiple=True, metavar="SPALTE=A,B", help="Nur die Zeilen mit einem dieser Werte.")
@click.option("--leg", metavar="A-B", help="Nur die Bü auf diesem Streckengleis schreiben.")
@json_option
@click.pass_obj
def import_(
    settings: Settings,
    kind: str,
    file: Path,
    into: str | None,
    sheet: str,
    where: tuple[str, ...],
    leg: str | None,
    as_json: bool,
) -> int:
    """Liest eine Tabelle (CSV, XLSX) und zeigt, was verstanden ist."""
    if leg and not (into and KINDS[kind] is CROSSINGS):
        raise Unclear("--leg gilt nur für crossings mit --into. Die Option weglassen.")
    table = read_table(file, KINDS[kind], sheet, where)
    if as_json:
        say_json({"rows": [row.values for row in table.rows]})
    else:
        say(*_understood(table))
    _report(file, sorted([*table.problems, *table.doubts]))
    problems = table.problems
    if into:
        rulebook = file_of(into, settings.rulebooks)
        problems = problems or _take(table, file, rulebook, leg, as_json)
        if problems:
            warn(f"{rulebook} bleibt unverändert. Die genannten Zeilen berichtigen und noch einmal einlesen.")
    return int(bool(problems))


def _understood(table: Table) -> Iterator[str]:
    header, columns = table.header, table.columns
    on_sheet = f", Blatt „{header.sheet.name}“" if header.sheet.name else ""
    yield f"{table.kind.name}: {len(table.rows)} gelesen{on_sheet}, Kopfzeile in Zeile {header.row}"
    yield f"Spalten: {listed(f'{header.headings[i]} → {name}' for name, i in columns.items())}"
    if others := [heading for i, heading in enumerate(header.headings) if heading and i not in columns.values()]:
        yield f"Nicht gelesen: {listed(map(shortened, others))}"
    fields = list(dict.fromkeys(name for row in table.rows for name in row.values))
    grid = [["Zeile", *fields], *([str(r.number), *(r.values.get(name) or "–" for name in fields)] for r in table.rows)]
    widths = [min(max(map(len, column)), 30) for column in zip(*grid, strict=True)]
    yield ""
    yield from ("  ".join(map(str.ljust, cells, widths)).rstrip() for cells in grid)


def _report(file: Path, remarks: Sequence[Remark]) -> None:
    if remarks:
        warn("\n".join(f"{file}, Zeile {remark.row}: {remark.text}" for remark in remarks))


def _take(table: Table, file: Path, rulebook: Path, leg: str | None, as_json: bool) -> list[Remark]:
    """Writes all rows or none. Gives those that stand in the way."""
    if rulebook.resolve().parent == BUNDLED.resolve():
        raise Unclear(f"{rulebook} wird mitgeliefert. Mit „behelf new {rulebook.stem} --copy“ eine Fassung anlegen.")
    text = read_lines(rulebook)
    before = from_text(text, rulebook, Rulebook)
    for flaw in flaws(before):
        if table.kind is CROSSINGS and flaw.where[0] == "legs":
            raise Unclear(f"{rulebook}: {flaw.text} Erst die Streckengleise berichtigen; „behelf check“ hilft.")
    found = edits_for(before, table, before.leg(leg) if leg else None)
    _report(file, found.problems)
    if not found.problems:
        text = written(text, found.edits)
        changed = list(changes(before, from_text(text, rulebook, Rulebook)))
        if found.edits:
            _write(rulebook, text)
        outcome = f"{rulebook} ist geändert." if found.edits else f"{rulebook} enthält das alles schon."
        (warn if as_json else say)("\n".join(["", *changed, *found.notes, outcome]))
    return found.problems
