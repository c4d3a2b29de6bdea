"""`behelf diff`: what has changed between two editions of a rulebook."""

import click

from assistant.cli.output import say
from assistant.settings import Settings
from procedures.rulebook.changes import changes
from procedures.rulebook.load import file_of, read
from procedures.rulebook.model import Rulebook


@click.command()
@click.argument("old", metavar="ALT")
@click.argument("new", metavar="NEU")
@click.pass_obj
def diff(settings: Settings, old: str, new: str) -> None:
    """Vergleicht zwei Ausgaben, jede eine Strecke oder eine Datei."""
    before, after = (read(file_of(name, settings.rulebooks), settings.rulebooks) for name in (old, new))
    say(f"Alt: {_edition(before)}", f"Neu: {_edition(after)}", "")
    found = list(changes(before, after))
    say(*found or ["Keine Änderung."])
    for ruling in before.settled:
        if ruling not in after.settled:
            say(f"Der Vorab-Entscheid zu {ruling.on} ({ruling.by}, {ruling.date:%d.%m.%Y}) erlischt.")
    if found and before.citation == after.citation:
        say("", f"Beide heißen Ausgabe {after.edition}. Der neuen unter edition eine eigene Bezeichnung geben.")


def _edition(book: Rulebook) -> str:
    return f"{book.title}, {book.citation}" + (f", gültig ab {book.valid_from:%d.%m.%Y}" if book.valid_from else "")
