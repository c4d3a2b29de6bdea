"""`behelf report`: the post-incident report."""

from pathlib import Path

import click

from assistant.cli.options import incident_option, output_option, send_option
from assistant.cli.print import put_out
from assistant.settings import Settings
from procedures.reading.text import Unclear


@click.command()
@output_option
@send_option
@incident_option
@click.pass_obj
def report(settings: Settings, output: Path | None, send: bool, incident: int | None) -> int:
    """Erstellt den Bericht über einen Vorfall, je nach Endung als PDF oder HTML."""
    form = {".pdf": "report", ".html": "report-html"}.get(output.suffix.lower() if output else ".pdf")
    if not form:
        raise Unclear(f"{output} endet weder auf .pdf noch auf .html. Eine der beiden Endungen wählen.")
    return put_out(settings, settings.situation(incident), form, None, output, send)
