"""Looking at the next trains, and calling one off."""

from contextlib import suppress
from functools import partial

from assistant.tui.action import Action, while_open
from assistant.tui.dialogue import Ask, Asking, Choice, Outcome, Submit, picked
from assistant.tui.grammar import readers
from assistant.tui.state import UiState
from assistant.tui.views.timetable import timetable_page
from procedures.guidance.trains import described
from procedures.model import entries as e
from procedures.reading.text import Unclear, unknown
from procedures.timetable.proposals import proposals


def show(ui: UiState) -> Asking[Outcome]:
    yield from ()
    return partial(setattr, ui, "page", ("Nächste Züge", partial(timetable_page, ui.situation, ui.desk.clock())))


def cancel(ui: UiState) -> Asking[Outcome]:
    """A train without a number is picked by its place in the list."""
    situation, now = ui.situation, ui.desk.clock()
    found = [each for each in proposals(situation, now) if each.order.end]
    choices = [
        Choice(each.order.train or str(n), described(situation, each, now), each.name)
        for n, each in enumerate(found, 1)
    ]

    def read(typed: str) -> object:
        with suppress(Unclear):
            return picked(typed, choices)
        train = readers.train(typed, (choice.key for choice in choices))
        is_known = any(each.name == train for each in found) or any(
            each.train == train for day in situation.timetables.values() for each in day.trains
        )
        if not is_known:
            raise unknown("Zug", train, (choice.key for choice in choices))
        return train

    train = yield Ask("Welcher Zug fährt nicht?", read, choices=choices)
    return Submit(e.Cancel(train, (yield Ask("Warum? (Enter: ohne Angabe)", default="", prose=True))))


ACTIONS = (
    Action("fahrplan", "Nächste Züge zeigen", show, while_open(), also=("züge",), only_shows=True),
    Action("entfällt", "Zug fährt nicht", cancel, while_open(lambda s: s.timetables or s.wishes), also=("zugausfall",)),
)
