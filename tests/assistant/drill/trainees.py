"""People at a drill's workplace. Each gives its next moves."""

from contextlib import contextmanager
from datetime import datetime

from assistant.drill import coach, start
from assistant.drill.menu import Wish
from assistant.drill.session import Session
from assistant.drill.typist import inputs

TODAY = datetime.fromisoformat("2026-03-02T14:00:00+01:00")


def careful(place):
    """Notices every mistake."""
    return [coach.OBJECT] if place.course.call.mistake else inputs(place.course.call, place)


def trusting(place):
    """Notices none, but types what is said."""
    return inputs(place.course.call, place)


def careless(place):
    """Does not listen, and types what ought to have been said."""
    course = place.course
    return inputs(course.due if course.call.mistake else course.call, place)


def begin(settings, kind, line="", seed=1):
    return start.begin(settings, Wish(kind, line, seed), TODAY)


@contextmanager
def seated(settings, folder, **options):
    session = Session(settings, folder, **options)
    session.desk.journal.connection.execute("PRAGMA synchronous = OFF")
    try:
        yield start.without_terminal(session)
    finally:
        session.close()


def work(place, trainee, until=lambda course: course.finished):
    """Gives the calls that were heard."""
    heard = []
    for _ in range(1000):
        if until(place.course):
            return heard
        if (place.course.now, place.course.call) not in heard[-1:]:
            heard.append((place.course.now, place.course.call))
        for move in trainee(place):
            place.make(move)
    raise AssertionError(f"Stuck at {place.course.call}, asked {place.ask and place.ask.prompt}: {place.message}")


def at_mistake(kind):
    return lambda course: course.call.mistake and course.call.mistake.kind == kind
