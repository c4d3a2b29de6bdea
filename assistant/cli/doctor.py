"""`behelf doctor`: is this desk ready?"""

import textwrap
from datetime import UTC, datetime

import click

from assistant.cli.output import say
from assistant.installation.doctor import checks
from assistant.settings import Settings
from procedures.reading.text import listed

_WORDS = {True: "gut", False: "MANGEL", None: "Hinweis"}


@click.command()
@click.pass_obj
def doctor(settings: Settings) -> int:
    """Prüft, ob dieser Arbeitsplatz bereit ist."""
    lacking = []
    for check in checks(settings, datetime.now(UTC)):
        head = f"{_WORDS[check.ready]:8}{check.topic:11}"
        indent = " " * len(head)
        say(
            *textwrap.wrap(
                head + check.text, 79, subsequent_indent=indent, break_long_words=False, break_on_hyphens=False
            )
        )
        if check.ready is False:
            lacking.append(check.topic)
    say(f"Zu beheben: {listed(dict.fromkeys(lacking))}." if lacking else "Der Arbeitsplatz ist bereit.")
    return 1 if lacking else 0
