"""`behelf schema`: the rulebooks' JSON Schema, for editors."""

import json
from pathlib import Path

import click
import msgspec

from assistant.cli.output import say
from assistant.files import write
from procedures.rulebook.model import Rulebook


@click.command()
@click.option("-o", "--output", type=click.Path(path_type=Path), metavar="DATEI", help="In diese Datei schreiben.")
def schema(output: Path | None) -> None:
    """Gibt das JSON Schema der Regelwerke aus, für Texteditoren."""
    if output:
        write(output, schema_text().encode())
    else:
        say(schema_text().rstrip())


def schema_text() -> str:
    described = msgspec.json.schema(Rulebook)
    # Loading fills these in; a file does not hold them.
    del described["$defs"]["Rulebook"]["properties"]["settled"], described["$defs"]["Settled"]
    del described["$defs"]["Failure"]["properties"]["annexes"], described["$defs"]["Annex"]
    del described["$defs"]["Point"]["properties"]["area"]
    return json.dumps({"$schema": "https://json-schema.org/draft/2020-12/schema"} | described, indent=2) + "\n"
