"""The command line. Exit status: 0 done; 1 refused, alarm or findings; 2 bad call or unreadable input."""

import importlib
import io
import os
import sys
from pathlib import Path

import click

from assistant.cli.usage import in_german
from assistant.journal.errors import JournalError
from assistant.settings import Settings, default_journal
from procedures.text import Unclear, printable

COMMANDS = {
    "plan": "plan",
    "apply": "apply",
    "status": "status",
    "print": "paper",
    "report": "paper",
    "export": "export",
    "verify": "journal",
    "backup": "journal",
    "rescue": "journal",
    "check": "check",
    "settle": "check",
    "new": "authoring",
    "import": "authoring",
    "schema": "authoring",
    "diff": "editions",
    "scenarios": "scenarios",
    "serve": "serve",
    "doctor": "doctor",
    "resume": "resume",
    "drill": "drill",
}
"""Command -> its module in this package. A module is imported only when asked for, so the UI starts fast."""


class Commands(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module = importlib.import_module(f"{__name__}.{COMMANDS[cmd_name]}")
        return next(c for c in vars(module).values() if isinstance(c, click.Command) and c.name == cmd_name)


@click.group(cls=Commands, invoke_without_command=True)
@click.option("--journal", type=click.Path(path_type=Path), metavar="DATEI", help="Das Tagebuch.")
@click.option("--rulebooks", type=click.Path(path_type=Path), metavar="ORDNER", help="Eigene Regelwerke.")
@click.option("--incident", type=int, metavar="N", help="Dieser Vorfall statt des letzten.")
@click.version_option(package_name="behelf", help="Die Version zeigen.")
@click.pass_context
def behelf(ctx: click.Context, journal: Path | None, rulebooks: Path | None, incident: int | None) -> None:
    """Führt den Fdl durch den Behelfsbetrieb. Ohne Kommando startet die Bedienoberfläche."""
    if rulebooks and not rulebooks.is_dir():
        raise Unclear(f"{rulebooks} ist kein Ordner. Mit --rulebooks den Ordner der Regelwerke nennen.")
    ctx.obj = Settings(journal or default_journal(), [rulebooks] if rulebooks else [], incident)
    if ctx.invoked_subcommand is None:
        from assistant.tui.start import start

        start(ctx.obj)


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A pipe gets UTF-8 whatever the locale; a terminal keeps its encoding and loses only the odd sign.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    try:
        sys.exit(behelf.main(prog_name="behelf", standalone_mode=False) or 0)
    except (Unclear, JournalError) as problem:
        message = str(problem)
    except click.ClickException as error:
        message = in_german(error, COMMANDS)
    except click.Abort:
        sys.exit(130)
    except Exception as error:
        if os.environ.get("BEHELF_DEBUG"):
            raise
        message = (
            f"Unerwarteter Fehler ({type(error).__name__}: {error}). Was bestätigt war, ist gespeichert. "
            "Mit BEHELF_DEBUG=1 wiederholen und die Ausgabe den Entwicklern melden."
        )
    click.echo(printable(message), err=True)
    sys.exit(2)
