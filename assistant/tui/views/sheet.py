"""The Belegblatt: distance across, time downward, with the present as a line near its foot."""

from collections.abc import Iterator, Sequence
from datetime import datetime, timedelta
from itertools import pairwise, takewhile

from rich.text import Text

from assistant.tui.views.canvas import Canvas, drawable
from assistant.tui.views.occupants import Occupant, busy_legs
from assistant.tui.views.text import ALARM, DONE, KEY, MARKED, QUIET, height_of, paragraph, plain, stacked
from forms.geometry.axis import Axis, Spot, axis, spot_on
from forms.geometry.strands import cropped, strands
from forms.geometry.strokes import Call, Stroke, between, calls_of, strokes
from procedures.befehl.dangers import endangered
from procedures.model.entries import Reopen
from procedures.model.situation import Situation
from procedures.model.state import Run
from procedures.reading.times import clock
from procedures.timetable.punctuality import coming

ROW = timedelta(minutes=5)
TIMES = 6
"""The columns at the left that hold the time."""
FAINT = "grey42"
LEGEND = "─ gefahren  ░ unterwegs  ═ erlaubt  ┃ steht  ╳ gesperrt  · Fahrplan"

Due = Sequence[tuple[str, Sequence[Call]]]
"""The trains that the timetable still expects, each with its calls."""


def sheet(situation: Situation, present: list[Occupant], now: datetime, width: int, height: int) -> Text:
    """Fills the height. Whoever finds no room in the picture is named beneath it."""
    legend = paragraph(LEGEND.replace(" ", "\u00a0").replace("\u00a0\u00a0", "  "), width, style=QUIET)
    foot = [legend]
    now = situation.closed.time if situation.closed else now
    expected = () if situation.closed else coming(situation, now - ROW * height, now + ROW * (height // 3 + 1))
    due = [(each.train, [Call(at, time) for at, *times in each.stops for time in times]) for each in expected]
    for _ in range(2):  # The list takes its rows from the picture.
        rows = height - height_of(*foot)
        picture = _Sheet(situation, present, due, now, width, max(rows, 8))
        if not picture.unseen:
            break
        foot = [paragraph(" · ".join(map(str, picture.unseen)), width, "■ ", MARKED), legend]
    if not picture.across.legs:
        return stacked([plain("Das Regelwerk nennt kein Streckengleis."), *foot[:-1]])
    return stacked([picture.canvas.text(), *foot])


class _Sheet:
    def __init__(
        self, situation: Situation, present: list[Occupant], due: Due, now: datetime, width: int, height: int
    ) -> None:
        self.situation, self.canvas, self.last = situation, Canvas(width), height - 1
        self.now = self.last - (
            height // 3 if situation.timetables else min(max(len(situation.trains), 2), height // 3)
        )
        self.origin = now - timedelta(seconds=now.timestamp() % ROW.seconds) - (self.now - 2) * ROW
        self.recent = list(takewhile(lambda record: record.recorded >= self.origin, situation.newest_first()))
        before = self.recent[-1].number - 1 if self.recent else situation.last.number
        runs = [run for run in situation.runs.values() if run.last > before and run.moves]
        self.across = _axis(situation, present, runs, width)
        self._grid(now)
        self._closures()
        labels = [self._trace(train, strokes(situation.book, calls), "·", QUIET) for train, calls in due]
        for run in situation.open_runs:
            self._under_way(run)
        for run in runs:
            labels.insert(
                0, self._trace(run.train, strokes(situation.book, calls_of(situation, run), run.route.legs), "─", "")
            )
        for each in present:
            self._stands(each)
        for count, run in enumerate(situation.open_runs):
            self._permission(run, count)
        self.unseen = [each for each in present if not self._name(each) or each.maybe]
        for place, said in situation.emergencies.values():
            row = max(min(self._row(said.time), self.now), 2)
            self._label(f"NOTFALL {place}".strip(), ALARM, [(row, left) for left in range(TIMES + 2, width)])
        for text, style, spots in labels:
            self._label(text, style, spots)

    def _row(self, moment: datetime) -> int:
        """The first two rows are the head."""
        return 2 + (moment - self.origin) // ROW

    def _x(self, spot: Spot) -> int | None:
        return None if (x := self.across.x(spot)) is None else round(x)

    def _put(self, row: int, left: int, signs: str, style: str) -> None:
        if 2 <= row <= self.last:
            self.canvas.put(row, left, signs, style)

    def _grid(self, now: datetime) -> None:
        situation, canvas, book = self.situation, self.canvas, self.situation.book
        blank, line = [" "] * canvas.width, [" "] * canvas.width
        for name, ends in self.across.legs.items():
            left, right = sorted(map(round, ends))
            canvas.put(1, left, ("═" if book.legs_by_name[name].tracks else "━") * (right - left + 1), QUIET)
            line[left:right] = "╌" * (right - left)
        for code, x in self.across.stations:
            blank[round(x)] = line[round(x)] = "│"
            affected = code in situation.plan.areas or code in situation.plan.unstaffed
            canvas.centre(0, round(x), code, ALARM if affected else "bold")
            canvas.put(1, round(x), "○", QUIET)
        ruled, present = "".join(blank), "".join(line)
        for row in range(2, self.last + 1):
            canvas.put(row, 0, present if row == self.now else ruled, FAINT)
            moment = self.origin + (row - 2) * ROW
            if row == self.now:
                canvas.put(row, 0, clock(now, book.tz), KEY)
            elif moment.minute % 15 == 0:
                canvas.put(row, 0, clock(moment, book.tz), QUIET)

    def _closures(self) -> None:
        situation = self.situation
        spans = [(leg, self._row(since.time), self.now) for leg, since in situation.closures.items()]
        for record in self.recent:
            if isinstance(record.entry, Reopen) and (since := situation.before(record.number).since):
                spans.append((record.entry.leg, self._row(since.time), self._row(record.time)))
        for leg, first, last in spans:
            if leg in self.across.legs:
                left, right = sorted(map(round, self.across.legs[leg]))
                for row in range(max(min(first, self.now), 2), last + 1):
                    self._put(row, left + 1, "╳" * (right - left - 1), "red")

    def _trace(
        self, train: str, drawn: Iterator[Stroke], sign: str, style: str
    ) -> tuple[str, str, list[tuple[int, int]]]:
        """As stairs from row to row. Gives its label, and the middle of each stair as a place for it."""
        spots = []
        for stroke in drawn:
            x1, x2 = self._x(stroke.start), self._x(stroke.finish)
            if x1 is None or x2 is None:
                continue
            first, last = self._row(stroke.begin), self._row(stroke.end)
            rows = last - first + 1
            for row in range(max(first, 2), min(last, self.last) + 1):
                start, end = (x1 + round((x2 - x1) * (row - first + n) / rows) for n in (0, 1))
                stair = [sign] * (abs(end - start) + 1)
                if sign == "─":
                    down, right = (row > first, row < last), end > start
                    stair[-(not right)] = ("└" if right else "┘") if down[0] else sign
                    stair[-right] = "│" if start == end else ("┐" if right else "┌") if down[1] else sign
                self._put(row, min(start, end), "".join(stair), style)
                spots += [(row, max(start, end) + 2), (row, min(start, end) - len(train) - 1)]
        return train, style or "bold", spots

    def _ahead(self, run: Run) -> list[tuple[int, int]]:
        """The columns of each leg that the run has yet to pass, in running order."""
        time = self.origin
        last = (
            Call(run.stand.at, time, run.stand.km) if run.stand and run.stand.at else Call(run.last_seen, time, run.km)
        )
        steps = between(self.situation.book, last, Call(run.route.end, time), run.route.legs)
        ends = ((self._x(start), self._x(end)) for start, end in steps)
        return [(start, end) for start, end in ends if start is not None and end is not None]

    def _under_way(self, run: Run) -> None:
        """Nobody knows where a moving train is: it may be anywhere ahead of its last report."""
        since = self._row(run.moves[-1].time) if run.moves else self.now
        for start, end in self._ahead(run) if run.standing_at is None and not (run.stand and run.stand.at) else ():
            for row in range(max(min(since, self.now), 2), self.now + 1):
                self._put(row, min(start, end) + 1, "░" * (abs(end - start) - 1), "yellow")

    def _permission(self, run: Run, count: int) -> None:
        row, ahead = self.now + 1 + count % (self.last - self.now), self._ahead(run)
        granted = self.situation.is_cleared(run) and not run.halted and run.number not in endangered(self.situation)
        sign, style = (
            ("═", DONE) if granted else ("!", ALARM) if run.state == "running" and not run.stand else ("-", MARKED)
        )
        for start, end in ahead:
            self._put(row, min(start, end), sign * (abs(end - start) + 1), style)
        if ahead:
            self._put(row, ahead[-1][1], "▶" if ahead[-1][1] > ahead[-1][0] else "◀", style)
            left, right = sorted((ahead[0][0], ahead[-1][1] if _joined(ahead) else ahead[0][1]))
            if len(run.train) + 4 <= right - left and drawable(run.train):
                self._put(row, (left + right - len(run.train)) // 2, f" {run.train} ", f"bold {style}")
            else:
                self._label(run.train, style, [(row, right + 2), (row, left - len(run.train) - 1)])

    def _column(self, occupant: Occupant) -> int | None:
        if leg := self.situation.book.legs_by_name.get(occupant.at):
            return self._x(spot_on(leg, occupant.km))
        return next(map(round, self.across.of(occupant.at)), None)

    def _stands(self, occupant: Occupant) -> None:
        vehicle, run = self.situation.vehicle(occupant.unit), self.situation.run_of(occupant.train)
        if not occupant.toward and (x := self._column(occupant)) is not None:
            calls = calls_of(self.situation, run) if run else []
            since = calls[-1].time if calls else vehicle.time if vehicle else None
            for row in range(max(min(self._row(since) + 1, self.now), 2) if since else self.now, self.now + 1):
                self._put(row, x, "┃", MARKED)

    def _name(self, occupant: Occupant) -> bool:
        if (x := self._column(occupant)) is None:
            return False
        text = f"{occupant.train} {occupant.label}" if occupant.toward else occupant.label
        columns = (x - len(text) // 2,) if occupant.toward else (x + 1, x - len(text))
        spots = [(row, left) for row in range(self.now, self.now - 4, -1) for left in columns]
        spots.sort(
            key=lambda spot: "╳" in self.canvas.read(spot[0], spot[1], len(text))
        )  # Or it would seem to be on closed track.
        return self._label(text, MARKED, spots)

    def _label(self, text: str, style: str, spots: Sequence[tuple[int, int]]) -> bool:
        """At the first of these places where it hides nothing but the grid or a hatching."""
        for row, left in spots if drawable(text) else ():
            inside = 2 <= row <= self.last and TIMES <= left <= self.canvas.width - len(text)
            if inside and not self.canvas.read(row, left, len(text)).strip(" │╌░╳"):
                beside = self.canvas.read(row, left - 1) + self.canvas.read(row, left + len(text))
                if not any(sign.isalnum() for sign in beside):
                    self.canvas.put(row, left, text, style)
                    return True
        return False


def _joined(steps: list[tuple[int, int]]) -> bool:
    return all(one[1] == other[0] for one, other in pairwise(steps))


def _axis(situation: Situation, present: list[Occupant], runs: list[Run], width: int) -> Axis:
    """The desk's own line and whatever is in use, or as much of that as has room, the busy legs first."""
    book, whole = situation.book, strands(situation.book)
    branches = {station.code for station in book.stations if station.branch}
    longest = max(len(station.code) for station in book.stations)
    left, right, least = TIMES + longest // 2, width - 1 - longest // 2, longest + 1
    open_legs = [book.legs_by_name[leg.name].name for run in situation.open_runs for leg in run.route.legs]
    used = [book.legs_by_name[leg.name].name for run in runs for leg in run.route.legs]
    busy = busy_legs(situation, present)
    own = [leg.name for leg in book.legs if not leg.ends & branches] or [leg.name for leg in book.legs]
    wanted = [*open_legs, *(leg.name for leg in book.legs if leg.name in busy), *used]
    centre = next((own.index(name) for name in wanted if name in own), 0)
    wanted = list(dict.fromkeys(wanted + [own[n] for n in sorted(range(len(own)), key=lambda n: abs(n - centre))]))
    del wanted[max((right - left) // least, 1) :]
    while True:
        parts = cropped(book, whole, wanted)
        found = axis(book, parts, left, right, least + 1, least)
        if len(wanted) < 2 or all(b - a > least - 0.01 for (_, a), (_, b) in pairwise(found.stations)):
            return found
        wanted.pop()
