"""A drill that plays itself on screen, at reading pace."""

from collections.abc import Callable, Iterator

from assistant.drill import coach
from assistant.drill.app import DrillApp
from assistant.drill.session import Session
from assistant.tui.views.text import Keys
from assistant.tui.workplace import STOP_KEYS

TICK = 0.1
"""Seconds for one letter."""
READING = 0.045
"""Seconds for each letter of a call."""
GLANCE = 0.7
"""Seconds for a question."""


class ShowingApp(DrillApp):
    def __init__(self, session: Session, warning: Callable[[], str] = str) -> None:
        super().__init__(session, warning)
        self.paused = False
        self._steps, self._wait = self.steps(), 0.0

    def on_ready(self) -> None:
        self.set_interval(TICK, self.tick)

    def steps(self) -> Iterator[float]:
        """Changes the screen a little at a time, and gives the seconds that each state is to stand."""
        workplace, heard = self.workplace, None
        while not workplace.course.finished:
            call = workplace.course.call
            if call != heard:
                yield GLANCE + READING * len(call.text) * (2 if workplace.course.reply else 1)
            heard = call
            for move in coach.moves(workplace.course, workplace):
                for length in range(len(move) if move not in coach.KEYS else 0):
                    self.input.put(move[: length + 1])
                    yield TICK if length + 1 < len(move) else 3 * TICK
                workplace.make(move)
                self.input.put("")
                self.draw()
                yield GLANCE * (
                    3 if workplace.ask and workplace.ask.page and not workplace.dialogues[-1].answers else 1
                )

    def tick(self) -> None:
        self._wait -= 0 if self.paused else TICK
        if self._wait < TICK / 2 and not self.paused:
            self._wait = next(self._steps, float("inf"))

    def offered_keys(self) -> Keys:
        return [("Leertaste", "weiter" if self.paused else "hält die Vorführung an", "space")]

    def hint(self) -> None:
        return None

    def handle(self, key: str, character: str | None) -> bool:
        if key in STOP_KEYS and not self.workplace.course.finished:
            # The words to speak stay on screen. Afterwards the drill goes on from where it then stands.
            self.paused, self._steps = True, self.steps()
        if self.workplace.course.finished or key in ("ctrl+q", "pageup", "pagedown", *STOP_KEYS):
            return super().handle(key, character)
        if key == "space":
            self.paused = not self.paused
            self.draw()
        return True
