"""The head of the screen: what is going on, the line diagram, and the phases."""

from datetime import datetime

from rich.text import Text

from assistant.tui.views.text import ALARM, DONE, MARKED, QUIET, cut, plain, stacked
from procedures.guidance.steps import phases
from procedures.model.situation import Situation
from procedures.reading.times import clock, day
from procedures.rulebook.failure import Section
from procedures.traffic.places import located

_ONE_TRAIN = "Einzugbetrieb: "


def header(situation: Situation | None, now: datetime, width: int) -> Text:
    if not situation or not situation.opened:
        return plain("behelf · Hilfe für den Fdl bei Störungen", "bold")
    book, zone = situation.book, situation.book.tz
    began = situation.opened.time
    since = clock(began, zone) if day(began, zone) == day(now, zone) else day(began, zone)[:6]
    state = f"· Vorfall {situation.incident}, abgeschlossen" if situation.closed else f"seit {since}"
    right = f" {day(now, zone)[:6]} {clock(now, zone)}"
    drill = "ÜBUNG · " if situation.drill else ""
    rest = f" · {situation.title} {state} · {situation.fdl}"
    line = book.title if len(drill + book.title + rest + right) <= width else book.line
    return cut(plain(drill + line + rest, "bold"), width - len(right), pad=True) + plain(right)


def phase_bar(situation: Situation) -> Text:
    parts, current = [], False
    for phase in phases(situation):
        mark, style = ("✓", DONE) if phase.done else ("·", QUIET) if current else ("▸", MARKED)
        current = current or not phase.done
        parts.append(plain(f"{mark} {phase.name}", style))
    return Text("  ").join(parts)


class _Row:
    """One line of the diagram."""

    def __init__(self, width: int) -> None:
        self.cells = [(" ", "")] * width

    def put(self, start: int, text: str, style: str = "") -> None:
        start = max(0, min(start, len(self.cells) - len(text)))
        self.cells[start : start + len(text)] = [(sign, style) for sign in text[: len(self.cells)]]

    def centre(self, middle: int, text: str, style: str = "") -> None:
        self.put(middle - len(text) // 2, text, style)

    def text(self) -> Text:
        line = plain("".join(sign for sign, _ in self.cells))
        start = 0
        for end in range(1, len(self.cells) + 1):
            if end == len(self.cells) or self.cells[end][1] != self.cells[start][1]:
                line.stylize(self.cells[start][1], start, end)
                start = end
        return line


def diagram(situation: Situation, width: int) -> Text:
    book, plan = situation.book, situation.plan
    codes = [station.code for station in book.stations if not station.branch]
    if not plan.areas.issubset(codes):
        codes = list(book.areas)
    step = (width - 10) / max(len(codes) - 1, 1)
    x = {code: 4 + round(index * step) for index, code in enumerate(codes)}
    track, states, brackets = _Row(width), _Row(width), _Row(width)
    for leg in book.legs:
        if leg.ends.issubset(x):
            left, right = sorted(x[code] for code in leg.ends)
            track.put(left, ("╳" if leg.name in situation.closures else "━") * (right - left), QUIET)
            label, sign = _on_leg(situation, leg.name, x)
            # Half a train number would be another train's.
            track.centre((left + right + 1) // 2, f" {label} " if label and len(label) < step - 7 else sign, MARKED)
            if any(fault.at == leg.name for fault in situation.faults):
                states.centre((left + right) // 2, "! BÜ" if step > 14 else "!", ALARM)
    for code in codes:
        affected = code in plan.areas or code in plan.unstaffed
        track.centre(x[code], f"[{code}]" if affected else f" {code} ", "bold")
        states.centre(x[code], *_state(situation, code))
    spans = [(s.stations[0], s.stations[-1], _holders(situation, s)) for s in plan.sections]
    spans += [(stretch.start, stretch.end, "ein Zug") for _, _, stretch in plan.stretches]
    for first, last, label in spans:
        if first in x and last in x:
            left, right = sorted((x[first], x[last]))
            inner = max(right - left - 3, 1)
            shorter = (label, label.removeprefix(_ONE_TRAIN), "…")
            fitting = next((f" {each} " for each in shorter if len(each) + 2 <= inner), "")
            brackets.put(left + 1, f"└{fitting:─^{inner}}┘")
    return stacked(row.text() for row in (track, states, brackets) if any(sign != " " for sign, _ in row.cells))


def _state(situation: Situation, code: str) -> tuple[str, str]:
    points = [name for name, point in situation.plan.locks.items() if point.area == code]
    if code in situation.restored:
        return f"noch {sum(map(situation.is_fitted, points))}", MARKED
    if code in situation.failed:
        done = sum(map(situation.is_locked, points))
        return (f"✓ {done}/{done}", DONE) if done == len(points) else (f"{done}/{len(points)}", MARKED)
    if code in situation.unstaffed:
        return "unbes.", ALARM
    if any(fault.at == code for fault in situation.faults):
        return "! Signal", ALARM
    return ("hier", QUIET) if code == situation.desk and len(situation.book.desks) > 1 else ("", "")


def _on_leg(situation: Situation, name: str, x: dict[str, int]) -> tuple[str, str]:
    """A label, and a sign for where that has no room. A train is on the leg it was last reported into."""
    ends = situation.book.legs_by_name[name].ends
    for run in situation.open_runs:
        last = run.moves[-1].at if run.moves else run.route.start
        leg = next((leg for leg in run.route.legs if leg.start == last), run.route.legs[0])
        if run.standing_at is None and leg.ends == ends:
            return (f"{run.train}▶", "▶") if x[leg.start] < x[leg.end] else (f"◀{run.train}", "◀")
    return next(((vehicle.name, "■") for vehicle in situation.vehicles.values() if vehicle.at == name), ("", ""))


def _holders(situation: Situation, section: Section) -> str:
    if section in situation.unsurveyed:
        return f"{_ONE_TRAIN}nicht erfasst"
    names = []
    for vehicle in situation.vehicles_in(section):
        run = situation.run_with(vehicle.name)
        names.append(
            f"{vehicle.name} {located(at)}"
            if (at := run.standing_at if run else vehicle.at)
            else f"{vehicle.name} fährt"
        )
    return ", ".join(names) if len(names) > 1 else f"{_ONE_TRAIN}{''.join(names) or 'frei'}"
