"""Answering several questions in one line: `beenden 80501 ast j`."""

from assistant.tui.dialogue import Ask, Dialogue, Submit
from assistant.tui.grammar import readers
from assistant.tui.grammar.line import LONGEST_PHRASE, Doubt, plain
from assistant.tui.grammar.people import People
from assistant.tui.state import UiState
from procedures.reading.text import Unclear, shortened

_TURNS_THE_SENSE = ("nicht", "oder", "bzw", "bzw.", "kein", "keine", "doch", "?")


def answer(ui: UiState, dialogue: Dialogue, text: str) -> str:
    """The question on screen, and with the same line those after it. Gives what `answer_ahead` does."""
    given = len(dialogue.answers)
    try:
        dialogue.answer(text)
    except Unclear as problem:
        if not (text and dialogue.ask) or dialogue.ask.read is str or dialogue.ask.takes(text):
            raise
        try:
            return answer_ahead(ui, dialogue, text)
        except Unclear:
            dialogue.back_to(given)
            raise problem from None
    return ""


def answer_ahead(ui: UiState, dialogue: Dialogue, text: str) -> str:
    """Gives what has to be seen at its question before it counts. Raises `Unclear` if a word fits no question."""
    words = text.split()
    while words and (ask := dialogue.ask):
        if ask.prose or ask.wants_name:
            rest = " ".join(words)
            if not _is_surely_meant(ui, dialogue, ask, rest):
                return rest if ask.prose else readers.name(rest, ask.prompt)
            dialogue.answer(rest)
            return ""
        words = words[_answer(dialogue, words[: 1 if ask.read is str.strip else LONGEST_PHRASE]) :]
    if words and not (isinstance(dialogue.outcome, Submit) and dialogue.outcome.ends_the_line):
        raise Doubt(f"„{shortened(words[0])}“ ist hier zu viel. Nichts ist gespeichert.", words[0])
    return ""


def _is_surely_meant(ui: UiState, dialogue: Dialogue, ask: Ask, text: str) -> bool:
    """Any words would pass for a name or a reason, also those of `zustimmung steht aus`."""
    if ask.prose:
        return not (dialogue.answers and plain(text.split()[0]) in _TURNS_THE_SENSE)
    return bool(ui.current) and People(ui.situation).is_surely_one(readers.name(text, ask.prompt))


def _answer(dialogue: Dialogue, words: list[str]) -> int:
    """With as many of the words as the question takes. Gives their number."""
    assert dialogue.ask
    texts = [" ".join(words[:size]).rstrip(",") for size in range(len(words), 0, -1)]
    text = next((text for text in texts if dialogue.ask.takes(text)), texts[-1])
    try:
        dialogue.answer(text)
    except Unclear as problem:
        raise Doubt(str(problem), getattr(problem, "word", text)) from None
    return len(words) - texts.index(text)
