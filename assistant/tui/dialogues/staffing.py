"""While a neighbour is missing: agreeing runs, and his taking over."""

from assistant.tui.dialogue import Ask, Asking, Choice, Outcome, Submit, one_of, only_or_ask, train_number
from assistant.tui.seat import Seat
from procedures import entries as e
from procedures.guidance.steps import reported_for_duty
from procedures.text import Unclear


def agree(seat: Seat) -> Asking[Outcome]:
    ways = [
        (start, end, rule.agree_with)
        for _, rule, _ in seat.situation.plan.stretches
        for start, end in ((rule.start, rule.end), (rule.end, rule.start))
        if rule.agree_with
    ]
    if not ways:
        raise Unclear("Hier ist keine Zugfolge zu vereinbaren.")
    train = yield train_number("Zugnummer?")
    choices = [Choice(way[1], f"{way[0]} → {way[1]}", way) for way in ways]
    start, end, partner = yield one_of("Wohin fährt der Zug?", choices)
    return Submit(e.Agree(train, start, end, (yield Ask("Mit wem vereinbart?", default=partner))))


def staffed(seat: Seat) -> Asking[Outcome]:
    names = seat.situation.book.names
    station = yield from only_or_ask(
        "Welche Stelle?", [Choice(code, names[code], code) for code in seat.situation.unstaffed]
    )
    waiting = reported_for_duty(seat.situation).get(station)
    return Submit(e.Staffed(station, (yield Ask(f"Wer meldet sich in {names[station]} zum Dienst?", default=waiting))))
