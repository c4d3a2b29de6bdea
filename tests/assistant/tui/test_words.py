"""Every word and key that a message tells the Fdl to use is one that the UI takes."""

import ast
import re
from pathlib import Path

import procedures
from assistant.drill.workplace import HINT_KEY
from assistant.tui import actions
from assistant.tui.grammar.line import plain
from assistant.tui.grammar.words import OF_REPORTS
from assistant.tui.workplace import PROTEST_KEY, STOP_KEYS

ROOT = Path(procedures.__file__).parent.parent
FOR_OTHERS = ("procedures/rulebook", "procedures/reading", "procedures/intake.py")
"""Their messages are about files and scripts, and quote the names of fields."""


def messages():
    """Each text in the source that may reach the Fdl's screen, with its file."""
    for folder in ("assistant/tui", "assistant/drill", "procedures"):
        for path in (ROOT / folder).rglob("*"):
            name = path.relative_to(ROOT).as_posix()
            if name.startswith(FOR_OTHERS):
                continue
            if path.suffix == ".toml":
                yield name, path.read_text(encoding="utf-8")
            elif path.suffix == ".py":
                nodes = list(ast.walk(ast.parse(path.read_text(encoding="utf-8"))))
                docstrings = {node.value for node in nodes if isinstance(node, ast.Expr)}
                texts = (node for node in nodes if isinstance(node, ast.Constant) and node not in docstrings)
                yield from ((name, node.value) for node in texts if isinstance(node.value, str))


def is_taken(word):
    return actions.called(word) or plain(word) in OF_REPORTS or word in ("ohne", "hilfe")


def test_every_quoted_word_is_one_that_the_ui_takes():
    quoted = {(name, word) for name, text in messages() for word in re.findall(r"„([a-zäöüß]+)“", text)}
    assert len({word for _, word in quoted}) > 30
    assert [(name, word) for name, word in quoted if not is_taken(word)] == []


def test_every_key_that_is_named_does_something():
    real = {*actions.KEYS, *STOP_KEYS, PROTEST_KEY, "ctrl+a", "ctrl+q", "ctrl+u"}
    named = {(name, key.lower()) for name, text in messages() for key in re.findall(r"(?:Strg\+|\^)([A-Z])\b", text)}
    assert len(named) > 10
    for name, letter in named:
        assert f"ctrl+{letter}" in real | ({HINT_KEY} if name.startswith("assistant/drill") else set()), name


def test_no_word_starts_two_actions():
    words = [plain(word) for action in actions.ACTIONS for word in (action.word, *action.also)]
    assert [word for word in words if words.count(word) > 1] == []
