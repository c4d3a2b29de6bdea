"""The docs say what the product does."""

import json
import re
from pathlib import Path

import pytest
from msgspec import structs

from assistant.cli import COMMANDS
from assistant.tui.actions import ACTIONS
from docs import screens
from procedures.intake import BY_NAME
from procedures.rulebook.load import files, load
from tests.support import behelf

ROOT = Path(__file__).parent.parent
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]


def text(name):
    return (ROOT / name).read_text(encoding="utf-8")


def undocumented(names, page):
    return [name for name in names if not re.search(rf"`{re.escape(name)}[` ]", text(page))]


def test_every_command_is_documented():
    assert undocumented(COMMANDS, "docs/commands.md") == []


def test_every_entry_and_its_fields_are_documented():
    own = ("invite", "relay", "resume", "offer", "receive")
    fields = {field.encode_name for do, kind in BY_NAME.items() if do not in own for field in structs.fields(kind)}
    assert undocumented([*BY_NAME, *fields], "docs/commands.md") == []


def test_every_action_is_in_the_manual():
    manual = "".join(page.read_text(encoding="utf-8") for page in screens.PAGES)
    assert [action.word for action in ACTIONS if not re.search(rf"`{action.word}[` ]", manual)] == []


@pytest.mark.parametrize("page", screens.PAGES, ids=lambda page: page.name)
def test_the_manual_shows_the_screens_as_they_are(page, monkeypatch):
    monkeypatch.setenv("BEHELF_DEBUG", "1")
    written = page.read_text(encoding="utf-8")
    assert "```text" in written
    assert screens.with_true_screens(written) == written, "Run `python docs/screens.py`, and read what has changed."


def test_the_readme_lists_every_line():
    assert [line for line in files() if f"| `{line}` {load(line).name} |" not in text("README.md")] == []


def test_the_example_of_apply_is_accepted(tmp_path):
    example = re.search(r"```jsonl\n(.*?)```", text("docs/commands.md"), re.DOTALL)[1]
    done = behelf("--journal", tmp_path / "journal.db", "apply", "-", stdin=example.encode())
    assert [json.loads(line)["result"] for line in done.stdout.splitlines()] == ["accepted"] * 3


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_leads_somewhere(page):
    targets = re.findall(r"\]\(([^)#]+)", page.read_text(encoding="utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_no_python_source_names_a_station():
    stations = {word for line in files() for s in load(line).stations for word in (s.code, s.name)}
    named = re.compile(rf"\b({'|'.join(map(re.escape, stations))})\b")
    sources = (path for package in ("assistant", "forms", "procedures") for path in (ROOT / package).rglob("*.py"))
    assert {path.name: found[0] for path in sources if (found := named.search(path.read_text(encoding="utf-8")))} == {}
