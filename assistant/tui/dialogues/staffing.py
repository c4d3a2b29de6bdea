"""While a neighbour is missing: agreeing runs, and his taking over."""

from assistant.tui.action import Action, while_open
from assistant.tui.dialogue import Ask, Asking, Choice, Outcome, Submit, only_or_ask
from assistant.tui.dialogues.journeys import number
from assistant.tui.state import UiState
from procedures.model import entries as e
from procedures.reading.text import Unclear
from procedures.staffing.takeover import reported_for_duty
from procedures.timetable.proposals import proposal_for


def agree(ui: UiState, subject: str = "") -> Asking[Outcome]:
    ways = [
        (start, end, rule.agree_with)
        for _, rule, _ in ui.situation.plan.stretches
        for start, end in ((rule.start, rule.end), (rule.end, rule.start))
        if rule.agree_with
    ]
    if not ways:
        raise Unclear("Hier ist keine Zugfolge zu vereinbaren.")
    book, now = ui.situation.book, ui.desk.clock()
    due = proposal_for(ui.situation, subject, now)
    train = (due and due.order.train) or (yield from number(ui, proposal=due))
    due = due or proposal_for(ui.situation, train, now)
    choices = [Choice(way[1], f"{book.names[way[1]]}, von {book.names[way[0]]}", way) for way in ways]
    known = next((way for way in ways if due and way[:2] == (due.order.start, due.order.end)), None)
    start, end, partner = known or (yield ui.ask_among_places("Wohin fährt der Zug?", choices))
    return Submit(e.Agree(train, start, end, (yield Ask("Mit wem vereinbart?", default=partner))))


def staffed(ui: UiState) -> Asking[Outcome]:
    names = ui.situation.book.names
    station = yield from only_or_ask(
        "Welche Stelle?", [Choice(code, names[code], code) for code in ui.situation.unstaffed]
    )
    waiting = reported_for_duty(ui.situation).get(station)
    return Submit(e.Staffed(station, (yield Ask(f"Wer meldet sich in {names[station]} zum Dienst?", default=waiting))))


ACTIONS = (
    Action("vereinbaren", "Zugfolge vereinbaren", agree, while_open(lambda s: s.plan.stretches), "agree", True),
    Action("besetzt", "Nachbar übernimmt", staffed, while_open(lambda s: s.unstaffed), "staffed"),
)
