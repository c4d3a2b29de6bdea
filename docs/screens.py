"""Keeps the screens in the Fdl's manual true: `python docs/screens.py` types each page into the real UI.

A page is one story, on a journal of its own. Its inputs stand in comments, and a `text` block directly after a comment
is replaced by the screen:

    <!-- type: @ready | ^b | 80501 | lau | ⏎ | +30 | half a li… -->

Each input ends with Enter, unless it ends in `…`. `⏎` is Enter alone, `^b` and `Esc` are keys, `+30` lets minutes pass,
and `@name` stands for the inputs of that name in `SHORTHANDS`.
"""

import asyncio
import re
import tempfile
from collections.abc import Iterator
from contextlib import closing
from datetime import datetime, timedelta
from pathlib import Path

from textual import events
from textual.pilot import Pilot

from assistant.desk import Desk
from assistant.journal.store import Journal
from assistant.settings import Settings
from assistant.tui.app import BehelfApp

DOCS = Path(__file__).parent
PAGES = [DOCS / "handbuch.md", *sorted((DOCS / "handbuch").glob("*.md"))]
START = datetime.fromisoformat("2026-03-02T06:00:00+01:00")
STEP = re.compile(r"<!-- type: (.*?) -->\n(```text\n.*?```\n)?", re.DOTALL)
SHORTHANDS = {
    "failed": "Fdl A | 112 | 1 | bhr | j",
    "ready": "@failed | zustimmung Sm 1 | VT 1 steht in soh | ⏎ | 301 r h1 | 401 r v1 | 402 l n0 | vollzug Sm 1",
    "running": "@ready | ^b | 80501 | lau | ⏎ | soh | 80501 | 4a | 4n2 | 40 | 28,0 | 28,2 | Tf 1 | j",
}


def inputs(steps: str) -> Iterator[str]:
    for each in map(str.strip, steps.split("|")):
        yield from inputs(SHORTHANDS[each[1:]]) if each[1:] in SHORTHANDS and each[0] == "@" else [each]


def keys(typed: str) -> list[events.Key]:
    if typed.startswith("^") or typed == "Esc":
        return [events.Key("escape" if typed == "Esc" else f"ctrl+{typed[1:]}", None)]
    letters = [events.Key("space" if sign == " " else sign, sign) for sign in typed.strip("⏎…")]
    return letters if typed.endswith("…") else [*letters, events.Key("enter", None)]


class Story:
    def __init__(self, journal: Path) -> None:
        self.now = START
        self.desk = Desk(Journal(journal), clock=lambda: self.now)
        self.app = BehelfApp(Settings(journal), self.desk)

    async def type(self, pilot: Pilot[str], steps: str, shown: bool) -> None:
        """Only the last input before a screen may be one that is not understood."""
        todo = list(inputs(steps))
        for number, typed in enumerate(todo, 1):
            if re.fullmatch(r"\+\d+", typed):
                self.now += timedelta(minutes=int(typed))
                self.app.draw()
                continue
            for key in keys(typed):
                self.app.post_message(key)
            await pilot.pause(0)
            if self.app.input.value and typed[0] != "^" and typed[-1] != "…" and not (shown and number == len(todo)):
                raise ValueError(f"“{typed}” is not understood in “{steps}”:\n{await self.screen(pilot)}")

    async def screen(self, pilot: Pilot[str]) -> str:
        """Without the panel's empty rows."""
        await pilot.pause()
        await pilot.pause()
        rows = "\n".join(strip.text.rstrip() for strip in self.app.screen._compositor.render_strips())
        return re.sub(r"\n{3,}", "\n\n", rows)

    async def told(self, page: str) -> str:
        parts, done = [], 0
        async with self.app.run_test(size=(80, 24)) as pilot:
            for step in STEP.finditer(page):
                await self.type(pilot, step[1], bool(step[2]))
                if step[2]:
                    parts += [page[done : step.start(2)], f"```text\n{await self.screen(pilot)}\n```\n"]
                    done = step.end()
        return "".join((*parts, page[done:]))


def with_true_screens(page: str) -> str:
    with tempfile.TemporaryDirectory() as folder:
        story = Story(Path(folder) / "journal.db")
        with closing(story.desk.journal):
            return asyncio.run(story.told(page))


if __name__ == "__main__":
    for path in PAGES:
        path.write_text(with_true_screens(path.read_text(encoding="utf-8")), encoding="utf-8", newline="\n")
