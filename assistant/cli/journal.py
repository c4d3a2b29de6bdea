"""`behelf verify` and `behelf backup`."""

import sqlite3
from contextlib import closing
from pathlib import Path

import click

from assistant.cli.usage import say
from assistant.files import replacing
from assistant.journal.verify import verify as verified
from assistant.settings import Settings
from procedures.text import Unclear


@click.command()
@click.option("--hash", "known", default="", metavar="PRÜFSUMME", help="Muss vorkommen, etwa die eines Berichts.")
@click.pass_obj
def verify(settings: Settings, known: str) -> int:
    """Prüft das Tagebuch und seine Prüfsummenkette."""
    with closing(settings.open_desk(create=False).journal) as journal:
        result = verified(journal, "".join(known.split()).lower())
    if result.findings:
        say(*result.findings[:20], "Die Datei aufbewahren und mit einer Sicherung vergleichen.")
        return 1
    say(f"{result.entries} Einträge, Kette unversehrt.", f"Letzte Prüfsumme: {result.head or 'keine'}")
    return 0


@click.command()
@click.argument("file", type=click.Path(path_type=Path), metavar="DATEI")
@click.pass_obj
def backup(settings: Settings, file: Path) -> None:
    """Sichert das Tagebuch, auch im laufenden Betrieb."""
    journal = settings.open_desk(create=False).journal
    with closing(journal), replacing(file, even_a_journal=journal.continues(file)) as draft:
        try:
            journal.copy_to(draft)
        except sqlite3.Error as error:
            raise Unclear(f"Nicht gesichert ({error}). Freien Platz in {file.parent} prüfen.") from None
    say(f"Gesichert nach {file}.")
