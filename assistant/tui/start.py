"""Starting the terminal UI, also when the journal will not open."""

import sys
from contextlib import closing
from dataclasses import replace
from pathlib import Path

import click

from assistant.desk import Desk
from assistant.files import may_write_in
from assistant.journal.errors import JournalError
from assistant.journal.mirror import Mirror
from assistant.settings import Settings, default_journal, own_folder
from assistant.tui import later
from assistant.tui.terminal import tolerate_latin_1
from procedures.reading.text import Unclear, printable


def start(settings: Settings, warning: str = "") -> str | None:
    """Gives what the Fdl wants to start instead, if anything. `warning` stands while the mirror has none."""
    if not (sys.stdin.isatty() and sys.stdout.isatty()):
        raise Unclear("Die Bedienoberfläche braucht ein Terminal. Für Skripte: behelf apply, behelf status.")
    later.put_off()
    from assistant.tui.app import BehelfApp

    tolerate_latin_1()
    settings, desk = _usable(settings)
    with closing(desk.journal), Mirror(settings.journal, settings.mirror) as mirror:
        app = BehelfApp(settings, desk, lambda: mirror.warning or warning)
        app.run()
    if app.return_code:
        sys.exit(2)
    return app.return_value


def _usable(settings: Settings) -> tuple[Settings, Desk]:
    """Trains have to run whatever has happened to the file, so a fresh journal is one key away."""
    while True:
        try:
            desk = settings.open_desk()
            desk.situation()
        except JournalError as problem:
            spare = _spare(settings.journal, problem)
            verb = "fortsetzen" if spare.exists() else "beginnen"
            question = printable(f"{problem}\n\nStattdessen das Tagebuch {spare} {verb}?\n(j/n)")
            if not click.prompt(question, prompt_suffix=" ").strip().lower().startswith("j"):
                sys.exit(2)
            settings = replace(settings, journal=spare, incident=None)
        else:
            return settings, desk


def _spare(journal: Path, problem: JournalError) -> Path:
    """Always the same for one journal, so that the next start finds it again."""
    places = (journal.parent, default_journal().parent, own_folder())
    folder = next((place for place in places if may_write_in(place)), None)
    if not folder:
        raise Unclear(f"{problem}\nAuch für ein neues Tagebuch ist kein Ordner beschreibbar. Auf Papier arbeiten.")
    return folder / f"{journal.stem}-neu.db"
