"""People at a drill's workplace. Each gives its next moves."""

from contextlib import contextmanager
from datetime import datetime

from assistant.drill import coach, start
from assistant.drill.menu import Wish
from assistant.drill.session import Session
from assistant.drill.typist import inputs

TODAY = datetime.fromisoformat("2026-03-02T14:00:00+01:00")


def careful(workplace):
    """Notices every mistake."""
    return [coach.PROTEST] if workplace.course.call.mistake else inputs(workplace.course.call, workplace)


def trusting(workplace):
    """Notices none, but types what is said."""
    return inputs(workplace.course.call, workplace)


def careless(workplace):
    """Does not listen, and types what ought to have been said."""
    course = workplace.course
    return inputs(course.due if course.call.mistake else course.call, workplace)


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


def work(workplace, trainee, until=lambda course: course.finished):
    """Gives the calls that were heard."""
    heard = []
    for _ in range(400):
        if until(workplace.course):
            return heard
        if (workplace.course.now, workplace.course.call) not in heard[-1:]:
            heard.append((workplace.course.now, workplace.course.call))
        for move in trainee(workplace):
            workplace.make(move)
    raise AssertionError(
        f"Stuck at {workplace.course.call}, asked {workplace.ask and workplace.ask.prompt}: {workplace.message}"
    )


def at_mistake(kind):
    return lambda course: course.call.mistake and course.call.mistake.kind == kind
