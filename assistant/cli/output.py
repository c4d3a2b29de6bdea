"""What a command says. No text reaches a terminal as a control sequence."""

import json

import click

from procedures.reading.text import printable


def say(*lines: str) -> None:
    click.echo(printable("\n".join(lines)))


def warn(text: str) -> None:
    click.echo(printable(text), err=True)


def say_json(data: object) -> None:
    """ASCII only, so that no text can reach a terminal as a control sequence."""
    click.echo(json.dumps(data))
