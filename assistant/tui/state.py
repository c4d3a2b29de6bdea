"""The state of the UI, as far as a dialogue may know it."""

from collections.abc import Callable, Collection, Sequence
from contextlib import suppress
from datetime import datetime
from functools import partial
from zoneinfo import ZoneInfo

from msgspec import Struct
from msgspec.structs import replace

from assistant.desk import Desk
from assistant.settings import Settings
from assistant.tui.dialogue import YES_OR_NO, Ask, Choice, Page, one_of, picked
from assistant.tui.grammar import readers
from procedures.model.entries import AnyEntry, Lock, Order, Take, Unlock
from procedures.model.record import Record
from procedures.model.situation import Situation
from procedures.reading.text import Unclear, folded
from procedures.reading.times import from_typed
from procedures.rulebook.failure import Point
from procedures.traffic.places import located


class UiState(Struct):
    settings: Settings
    desk: Desk
    print_form: Callable[[str, int | None, str], None]
    """Form, number, and a link to put on it. It returns at once."""
    leave: Callable[[str], None]
    """Ends the UI, naming what is to start instead."""
    viewing: int | None = None
    """An earlier incident that the Fdl has opened."""
    current: Situation | None = None
    page: tuple[str, Page] | None = None
    """Shown, with its title, until the next input."""
    link: str = ""
    """A maintainer's link, for as long as its page is shown. It is stored nowhere."""
    refused: Order | None = None
    """The last Befehl that was refused, for a deviation."""
    speaker: str = ""
    """The maintainer who is named for the next report."""
    station: str = ""
    """Where the last report on a point came from."""

    @property
    def situation(self) -> Situation:
        if not self.current:
            raise Unclear("Es gibt noch keinen Vorfall. Enter eröffnet einen.")
        return self.current

    @property
    def zone(self) -> ZoneInfo:
        """The line's; before any is known, that of the railways whose language the UI speaks."""
        return self.current.book.tz if self.current else ZoneInfo("Europe/Berlin")

    @property
    def is_open(self) -> bool:
        return bool(self.current and not self.current.closed)

    def timed(self, typed: str, ask: Ask | None = None) -> tuple[str, datetime | None]:
        """The text, and the time that follows its `@`. Behind a yes or no, a time needs no `@`."""
        text, time = readers.split_time(typed)
        if ask and ask.prompt.endswith(YES_OR_NO) and not time:
            answer, later = readers.split_time(typed, bare=True)
            text, time = (answer, later) if ask.takes(answer) else (text, time)
        return text, from_typed(time, self.desk.clock(), self.zone) if time else None

    def submit(self, entry: AnyEntry, time: datetime | None) -> Record:
        answer = self.desk.submit(entry, time, self.viewing)
        if not answer.record:
            raise Unclear(answer.message)
        return answer.record

    def take_note(self, record: Record) -> None:
        """Of who reports on the points, and from where."""
        entry = record.entry
        report = self.situation.relays[entry.entry].report if isinstance(entry, Take) else entry
        if isinstance(report, Lock | Unlock):
            point = self.situation.book.points[report.point]
            self.station = point.area
            if report is entry and not point.guard:
                self.speaker = ""

    @property
    def reporter(self) -> str:
        """The maintainer on the telephone: whoever was named or reported last."""
        situation = self.situation
        heard = [
            reports[-1]
            for name, reports in situation.reports.items()
            if reports and not situation.book.points[name].guard and reports[-1].number not in situation.relays
        ]
        last = max(heard, key=lambda report: report.number).entry.by if heard else ""
        return self.speaker or last or (situation.consent.by if situation.consent else "")

    def reporter_of(self, point: Point) -> str:
        """A guarded or cranked point is reported by whoever stands at it."""
        situation = self.situation
        if not point.guard:
            return self.reporter
        if point.guard == situation.role:
            return situation.fdl
        for record in situation.newest_first():
            other = situation.book.points.get(getattr(record.entry, "point", ""))
            if other and (other.area, other.guard) == (point.area, point.guard) and hasattr(record.entry, "by"):
                return str(record.entry.by)
        return ""

    def driver_of(self, unit: str) -> str | None:
        for issued in reversed(self.situation.befehle.values()):
            if folded(issued.befehl.unit) == folded(unit) and issued.transmitted and not issued.befehl.issued_by:
                return issued.transmitted.value or None
        return None

    def ask_train(self, prompt: str, page: Page | None = None) -> Ask:
        """Any number, spelled as its open run spells it if it has one."""
        known = [run.train for run in self.situation.open_runs]
        return Ask(prompt, partial(readers.train, known=known), page=page)

    def ask_run(self, prompt: str) -> Ask:
        runs = {run.train: run for run in self.situation.open_runs}
        if not runs:
            raise Unclear("Es ist keine Fahrt offen.")
        choices = [Choice(train, f"{run.unit} {run.route}", run) for train, run in runs.items()]

        def read(typed: str) -> object:
            with suppress(Unclear):
                typed = readers.train(typed, runs)
            return picked(typed, choices)

        return Ask(prompt, read, choices=choices)

    def ask_place(self, prompt: str, default: str | None = None, page: Page | None = None) -> Ask:
        """A station's code or a leg's name."""
        return Ask(
            prompt, lambda typed: readers.place(self.situation.book, self._here(typed)), default, self._places, page
        )

    def ask_spot(
        self, prompt: str, default: str | None = None, page: Page | None = None, among: Collection[str] = ()
    ) -> Ask:
        """A `Spot`: a place, with its track or km if that is said. `among` are the legs that a km alone may mean."""
        book = self.situation.book
        return Ask(prompt, lambda typed: readers.spot(book, self._here(typed), among), default, self._places, page)

    def _here(self, typed: str) -> str:
        return self.situation.desk if folded(typed) in ("hier", "beimir", "hierbeimir") else typed

    def ask_among_places(self, prompt: str, choices: Sequence[Choice]) -> Ask:
        """One of choices whose keys are stations' codes or legs' names."""

        def read(typed: str) -> object:
            with suppress(Unclear):
                typed = readers.place(self.situation.book, typed)
            return picked(typed, choices)

        return replace(one_of(prompt, choices), read=read)

    @property
    def _places(self) -> list[Choice]:
        book = self.situation.book
        choices = [Choice(station.code, station.name, station.code) for station in book.stations]
        return choices + [Choice(leg.name, "Strecke", leg.name) for leg in book.legs]

    def ask_km(self, prompt: str, leg: str = "", optional: bool = False, page: Page | None = None) -> Ask:
        """It has to lie on the leg, if one is given. Left out, it is empty."""

        def read(typed: str) -> str:
            figure = typed and readers.km(typed)
            return readers.spot(self.situation.book, f"{leg} km {figure}").km if figure and leg else figure

        return Ask(prompt, read, "" if optional else None, page=page)

    def ask_speed(self, prompt: str, page: Page | None = None) -> Ask:
        return Ask(prompt, partial(readers.speed, limit=self.situation.book.speed), page=page)

    def ask_vehicle(self, prompt: str, default: str | None = None, page: Page | None = None) -> Ask:
        """The name of a known vehicle, or of a new one."""
        situation = self.situation
        choices = []
        for each in situation.vehicles.values():
            run = situation.run_with(each.name)
            at = run.standing_at if run else each.at
            choices.append(Choice(each.name, located(at) if at else "unterwegs", each.name))
        return Ask(
            prompt, lambda typed: typed and readers.vehicle(situation, typed), default, choices, page, open_ended=True
        )

    def ask_time(self, prompt: str, optional: bool = False, page: Page | None = None) -> Ask:
        def read(typed: str) -> datetime | None:
            return from_typed(typed, self.desk.clock(), self.zone) if typed else None

        return Ask(prompt, read, "" if optional else None, page=page)
