"""The options that several commands have."""

from pathlib import Path

import click

incident_option = click.option("--incident", type=int, metavar="N", help="Dieser Vorfall statt des letzten.")


json_option = click.option("--json", "as_json", is_flag=True, help="Als JSON ausgeben.")


output_option = click.option(
    "-o", "--output", type=click.Path(path_type=Path), metavar="DATEI", help="Hierhin statt in den Ordner des Vorfalls."
)


send_option = click.option("--send", is_flag=True, help="Auch an den Drucker senden.")
