"""Two ways to sit at the UI: through Textual with real key events, and at the workplace without a screen."""

import asyncio
from datetime import timedelta

from textual import events

from assistant.settings import Settings
from assistant.tui.app import BehelfApp
from assistant.tui.frame import frame
from assistant.tui.state import UiState
from assistant.tui.workplace import Workplace

NAMED = {"\n": "enter", " ": "space", "\x1b": "escape", "\b": "backspace", "↑": "up", "⇟": "pagedown"}


class Keyboard:
    def __init__(self, app, pilot):
        self.app, self.pilot, self.count = app, pilot, 0

    async def type(self, keys):
        """As fast as keys can come. `^b` is Ctrl+B. Gives the number of keys."""
        before, signs = self.count, iter(keys)
        for sign in signs:
            key = f"ctrl+{next(signs)}" if sign == "^" else NAMED.get(sign, sign)
            self.app.post_message(events.Key(key, sign if key in (sign, "space") else None))
            self.count += 1
        await self.pilot.pause()
        await self.pilot.pause()
        return self.count - before

    @property
    def screen(self):
        return "\n".join(strip.text for strip in self.app.screen._compositor.render_strips())


def at_keyboard(shift, story, size=(80, 24)):
    async def run():
        app = BehelfApp(Settings(shift.path), shift.desk)
        async with app.run_test(size=size) as pilot:
            await story(Keyboard(app, pilot))

    asyncio.run(run())


class Fdl:
    def __init__(self, shift):
        self.shift, self.printed, self.left_for = shift, [], []
        ui = UiState(Settings(shift.path), shift.desk, lambda *job: self.printed.append(job), self.left_for.append)
        self.workplace, self.typed = Workplace(ui), ""

    def __call__(self, *inputs):
        """Each input is a line, `^b` and the like, or a number of minutes that pass."""
        for each in inputs:
            if isinstance(each, int):
                self.shift.now += timedelta(minutes=each)
                continue
            assert not self.typed, f"{self.typed!r} was not understood: {self.workplace.message.text}"
            if key := {"^": f"ctrl+{each[1:]}", "\x1b": "escape", "↑": "up", "?": "help"}.get(each[:1]):
                self.workplace.press(key)
            else:
                self.typed = self.workplace.enter(each)
        return " ".join(self.screen.split())

    def clear(self):
        self.typed = ""
        return self

    @property
    def screen(self):
        parts = frame(self.workplace, self.typed, "", 78, 24)
        assert all(len(line) <= 78 for part in parts for line in str(part).split("\n"))
        return "\n".join(map(str, parts))

    @property
    def last(self):
        return self.shift.situation.last
