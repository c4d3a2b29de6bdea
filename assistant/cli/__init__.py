"""The command line. Exit status: 0 done; 1 refused, alarm or findings; 2 bad call or unreadable input."""

import dataclasses
import importlib
import io
import keyword
import os
import sys
from pathlib import Path

import click

from assistant.cli.german import GermanContext, in_german
from assistant.cli.output import warn
from assistant.installation.config import configured
from assistant.journal.errors import JournalError
from assistant.journal.mirror import Mirror
from procedures.reading.text import Unclear

COMMANDS = (
    "plan", "apply", "status", "print", "report", "export", "verify", "backup", "rescue", "check", "settle", "new",
    "import", "schema", "diff", "scenarios", "serve", "doctor", "resume", "drill",
)  # fmt: skip
"""Each has the module of its name in this package. It is imported only when asked for, so the UI starts fast."""

MIRRORED = ("apply", "serve")
"""The commands that go on making entries. The UI mirrors by itself, to show the warning."""


class Commands(click.Group):
    context_class = GermanContext

    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(COMMANDS)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in COMMANDS:
            return None
        module = importlib.import_module(f"{__name__}.{cmd_name}{'_' * keyword.iskeyword(cmd_name)}")
        command = next(c for c in vars(module).values() if isinstance(c, click.Command) and c.name == cmd_name)
        command.context_class = GermanContext
        return command


@click.group(cls=Commands, invoke_without_command=True)
@click.option("--journal", type=click.Path(path_type=Path), metavar="DATEI", help="Das Tagebuch.")
@click.option("--rulebooks", type=click.Path(path_type=Path), metavar="ORDNER", help="Eigene Regelwerke.")
@click.option("--incident", type=int, metavar="N", help="Dieser Vorfall statt des letzten.")
@click.option(
    "--config", type=click.Path(path_type=Path), envvar="BEHELF_CONFIG", metavar="DATEI", help="Die Konfiguration."
)
@click.version_option(package_name="behelf", help="Die Version zeigen.")
@click.pass_context
def behelf(
    ctx: click.Context, journal: Path | None, rulebooks: Path | None, incident: int | None, config: Path | None
) -> None:
    """Führt den Fdl durch den Behelfsbetrieb. Ohne Kommando startet die Bedienoberfläche."""
    base = configured(config)
    ctx.obj = settings = dataclasses.replace(
        base, journal=journal or base.journal, rulebooks=[rulebooks] if rulebooks else base.rulebooks, incident=incident
    )
    # Going on with the bundled rulebooks instead of the operator's would be choosing between two rules.
    for folder in settings.rulebooks:
        if not folder.is_dir() and ctx.invoked_subcommand != "doctor":
            raise Unclear(f"{folder} ist kein Ordner. Mit --rulebooks den Ordner der Regelwerke nennen.")
    if ctx.invoked_subcommand in MIRRORED:
        ctx.with_resource(
            Mirror(
                settings.journal,
                settings.mirror,
                lambda warning: warn(warning or "Der Spiegel ist wieder auf dem Stand."),
            )
        )
    if ctx.invoked_subcommand is None:
        from assistant.tui.start import start

        while start(settings) == "drill":
            from assistant.drill.start import start as start_drills

            start_drills(settings)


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
    warn(message)
    sys.exit(2)
