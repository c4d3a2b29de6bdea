"""`behelf backup`: a checked copy of the journal."""

from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

import click

from assistant.cli.output import say
from assistant.files import replacing
from assistant.journal.copies import catch_up
from assistant.journal.errors import JournalError
from assistant.journal.rows import counted
from assistant.journal.store import Journal
from assistant.settings import Settings
from procedures.reading.text import Unclear


@click.command()
@click.argument("file", type=click.Path(path_type=Path), metavar="DATEI")
@click.pass_obj
def backup(settings: Settings, file: Path) -> None:
    """Sichert das Tagebuch, auch im laufenden Betrieb. In einem Ordner entsteht eine Datei je Wochentag."""
    with closing(settings.open_desk(create=False).journal) as journal:
        if file.is_dir():
            first = next(journal.rows(), None)
            # The first hash keeps a fresh journal's backups apart from those of the one before.
            file /= f"sicherung-{first.hash[:12] if first else 'leer'}-{datetime.now(UTC).astimezone():%u}.db"
        with replacing(file, even_a_journal=journal.continues(file)) as draft:
            try:
                with closing(Journal(draft)) as copy:
                    count = max(catch_up(copy, journal), default=0)
            except JournalError as problem:
                cause = f"Freien Platz in {file.parent} prüfen." if problem.path == draft else problem
                raise Unclear(f"Nicht gesichert. {cause}") from None
    say(f"{counted(count)} gesichert nach {file}.")
