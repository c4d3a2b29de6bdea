"""`behelf drill`: practising, and the training record."""

from contextlib import closing
from pathlib import Path

import click

from assistant.cli.output import say, warn
from assistant.drill import folder
from assistant.drill.exercise import offers
from assistant.drill.real import real_incident
from assistant.settings import Settings
from procedures.reading.text import Unclear


@click.command()
@click.argument("kind", required=False, type=click.Choice(list(offers()), case_sensitive=False))
@click.option("--line", default="", metavar="STRECKE", help="Auf dieser Strecke üben.")
@click.option("--seed", type=click.IntRange(0, 10**9), metavar="N", help="Die Startzahl: gleiche Zahl, gleiche Übung.")
@click.option("--resume", is_flag=True, help="Die zuletzt unterbrochene Übung fortsetzen.")
@click.option("--play", is_flag=True, help="Die Übung spielt sich selbst, im Lesetempo.")
@click.option("--at-once", is_flag=True, help="Die Übung spielt sich selbst, sofort und ohne Oberfläche.")
@click.option(
    "--record", type=click.Path(path_type=Path), metavar="DATEI.pdf", help="Den Nachweis der letzten Übung schreiben."
)
@click.pass_obj
def drill(
    settings: Settings,
    kind: str | None,
    line: str,
    seed: int | None,
    resume: bool,
    play: bool,
    at_once: bool,
    record: Path | None,
) -> None:
    """Übt eine Störung mit simulierten Anrufern, in einem eigenen Tagebuch."""
    from assistant.drill import start
    from assistant.drill.menu import Wish
    from assistant.drill.record import write_record
    from assistant.drill.session import Session

    new = bool(kind or line or seed is not None or play or at_once)
    if new and resume:
        raise Unclear("--resume setzt eine Übung fort, wie sie war. Die anderen Angaben weglassen.")
    wish = Wish(kind or ("random" if line else "first"), line, seed, play or at_once)
    last: Path | None
    if at_once:
        _play(settings, last := start.begin(settings, wish))
    elif record and not (new or resume):
        last = _latest(settings, unfinished=False)
    else:
        last = start.start(settings, _latest(settings, unfinished=True) if resume else wish if new else None)
    if last and record:
        with closing(Session(settings, last)) as session:
            write_record(session, record)
        say(f"Übungsnachweis: {record}")
    if warning := real_incident(settings.journal):
        warn(warning)


def _latest(settings: Settings, unfinished: bool) -> Path:
    for path, log in folder.kept(settings):
        if (unfinished and not log.finished) or (log.name and not unfinished):
            return path
    raise Unclear(f"Es gibt keine {'unterbrochene ' * unfinished}Übung. Eine beginnen mit: behelf drill")


def _play(settings: Settings, path: Path) -> None:
    from assistant.drill.session import Session
    from assistant.drill.start import without_terminal
    from assistant.drill.views import debrief_page

    with closing(Session(settings, path)) as session:
        without_terminal(session).play_out()
        say("ÜBUNG", debrief_page(session.debrief, 79).plain, "")
        say(f'Bericht: behelf --journal "{session.settings.journal}" report -o bericht.pdf')
