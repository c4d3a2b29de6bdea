"""`behelf rescue`: what is readable of a damaged journal."""

from contextlib import closing
from itertools import groupby
from pathlib import Path

import click

from assistant.cli.output import say
from assistant.desk import Desk
from assistant.files import replacing
from assistant.journal.rescue import rescue as rescued
from assistant.journal.rows import counted
from assistant.journal.store import Journal
from assistant.settings import Settings
from procedures.reading.text import Unclear, listed, shortened


@click.command()
@click.argument("file", type=click.Path(path_type=Path), metavar="DATEI")
@click.pass_obj
def rescue(settings: Settings, file: Path) -> int:
    """Rettet jeden lesbaren Eintrag eines beschädigten Tagebuchs in eine neue Datei."""
    if file.exists():
        raise Unclear(f"{file} gibt es schon. Für das neue Tagebuch einen anderen Namen wählen.")
    try:
        data = settings.journal.read_bytes()
    except OSError:
        raise Unclear(f"{settings.journal} ist nicht lesbar. Mit --journal das beschädigte Tagebuch nennen.") from None
    with replacing(file) as draft, closing(Journal(draft)) as journal:
        result = rescued(data, Desk(journal, settings.rulebooks), shortened(settings.journal.name, 200))
    say(f"{counted(result.counting)} unverändert nach {file} gerettet.")
    for what, numbers in (("Nur als Vermerk, ohne Wirkung", result.as_notes), ("Verloren", result.lost)):
        if numbers:
            say(f"{what}: Eintrag {_spans(numbers)}.")
    say(
        "Auch am Ende können Einträge fehlen. Standorte, Befehle und Verschlüsse neu erfragen.",
        f"Die alte Datei aufbewahren. Weiter mit: behelf --journal {file}",
    )
    return 1 if result.as_notes or result.lost else 0


def _spans(numbers: list[int]) -> str:
    runs = ([number for _, number in run] for _, run in groupby(enumerate(numbers), lambda pair: pair[1] - pair[0]))
    return listed(f"{run[0]} bis {run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
