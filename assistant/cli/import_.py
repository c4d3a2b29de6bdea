"""`behelf import`: a table or a whole workbook into a rulebook."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from pathlib import Path

import click

from assistant.cli.options import json_option
from assistant.cli.output import say, say_json, warn
from assistant.files import write
from assistant.settings import Settings
from assistant.tables.cells import shown
from assistant.tables.edits import Edits, edits_for
from assistant.tables.kinds import KINDS
from assistant.tables.placing import as_data, naming
from assistant.tables.reading import Remark, Table, read_table
from assistant.tables.writing import written
from procedures.reading.text import Unclear, listed, shortened
from procedures.reading.textfile import read_lines
from procedures.rulebook.changes import changes
from procedures.rulebook.flaws import flaws, track
from procedures.rulebook.load import BUNDLED, file_of
from procedures.rulebook.model import Rulebook
from procedures.rulebook.parsing import from_text, parsed


@click.command(
    "import",
    epilog=f"ART: workbook für die ganze Mappe, timetable für einen Fahrplan, oder eine Tabelle: {listed(KINDS)}.",
)
@click.argument("kind", type=click.Choice(["workbook", "timetable", *KINDS]), metavar="ART")
@click.argument("file", type=click.Path(path_type=Path), metavar="DATEI")
@click.option("--into", metavar="STRECKE|DATEI", help="In dieses Regelwerk schreiben. Sonst wird nur gezeigt.")
@click.option("--sheet", default="", metavar="NAME", help="Dieses Blatt der Mappe.")
@click.option("--where", multiple=True, metavar="SPALTE=A,B", help="Nur die Zeilen mit einem dieser Werte.")
@click.option("--leg", metavar="A-B", help="Nur die BÜ auf diesem Streckengleis schreiben.")
@click.option("--date", "day", metavar="TAG", help="Fahrplan: nur die Züge dieses Tages.")
@click.option("--station", "stations", multiple=True, metavar="NAME=KÜRZEL", help="Fahrplan: Dieser Halt liegt dort.")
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
    day: str | None,
    stations: tuple[str, ...],
    as_json: bool,
) -> int:
    """Liest eine Mappe, eine Tabelle (CSV, XLSX) oder einen Fahrplan (auch GTFS) und zeigt, was verstanden ist."""
    if leg and not (into and kind == "crossings"):
        raise Unclear("--leg gilt nur für crossings mit --into. Die Option weglassen.")
    if kind == "timetable":
        from assistant.cli.import_timetable import import_timetable

        return import_timetable(settings, file, into, sheet, where, day, stations, as_json)
    if day or stations:
        raise Unclear("--date und --station gelten nur für timetable. Die Option weglassen.")
    if kind == "workbook":
        from assistant.cli.workbook import read_workbook

        if sheet or where:
            raise Unclear("--sheet und --where gelten nur für eine einzelne Tabelle. Die Option weglassen.")
        return read_workbook(file, into, as_json, settings)
    rulebook = file_of(into, settings.rulebooks) if into else None
    # A table of stations brings its own; in any other, a station may be called by its name.
    named = naming(as_data(parsed(rulebook, Rulebook))["stations"]) if rulebook and kind != "stations" else str
    table = read_table(file, KINDS[kind], sheet, where, named)
    if as_json:
        say_json({"rows": [row.values for row in table.rows]})
    else:
        say(*_understood(table))
    _report(file, table, sorted([*table.problems, *table.doubts, *_each_once(table.questions)]))
    problems = table.problems
    if rulebook:
        problems = [*problems, *_take(table, file, rulebook, leg, as_json)]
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
    grid = [["Zeile", *fields], *([str(r.number), *(shown(r.values.get(name)) for name in fields)] for r in table.rows)]
    widths = [min(max(map(len, column)), 30) for column in zip(*grid, strict=True)]
    yield ""
    yield from ("  ".join(map(str.ljust, cells, widths)).rstrip() for cells in grid)


def _each_once(remarks: Sequence[Remark]) -> Iterator[Remark]:
    """A network's register raises the same question in row after row."""
    rows = defaultdict(list)
    for row, text in remarks:
        rows[text].append(row)
    for text, (first, *others) in rows.items():
        yield Remark(first, text + (f" Ebenso Zeile {listed(map(str, others))}." if others else ""))


def _report(file: Path, table: Table, remarks: Sequence[Remark]) -> None:
    on_sheet = f", Blatt „{table.header.sheet.name}“" if table.header.sheet.name else ""
    if remarks:
        warn("\n".join(f"{file}{on_sheet}, Zeile {remark.row}: {remark.text}" for remark in remarks))


def _take(table: Table, file: Path, rulebook: Path, leg: str | None, as_json: bool) -> list[Remark]:
    """Writes all rows or none. Gives those that stand in the way."""
    if rulebook.resolve().parent == BUNDLED.resolve():
        raise Unclear(f"{rulebook} wird mitgeliefert. Mit „behelf new {rulebook.stem} --copy“ eine Fassung anlegen.")
    text = read_lines(rulebook)
    before = from_text(text, rulebook, Rulebook)
    for flaw in track.flaws(before):
        if "leg" in table.kind.owner and flaw.where[0] == "legs":
            raise Unclear(f"{rulebook}: {flaw.text} Erst die Streckengleise berichtigen; „behelf check“ hilft.")
    found = edits_for(before, table, before.leg(leg) if leg else None)
    text = written(text, found.edits)
    after = from_text(text, rulebook, Rulebook)
    problems = sorted([*found.problems, *_new_flaws(before, after, found)])
    _report(file, table, problems)
    if not problems and not table.problems:
        if found.edits:
            write(rulebook, text.encode())
        outcome = f"{rulebook} ist geändert." if found.edits else f"{rulebook} enthält das alles schon."
        (warn if as_json else say)("\n".join(["", *changes(before, after), *found.notes, outcome]))
    return problems


def _new_flaws(before: Rulebook, after: Rulebook, found: Edits) -> Iterator[Remark]:
    """Those in the table's own rows. What another table has yet to bring is left to `check`."""
    known = set(flaws(before))
    for flaw in flaws(after):
        rows = (found.rows.get(flaw.where[:length]) for length in range(len(flaw.where), 0, -1))
        if flaw not in known and (row := next(filter(None, rows), None)):
            yield Remark(row, flaw.text)
