"""The real UI with the callers' panel in it."""

from collections.abc import Callable
from pathlib import Path

from rich.text import Text
from textual.app import ComposeResult

from assistant import tui
from assistant.drill import record, views
from assistant.drill.call import STOP
from assistant.drill.session import Session
from assistant.drill.workplace import HINT_KEY, RECORD, DrillWorkplace
from assistant.tui.app import BehelfApp
from assistant.tui.message import Mark, Message
from assistant.tui.printing import sent
from assistant.tui.views.text import KEY, Keys, key_bar
from assistant.tui.widgets import Pane
from assistant.tui.workplace import PROTEST_KEY
from forms.heads import DRILL
from procedures.reading.text import Unclear

STYLES = [Path(tui.__file__).with_name("app.tcss"), Path(__file__).with_name("app.tcss")]

_AT_THE_END = [("^P", "Nachweis drucken", "ctrl+p"), ("^T", "Tagebuch", "ctrl+t"), ("^Q", "Ende", "ctrl+q")]


class DrillApp(BehelfApp):
    TITLE = "behelf · ÜBUNG"
    CSS_PATH = STYLES  # type: ignore[assignment]

    workplace: DrillWorkplace

    def __init__(self, session: Session, warning: Callable[[], str] = str) -> None:
        super().__init__(session.settings, session.desk, warning)
        ui = self.workplace.ui
        self._print_other, ui.print_form = ui.print_form, self._print_any
        self.workplace = DrillWorkplace(ui, session)
        self.rule, self.calls = Pane("rule"), Pane("calls")
        self._rung = False

    def compose(self) -> ComposeResult:
        for widget in super().compose():
            if widget is self.panes["notices"]:
                yield self.rule
                yield self.calls
            yield widget

    def offered_keys(self) -> Keys:
        hint = [] if self.workplace.course.exercise.guided else [("^G", "Tipp", HINT_KEY)]
        return [("^R", "Widersprechen", PROTEST_KEY), *hint]

    def draw(self) -> None:
        super().draw()
        with self.unbreakable():
            self._draw_drill()

    def _draw_drill(self) -> None:
        workplace, course, width = self.workplace, self.workplace.course, max(self.size.width - 2, 20)
        if not self._shown("header").plain.startswith(DRILL):
            self.panes["header"].show(views.header(course.exercise.title, width))
        self.calls.show(Text() if course.finished else views.calls(course, workplace.ui.zone, self.hint(), width))
        if course.call.command == STOP and not self._rung:
            self._rung = True
            self.bell()
        if workplace.at_debrief:
            self.panes["prompt"].show(Text("Enter: zur Auswahl der Übungen", KEY))
            self.panes["keys"].show(key_bar(_AT_THE_END))
            if workplace.ui.page and workplace.ui.page[0] == views.DEBRIEF:
                self.scroller.border_title = views.DEBRIEF
        # The callers take their rows from the panel. What a question is about matters more than the diagram.
        if (course.finished or (workplace.ask and workplace.ask.page)) and self._overflow() > 0:
            self.panes["diagram"].show(Text())
        keys = [] if course.finished else self.offered_keys()
        self.rule.show(views.rule(keys, self._overflow() > 0, width + 2))

    def hint(self) -> tuple[str, str] | None:
        hint = self.workplace.hint
        if hint and self.input.value and self.workplace.message.mark is Mark.REFUSED:
            return "Strg+U leert die Zeile.", hint[1]
        return hint

    def _shown(self, name: str) -> Text:
        return self.panes[name].shown or Text()

    def _overflow(self) -> int:
        """How many rows of the panel find no room."""
        texts = [*(self._shown(name) for name in self.panes if name != "side"), self.calls.shown or Text()]
        border_rule_and_input = 3
        return sum(text.plain.count("\n") + 1 for text in texts if text) + border_rule_and_input - self.size.height

    def _print_any(self, form: str, number: int | None, link: str) -> None:
        if form != RECORD:
            self._print_other(form, number, link)
            return
        session = self.workplace.session

        def job() -> Message:
            try:
                record.write_record(session, target := session.folder / record.NAME)
            except Unclear as problem:
                return Message(Mark.REFUSED, str(problem))
            return sent(target, session.settings)

        self.print_aside("Der Nachweis wird erstellt …", job)
