"""What a command says. No text reaches a terminal as a control sequence."""

import sys

import click

from procedures.reading.text import printable


def say(*lines: str) -> None:
    click.echo(printable("\n".join(lines)), sys.stdout)  # Named, or click would write past the console's filter.


def warn(text: str) -> None:
    click.echo(printable(text), sys.stderr)


def say_json(data: object) -> None:
    """ASCII only, so that no text can reach a terminal as a control sequence."""
    import json  # The UI starts without it.

    click.echo(json.dumps(data))
