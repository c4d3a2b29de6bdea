"""The everyday Befehl for a train that runs on signals: its number, from where, to where."""

from functools import partial

from msgspec import structs
from msgspec.structs import replace

from assistant.tui.action import Action, while_open
from assistant.tui.dialogue import Ask, Asking, Choice, Outcome, Script, Submit, as_long_as, one_of, picked
from assistant.tui.dialogues.additions import RESTRICTIONS, restricted
from assistant.tui.dialogues.dictation import dictate, notes_on
from assistant.tui.dialogues.journeys import number
from assistant.tui.dialogues.read_back import send, ways
from assistant.tui.state import UiState
from assistant.tui.views.befehl import befehl_page
from procedures.befehl.instructions import drafted, judged
from procedures.model import entries as e
from procedures.model.record import Record
from procedures.timetable.proposals import proposal_for


def instruct(ui: UiState, subject: str = "") -> Asking[Outcome]:
    situation = ui.situation
    due = proposal_for(situation, subject, ui.desk.clock())
    train = (due.order.train if due else subject) or (yield from number(ui, proposal=due))
    due = due or proposal_for(situation, train, ui.desk.clock())
    start = (yield ui.ask_spot(f"Wo steht Zug {train}, nach Angabe des Tf?")).at
    entry = e.Instruct(
        train, start, (yield ui.ask_place("Wohin?", due.order.end if due and due.why == "due" else None))
    )
    if len(routes := situation.book.layout.ways(entry.start, entry.end)) > 1:
        choices = [Choice(str(n), way.by, way.passed) for n, way in enumerate(routes, 1)]
        entry = structs.replace(entry, via=(yield one_of("Auf welchem Weg?", choices)))
    while (verdict := judged(situation, entry)).befehl:
        page = partial(befehl_page, verdict.befehl, situation.book, notes_on(situation, verdict.befehl))
        sending = ways(ui) if verdict.befehl.items else {}
        first = "Enter diktiert" if verdict.befehl.items else "Enter hält das fest"
        others = "".join(f"; {key}: {way}" for key, way in sending.items())
        prompt = f"{first}{others}. Ergänzen: {', '.join(map(' '.join, RESTRICTIONS.items()))}"
        keys = [Choice(key, "", key) for key in (*sending, *RESTRICTIONS)]
        ask = replace(Ask(prompt, page=page), read=partial(_key, keys), default="")
        key = yield as_long_as(partial(_items, ui, entry), ask)
        if key not in RESTRICTIONS:
            return Submit(entry, partial(_onward, ui, key))
        entry = yield from restricted(ui, entry, key, page)
    return Submit(entry)


def _key(keys: list[Choice], typed: str) -> str:
    return typed and picked(typed, keys)


def _items(ui: UiState, entry: e.Instruct) -> object:
    return drafted(ui.situation, entry).items


def _onward(ui: UiState, way: str, record: Record) -> Script | None:
    """The driver has just said where he stands, so a dictation does not ask that again."""
    if not (befehl := record.verdict.befehl) or not befehl.items:
        return None
    return partial(send, ui, befehl.number, way) if way else partial(dictate, ui, befehl.number, done=1)


ACTIONS = (Action("vorsicht", "Befehl für Fahrt auf Signal", instruct, while_open(), "instruct", True),)
