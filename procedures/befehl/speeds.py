"""A speed on a Befehl, held against the line's own."""

from procedures.reading.text import Unclear
from procedures.rulebook.model import Rulebook
from procedures.rulebook.route import Route
from procedures.rulebook.track import Leg, Speed

MOST_NAMED = 3


def _rows(leg: Leg) -> list[Speed]:
    return [row for row in leg.speeds if row.toward in ("", leg.end)]


def _highest(book: Rulebook, leg: Leg) -> int:
    """0 where it is not known. A speed table that leaves out part of the leg leaves the line speed there."""
    covered = sum(abs(_on(leg, row.km[1]) - _on(leg, row.km[0])) for row in _rows(leg))
    return max(row.speed for row in _rows(leg)) if covered >= leg.length > 0 else leg.speed or book.speed


def _on(leg: Leg, figure: str) -> int:
    return min(max(leg.metres_to(figure), 0), leg.length)


def slower_places(book: Rulebook, route: Route, speed: int | None) -> list[str]:
    """Where less than this speed applies anyway. Raises `Unclear` if that is everywhere."""
    if not speed:
        return []
    highest = [_highest(book, leg) for leg in route.legs]
    if all(highest) and speed > max(highest):
        raise Unclear(f"{speed} km/h liegt über der Strecke. Höchstens {max(highest)} angeben.")
    slower = [row for leg in route.legs for row in _rows(leg) if row.speed < speed]
    places = "; ".join(f"{row.speed} km/h von km {row.km[0]} bis {row.km[1]}" for row in slower)
    if len(slower) > MOST_NAMED:
        places = f"{len(slower)} Stellen, bis herab auf {min(row.speed for row in slower)} km/h"
    return [f"Der Befehl erlaubt nicht mehr als die Strecke: {places}."] if slower else []
