"""`behelf setup`: the three questions of the first start."""

import re
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import TypeVar

import click

from assistant.cli.output import say
from assistant.files import make_folder, may_write_in
from assistant.installation.config import default_config, save
from assistant.journal.mirror import mirrors_in
from assistant.settings import Settings
from procedures.reading.text import Unclear, choose, is_yes, printable
from procedures.rulebook.load import files, load
from procedures.rulebook.model import Rulebook

T = TypeVar("T")


@click.command()
@click.pass_context
def setup(ctx: click.Context) -> None:
    """Fragt nach Strecke, Arbeitsplatz und Spiegel und schreibt die Konfiguration."""
    ask_and_save(ctx.obj, ctx.find_root().params["config"] or default_config())


def ask_and_save(settings: Settings, file: Path) -> None:
    books = {}
    for line in files(settings.rulebooks):
        with suppress(Unclear):  # `doctor` and `check` say what is wrong with it.
            books[line] = load(line, settings.rulebooks)
    say("behelf wird für diesen Arbeitsplatz eingerichtet. Die Eingabetaste übergeht eine Frage.", "")
    say(*(f"  {line:6}{book.name}" for line, book in books.items()))
    book = _asked("Welche Strecke?", settings.line, lambda typed: choose("Strecke", typed, books))
    desk = _desk(book, settings.desk if book.line == settings.line else "") if book else ""
    say("", "Der Spiegel ist die zweite Kopie des Tagebuchs, auf einem USB-Stick oder Netzlaufwerk.")
    mirror = _asked("In welchen Ordner?", str(settings.mirror or ""), _mirror)
    save(file, line=book.line if book else "", desk=desk, mirror=str(mirror or ""))
    say(f"Gespeichert in {file}. Ändern: behelf setup. Prüfen: behelf doctor.")
    if mirror and mirrors_in(mirror) and not settings.journal.exists():
        say("Dort liegt schon ein Tagebuch. Soll dieser PC es fortsetzen: behelf resume")
        click.pause("Weiter mit einer Taste.")


def _desk(book: Rulebook, before: str) -> str:
    if len(book.desks) == 1:
        return book.desks[0].code
    say("", *(f"  {desk.code:6}{desk.role} {book.names.get(desk.code, '')}" for desk in book.desks))
    return _asked("Welcher Arbeitsplatz?", before, lambda typed: book.desk(typed).code) or ""


def _mirror(typed: str) -> Path:
    # The Explorer copies a path in quotation marks, and a drive's letter alone means its current folder.
    folder = Path(re.sub(r"^([A-Za-z]:)$", r"\1/", typed.strip('"')))
    try:
        if not typed.isprintable():
            raise Unclear("Die Eingabe enthält ein Steuerzeichen, etwa von einer Pfeiltaste. Neu eingeben.")
        if not folder.is_absolute():
            raise Unclear("Den ganzen Pfad angeben, etwa E:\\behelf oder /media/stick/behelf.")
        if not folder.parent.is_dir() and not folder.is_dir():
            raise Unclear(f"{folder.parent} gibt es nicht. Den Stick oder das Netzlaufwerk anschließen.")
        if not folder.is_dir() and not _asked(f"{folder} gibt es noch nicht. Anlegen?", "j", is_yes):
            raise Unclear("Dann einen anderen Ordner nennen.")
    except OSError:
        raise Unclear(f"{folder} ist nicht erreichbar. Pfad und Verbindung prüfen.") from None
    make_folder(folder)
    if not may_write_in(folder):
        raise Unclear(f"{folder} ist nicht beschreibbar. Platz und Schreibschutz prüfen.")
    return folder


def _asked(question: str, before: str, read: Callable[[str], T]) -> T | None:
    """Asks until the answer is understood. Enter keeps what was before, and `-` clears it."""
    while True:
        typed = click.prompt(printable(question), default=before, show_default=bool(before), prompt_suffix=" ").strip()
        try:
            return None if typed in ("", "-") else read(typed)
        except Unclear as problem:
            say(str(problem))
