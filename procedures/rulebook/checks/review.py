"""All checks on one rulebook's file, with each passage's line."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache
from pathlib import Path

from msgspec import structs

from procedures.reading.text import Unclear, choose
from procedures.reading.textfile import read_lines
from procedures.rulebook.checks import crossings, points, sections, sources, steps
from procedures.rulebook.checks.finding import Finding, Passage, at
from procedures.rulebook.checks.played import Played
from procedures.rulebook.contradictions import contradictions
from procedures.rulebook.flaws import flaws
from procedures.rulebook.joining import joined
from procedures.rulebook.line_numbers import Lines
from procedures.rulebook.load import as_written, files, read
from procedures.rulebook.model import Rulebook, Settled
from procedures.rulebook.rulings import filed


@dataclass(frozen=True)
class Review:
    file: Path
    book: Rulebook
    findings: tuple[Finding, ...]
    """Those that are open."""
    settled: tuple[Finding, ...]
    played: tuple[Played, ...] = ()


Player = Callable[[Rulebook, Rulebook], tuple[Iterable[Finding], Iterable[Played]]]
"""Works incidents by a rulebook, given as written and as its desk loads it."""


def review(path: Path, folders: Sequence[Path] = (), play: Player | None = None) -> Review:
    """Raises `Unclear` if the file, its Befehl form or its rulings cannot be read."""
    book = as_written(path, folders)
    lines = cache(lambda file: Lines(read_lines(file)))

    def placed(passage: Passage) -> Passage:
        file = passage.file or path
        return replace(passage, file=file, line=lines(file).of(passage.where))

    compared = list(_findings(book, path, folders))
    met, played = play(book, _at_its_desk(path, folders)) if play and not flaws(book) else ((), ())
    found = [replace(each, passages=tuple(map(placed, each.passages))) for each in (*compared, *met)]
    return Review(
        path, book, tuple(f for f in found if not f.settled), tuple(f for f in found if f.settled), tuple(played)
    )


def _at_its_desk(path: Path, folders: Sequence[Path]) -> Rulebook:
    """A line that cannot be joined is a finding of its own."""
    book = read(path, folders)
    for other in book.joins:
        with suppress(Unclear):
            book = joined(book, read(choose("Strecke", other, files(folders)), folders))
    return book


def _findings(book: Rulebook, path: Path, folders: Sequence[Path]) -> Iterator[Finding]:
    """The gravest first. A check is left out while a part that it looks things up in has a flaw."""
    broken = flaws(book)
    for flaw in broken:
        yield Finding("fault", flaw.text, "Berichtigen. Bis dahin lässt sich die Strecke nicht laden.", at(flaw.where))

    def sound(*part: str) -> bool:
        return not any(flaw.where[: len(part)] == part for flaw in broken)

    track = sound("stations") and sound("legs") and sound("desks")
    securing = track and sound("failure", "securing")
    compared = book
    if book.failure and not securing:
        compared = structs.replace(book, failure=structs.replace(book.failure, securing=()))
    rulings = filed(compared, folders) if sound("line") else []
    settled = {each.ruling.on: each.settled for each in rulings if not each.lapsed}
    if sound("befehl"):
        yield from _contradictions(compared, settled)
    for each in rulings if not broken else ():
        if each.lapsed:
            ruling = each.ruling
            said = Passage(("rulings", each.number), " gegen ".join(ruling.passages), file=each.file)
            text = f"Der Entscheid zu {ruling.on} ({ruling.by}, {ruling.date:%d.%m.%Y}) ist erloschen. {each.lapsed}"
            yield Finding("lapsed", text, "Neu entscheiden, oder ihn aus der Datei streichen.", (said,))
    if securing:
        yield from crossings.in_a_failure(book, {on: each.value for on, each in settled.items()})
    if track and sound("unstaffed"):
        yield from crossings.while_unstaffed(book)
    if track:
        yield from crossings.register(book)
        yield from sections.findings(book)
    yield from points.findings(book)
    yield from steps.findings(book)
    yield from sources.findings(book)
    if not broken:
        yield from _neighbours(book, path, folders)


def _contradictions(book: Rulebook, settled: dict[str, Settled]) -> Iterator[Finding]:
    for each in contradictions(book).values():
        passages = tuple(Passage(w, p.text, p.source) for w, p in zip(each.wheres, each.passages, strict=True))
        choices = " oder ".join(each.choices)
        remedy = f"Eine Stelle berichtigen, oder mit „behelf settle“ zu {each.id} entscheiden: {choices}."
        yield Finding("contradiction", f"Widerspruch: {each.question}", remedy, passages, each.id, settled.get(each.id))


def _neighbours(book: Rulebook, path: Path, folders: Sequence[Path]) -> Iterator[Finding]:
    if path.stem != book.line and any(path.parent.samefile(folder) for folder in folders):
        text = f"Die Datei heißt {path.name}, die Strecke darin {book.line}."
        yield Finding("file-name", text, "Die Datei wie die Strecke nennen.", at(("line",)))
    for i, other in enumerate(book.joins):
        try:
            joined(book, read(choose("Strecke", other, files(folders)), folders))
        except Unclear as problem:
            text = f"Strecke {other} stünde an diesem Arbeitsplatz nicht zur Verfügung: {problem}"
            yield Finding("join", text, "Jenes Regelwerk oder joins berichtigen.", at(("joins", i)))
