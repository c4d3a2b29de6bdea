"""What to type so that a call is entered as it was said: for the hints, and for a drill that plays itself.

A dialogue changes nothing until it ends, so its questions are simply tried with the call's words until the
right entry comes out. No prompt's wording is known here.
"""

from collections.abc import Callable, Iterator
from itertools import islice

from assistant.drill.call import STOP, Call, person, says_the_same
from assistant.drill.drivers import SIGNAL
from assistant.tui import actions
from assistant.tui.dialogue import YES_OR_NO, Ask, Dialogue, Submit
from assistant.tui.dialogues import checklists, failure, incident, journal, orders, timetable, track
from assistant.tui.dialogues.additions import signal_name
from assistant.tui.workplace import Workplace
from procedures.model import entries as e
from procedures.reading.text import Unclear, folded

ESCAPE = "\x1b"
"""Stands for the key, among texts that are each followed by Enter."""

ANY_POSITION = "links"
"""For a cranked point, whose position is the Fdl's to name."""

MOST_TRIES = 60
MOST_ANSWERS = 40

_SCRIPTS: dict[str, object] = {
    "restore": failure.restore,
    "relieve": incident.relieve,
    "finding": journal.finding,
    "repaired": track.repaired,
    "reopen": track.reopen,
    "abandon": checklists.abandon,
    "cancel": timetable.cancel,
}
"""Of the entries that are never the next step."""


def inputs(call: Call, workplace: Workplace) -> list[str]:
    """Up to the end of the dialogue on screen; without one, what starts the right one."""
    if call.command == STOP:
        return [STOP]
    if workplace.ui.page and workplace.dialogues:
        return [ESCAPE]
    if call.refused and not (workplace.ui.refused and says_the_same(call.refused.entry, workplace.ui.refused)):
        # The UI keeps a refusal only until the next, and not when it is left.
        return inputs(call.refused, workplace)
    if not workplace.dialogues:
        return [_command(call, workplace)]
    ways = islice(_ways(workplace.dialogues[-1], call), MOST_TRIES)
    fitting = []
    for answers, entry in ways:
        if _serves(call.entry, entry):
            if person(entry) in (person(call.entry), ""):
                return answers
            fitting.append(answers)
    return fitting[0] if fitting else [ESCAPE]


def _command(call: Call, workplace: Workplace) -> str:
    if call.command is not None:
        return call.command
    match entry := call.entry:
        case e.Order() if entry.despite:
            return actions.BY_SCRIPT[orders.deviate].word
        case e.Lock():
            position = entry.position[0] if entry.position in ("links", "rechts") else entry.position
            return f"{entry.point} {position} {entry.key or ''}".strip()
        case e.Unlock():
            return f"{entry.point} ab"
        case e.Defect():
            return actions.BY_SCRIPT[track.crossing_failed if entry.crossing else track.signal_failed].word
    step = workplace.next
    is_for_another = isinstance(entry, e.Order | e.Agree) and step.subject not in ("", entry.train)
    if entry.do == step.do and not is_for_another:
        return ""
    return (actions.BY_STEP.get(entry.do) or actions.BY_SCRIPT[_SCRIPTS[entry.do]]).word


def _serves(said: e.AnyEntry, entry: e.AnyEntry) -> bool:
    """A Befehl may begin with the request to crank a point, or with the journey that its run is part of."""
    if isinstance(said, e.Order) and isinstance(entry, e.Journey):
        return (said.train, said.unit, said.start, said.end) == (entry.train, entry.unit, entry.start, entry.end)
    return says_the_same(said, entry) or (isinstance(said, e.Order) and isinstance(entry, e.Crank))


def _ways(shown: Dialogue, call: Call) -> Iterator[tuple[list[str], e.AnyEntry]]:
    """Each way through the rest of the dialogue, with the entry that it ends in."""
    given = [text for _, text in shown.answers]

    def replayed(answers: list[str]) -> Dialogue:
        dialogue = Dialogue(shown.title, shown.script)
        for text in (*given, *answers):
            dialogue.answer(text)
        return dialogue

    words = [*call.words, *([ANY_POSITION] if isinstance(call.entry, e.Order) else [])]
    for text in map(folded, given):
        if text in (known := [folded(word) for word in words]):
            words = words[known.index(text) + 1 :]
    try:
        yield from _onward(replayed([]), [], words, replayed)
    except Unclear:
        # The situation has changed under the dialogue, so its earlier answers no longer hold.
        return


def _onward(
    dialogue: Dialogue, answers: list[str], words: list[str], replayed: Callable[[list[str]], Dialogue]
) -> Iterator[tuple[list[str], e.AnyEntry]]:
    if not (ask := dialogue.ask):
        if isinstance(dialogue.outcome, Submit):
            yield answers, dialogue.outcome.entry
        return
    used = False
    for text, rest in _candidates(ask, words) if len(answers) < MOST_ANSWERS else ():
        dialogue, used = replayed(answers) if used else dialogue, False
        try:
            dialogue.answer(text)
        except Unclear:
            continue
        used = True
        yield from _onward(dialogue, [*answers, text], rest, replayed)


def _candidates(ask: Ask, words: list[str]) -> Iterator[tuple[str, list[str]]]:
    """An answer, and the words that are left after it."""
    if ask.prompt.endswith(YES_OR_NO):
        yield "n" if words[-1:] == ["nein"] else "j", words
        return
    if ask.read is signal_name:
        yield SIGNAL, words
        return
    if ask.default is not None and (not ask.choices or ask.default in words):
        yield "", words[words.index(ask.default) + 1 :] if ask.default in words else words
    for index, word in enumerate(words):
        if word:
            yield _shortest(ask, word), words[index + 1 :]


def _shortest(ask: Ask, word: str) -> str:
    """A numbered choice is picked by its number."""
    numbers = [c.key for c in ask.choices if c.key.isdigit() and folded(c.label).startswith(folded(word))]
    return numbers[0] if numbers and ask.choices[0].key == "1" else word
