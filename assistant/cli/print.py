"""`behelf print`: a form as PDF."""

from contextlib import closing
from datetime import UTC, datetime
from pathlib import Path

import click

from assistant.cli.options import incident_option, output_option, send_option
from assistant.cli.output import say
from assistant.files import write
from assistant.paper import making as paper
from assistant.paper.printer import deliver
from assistant.settings import Settings
from procedures.model.situation import Situation
from procedures.reading.text import Unclear, shortened, unknown
from procedures.rulebook.load import rulebook_at


@click.command("print")
@click.argument("form", metavar="FORMULAR")
@click.argument("which", required=False, default="", metavar="[NUMMER|STRECKE]")
@output_option
@send_option
@incident_option
@click.pass_obj
def print_(settings: Settings, form: str, which: str, output: Path | None, send: bool, incident: int | None) -> int:
    """Erstellt ein Formular als PDF.

    FORMULAR ist anlage1, befehl [NUMMER], arbeitsblatt, zugmeldebuch, meldebuch, uebergabe oder mappe.
    Mit einer STRECKE bleibt es leer und braucht keinen Vorfall.
    """
    form, number = form.lower(), None
    if output and output.suffix.lower() in (".html", ".csv", ".json"):
        raise Unclear(f"Ein Formular ist ein PDF, {output.name} hieße anders. Einen Namen auf .pdf wählen.")
    if form == "befehl" and which:
        if not (which.isascii() and which.isdigit() and len(which) < 10):
            raise Unclear(f"„{shortened(which)}“ ist keine Befehlsnummer. Form: behelf print befehl 3.")
        number, which = int(which), ""
    situation = (
        Situation.blank(rulebook_at(which, settings.rulebooks, datetime.now(UTC)))
        if which
        else _situation(settings, form, incident)
    )
    known = [*paper.FORMS, *(each.id for each in situation.book.books)]
    if form not in known:
        raise unknown("Formular", form, known)
    return put_out(settings, situation, form, number, output, send)


def _situation(settings: Settings, form: str, incident: int | None) -> Situation:
    if form in ("befehl", "uebergabe") or incident is not None or settings.incident or _has_incidents(settings):
        return settings.situation(incident)
    if settings.line:
        return Situation.blank(rulebook_at(settings.line, settings.rulebooks, datetime.now(UTC)))
    raise Unclear(
        f"Unter {settings.journal} gibt es keinen Vorfall. Für einen leeren Vordruck die Strecke nennen: "
        f"behelf print FORMULAR STRECKE. Formulare: {', '.join(paper.FORMS)}."
    )


def _has_incidents(settings: Settings) -> bool:
    if not settings.journal.exists():
        return False
    with closing(settings.open_desk(create=False).journal) as journal:
        return bool(journal.latest_incident())


def put_out(
    settings: Settings, situation: Situation, form: str, number: int | None, output: Path | None, send: bool
) -> int:
    if output:
        write(output, paper.rendered(situation, form, number))
    path = output or paper.make(settings, situation, form, number)
    if not send:
        say(f"Geschrieben: {path}")
        return 0
    outcome = deliver(path, settings.printer)
    say(outcome.sentence)
    return 0 if outcome.handed_over else 1
