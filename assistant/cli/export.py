"""`behelf export`."""

from pathlib import Path

import click

from assistant.cli.output import say
from assistant.files import write
from assistant.paper.export import exported
from assistant.paper.making import EXPORTS
from assistant.settings import Settings
from procedures.reading.text import Unclear


@click.command()
@click.option("--format", "kind", type=click.Choice(list(EXPORTS)), help="Sonst nach der Endung der Datei.")
@click.option("-o", "--output", type=click.Path(path_type=Path), required=True, metavar="DATEI", help="Das Ziel.")
@click.option("--incident", type=int, metavar="N", help="Nur dieser Vorfall statt aller.")
@click.pass_obj
def export(settings: Settings, kind: str | None, output: Path, incident: int | None) -> None:
    """Schreibt das Tagebuch als CSV oder JSON."""
    kind = kind or output.suffix.lower().removeprefix(".")
    if kind not in EXPORTS:
        raise Unclear(f"{output} lässt das Format offen. --format csv oder --format json angeben.")
    write(output, exported(settings, kind, settings.chosen(incident)))
    say(f"Geschrieben: {output}")
