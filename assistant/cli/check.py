"""`behelf check` finds what is wrong in rulebooks; `behelf settle` rules on a contradiction ahead of time."""

from collections.abc import Iterator
from datetime import date, datetime
from pathlib import Path
from typing import Any

import click
import msgspec
import tomlkit

from assistant.cli.usage import json_option, say, say_json, warn
from assistant.files import replacing
from assistant.settings import Settings
from procedures.reading import tidied
from procedures.rulebook import spelling
from procedures.rulebook.checks.finding import Finding
from procedures.rulebook.checks.review import Review, review
from procedures.rulebook.contradictions import contradictions
from procedures.rulebook.load import file_of, files, read
from procedures.rulebook.model import FORMAT, Settled
from procedures.rulebook.parsing import from_text
from procedures.rulebook.rulings import FiledRuling, RulingsFile, rulings_file
from procedures.text import Unclear, choose, printable
from procedures.textfile import read_lines

_NO_RULINGS_YET = f"""\
# Vorab-Entscheide, festgehalten mit „behelf settle“. Zu jedem Widerspruch gilt der letzte.
# Er erlischt, sobald das Regelwerk etwas anderes sagt als hier unter passages steht.
format = {FORMAT}
"""


@click.command()
@click.argument("rulebook", required=False, metavar="[STRECKE|DATEI]")
@click.option("-o", "--output", type=click.Path(path_type=Path), metavar="DATEI", help="Die Befunde als PDF.")
@json_option
@click.pass_obj
def check(settings: Settings, rulebook: str | None, output: Path | None, as_json: bool) -> int:
    """Sucht Widersprüche und Lücken in Regelwerken."""
    if output and output.suffix.lower() != ".pdf":
        raise Unclear(f"{output} endet nicht auf .pdf. Einen anderen Namen wählen.")
    folders = settings.rulebooks
    reviews, unreadable = [], []
    for path in [file_of(rulebook, folders)] if rulebook else files(folders).values():
        try:
            reviews.append(review(path, folders))
        except Unclear as problem:
            warn(str(problem))
            unreadable.append({"file": str(path), "text": str(problem)})
    if as_json:
        findings = [_as_data(each, finding) for each in reviews for finding in each.findings]
        settled = [_as_data(each, finding) for each in reviews for finding in each.settled]
        say_json({"findings": findings, "settled": settled, "unreadable": unreadable})
    elif reviews:
        say("\n\n".join("\n".join(_as_text(each)) for each in reviews))
    if output and reviews:
        _print(reviews, output)
    return 2 if unreadable else int(any(each.findings for each in reviews))


def _as_data(reviewed: Review, finding: Finding) -> dict[str, Any]:
    return {
        "rulebook": reviewed.book.line,
        "kind": finding.kind,
        "on": finding.on or None,
        "file": str(finding.passages[0].file),
        "line": finding.passages[0].line,
        "text": finding.text,
        "passages": [{"file": str(p.file), "line": p.line, "text": p.text, "source": p.source} for p in finding.quoted],
        "remedy": finding.remedy,
        "ruling": msgspec.to_builtins(finding.settled),
    }


def _as_text(reviewed: Review) -> Iterator[str]:
    for finding in (*reviewed.findings, *reviewed.settled):
        yield f"{finding.passages[0].file}:{finding.passages[0].line}: {finding.text}"
        yield from (f"  Zeile {passage.line}: {passage}" for passage in finding.quoted)
        if ruling := finding.settled:
            yield f"  Entschieden: {ruling.value} – {ruling.by}, {ruling.date:%d.%m.%Y}: {ruling.reason}\n"
        else:
            yield f"  Zu tun: {finding.remedy}\n"
    count = {0: "keine Befunde", 1: "1 Befund"}.get(len(reviewed.findings), f"{len(reviewed.findings)} Befunde")
    settled = f", {len(reviewed.settled)} vorab entschieden" if reviewed.settled else ""
    yield f"{reviewed.book.title.strip()}: {count}{settled}."


def _print(reviews: list[Review], output: Path) -> None:
    from forms.findings import findings_sheet
    from forms.pdf import pdf

    with replacing(output) as draft:
        draft.write_bytes(pdf(*(findings_sheet(each, _today()) for each in reviews)))


def _today() -> date:
    return datetime.now().astimezone().date()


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
    question = choose("Widerspruch", on, contradictions(book))
    day = spelling.day(typed_day) if typed_day else _today()
    if day > _today():
        raise Unclear(f"Der {day:%d.%m.%Y} liegt in der Zukunft. Den Tag des Entscheids nennen.")
    said = tidied(Settled(question.id, question.answer(value), by, day, printable(reason)))
    ruling = FiledRuling(**msgspec.structs.asdict(said), passages=question.facts)
    file = rulings_file(settings.rulebooks[-1], book.line)
    _append(file, ruling)
    say(
        question.question,
        *(f"  {passage}" for passage in question.passages),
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
    with replacing(file) as draft:
        draft.write_text(text, encoding="utf-8")
