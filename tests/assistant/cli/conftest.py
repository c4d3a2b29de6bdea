"""The command line within the test's own process, in an empty folder with a folder for rulebooks."""

import json
import sys
from pathlib import Path
from typing import NamedTuple

import pytest

from assistant.cli import main


class Done(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)

    @property
    def answers(self):
        return [json.loads(line) for line in self.out.splitlines()]


class Office:
    def __init__(self, tmp_path, monkeypatch, capsys):
        self.monkeypatch, self.capsys, self.folder = monkeypatch, capsys, Path("regeln")
        monkeypatch.chdir(tmp_path)
        monkeypatch.setenv("BEHELF_DEBUG", "1")
        self.folder.mkdir()

    def bare(self, *arguments):
        self.monkeypatch.setattr(sys, "argv", ["behelf", *map(str, arguments)])
        with pytest.raises(SystemExit) as exit_:
            main()
        return Done(exit_.value.code, *self.capsys.readouterr())

    def __call__(self, *arguments):
        return self.bare("--journal", "journal.db", "--rulebooks", self.folder, *arguments)

    def apply(self, *entries):
        Path("entries.jsonl").write_text("".join(json.dumps(entry) + "\n" for entry in entries))
        return self("apply", "entries.jsonl")


@pytest.fixture
def office(tmp_path, monkeypatch, capsys):
    return Office(tmp_path, monkeypatch, capsys)
