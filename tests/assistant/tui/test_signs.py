"""The old Windows console has every sign that behelf writes to it."""

import os
import unicodedata
from pathlib import Path

import pytest
from rich.cells import cell_len

from assistant.tui import signs
from tests.support import behelf
from tests.terminal import BEHELF, Terminal

ROOT = Path(__file__).parents[3]

# The part of WGL4 that is in Windows' Western code page or in the IBM PC's, and a few more of that list.
CONSOLE = set(bytes(range(256)).decode("cp1252", "ignore") + bytes(range(256)).decode("cp437")) | set(
    "←↑→↓↔↕≠−∆■□▪▫▬▲►▼◄◊○●◘◙◦♦"
)
NEVER_WRITTEN = "＋－＝＠"
"""An export only looks for these."""


def lacking(text):
    """Letters are users' text or paper's; no substitute would do for them."""
    return {sign for sign in set(text) - CONSOLE if unicodedata.category(sign)[0] in "SP" or sign.isspace()}


def test_every_sign_in_the_source_and_the_rulebooks_is_one_of_the_consoles_or_has_a_substitute():
    files = [
        path
        for package in ("assistant", "procedures")
        for path in (ROOT / package).rglob("*")
        if path.suffix in (".py", ".toml", ".tcss") and path.name != "signs.py"
    ]
    texts = {path.name: path.read_text(encoding="utf-8") for path in files}
    assert "✓" in lacking("".join(texts.values()))
    missing = {name: lacking(signs.legible(text)) - set(NEVER_WRITTEN) for name, text in texts.items()}
    assert {name: found for name, found in missing.items() if found} == {}, "add them to assistant/tui/signs.py"


def test_a_substitute_is_as_wide_as_its_sign_and_the_marks_stay_apart():
    for substitute, replaced in signs._SUBSTITUTES.items():
        assert not lacking(substitute) and {cell_len(sign) for sign in replaced} == {cell_len(substitute)}, replaced
    assert len(set(signs.legible("✓✗!≠▶◀☐■○●"))) == 10


@pytest.mark.skipif(os.name != "posix", reason="needs a pseudo-terminal")
def test_the_ui_and_a_command_write_only_what_the_old_console_has_and_a_pipe_gets_the_true_signs(working):
    working.must("note", text="Probe ✓ ▶ ☐")
    (scenario := working.path.with_name("✓.jsonl")).touch()
    with Terminal([*BEHELF, "--journal", working.path], (160, 45), BEHELF_CONSOLE="old") as ui:
        ui.shows("Probe √ ► □")
    assert lacking(ui.raw.decode(errors="ignore")) == set()
    with Terminal([*BEHELF, "--journal", working.path, "apply", scenario], (200, 24), BEHELF_CONSOLE="old") as command:
        command.shows("√.jsonl")
    assert "✓.jsonl" in behelf("apply", scenario, env=os.environ | {"BEHELF_CONSOLE": "old"}).stderr
