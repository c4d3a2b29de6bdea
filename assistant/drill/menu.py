"""The first screen: which drill?"""

from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import NamedTuple

from rich.text import Text
from textual import events
from textual.app import App, ComposeResult
from textual.containers import Horizontal, VerticalScroll

from assistant.drill import folder, views
from assistant.drill.app import STYLES
from assistant.drill.exercise import offers
from assistant.settings import Settings
from assistant.tui.dialogue import Asking, Dialogue, Outcome, numbered, one_of
from assistant.tui.dialogues.opening import lines
from assistant.tui.views.questions import dialogue_page
from assistant.tui.views.text import ALARM, KEY, MARKED, key_bar, paragraph, stacked
from assistant.tui.widgets import Pane, Prompt
from procedures.reading.text import Unclear, shortened

MOST_RESUMED = 2


class Wish(NamedTuple):
    kind: str
    line: str = ""
    seed: int | None = None
    played: bool = False


def _about(width: int) -> Text:
    text = "Hier wird geübt: mit der echten Oberfläche und den echten Prüfungen, aber in einem eigenen Tagebuch."
    return stacked([Text(), paragraph(text, width), Text()])


def _earlier(settings: Settings) -> list[tuple[str, Path]]:
    kept = folder.kept(settings)
    shown = [pair for pair in kept if not pair[1].finished and pair[1].name][:MOST_RESUMED]
    shown += [pair for pair in kept if pair[1].finished][:1]
    return [
        (
            f"{'Auswertung' if log.finished else 'Fortsetzen':<19}"
            f"{log.exercise.title}, {shortened(log.name, 20)}, {log.begun:%d.%m.}",
            path,
        )
        for path, log in shown
    ]


def _question(settings: Settings, chosen: Callable[[Wish | Path], None]) -> Asking[Outcome]:
    options: list[tuple[str, Wish | Path]] = [(f"{o.title:<19}{o.about}", Wish(kind)) for kind, o in offers().items()]
    options.append((f"{'Vorführung':<19}die erste Übung spielt sich selbst", Wish(next(iter(offers())), played=True)))
    wish = yield one_of("Welche Übung?", numbered([*options, *_earlier(settings)]), "1", _about)
    if isinstance(wish, Wish) and offers()[wish.kind].by_chance:
        wish = wish._replace(line=(yield one_of("Welche Strecke?", lines(settings.rulebooks), settings.line or None)))
    return partial(chosen, wish)


class MenuApp(App[Wish | Path]):
    """Its result is the drill to begin, or the folder of the one to go on with."""

    TITLE = "behelf · ÜBUNG"
    CSS_PATH = STYLES  # type: ignore[assignment]
    ENABLE_COMMAND_PALETTE = False

    def __init__(self, settings: Settings, warning: str, problem: str = "") -> None:
        super().__init__()
        self.dialogue = Dialogue("Übungen", partial(_question, settings, self.exit))
        self.warning, self.problem = warning, problem
        self.panes = {name: Pane(name) for name in ("header", "panel", "notices", "prompt", "caret", "keys")}
        self.input = Prompt(self.handle)

    def compose(self) -> ComposeResult:
        yield self.panes["header"]
        yield Horizontal(VerticalScroll(self.panes["panel"], id="scroll", can_focus=False), id="middle")
        yield self.panes["notices"]
        yield self.panes["prompt"]
        yield Horizontal(self.panes["caret"], self.input, id="entry")
        yield self.panes["keys"]

    def on_mount(self) -> None:
        self.draw()

    def on_resize(self) -> None:
        self.call_later(self.draw)

    def on_click(self, event: events.Click) -> None:
        if text := event.style.meta.get("text"):
            self.input.put(text)
        if key := "enter" if text else event.style.meta.get("key"):
            self.input.press(key)

    def handle(self, key: str, character: str | None) -> bool:
        if character or not self.dialogue.ask:
            return False
        if key == "ctrl+q" or (key == "escape" and not self.dialogue.answers):
            self.exit()
        elif key in ("escape", "up"):
            self.dialogue.back()
        elif key == "enter":
            try:
                self.dialogue.answer(self.input.value)
                self.problem = ""
                self.input.put("")
            except Unclear as problem:
                self.problem = str(problem)
        if callable(self.dialogue.outcome):
            self.dialogue.outcome()
        self.draw()
        return True

    def draw(self) -> None:
        if not (ask := self.dialogue.ask):
            return
        width = max(self.size.width - 2, 20)
        notices = [(self.warning, "! ", MARKED), (self.problem, "✗ ", ALARM)]
        texts = {
            "header": views.header("behelf", width),
            "panel": dialogue_page(self.dialogue, "", width - 2),
            "notices": stacked(paragraph(text, width, mark, style) for text, mark, style in notices if text),
            "prompt": paragraph(ask.prompt + f" [Enter: {ask.default}]" * bool(ask.default), width, style=KEY),
            "caret": Text(">"),
            "keys": key_bar([("Esc", "zurück", "escape"), ("^Q", "Ende", "ctrl+q")]),
        }
        for name, text in texts.items():
            self.panes[name].show(text)
