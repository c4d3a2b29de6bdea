"""A schematic track plan of each station of the annex, in which a wrong position can be seen."""

from collections.abc import Iterator
from itertools import groupby

from forms.blocks import WIDTH, Bar, Block, Cell, Column, Heading, Label, Line, Picture, Shape, Table, Text
from forms.geometry.station import WORDS, Row, Setting, Way, rows, ways
from procedures.model.plan import Plan
from procedures.reading.text import listed, shortened
from procedures.rulebook.failure import Point
from procedures.rulebook.model import Rulebook

ROW, MOST_ROWS = 11, 18
EDGE, FAN, TRACK = 13, 23, 74
"""From either side of the page: where the leg ends, where its Fahrwege have parted, and where the track begins."""
COLUMNS = (
    Column("Weiche", 18),
    Column("Lage", 22),
    Column("Sicherung", 41),
    Column("liegt richtig für", 47),
    Column("liegt falsch für", 47),
)
LEGEND = (
    "Schematisch: je Fahrweg eine Linie vom Nachbarn zum Gleis, darauf seine Weichen mit der Lage, die er braucht "
    "(+: Grundstellung). "
    "Dick: durch die Verschlüsse festgelegt. Dünn: je Fahrt zu kurbeln. Gestrichelt: nicht festgelegt. "
    "■ liegt so fest, K wird gekurbelt, × liegt anders, ? ist strittig oder nicht gesichert. "
    "Auf welcher Seite ein Nachbar liegt und wie die Weichen aufeinander folgen, sagt das Regelwerk nicht."
)
_MARKS = {"cranked": "K", "against": "×", "disputed": "?", "loose": "?"}
_SHORT = {"links": "l", "rechts": "r", "aufliegend": "auf", "abgelegt": "ab", "Grundstellung": "+"}
_USES = {"both": "", "in": "nur Einfahrt", "out": "nur Ausfahrt"}


def track_plans(book: Rulebook) -> Iterator[Block]:
    """As in a failure of every area, with the rulings made ahead of time. Nothing for a line without an annex."""
    plan = Plan(book, frozenset(book.areas), rulings=book.rulings)
    for code in book.areas:
        found = ways(plan, code)
        table = rows(book, code, found)
        yield Heading(f"Gleisplan {book.names[code]} ({code})")
        for first in range(0, len(table), MOST_ROWS):
            part = table[first : first + MOST_ROWS]
            yield Picture(f"Gleisplan {book.names[code]}", ROW * len(part) + 2, list(_shapes(part)))
        own = {name: point for name, point in plan.points.items() if point.area == code}
        if not found:
            yield Text("Das Regelwerk nennt für diesen Bahnhof keinen Fahrweg.")
        if any(way.settings for way in found):
            yield Table(
                COLUMNS, [(*_point(point), *_served(name, point, found)) for name, point in own.items()], size=8
            )
        elif own:
            cells = [cell for point in own.values() for cell in _point(point)]
            yield Table(COLUMNS[:3] * 2, [cells[first : first + 6] for first in range(0, len(cells), 6)], size=8)
            yield Text("Welche Weiche in welchem Fahrweg liegt, gibt das Regelwerk nicht an.", small=True)
    if book.areas:
        yield Text(LEGEND, small=True)


def _position(point: Point) -> str:
    return point.position or ("je Fahrt" if point.lock == "crank" else "strittig")


def _point(point: Point) -> tuple[Cell, Cell, str]:
    return Cell(point.point, bold=True), Cell(_position(point), bold=True), point.means


def _served(name: str, point: Point, found: list[Way]) -> tuple[str, str]:
    over = [(way.fahrweg, each) for way in found for each in way.settings if each.name == name]
    right = (
        f"{fahrweg.neighbour}–Gl. {fahrweg.track}" + _how(each, point)
        for fahrweg, each in over
        if each.fit != "against"
    )
    wrong = (f"{fahrweg.neighbour}–Gl. {fahrweg.track}" for fahrweg, each in over if each.fit == "against")
    return listed(right) if over else "in keinem Fahrweg genannt", listed(wrong)


def _how(setting: Setting, point: Point) -> str:
    if setting.fit != "held":
        return f" ({setting.needed})"
    return " (wird aufgefahren)" if setting.needed != point.position else ""


def _shapes(table: list[Row]) -> Iterator[Shape]:
    levels = [(ROW * index + 6.0, row) for index, row in enumerate(table)]
    for track, group in groupby(levels, lambda level: level[1].track):
        own = list(group)
        y = sum(level for level, _ in own) / len(own)
        usable = any(way and way.is_usable for _, row in own for way in (row.left, row.right))
        yield Line(TRACK, y, WIDTH - TRACK, y, 0.9 if usable else 0.25)
        yield Label(WIDTH / 2, y - 1.6, f"Gleis {shortened(track, 10)}", "middle", 9, bold=True)
        for level, row in own:
            for left, way in ((True, row.left), (False, row.right)):
                if way:
                    yield from _way(way, left, _level_of(levels, way.fahrweg.neighbour), level, y)
    for left in (True, False):
        sides = (row.left if left else row.right for row in table)
        for code in dict.fromkeys(way.fahrweg.neighbour for way in sides if way):
            y = _level_of(levels, code)
            yield Line(_x(0, left), y, _x(EDGE, left), y, 0.9)
            yield Label(_x(0, left), y - 1.6, code, "start" if left else "end", 9, bold=True)


def _level_of(levels: list[tuple[float, Row]], neighbour: str) -> float:
    """That of its first Fahrweg, which no other neighbour on its side has."""
    return next(
        y for y, row in levels if any(way and way.fahrweg.neighbour == neighbour for way in (row.left, row.right))
    )


def _x(inward: float, left: bool) -> float:
    return inward if left else WIDTH - inward


def _way(way: Way, left: bool, leg: float, y: float, track: float) -> Iterator[Shape]:
    weight, dashed = {"held": (0.9, False), "cranked": (0.4, False)}.get(way.fit, (0.25, True))
    for (x1, y1), (x2, y2) in (((EDGE, leg), (FAN, y)), ((FAN, y), (TRACK - 5, y)), ((TRACK - 5, y), (TRACK, track))):
        yield Line(_x(x1, left), y1, _x(x2, left), y2, weight, 0, dashed)
    room = (TRACK - 5 - FAN) / max(len(way.settings), 1)
    size = min(7.5, max(room * 0.9, 3.5))
    for index, each in enumerate(way.settings):
        x = _x(FAN + room * (index + 0.5), left)
        yield Label(
            x,
            y - 1.9,
            f"{each.number} {_SHORT[each.needed]}",
            "middle",
            size,
            each.fit != "held",
        )
        yield Bar(x - 1.2, y - 1.2, 2.4, 2.4, 0 if each.fit == "held" else 1)
        if each.fit != "held":
            yield Label(x, y + 1.2, _MARKS[each.fit], "middle", 10, bold=True)
    if words := listed(filter(None, (_USES[way.use], WORDS[way.fit] * (way.fit != "held")))):
        yield Label(_x((FAN + TRACK - 5) / 2, left), y + 3.8, words, "middle", 6.5)
