"""A dialogue is a generator: it yields questions, is sent their answers, and returns what is to be done."""

import re
from collections.abc import Callable, Generator, Sequence
from contextlib import suppress
from datetime import datetime
from functools import partial
from typing import Any, NamedTuple, TypeAlias, TypeVar

from msgspec import Struct, field
from msgspec.structs import replace
from rich.text import Text

from assistant.tui.grammar import readers
from assistant.tui.grammar.line import Which, key_of
from assistant.tui.grammar.words import DOUBTS
from procedures.model.entries import AnyEntry
from procedures.model.record import Record
from procedures.reading.text import Unclear, shortened, unknown

T = TypeVar("T")

Page: TypeAlias = Callable[[int], Text]
"""Something to show, given the width."""


class Choice(NamedTuple):
    key: str
    label: str
    value: Any


class Ask(Struct, frozen=True):
    prompt: str
    read: Callable[[str], Any] = str
    """Plain `str` asks for a name, which may have several words."""
    default: str | None = None
    """What Enter alone means. Never a position, key form or train number: those are typed as heard."""
    choices: Sequence[Choice] = ()
    page: Page | None = None
    live: Callable[[str, int], Text] | None = None
    """Shown instead of the page, and follows what is being typed."""
    stands: Callable[[], bool] | None = None
    """Whether what the dialogue is about is still as it was. It is asked from this question on."""
    prose: bool = False
    """Free text, in which `@` and `?` are just signs."""
    open_ended: bool = False
    """It reads nearly any word, so an action's word has to be looked for first."""

    @property
    def wants_name(self) -> bool:
        return self.read is str and not self.prose

    @property
    def takes_any_word(self) -> bool:
        return self.open_ended or self.read in (str, str.strip)

    def takes(self, text: str) -> bool:
        try:
            self.read(text)
        except Unclear as problem:
            return isinstance(problem, Which)
        return True


class Submit(Struct, frozen=True):
    entry: AnyEntry
    then: Callable[[Record], "Script | None"] | None = None
    time: datetime | None = None
    further: tuple[AnyEntry, ...] = ()
    """Reported in the same breath."""
    ends_the_line: bool = False
    """It permits nothing and is asked again, so what was typed behind it does not count."""


Outcome: TypeAlias = Submit | Callable[[], None] | None
Asking: TypeAlias = Generator[Ask, Any, T]
Script: TypeAlias = Callable[[], Asking[Outcome]]


YES_OR_NO = "(j/n)"


def yes_no(prompt: str, page: Page | None = None, yes: Sequence[str] = (), no: Sequence[str] = ()) -> Ask:
    """`yes` and `no` are words that answer this question too."""
    return Ask(f"{prompt} {YES_OR_NO}", partial(readers.yes_or_no, yes=yes, no=no), page=page)


def as_long_as(state: Callable[[], object], ask: Ask) -> Ask:
    """The dialogue is dropped when this state changes: an answer about the old must not count for the new."""
    then = state()
    return replace(ask, stands=lambda: state() == then)


def numbered(options: Sequence[tuple[str, Any]]) -> list[Choice]:
    return [Choice(str(number), label, value) for number, (label, value) in enumerate(options, 1)]


def picked(typed: str, choices: Sequence[Choice]) -> Any:
    """By its key, or by any beginning of key or label that fits only one. Figures are typed in full."""
    word = key_of(typed)
    tests: list[Callable[[Choice], bool]] = [lambda choice: key_of(choice.key) == word]
    if not word.isdigit() and word not in DOUBTS:
        tests += [
            lambda choice: key_of(choice.key).startswith(word) and "-" not in choice.key,
            lambda choice: key_of(choice.key).startswith(word),
            lambda choice: key_of(choice.label).startswith(word),
            lambda choice: len(word) > 2 and word in key_of(choice.label),
        ]
    for test in tests:
        if len(fitting := [choice for choice in choices if test(choice)]) == 1:
            return fitting[0].value
        if fitting:
            raise Unclear(f"„{typed}“ passt auf {', '.join(choice.key for choice in fitting)}. Genauer eingeben.")
    if len(choices) > 3 and [choice.key for choice in choices] == [str(n + 1) for n in range(len(choices))]:
        raise Unclear(f"„{shortened(typed)}“ steht nicht zur Wahl. Die Nummer eingeben, 1 bis {len(choices)}.")
    raise unknown("Die Eingabe", typed, (choice.key for choice in choices))


def one_of(prompt: str, choices: Sequence[Choice], default: str | None = None, page: Page | None = None) -> Ask:
    if not choices:
        raise Unclear("Dafür steht gerade nichts zur Wahl.")
    return Ask(prompt, lambda typed: picked(typed, choices), default, choices, page)


def some_of(prompt: str, choices: Sequence[Choice], page: Page | None = None) -> Ask:
    def read(typed: str) -> list[Any]:
        with suppress(Unclear):
            return [picked(typed, choices)]
        words = [word for word in re.findall(r"[^\s,;+]+", typed) if key_of(word) != "und"]
        return list(dict.fromkeys(picked(word, choices) for word in words or [typed]))

    if not choices:
        raise Unclear("Dafür steht gerade nichts zur Wahl.")
    return Ask(prompt, read, choices=choices, page=page)


def only_or_ask(prompt: str, choices: Sequence[Choice]) -> Asking[Any]:
    return choices[0].value if len(choices) == 1 else (yield one_of(prompt, choices))


def which_one(which: Which, text: str, read: Callable[[str], Any]) -> Ask:
    """Asks for what the text left open, and reads it again with that."""
    choices = [Choice(key, label, key) for key, label in which.choices.items()]
    return Ask(which.question, lambda typed: read(f"{text}, {picked(typed, choices)}"), choices=choices)


def at_once(outcome: Outcome) -> Asking[Outcome]:
    """A dialogue without a question."""
    yield from ()
    return outcome


def if_accepted(script: Script | None) -> Callable[[Record], Script | None]:
    return lambda record: script if record.verdict.result == "accepted" else None


class Dialogue(Struct, dict=True):
    """Scripts change nothing until they return, so going back is starting again with one answer fewer."""

    title: str
    script: Script
    time: datetime | None = None
    """When it happened, if the Fdl has set the time back."""
    topic: str = ""
    """The step that it carries out, for the help."""
    answers: list[tuple[str, str]] = field(default_factory=list)
    """Each prompt, with what was typed."""
    ask: Ask | None = None
    outcome: Outcome = None
    stands: Callable[[], bool] | None = None
    aside: str = ""
    """What was half typed when another dialogue was opened over this one."""

    def __post_init__(self) -> None:
        self.restart()

    def restart(self) -> None:
        self._running, self.stands = self.script(), None
        self._advance(None)

    def _advance(self, value: Any) -> None:
        try:
            self.ask = self._running.send(value)
            self.stands = self.ask.stands or self.stands
        except StopIteration as done:
            self.ask, self.outcome = None, done.value

    def answer(self, typed: str) -> None:
        """Raises `Unclear` and stays at the question if the answer will not do."""
        assert self.ask
        text = typed.strip() or self.ask.default
        if text is None:
            raise Unclear("Hier fehlt eine Eingabe. Esc bricht ab.")
        try:
            value = readers.name(text, self.ask.prompt) if self.ask.wants_name else self.ask.read(text)
        except Which as which:
            self.answers.append((self.ask.prompt, text))
            self.ask = which_one(which, text, self.ask.read)
            return
        self.answers.append((self.ask.prompt, text))
        try:
            self._advance(value)
        except Unclear:
            self.back()
            raise

    def back_to(self, answers: int) -> None:
        while len(self.answers) > answers:
            self.back()

    def back(self) -> str:
        """To the question before. Gives what was typed there."""
        if not self.answers:
            return ""
        *earlier, (_, last) = self.answers
        self.answers = []
        self.restart()
        for prompt, text in earlier:
            if not self.ask or self.ask.prompt != prompt:
                return ""
            self.answer(text)
        return last
