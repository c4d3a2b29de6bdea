"""Whether a desk lets through what the track lets through."""

from assistant.scripting.bench import Bench
from assistant.simulation.trial import ready, run, starting_track, try_out
from tests.proof.shifts import grants_everything


def is_possible(book, case, route):
    """With the points as the annex has them, for a driver who may pass every signal."""
    fdl = ready(book, grants_everything, case)
    train = fdl.new_train(fdl.bring_out(route.start, starting_track(fdl, route)), route)
    train.foreign = True
    run(fdl, train)
    return not train.legs


def ends_by_rule(book, route):
    """The operator himself ends runs there."""
    areas = (book.areas.get(station) for station in route.passed)
    return any(area and area.runs_end for area in areas) or any(
        set(route.passed) & set(s.stations) for s in book.sections
    )


def faults(book):
    """Each run in a failure that goes wrong, or is held up without need; and how many were tried."""
    tried = [(each.case, run) for each in try_out(book, lambda: Bench(book)) for run in each.runs]
    found = []
    for case, each in tried:
        route = book.route(each.start, each.end, each.via)
        if each.mishap or (each.objections and is_possible(book, case, route) and not ends_by_rule(book, route)):
            found.append(f"{', '.join(case.failed)} failed, {route}: {each.mishap or each.objections[0].text}")
    return found, len(tried)
