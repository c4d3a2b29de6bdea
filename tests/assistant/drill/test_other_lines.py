"""Drills on lines that no drill was written for."""

from dataclasses import replace

import pytest
from pypdf import PdfReader

from assistant.drill import folder, traffic, views
from assistant.drill.devising import possible
from assistant.drill.record import write_record
from assistant.paper import making as paper
from procedures.reading.text import Unclear
from procedures.rulebook.load import load
from tests.assistant.drill.trainees import begin, careful, seated, trusting, work
from tests.workbooks import JUNCTION, LOOPS, ZUGLEITBETRIEB, rulebook


@pytest.fixture(scope="module")
def imported(tmp_path_factory):
    path = tmp_path_factory.mktemp("regelwerke")
    for line in (LOOPS, JUNCTION, ZUGLEITBETRIEB):
        rulebook(line, path)
    return path


@pytest.fixture
def own(settings, imported):
    return replace(settings, rulebooks=[imported])


def text_of(path):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(path).pages).split())


@pytest.mark.parametrize(
    ("line", "kinds"),
    [
        (LOOPS.line, ["first", "total", "random", "accident"]),
        (JUNCTION.line, ["first", "total", "random", "accident"]),
        (ZUGLEITBETRIEB.line, ["first", "random", "accident", "zugleiter"]),
    ],
)
def test_an_invented_line_goes_from_its_workbook_to_finished_drills_and_their_papers(own, line, kinds, tmp_path):
    book = load(line, own.rulebooks)
    assert possible(book) == kinds
    for kind in kinds:
        with seated(replace(own, line=line), begin(replace(own, line=line), kind)) as workplace:
            work(workplace, trusting)
            course = workplace.course
            assert course.situation.book.line == line and (course.differences, course.stopped) == ([], [])
            assert traffic.served(course.situation) >= course.exercise.runs
            assert {each.by for each in course.mistakes} == {"guards"}
    write_record(workplace.session, tmp_path / "nachweis.pdf")
    (tmp_path / "bericht.pdf").write_bytes(paper.rendered(course.situation, "report"))
    assert all(text in text_of(tmp_path / "nachweis.pdf") for text in (book.name, "zu Ende geführt"))
    assert all(text in text_of(tmp_path / "bericht.pdf") for text in (book.name, "ÜBUNG", "VT 1"))


def test_a_line_without_the_occasion_names_the_drills_that_it_has(own):
    with pytest.raises(Unclear, match=r"910 hat keinen Zugleitbetrieb.*Dort geht: first, total, random, accident"):
        begin(own, "zugleiter", LOOPS.line)


def test_two_trains_cross_in_the_zugleiters_drill(own):
    with seated(own, begin(own, "zugleiter", ZUGLEITBETRIEB.line)) as workplace:
        work(workplace, careful, lambda course: course.situation and len(traffic.made(course.situation)) == 2)
        standing = {(each.at, each.track) for each in workplace.course.situation.vehicles.values()}
        assert standing == {("KA", "1"), ("KA", "2")}
        work(workplace, careful)
        runs = traffic.made(workplace.course.situation)
        assert [run.train for run in runs[:2]] == [run.train for run in runs[2:]]
        assert {run.route.end for run in runs[2:]} == {"IL", "LO"}


def test_the_cabinet_is_changed_and_changed_back(settings):
    with seated(settings, begin(settings, "keys")) as workplace:
        work(workplace, careful, lambda course: course.situation and course.situation.finished)
        home = set(workplace.course.situation.book.cabinet.positions["Grundstellung"])
        assert workplace.course.situation.keys != home
        work(workplace, careful)
        assert workplace.course.situation.keys == home


def test_roles_and_terms_are_the_rulebooks(settings, imported, tmp_path):
    text = (imported / "910.toml").read_text("utf-8").replace('source = "SbV 1.1"', 'role = "Bediener"')
    text = text.replace("\n[", '\n[terms]\nmaintainer = "LST"\ninterlocking = "DSTW"\n\n[', 1)
    (tmp_path / "910.toml").write_text(text, "utf-8")
    settings = replace(settings, rulebooks=[tmp_path])
    with seated(settings, begin(settings, "total", "910")) as workplace:
        said = [f"{call.speaker}: {call.text}" for _, call in work(workplace, careful)]
        heard = " ".join([*said, views.welcome_page(workplace.course.exercise, 78).plain])
    assert all(word in heard for word in ("LST 1", "DSTW", "Bediener B", "Sie sind Bediener", "Gleissperre Gs V"))
    assert not any(word in heard for word in ("Sm 1", "ESTW", "Fdl"))


def test_a_drill_that_an_earlier_version_began_goes_on(settings):
    path = begin(settings, "first")
    (path / folder.LOG).write_text(
        '{"exercise": {"kind": "first", "title": "Erste Übung", "seed": 1, "start": "2026-03-02T03:10:00Z",'
        '"opening": {"do": "open", "line": "112", "desk": "SOH", "fdl": "Fdl A", "failed": ["BHR"]},'
        '"alert": "Das ESTW ist in Blechhammer ausgefallen.", "cue": "ESTW", "trips": 1, "mistakes": ["wrong-way"],'
        '"guided": true}, "begun": "2026-03-02T14:00:00+01:00", "objections": []}',
        "utf-8",
    )
    with seated(settings, path) as workplace:
        work(workplace, careful)
        assert [each.mistake.kind for each in workplace.course.mistakes] == ["wrong-way"]
