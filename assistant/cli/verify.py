"""`behelf verify`: the journal and its chain of hashes."""

from contextlib import closing

import click

from assistant.cli.output import say
from assistant.journal.rows import counted
from assistant.journal.verify import verify as verified
from assistant.settings import Settings


@click.command()
@click.option("--hash", "known", default="", metavar="PRÜFSUMME", help="Muss vorkommen, etwa die eines Berichts.")
@click.pass_obj
def verify(settings: Settings, known: str) -> int:
    """Prüft das Tagebuch und seine Prüfsummenkette."""
    with closing(settings.open_desk(create=False).journal) as journal:
        result = verified(journal, "".join(known.split()).lower())
    if result.findings:
        more = [f"… und {len(result.findings) - 20} weitere."] if len(result.findings) > 20 else []
        advice = "Die Datei aufbewahren und mit einer Sicherung vergleichen. behelf rescue DATEI rettet das Lesbare."
        say(*result.findings[:20], *more, advice)
        return 1
    say(f"{counted(result.entries)}, Kette unversehrt.", f"Letzte Prüfsumme: {result.head or 'keine'}")
    return 0
