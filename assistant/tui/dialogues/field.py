"""Letting a maintainer report through the field page, and taking his reports."""

from functools import partial
from itertools import zip_longest

from rich.text import Text

from assistant.tui.action import Action, while_open
from assistant.tui.dialogue import Ask, Asking, Choice, Outcome, Submit, one_of
from assistant.tui.state import UiState
from assistant.tui.views.text import paragraph, stacked
from procedures.model import entries as e
from procedures.reading.text import Unclear
from procedures.reading.times import stamp


def invite(ui: UiState) -> Asking[Outcome]:
    name = yield Ask("Wer soll von draußen melden?", default=ui.reporter or None)
    return partial(_invite, ui, name)


def _invite(ui: UiState, name: str) -> None:
    from assistant.field import invitations

    answer, link = invitations.invite(ui.desk, name, ui.settings.public_url)
    if answer.result != "accepted":
        raise Unclear(answer.message)
    ui.link = link
    ui.page = (f"Zugang für {name}", partial(_link_page, invitations.qr_lines(link)))


def _link_page(code: list[str], width: int) -> Text:
    words = [
        "Der Zugang gilt nur für diesen Vorfall und wird nur jetzt gezeigt.",
        "Strg+P druckt das Arbeitsblatt mit diesem Code.",
        "Die Meldeseite muss laufen: behelf serve.",
    ]
    notes = stacked(paragraph(text, width - len(code[0]) - 1, "· ") for text in words).split("\n")
    rows = zip_longest(code, notes[: len(code)], fillvalue=Text())
    return stacked(_painted(str(row)) + Text(" ") + note for row, note in rows)


def _painted(row: str) -> Text:
    """Many fonts leave a gap above a block, and then the code does not scan. A cell's background has none."""
    shade = {True: "#000000", False: "#ffffff"}
    return Text.assemble(*(("▄", f"{shade[sign in '▄█']} on {shade[sign in '▀█']}") for sign in row))


def uninvite(ui: UiState) -> Asking[Outcome]:
    situation = ui.situation
    choices = [
        Choice(str(n), f"{s.by}, seit {stamp(s.time, situation.book.tz)}", n) for n, s in situation.invitations.items()
    ]
    return Submit(e.Uninvite((yield one_of("Welcher Zugang wird zurückgezogen?", choices))))


def take(ui: UiState) -> Asking[Outcome]:
    yield from ()
    if not (waiting := ui.situation.waiting):
        raise Unclear("Es wartet keine Meldung von draußen.")
    return Submit(e.Take(waiting[0].number))


ACTIONS = (
    Action("zugang", "Meldeseite für draußen", invite, while_open(lambda s: s.plan.areas and not s.drill)),
    Action("entziehen", "Zugang zurückziehen", uninvite, while_open(lambda s: s.invitations)),
    Action("übernehmen", "Meldung übernehmen", take, while_open(lambda s: s.waiting), "take"),
)
