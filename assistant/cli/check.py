"""`behelf check`: what is wrong in rulebooks."""

from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from typing import Any

import click
import msgspec

from assistant.cli.options import json_option
from assistant.cli.output import say, say_json, warn
from assistant.files import write
from assistant.settings import Settings
from procedures.reading.text import Unclear
from procedures.rulebook.checks.finding import Finding
from procedures.rulebook.checks.review import Review, review
from procedures.rulebook.load import file_of, files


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

    write(output, pdf(*(findings_sheet(each, datetime.now().astimezone().date()) for each in reviews)))
