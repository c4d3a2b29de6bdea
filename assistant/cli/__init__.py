"""The command line. Exit status: 0 done; 1 refused, alarm or findings; 2 bad call or unreadable input."""

import dataclasses
import glob
import importlib
import io
import keyword
import os
import sys
from pathlib import Path

import click

from assistant.cli.german import GermanContext, in_german
from assistant.cli.output import warn
from assistant.installation.config import configured, default_config
from assistant.journal.errors import JournalError
from assistant.journal.mirror import Mirror
from assistant.settings import Settings, bundle, default_journal, own_folder, shared_folder
from assistant.tui.signs import fit_to_console
from procedures.reading.text import Unclear

COMMANDS = (
    "plan", "apply", "status", "print", "report", "export", "verify", "backup", "rescue", "check", "settle", "new",
    "import", "schema", "diff", "scenarios", "serve", "setup", "tasks", "doctor", "resume", "drill",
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
    shared = None if journal or config else shared_folder()
    if shared:
        from assistant.installation.moving import left_behind, move_in

        if news := move_in(own_folder(), shared):
            warn(news)
    if not (ctx.invoked_subcommand or journal or config):
        _set_up_at_first_start(rulebooks)
    creates = ctx.invoked_subcommand == "setup" and config and not config.exists()
    base = Settings(default_journal()) if creates else configured(config)
    ctx.obj = settings = dataclasses.replace(
        base, journal=journal or base.journal, rulebooks=[rulebooks] if rulebooks else base.rulebooks, incident=incident
    )
    # Going on with the bundled rulebooks instead of the operator's would be choosing between two rules.
    for folder in settings.rulebooks:
        if not folder.is_dir() and ctx.invoked_subcommand != "doctor":
            raise Unclear(f"{folder} ist kein Ordner. Mit --rulebooks den Ordner der Regelwerke nennen.")
    leftovers = left_behind(own_folder(), shared, settings.journal) if shared else []
    if leftovers and ctx.invoked_subcommand != "doctor":
        warn("\n".join(leftovers))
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

        while start(settings, next(iter(leftovers), "")) == "drill":
            from assistant.drill.start import start as start_drills

            start_drills(settings)


def _set_up_at_first_start(rulebooks: Path | None) -> None:
    """Of a bundle, which goes on a desk's PC. With a journal there, nothing stands between the Fdl and the UI."""
    if bundle() and sys.stdin.isatty() and not (default_config().exists() or default_journal().exists()):
        from assistant.cli.setup import ask_and_save

        try:
            ask_and_save(Settings(default_journal(), [rulebooks] if rulebooks else []), default_config())
        except Unclear as problem:
            warn(str(problem))
            click.pause("Eine Taste startet behelf ohne Konfiguration.")


def expanded(arguments: list[str]) -> list[str]:
    """As a Unix shell would, for Windows leaves `~` and `*` to the program. Brackets are part of a name here."""
    names = []
    for argument in map(os.path.expanduser, arguments):
        is_pattern = "*" in argument or "?" in argument
        matches = glob.glob(argument.replace("[", "[[]"), recursive=True) if is_pattern else []  # noqa: PTH207
        names += sorted(matches) or [argument]
    return names


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            # A pipe gets UTF-8 whatever the locale; a terminal keeps its encoding and loses only the odd sign.
            stream.reconfigure(encoding=None if stream.isatty() else "utf-8", errors="replace")
    fit_to_console()
    try:
        arguments = expanded(sys.argv[1:]) if sys.platform == "win32" else sys.argv[1:]
        sys.exit(behelf.main(arguments, prog_name="behelf", standalone_mode=False) or 0)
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
