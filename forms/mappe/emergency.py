"""The binder's first page: the words that stop the trains, and whom to call."""

from collections.abc import Iterator

from forms.blocks import BOX, Block, Cell, Column, Form, Heading, Table, Text
from forms.heads import form_of
from procedures.model.befehl import BLANK
from procedures.model.situation import Situation
from procedures.rulebook.base import DERIVED
from procedures.rulebook.model import Rulebook
from procedures.traffic.emergencies import nothaltauftrag

CALLS = (
    Column("", 7, centred=True),
    Column("Wen", 68),
    Column("Telefon", 45),
    Column("Uhrzeit", 17, centred=True),
    Column("gesprochen mit", 38),
)
TRAINS = (Column("Zug"), Column("steht in, bei km", 2.5), Column("gemeldet von", 1.5), Column("Uhrzeit", 0.6))
LINES = 3
"""To fill in by hand."""


def card(blank: Situation) -> Form:
    return form_of(blank, "NOTFALL: erst anhalten, dann schreiben", _blocks(blank.book))


def _blocks(book: Rulebook) -> Iterator[Block]:
    desk = book.desks[0].code if len(book.desks) == 1 else ""
    to_all, to_one = (f"„{nothaltauftrag(book, desk, train=train)}“" for train in ("", BLANK))
    yield Heading("1. Nothaltauftrag geben")
    yield Table([Column()], [[Cell(to_all, bold=True, heavy="tblr")]], size=17, height=26)
    yield Text(
        "Gilt er nur für einen Teil der Strecke: „… alle Fahrten zwischen ________ und ________“ oder "
        f"„… im Bahnhof ________“.\nAn einen Zug: {to_one}"
    )
    yield Heading("2. Von jedem Zug Halt und Standort melden lassen")
    yield Table(TRAINS, [()] * LINES, height=7)
    yield Heading("3. Das Gleis sperren, die Nachbarn verständigen, keine Fahrt zulassen")
    yield Heading("4. Anrufen")
    calls = [each for each in book.contacts if "emergency" in each.when]
    if not calls:
        yield Text("Für den Notfall ist keine Rufliste hinterlegt. Vor dem Einsatz vom EBL hier eintragen lassen.")
    rows = [(BOX, Cell(each.who, bold=True), Cell(each.number, bold=True)) for each in calls]
    yield Table(CALLS, [*rows, *[(BOX,)] * max(LINES - len(rows), 1)], size=11, height=8)
    if others := [f"{each.who} {each.number}" for each in book.contacts if each.number and each not in calls]:
        yield Text(f"Weitere Nummern: {' · '.join(others)}", small=True)
    for reminder in book.reminders:
        if reminder.when == "emergency":
            yield Text(f"{book.names.get(reminder.at, reminder.at)}: " * bool(reminder.at) + str(reminder))
    yield Heading("5. Entwarnung nur durch eine genannte Person")
    yield Text(f"Durch {BLANK * 3} um {BLANK} Uhr. Ein angehaltener Zug fährt nur mit neuem Befehl weiter.")
    source = book.sources.get("emergency", "DB Ril 408.0581; die FV-NE kann abweichen")
    yield Text(f"Wortlaut nach {source}. Die Reihenfolge ist {DERIVED}.", small=True)
