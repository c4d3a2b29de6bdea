"""`behelf tasks`: `serve` and the backup in the Windows Task Scheduler."""

import sys
from pathlib import Path

import click

from assistant.cli.output import say
from assistant.files import make_folder, write
from assistant.installation import tasks as scheduler
from assistant.installation.config import configured, default_config
from assistant.settings import Settings, bundle
from procedures.reading.text import Unclear


@click.command()
@click.argument("backups", required=False, type=click.Path(path_type=Path), metavar="[ORDNER]")
@click.option("--remove", is_flag=True, help="Die Aufgaben wieder entfernen.")
@click.pass_obj
def tasks(settings: Settings, backups: Path | None, remove: bool) -> None:
    """Richtet unter Windows die Meldeseite und die stündliche Sicherung in den ORDNER ein."""
    version = bundle() if sys.platform == "win32" else None
    if not version:
        raise Unclear("Das geht nur mit dem Paket für Windows. Für Linux enthält das Paket Einheiten für systemd.")
    if settings != configured(None):
        raise Unclear(f"Die Aufgaben folgen immer {default_config()}. Die Angaben dort eintragen, nicht als Option.")
    home = default_config().parent
    backups = (backups or home / "sicherungen").absolute()
    for task in scheduler.tasks_for(settings, backups):
        if remove:
            say(f"{task.name} ist entfernt." if scheduler.remove(task) else f"{task.name} war nicht eingerichtet.")
            continue
        make_folder(home)
        make_folder(backups)
        write(definition := home / f"{task.name}.xml", task.definition(version).encode("utf-16"))
        scheduler.register(task, definition)
        say(f"{task.name} ist eingerichtet: behelf {' '.join(task.arguments)}")
    if not remove:
        say("Sie laufen, solange dieses Konto angemeldet ist. In jedem weiteren Konto wiederholen.")
