"""A station: its tracks, who stands where, and which Fahrweg is locked."""

from rich.text import Text

from assistant.tui.views.occupants import Occupant, occupants
from assistant.tui.views.points import station_points
from assistant.tui.views.text import ALARM, DONE, MARKED, QUIET, cut, paragraph, plain, stacked
from forms.geometry.station import WORDS, Row, Way, rows, ways
from procedures.model.situation import Situation
from procedures.reading.text import listed
from procedures.traffic.fahrwege import tracks_of

_ARROWS = {"both": "↔", "in": "→", "out": "←"}
_RAILS = {"✓": "━", "✗": "╌"}


def station_page(situation: Situation, code: str, width: int) -> Text:
    book, plan = situation.book, situation.plan
    found = ways(plan, code)
    table = rows(book, code, found)
    here = [each for each in occupants(situation) if each.at == code]
    parts = [plain(f"{book.names[code]} ({code})", "bold underline") + plain(f"  {_condition(situation, code)}")]
    parts += _tracks(situation, table, here, width)
    if not table:
        parts.append(plain("Das Regelwerk nennt hier keine Gleise.", QUIET))
    elif not book.layout.stations[code].tracks:
        parts.append(plain("Das Regelwerk nennt vielleicht nicht alle Gleise.", QUIET))
    parts += [
        paragraph(
            f"{each.label}: " + (f"Gleis {each.track}" if each.track else "Gleis nicht bekannt"), width, "■ ", MARKED
        )
        for each in here
        if each.track not in {row.track for row in table}
    ]
    parts += [
        paragraph(f"{name} rangiert.", width, "▸ ", MARKED) for name, at, _ in situation.shunting.values() if at == code
    ]
    for run in situation.open_runs:
        if code in (*run.stations_ahead, run.route.end) and run.standing_at != code:
            track = listed(tracks_of(plan, run, code))
            parts.append(paragraph(f"Erwartet: {run} {run.route}" + f", Gleis {track}" * bool(track), width, "▸ "))
    if code in plan.areas:
        for way in found:
            mark, words, style = _state(situation, way)
            ends = f"{way.fahrweg.neighbour} {_ARROWS[way.use]} Gl. {way.fahrweg.track}"
            parts.append(paragraph(f"Fahrweg {ends}: {words}", width, f"{mark} ", style))
        parts += station_points(situation, code, width)
    return stacked(parts)


def _condition(situation: Situation, code: str) -> str:
    if code in situation.failed:
        return "ausgefallen"
    if code in situation.restored:
        return "wieder in Ordnung, noch verschlossen"
    return "nicht besetzt" if code in situation.unstaffed else ""


def _state(situation: Situation, way: Way) -> tuple[str, str, str]:
    """Its mark, words and style. Where a Fahrweg names no points, it depends on all of its station's."""
    plan, station = situation.plan, way.fahrweg.station
    if station not in plan.areas:
        return " ", "", QUIET
    if way.fit in ("spare", "unknown"):
        return "✗" if way.fit == "spare" else "?", WORDS[way.fit], QUIET
    if not way.is_usable:
        points = listed(f"{each.number} {each.needed}" for each in way.settings if each.fit not in ("held", "cranked"))
        return "✗", f"{WORDS[way.fit]}; er braucht Weiche {points}", ALARM if way.fit == "disputed" else QUIET
    names = [each.name for each in way.settings] or [n for n, point in plan.points.items() if point.area == station]
    if missing := [name for name in names if name in plan.locks and not situation.is_locked(name)]:
        return "·", f"nicht verschlossen; es fehlt Weiche {listed(missing)}", MARKED
    if cranked := [name for name in names if name not in plan.locks]:
        return "▸", f"verschlossen bis auf Weiche {listed(cranked)}: {WORDS['cranked']}", MARKED
    return "✓", "verschlossen", DONE


def _tracks(situation: Situation, table: list[Row], here: list[Occupant], width: int) -> list[Text]:
    """A row for each Fahrweg, from the neighbour to the track. Those on a track follow it, however many they are."""
    size = max((len(way.fahrweg.neighbour) for row in table for way in row[1:] if isinstance(way, Way)), default=0)
    name = max((len(row.track) for row in table), default=0)
    lines, above = [], None
    for row in table:
        middle = f"┤ Gl. {row.track:<{name}} ├" if row.track != above else f"┤{' ' * (name + 6)}├"
        line = _half(situation, row.left, size, True) + plain(middle, "bold") + _half(situation, row.right, size, False)
        units = listed(each.label for each in here if each.track == row.track) if row.track != above else ""
        if units and len(line) + len(units) + 4 > width:
            lines += [cut(line, width), paragraph(f"Gleis {row.track}: {units}", width, "■ ", MARKED)]
        else:
            lines.append(cut(line + plain(f"  ■ {units}" * bool(units), MARKED), width))
        above = row.track
    return lines


def _half(situation: Situation, way: Way | None, size: int, left: bool) -> Text:
    if not way:
        return plain(" " * (size + 11))
    mark, _, style = _state(situation, way)
    rail = _RAILS.get(mark, "─") * 4
    track, code = plain(rail + (mark.strip() or rail[0]) + rail, style), way.fahrweg.neighbour
    return plain(f" {code:>{size}} ") + track if left else track + plain(f" {code:<{size}} ")
