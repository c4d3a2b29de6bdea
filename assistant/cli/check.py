"""`behelf check`: what is wrong in rulebooks."""

import sys
import time
from collections.abc import Iterator
from datetime import datetime
from pathlib import Path
from typing import Any

import click
import msgspec

from assistant.cli.options import json_option
from assistant.cli.output import say, say_json, warn
from assistant.files import write
from assistant.scripting.bench import Bench
from assistant.settings import Settings
from assistant.simulation.findings import account, own_runs
from assistant.simulation.findings import findings as findings_of
from assistant.simulation.trial import try_out
from procedures.reading.text import Unclear, listed
from procedures.rulebook.checks.finding import Finding
from procedures.rulebook.checks.played import Played
from procedures.rulebook.checks.review import Review, review
from procedures.rulebook.load import file_of, files
from procedures.rulebook.model import Rulebook


@click.command()
@click.argument("rulebook", required=False, metavar="[STRECKE|DATEI]")
@click.option("-o", "--output", type=click.Path(path_type=Path), metavar="DATEI", help="Die Befunde als PDF.")
@json_option
@click.pass_obj
def check(settings: Settings, rulebook: str | None, output: Path | None, as_json: bool) -> int:
    """Sucht Widersprüche und Lücken in Regelwerken, und spielt jeden Ausfall durch."""
    if output and output.suffix.lower() != ".pdf":
        raise Unclear(f"{output} endet nicht auf .pdf. Einen anderen Namen wählen.")
    folders = settings.rulebooks
    reviews, unreadable = [], []
    for path in [file_of(rulebook, folders)] if rulebook else files(folders).values():
        try:
            reviews.append(review(path, folders, _play))
        except Unclear as problem:
            warn(str(problem))
            unreadable.append({"file": str(path), "text": str(problem)})
    if as_json:
        findings = [_as_data(each, finding) for each in reviews for finding in each.findings]
        settled = [_as_data(each, finding) for each in reviews for finding in each.settled]
        played = [{"rulebook": each.book.line, **case._asdict()} for each in reviews for case in each.played]
        left_out = [
            {"rulebook": each.book.line, **msgspec.to_builtins(part)} for each in reviews for part in each.book.left_out
        ]
        say_json(
            {"findings": findings, "settled": settled, "unreadable": unreadable, "played": played, "left_out": left_out}
        )
    elif reviews:
        say("\n\n".join("\n".join(_as_text(each)) for each in reviews))
    if output and reviews:
        _print(reviews, output)
    return 2 if unreadable else int(any(each.findings for each in reviews))


def _play(book: Rulebook, desks_book: Rulebook) -> tuple[list[Finding], Iterator[Played]]:
    """A line that takes longer than a moment shows how far it has got."""
    began = time.monotonic()

    def progress(done: int, total: int) -> None:
        if time.monotonic() - began > 2 and (sys.stderr.isatty() or done * 10 // total > (done - 1) * 10 // total):
            end = "\r" if sys.stderr.isatty() and done < total else "\n"
            click.echo(f"Strecke {book.line}: {done} von {total} Fahrten gespielt{end}", nl=False, err=True)

    tried = own_runs(book, desks_book, try_out(desks_book, lambda: Bench(desks_book), progress))
    return findings_of(book, tried), account(tried)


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
    """The findings come last, where they stay in view."""
    if reviewed.book.left_out:
        yield f"Nicht übernommen aus {reviewed.book.document}:"
        yield from (f"  {each.section}: {each.reason}" for each in reviewed.book.left_out)
        yield ""
    for case in reviewed.played:
        yield f"Gespielt: {case.title}"
        yield f"  Es fahren: {listed(case.works) or 'keine Züge'}."
        yield from (f"  Nicht {run}: {why}" for run, why in case.blocked)
        yield from (f"  Im Befehl {run}: {what}" for run, what in case.lacking)
        yield ""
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
