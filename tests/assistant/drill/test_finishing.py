"""Whole drills, through the real workplace."""

import random
from dataclasses import replace
from typing import get_args

import pytest

from assistant.drill import traffic
from assistant.drill.devising import possible
from assistant.drill.exercise import Slip, offers
from assistant.drill.mistakes import MISTAKES
from assistant.tui import actions
from procedures.model import entries as e
from procedures.reading.text import Unclear
from procedures.rulebook.load import files, load
from tests.assistant.drill.trainees import begin, careful, careless, seated, trusting, work

DRILLS = [(kind, line) for line in files() for kind in possible(load(line))]

OWN_LINE = """
format = 1
line = "9"
name = "Adorf – Cedorf"
document = "SbV 9"
edition = "B 1"
desks = [{ code = "AD" }]
stations = [{ code = "AD", name = "Adorf" }, { code = "BD", name = "Bedorf" }, { code = "CD", name = "Cedorf" }]
legs = [{ from = "AD", to = "BD" }, { from = "BD", to = "CD" }]
"""
OWN_FAILURE = """
[failure]
consent_by = "Signalmeisterei"
total = ["AD", "BD"]
sections = [{ stations = ["AD", "BD", "CD"] }]
securing = [{ from = "AD", to = "BD", crossings = ["0,4"] }, { from = "BD", to = "AD", crossings = ["0,4"] }]
areas.AD.points = [{ point = "1", position = "links", key = "v1" }, { point = "2a", position = "rechts" }]
areas.BD.points = [{ point = "1", position = "rechts", key = "a1" }]
"""


def catchers(course):
    return {each.by for each in course.mistakes}


def with_own_line(settings, text):
    (settings.journal.parent / "9.toml").write_text(text, encoding="utf-8")
    return replace(settings, rulebooks=[settings.journal.parent])


@pytest.mark.parametrize(("kind", "line"), DRILLS)
def test_a_scripted_trainee_finishes_and_the_guards_catch_whatever_he_does_not(settings, kind, line):
    met, is_usual = 0, line == offers()[kind].line
    for seed in range(4 if kind == "random" and not load(line).areas else 1 + is_usual):
        trainee, catcher = (careful, "trainee") if seed % 2 else (trusting, "guards")
        with seated(settings, begin(settings, kind, line, seed)) as workplace:
            work(workplace, trainee)
            course = workplace.course
            assert catchers(course) <= {catcher}
            assert (course.differences, course.stopped, course.groundless) == ([], [], 0)
            is_barred = course.exercise.opening.unstaffed or "barred" in (each.mistake.kind for each in course.mistakes)
            assert traffic.served(course.situation) or is_barred
            met += len(course.mistakes)
    assert met


def test_every_kind_of_mistake_is_made(settings):
    made = set()
    several = [("random", "301", 0), ("random", "301", 1), ("keys", "", 5)]
    for kind, line, seed in [("total", "", 1), ("late", "", 1), *several]:
        with seated(settings, begin(settings, kind, line, seed)) as workplace:
            work(workplace, careful)
            made |= {each.mistake.kind for each in workplace.course.mistakes}
    assert made == set(get_args(Slip)) == set(MISTAKES)


@pytest.mark.parametrize("kind", ["first", "total", "late"])
def test_a_careless_trainee_gets_a_worse_debrief_than_a_careful_one(settings, kind):
    counts = {}
    for trainee in (careful, careless):
        with seated(settings, begin(settings, kind)) as workplace:
            work(workplace, trainee)
            counts[trainee] = [len(part.findings) for part in workplace.session.debrief.parts]
    caught, _, missed, differing = counts[careless]
    assert counts[careful][0] >= 3 and counts[careful][1:] == [0, 0, 0]
    assert caught == 0 and missed >= 3 and differing >= 3


def test_the_same_seed_gives_the_same_calls_at_the_same_times_and_another_seed_others(settings):
    def calls(seed):
        with seated(settings, begin(settings, "random", "112", seed)) as workplace:
            return work(workplace, careful)

    assert calls(7) == calls(7) != calls(8)


@pytest.mark.parametrize("kind", ["first", "late", "accident"])
def test_a_drill_that_is_left_after_every_call_goes_as_one_that_is_not(settings, kind):
    def trainee(workplace):
        return (careful if len(workplace.course.mistakes) % 2 else trusting)(workplace)

    with seated(settings, begin(settings, kind)) as workplace:
        whole, outcome = work(workplace, trainee), workplace.course.mistakes
    folder, heard = begin(settings, kind), []
    for now, _ in whole:
        with seated(settings, folder) as workplace:
            heard += work(workplace, trainee, until=lambda course, now=now: course.finished or course.now > now)
    assert heard == whole
    assert workplace.course.finished and workplace.course.mistakes == outcome


@pytest.mark.parametrize("kind", ["total", "random"])
def test_an_operators_own_line_has_drills_without_a_script(settings, kind):
    settings = replace(with_own_line(settings, OWN_LINE + OWN_FAILURE), line="9")
    with seated(settings, begin(settings, kind)) as workplace:
        work(workplace, trusting)
        assert workplace.course.situation.book.line == "9"
        assert len(traffic.made(workplace.course.situation)) == workplace.course.exercise.runs
        assert catchers(workplace.course) == {"guards"}


def test_a_line_with_nothing_to_practise_says_so(settings):
    with pytest.raises(Unclear, match=r"keine Regeln für einen ESTW-Ausfall, .* weder Signale mit Namen noch"):
        begin(with_own_line(settings, OWN_LINE), "random", "9")


def test_an_agreed_train_that_cannot_get_its_befehl_is_cancelled_by_its_driver(settings):
    with seated(settings, begin(settings, "late")) as workplace:
        work(workplace, trusting, until=lambda course: course.call.entry.do == "order")
        leg = workplace.course.situation.open_runs[0].route.legs[0].name
        workplace.ui.submit(e.Units((e.Standing("Lok 9", leg),)), None)
        workplace.press("escape")
        assert "fällt aus" in workplace.course.call.text
        work(workplace, trusting)


@pytest.mark.parametrize(("seed", "kind"), [*enumerate(["first", "late", "accident", "accident", "zugleiter", "keys"])])
def test_the_callers_go_on_after_whatever_the_trainee_has_done(settings, seed, kind):
    dice = random.Random(seed)

    def anything(workplace):
        if not workplace.ask:
            words = [each.word for each in actions.ACTIONS if each.when(workplace.ui) and each.word != "drucken"]
            return dice.choice([*words, "streichen", "streichen"])
        if workplace.ask.choices:
            return dice.choice(workplace.ask.choices).key
        return dice.choice(["j", "", "l", "VT 1", str(dice.randint(1, workplace.course.last_entry + 1))])

    with seated(settings, begin(settings, kind, seed=seed)) as workplace:
        for _ in range(25):
            for move in trusting(workplace) if not workplace.course.finished else ():
                workplace.make(move)
            for _ in range(4 if workplace.ui.is_open and dice.random() < 0.5 else 0):
                workplace.make(anything(workplace))
        work(workplace, trusting)
        assert workplace.course.differences or workplace.course.stopped
