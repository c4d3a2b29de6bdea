"""`behelf scenarios`: what must be allowed and refused on a line, played against its rulebook."""

from pathlib import Path

import click

from assistant.cli.output import say, warn
from assistant.scripting.scenarios import play
from assistant.settings import Settings
from procedures.reading.text import Unclear


@click.command()
@click.argument("paths", nargs=-1, required=True, type=click.Path(path_type=Path), metavar="DATEI|ORDNER...")
@click.pass_obj
def scenarios(settings: Settings, paths: tuple[Path, ...]) -> int:
    """Spielt Szenarien durch. Das Tagebuch bleibt unberührt."""
    files = [file for path in paths for file in (_inside(path) if path.is_dir() else [path])]
    status = holding = 0
    for file in files:
        try:
            mismatches = play(file, settings.rulebooks)
        except Unclear as problem:
            warn(str(problem))
            status = 2
            continue
        say(f"{file}: {'weicht ab' if mismatches else 'hält'}", *(f"  {each}" for each in mismatches))
        holding += not mismatches
        status = max(status, int(bool(mismatches)))
    say(f"{holding} von {len(files)} Szenarien halten.")
    return status


def _inside(folder: Path) -> list[Path]:
    """Subfolders are left out: they hold the parts that scenarios include."""
    if found := sorted(path for path in folder.iterdir() if path.suffix.lower() == ".jsonl"):
        return found
    raise Unclear(f"In {folder} liegt kein Szenario. Die Dateien enden auf .jsonl.")
