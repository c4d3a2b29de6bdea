"""While a neighbour is missing: agreeing runs, and his taking over."""

from assistant.tui.action import Action, while_open
from assistant.tui.dialogue import Ask, Asking, Choice, Outcome, Submit, only_or_ask
from assistant.tui.state import UiState
from procedures.model import entries as e
from procedures.reading.text import Unclear
from procedures.staffing.takeover import reported_for_duty


def agree(ui: UiState) -> Asking[Outcome]:
    ways = [
        (start, end, rule.agree_with)
        for _, rule, _ in ui.situation.plan.stretches
        for start, end in ((rule.start, rule.end), (rule.end, rule.start))
        if rule.agree_with
    ]
    if not ways:
        raise Unclear("Hier ist keine Zugfolge zu vereinbaren.")
    train = yield ui.ask_train("Zugnummer?")
    book = ui.situation.book
    choices = [Choice(way[1], f"{book.names[way[1]]}, von {book.names[way[0]]}", way) for way in ways]
    start, end, partner = yield ui.ask_among_places("Wohin fährt der Zug?", choices)
    return Submit(e.Agree(train, start, end, (yield Ask("Mit wem vereinbart?", default=partner))))


def staffed(ui: UiState) -> Asking[Outcome]:
    names = ui.situation.book.names
    station = yield from only_or_ask(
        "Welche Stelle?", [Choice(code, names[code], code) for code in ui.situation.unstaffed]
    )
    waiting = reported_for_duty(ui.situation).get(station)
    return Submit(e.Staffed(station, (yield Ask(f"Wer meldet sich in {names[station]} zum Dienst?", default=waiting))))


ACTIONS = (
    Action("vereinbaren", "Zugfolge vereinbaren", agree, while_open(lambda s: s.plan.stretches), "agree"),
    Action("besetzt", "Nachbar übernimmt", staffed, while_open(lambda s: s.unstaffed), "staffed"),
)
