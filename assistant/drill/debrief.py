"""What a drill has shown, in the words that screen and paper share."""

from datetime import timedelta

from assistant.drill import traffic
from assistant.drill.course import ALARM, Catcher, Course, Difference
from assistant.drill.folder import Log
from forms.training import Debrief, Part
from procedures.model.situation import Situation
from procedures.reading.text import Unclear
from procedures.reading.times import clock, stamp


def debrief(course: Course, log: Log) -> Debrief:
    if not (situation := course.situation):
        raise Unclear("In dieser Übung ist noch nichts eingetragen. Fortsetzen mit: behelf drill --resume")
    zone = situation.book.tz

    def caught(by: Catcher) -> list[tuple[str, str]]:
        return [(clock(c.time, zone), f"{c.speaker}: {c.mistake.what}") for c in course.mistakes if c.by == by]

    own = [(clock(r.time, zone), f"Eigener Eintrag: {r.verdict.message}") for r in course.stopped]
    parts = [
        Part("Selbst erkannt", caught("trainee")),
        Part("Erst von behelf erkannt", caught("guards") + own),
        Part("Von niemandem erkannt", caught("nobody")),
        Part("Anders eingetragen als gesagt", [(clock(d.entered.time, zone), _told(d)) for d in course.differences]),
    ]
    phases = [
        (phase, f"{took // timedelta(minutes=1)} min", _minutes(log.seconds.get(phase, 0)))
        for phase, took in course.simulated.items()
    ]
    whole = sum(course.simulated.values(), timedelta()) // timedelta(minutes=1)
    phases.append(("Zusammen", f"{whole} min", _minutes(sum(log.seconds.values()))))
    return Debrief(_nothalt(course, log) + _result(course), _particulars(course, situation, log), parts, phases)


def _minutes(seconds: float) -> str:
    return "{}:{:02} min".format(*divmod(round(seconds), 60))


def _told(difference: Difference) -> str:
    said, entered = difference.said, difference.entered.verdict.summary
    if not said:
        return f"Das hat niemand gesagt: {entered}"
    return f"{said.speaker}: „{said.text}“ Eingetragen: {entered}"


def _nothalt(course: Course, log: Log) -> str:
    """Real time, from the call appearing on screen to the emergency's entry."""
    if ALARM not in course.simulated:
        return ""
    seconds, before = round(log.seconds.get(ALARM, 0)), len(course.before_the_stop)
    if course.phase == ALARM:
        return f"Der Nothaltauftrag wurde NICHT gegeben, auch nicht {seconds} s nach der Unfallmeldung.\n"
    return (
        f"Von der Unfallmeldung bis zum Nothaltauftrag: {seconds} s."
        + f" Einträge davor: {before}." * bool(before)
        + "\n"
    )


def _result(course: Course) -> str:
    catchers = [each.by for each in course.mistakes]
    return (
        f"Fehler der Anrufer: {len(catchers)}. Selbst erkannt: {catchers.count('trainee')}, "
        f"erst von behelf: {catchers.count('guards')}, gar nicht: {catchers.count('nobody')}.\n"
        f"Anders eingetragen als gesagt: {len(course.differences)}."
        + "\nDie Anleitung hat einen Teil der Fehler mit Absicht behelf überlassen."
        * course.exercise.guided
    )


def _particulars(course: Course, situation: Situation, log: Log) -> list[tuple[str, str]]:
    exercise, book = log.exercise, situation.book
    assert situation.opened
    state = "zu Ende geführt" if course.finished else "NICHT zu Ende geführt"
    help_given = "mit Anleitung" if exercise.guided else f"Tipps: {log.hints}"
    titles = dict.fromkeys((exercise.title, situation.headline or situation.subject))
    runs = traffic.served(situation)
    return [
        ("Name", "Vorführung: behelf hat selbst gespielt" if log.played else situation.opened.by),
        ("Datum", stamp(log.begun, book.tz)),
        ("Übung", f"{': '.join(titles)}, Strecke {book.title}"),
        ("Regelwerk", book.citation),
        ("Startzahl", f"{exercise.seed} · Wiederholen: {_command(log)}"),
        ("Verlauf", f"{state} · Fahrten: {runs} · {help_given} · Widerspruch ohne Grund: {course.groundless}"),
    ]


def _command(log: Log) -> str:
    exercise = log.exercise
    return f"behelf drill {exercise.kind} --line {exercise.opening.line} --seed {exercise.seed}"
