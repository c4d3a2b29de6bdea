"""`behelf doctor`: is this desk ready?"""

import textwrap
from datetime import UTC, datetime
from itertools import chain

import click

from assistant.cli.output import say
from assistant.installation.doctor import checks
from assistant.installation.trial_print import trial_print
from assistant.settings import Settings
from procedures.reading.text import listed

_WORDS = {True: "gut", False: "MANGEL", None: "Hinweis"}


@click.command()
@click.option("--test-page", is_flag=True, help="Auch eine Probeseite drucken, hoch und quer.")
@click.pass_obj
def doctor(settings: Settings, test_page: bool) -> int:
    """Prüft, ob dieser Arbeitsplatz bereit ist."""
    lacking, now = [], datetime.now(UTC)
    for check in chain(checks(settings, now), trial_print(settings) if test_page else ()):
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
