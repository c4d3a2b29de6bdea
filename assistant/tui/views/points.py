"""Each affected station with its tracks, its points, and who reported what."""

from rich.text import Text

from assistant.tui.views.text import ALARM, DONE, MARKED, QUIET, cut, plain, side_by_side, stacked
from forms.geometry.station import ways
from procedures.model.entries import Lock
from procedures.model.situation import Situation
from procedures.reading.times import clock
from procedures.rulebook.failure import Point

COLUMN = 76


def points_page(situation: Situation, width: int, first: str = "") -> Text:
    """Begins with the station that is being worked on, unless there is room for all."""
    book = situation.book
    stray = (book.points[name].area for name in situation.fitted)
    areas = list(dict.fromkeys((*situation.plan.area_codes, *stray)))
    if first in areas:
        areas = areas[areas.index(first) :] + areas[: areas.index(first)]
    columns = max(width // COLUMN, 1)
    blocks = [_station(situation, area, width // columns - (columns > 1)) for area in areas]
    return side_by_side(blocks, width, columns) if columns > 1 else stacked(blocks)


def _station(situation: Situation, code: str, width: int) -> Text:
    book = situation.book
    toward: dict[str, list[str]] = {}
    for way in ways(situation.plan, code):
        if way.is_usable:
            toward.setdefault(way.fahrweg.track, []).append(way.fahrweg.neighbour)
    tracks = " · ".join(f"Gl. {track} ↔ {'/'.join(neighbours)}" for track, neighbours in toward.items())
    head = plain(book.names[code], "bold underline") + plain(f"  {tracks}")
    return stacked([cut(head, width), *station_points(situation, code, width)])


def station_points(situation: Situation, code: str, width: int) -> list[Text]:
    rows = []
    wide = max(8, *(len(point.position or "") for point in situation.book.points.values()), 0)
    for name, point in (situation.book.points | situation.plan.points).items():
        if point.area == code and (code in situation.plan.areas or situation.is_fitted(name)):
            position = point.position or ("je Fahrt" if point.lock == "crank" else "strittig")
            mark, said, style = _crank(situation, name) if point.lock == "crank" else _report(situation, name, point)
            place = f" ({point.place})" if point.place and mark == "·" else ""
            means = point.means.replace("Bewachung durch", "bewacht:")
            row = (
                plain(f" {mark} ", style)
                + plain(f"{point.point:<4} ", "bold")
                + plain(f"{position:<{wide}} {means:<22} ")
            )
            rows.append(row + plain(said + place, style))
    return [cut(row, width) for row in rows]


def _report(situation: Situation, name: str, point: Point) -> tuple[str, str, str]:
    if not (report := situation.report_on(name)):
        return "·", "offen", QUIET
    entry, when = report.entry, clock(report.time, situation.book.tz)
    if not isinstance(entry, Lock):
        needed = point.area in situation.failed
        return ("!" if needed else "–"), f"abgenommen {when} von {entry.by}", ALARM if needed else QUIET
    if not situation.is_locked(name):
        heard = f"{entry.position.upper()} {entry.key or ''}".strip() + ("" if entry.secured else " ungesichert")
        return "!", f"{heard}: {when} {entry.by}", ALARM
    if point.area in situation.restored:
        return "▸", f"abzunehmen; seit {when} {entry.by}", MARKED
    return "✓", f"gemeldet {when} von {entry.by}", DONE


def _crank(situation: Situation, name: str) -> tuple[str, str, str]:
    crank, zone = situation.cranks.get(name), situation.book.tz
    if not crank or (crank.used_by and crank.used_by not in situation.trains.values()):
        return "·", "vor der Fahrt anfordern", QUIET
    if not crank.answered:
        return "▸", f"{crank.position} angefordert {clock(crank.asked.time, zone)}", MARKED
    return "✓", f"{crank.position} {clock(crank.answered.time, zone)} von {crank.answered.by}", DONE
