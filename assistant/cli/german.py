"""click's help and complaints in German."""

from collections.abc import Iterable

import click

from procedures.reading.text import listed, unknown

_HELP_WORDS = {
    "Usage:": "Aufruf:",
    "Options:": "Optionen:",
    "Commands:": "Kommandos:",
    "[OPTIONS]": "[OPTIONEN]",
    "[COMMAND] [ARGS]...": "[KOMMANDO ...]",
    "Show this message and exit.": "Diese Hilfe zeigen.",
    "[required]": "[nötig]",
}


class _GermanHelp(click.HelpFormatter):
    def getvalue(self) -> str:
        text = super().getvalue()
        for english, german in _HELP_WORDS.items():
            text = text.replace(english, german)
        return text


class GermanContext(click.Context):
    formatter_class = _GermanHelp


def in_german(error: click.ClickException, commands: Iterable[str]) -> str:
    ctx = getattr(error, "ctx", None)
    hint = f"Hilfe: {ctx.command_path if ctx else 'behelf'} --help"
    if isinstance(error, click.NoSuchOption) and ctx:
        options = [name for p in ctx.command.get_params(ctx) for name in p.opts if name.startswith("-")]
        return f"{unknown('Option', error.option_name, options)} {hint}"
    if isinstance(error, click.BadParameter) and error.param:
        name = (
            max(error.param.opts, key=len) if isinstance(error.param, click.Option) else error.param.human_readable_name
        )
        choices = getattr(error.param.type, "choices", ())
        fault = "fehlt" if isinstance(error, click.MissingParameter) else "ist ungültig"
        return f"Die Angabe {name} {fault}. {f'Möglich: {listed(choices)}. ' if choices else ''}{hint}"
    if isinstance(error, click.BadOptionUsage):
        return f"Die Option {error.option_name} ist falsch verwendet. {hint}"
    if error.message.startswith("No such command"):
        return f"Dieses Kommando ist nicht bekannt. Möglich: {listed(commands)}. {hint}"
    return f"Der Aufruf ist so nicht möglich ({error.format_message()}). {hint}"
