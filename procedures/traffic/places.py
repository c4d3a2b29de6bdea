"""Places and ways: which sections they lie in, and whether they are a run's own."""

from procedures.model.entries import Depart, Standing
from procedures.model.plan import Plan
from procedures.model.state import Run
from procedures.reading.text import Unclear, folded, listed
from procedures.rulebook.failure import Section
from procedures.rulebook.model import Rulebook
from procedures.rulebook.route import Route


def located(place: str) -> str:
    """A vehicle stands in a station, but on a leg. Only a leg's name has a hyphen."""
    return f"{'auf' if '-' in place else 'in'} {place}"


def sections_at(book: Rulebook, place: str) -> list[Section]:
    leg = book.legs_by_name.get(place)
    return [section for section in book.sections if section.covers(leg.ends if leg else frozenset([place]))]


def sections_along(book: Rulebook, route: Route) -> frozenset[str]:
    """With Einzugbetrieb or not: the failure may yet spread to them."""
    return frozenset(s.name for s in book.sections if any(s.covers(leg.ends) for leg in route.legs))


def lies_on(book: Rulebook, route: Route, place: str) -> bool:
    leg = book.legs_by_name.get(place)
    return leg.ends in route.track if leg else place in route.touched


def tracks_at(book: Rulebook, station: str) -> dict[str, str]:
    """Neighbouring station -> the track for trains from and to it."""
    area = book.areas.get(station)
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


def other_way(book: Rulebook, run: Run, entry: Depart) -> Route | None:
    """The way that a departure names, if that or its vehicle is not the run's."""
    start, end = entry.start or run.last_seen, entry.end or run.route.end
    same_vehicle = not (entry.unit and run.unit) or folded(entry.unit) == folded(run.unit)
    if same_vehicle and start in (run.route.start, *run.route.passed) and end == run.route.end:
        return None
    return book.route(start, end) if start != end else run.route
