"""A line's workbook: `behelf new --workbook` writes it, and `behelf import workbook` reads it."""

from collections.abc import Iterator
from itertools import count
from pathlib import Path

import msgspec

from assistant.cli.output import say, say_json, warn
from assistant.files import write
from assistant.settings import Settings
from assistant.tables.assembling import assembled
from assistant.tables.assembly import Assembly
from assistant.tables.placing import as_data
from assistant.tables.tabulating import tabulated
from assistant.tables.writing import as_toml
from assistant.tables.xlsx import as_xlsx
from procedures.reading.text import Unclear, listed
from procedures.reading.textfile import read_bytes
from procedures.rulebook.changes import changes
from procedures.rulebook.load import BUNDLED, file_of, files
from procedures.rulebook.model import Rulebook
from procedures.rulebook.parsing import parsed

_NOTICE = "# Aus einer Mappe eingelesen. „behelf new STRECKE --workbook DATEI.xlsx“ schreibt sie wieder aus.\n"


def write_workbook(line: str, rulebook: Path | None, file: Path, settings: Settings) -> int:
    if file.suffix.lower() != ".xlsx":
        raise Unclear(f"{file} endet nicht auf .xlsx. Einen anderen Namen wählen.")
    if file.exists():
        raise Unclear(f"{file} gibt es schon und bleibt, wie es ist. Einen anderen Namen wählen.")
    book = parsed(rulebook, Rulebook) if rulebook else None
    write(file, as_xlsx(tabulated(as_data(book) if book else {"line": line})))
    then = f"„behelf import workbook {file} --into {line}“ liest sie ein."
    if not book:
        say(f"{file} ist angelegt. In der Tabellenkalkulation ausfüllen.", then)
        return 0
    say(f"{file} enthält das Regelwerk der Strecke {book.title}.", then)
    again = assembled(file, files(settings.rulebooks, "befehl"))
    if unlike := [*map(str, again.problems), *(changes(book, again.book) if again.book else ())]:
        warn("\n".join(["So, wie sie ist, ergibt die Mappe nicht dasselbe Regelwerk:", *unlike]))
    return int(bool(unlike))


def read_workbook(file: Path, into: str | None, as_json: bool, settings: Settings) -> int:
    target = _target(into, settings) if into else None
    found = assembled(file, files(settings.rulebooks, "befehl"))
    if target and (line := found.data["line"]) and line != target.stem:
        text = f"Die Mappe gehört zu Strecke {line}, nicht zu {target.stem}. Das hier oder hinter --into berichtigen."
        found.problems.insert(0, found.cite(("line",), text))
    if as_json:
        say_json(_as_json(found))
    elif found.counts:
        say(f"Gelesen: {listed(f'{name} ({rows})' for name, rows in found.counts.items())}.")
    for remark in found.doubts:
        warn(f"Hinweis: {remark}")
    if found.problems or not found.book:
        warn("\n".join(map(str, found.problems)))
        outcome = f"{target} bleibt unverändert" if target and target.exists() else "Nichts ist geschrieben"
        warn(f"{file}: {len(found.problems)} Fehler. {outcome}. Berichtigen und noch einmal einlesen.")
        return 1
    hint = [f"Die Mappe ist in Ordnung. Mit --into {found.book.line} wird sie zum Regelwerk."]
    (warn if as_json else say)("\n".join(_saved(found.book, target, settings) if target else hint))
    return 0


def _as_json(found: Assembly) -> dict[str, object]:
    return {
        "rulebook": None if found.problems else msgspec.to_builtins(found.book),
        "problems": [each._asdict() for each in found.problems],
        "doubts": [each._asdict() for each in found.doubts],
    }


def _target(into: str, settings: Settings) -> Path:
    """A bundled line gets an edition in the operator's folder, which replaces it."""
    if into.lower().endswith(".toml") or len(Path(into).parts) > 1:
        target = file_of(into, settings.rulebooks)
    else:
        own = files(settings.rulebooks).get(into)
        folder = settings.rulebooks[-1] if settings.rulebooks else Path()
        target = own if own and own.parent != BUNDLED else folder / f"{into}.toml"
    if target.suffix.lower() != ".toml" or target.resolve().parent == BUNDLED.resolve():
        raise Unclear(f"{target} ist kein eigenes Regelwerk. Hinter --into die Strecke nennen.")
    return target


def _saved(book: Rulebook, target: Path, settings: Settings) -> Iterator[str]:
    """The file that it replaces is kept beside it, comments and all."""
    earlier = target if target.exists() else files().get(target.stem)
    try:
        before = parsed(earlier, Rulebook) if earlier else None
    except Unclear:
        before = None
    if earlier == target and before == book:
        yield f"{target} enthält das alles schon."
        return
    yield from changes(before, book) if before else ()
    if earlier == target:
        kept = next(path for n in count(1) if not (path := target.with_name(f"{target.name}.{n}.alt")).exists())
        write(kept, read_bytes(target))
        yield f"Die bisherige Fassung liegt in {kept}."
    elif earlier:
        yield f"Diese Fassung ersetzt die mitgelieferte der Strecke {book.line}."
    write(target, (_NOTICE + as_toml(as_data(book))).encode())
    yield f"{target} ist geschrieben. Weiter mit „behelf check {book.line}“."
    if not settings.rulebooks:
        yield "Damit die Strecke zur Wahl steht, diesen Ordner mit --rulebooks oder in der Konfiguration nennen."
