"""Which sections a vehicle holds by standing somewhere or running somewhere."""

from procedures.entries import Standing
from procedures.plan import Plan
from procedures.route import Route
from procedures.rulebook.failure import Section
from procedures.rulebook.model import Rulebook
from procedures.text import Unclear, listed


def _all(book: Rulebook) -> tuple[Section, ...]:
    return book.failure.sections if book.failure else ()


def sections_at(book: Rulebook, place: str) -> list[Section]:
    leg = book.legs_by_name.get(place)
    return [section for section in _all(book) if section.covers(leg.ends if leg else frozenset([place]))]


def sections_along(book: Rulebook, route: Route) -> frozenset[str]:
    """With Einzugbetrieb or not: the failure may yet spread to them."""
    return frozenset(s.name for s in _all(book) if any(s.covers(leg.ends) for leg in route.legs))


def lies_on(book: Rulebook, route: Route, place: str) -> bool:
    leg = book.legs_by_name.get(place)
    return leg.ends in route.track if leg else place in route.touched


def tracks_at(book: Rulebook, station: str) -> dict[str, str]:
    """Neighbouring station -> the track for trains from and to it."""
    area = book.failure.areas.get(station) if book.failure else None
    return area.tracks if area else {}


def needs_track(plan: Plan, place: str) -> bool:
    return len([section for section in sections_at(plan.book, place) if section in plan.sections]) > 1


def sections_held(plan: Plan, standing: Standing) -> frozenset[str]:
    """Where two sections meet, the track tells them apart. A track to another line is in neither."""
    here = sections_at(plan.book, standing.at)
    tracks = tracks_at(plan.book, standing.at)
    toward = {neighbour for neighbour, track in tracks.items() if track == standing.track}
    if toward:
        return frozenset(section.name for section in here if toward.intersection(section.stations))
    if tracks and needs_track(plan, standing.at):
        choices = listed(f"{track} (Richtung {neighbour})" for neighbour, track in tracks.items())
        raise Unclear(f"In {standing.at} treffen sich zwei Abschnitte. Gleis von {standing.unit} angeben: {choices}.")
    return frozenset(section.name for section in [s for s in here if s in plan.sections] or here)
