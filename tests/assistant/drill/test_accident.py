"""The accident at a crossing, the time to the Nothaltauftrag, and the failed train."""

import pytest
from pypdf import PdfReader

from assistant.drill.call import STOP
from assistant.drill.record import write_record
from procedures.model import entries as e
from tests.assistant.drill.trainees import begin, careful, seated, work


def at_the_alarm(course):
    return course.call.command == STOP


@pytest.fixture
def watch():
    return [0]


@pytest.fixture
def alarmed(settings, watch):
    with seated(settings, begin(settings, "accident"), stopwatch=lambda: watch[0]) as workplace:
        watch[0] += 300
        work(workplace, careful, at_the_alarm)
        yield workplace


def done(workplace):
    return [each.entry for each in workplace.course.situation.records.values() if each.verdict.has_effect]


def test_debrief_and_record_give_the_seconds_from_the_call_to_the_key(alarmed, watch, tmp_path):
    watch[0] += 7
    alarmed.press("ctrl+e")
    watch[0] += 600
    work(alarmed, careful)
    told = "Von der Unfallmeldung bis zum Nothaltauftrag: 7 s."
    assert alarmed.session.debrief.result.splitlines()[0] == told
    write_record(alarmed.session, tmp_path / "nachweis.pdf")
    assert told in PdfReader(tmp_path / "nachweis.pdf").pages[0].extract_text()


def test_the_time_runs_on_through_other_entries_and_they_are_counted(alarmed, watch):
    watch[0] += 20
    alarmed.enter("vermerk Polizei ruft an")
    watch[0] += 25
    alarmed.enter("Unfall am BÜ")
    assert alarmed.session.debrief.result.startswith(
        "Von der Unfallmeldung bis zum Nothaltauftrag: 45 s. Einträge davor: 1."
    )


def test_a_nothalt_that_is_taken_back_as_a_slip_was_not_given(alarmed, watch):
    alarmed.press("ctrl+e")
    alarmed.enter("v")
    alarmed.enter("j")
    watch[0] += 30
    alarmed.session.save()
    assert at_the_alarm(alarmed.course) and "NICHT gegeben, auch nicht 30 s" in alarmed.session.debrief.result


def test_the_failed_train_is_fetched_from_behind_and_the_track_is_opened_again(alarmed):
    (run,) = alarmed.course.situation.open_runs
    work(alarmed, careful)
    entries = done(alarmed)
    story = [each.do for each in entries if each.do in ("stopped", "all_clear", "block", "couple", "arrive", "reopen")]
    assert story == ["stopped", "all_clear", "block", "couple", "arrive", "reopen"]
    halt, stand = (next(each.km for each in entries if isinstance(each, kind)) for kind in (e.Terminate, e.Stopped))
    helper, train, crossing = map(run.route.legs[0].metres_to, (halt, stand, alarmed.course.exercise.plot.accident))
    assert 0 < helper < train < crossing
    assert [each.at for each in entries if isinstance(each, e.Arrive)] == [run.route.start]


def test_place_and_calls_may_come_before_the_trains_word(alarmed):
    leg = alarmed.course.situation.book.leg(alarmed.course.situation.open_runs[0].route.legs[0].name).name
    alarmed.press("ctrl+e")
    for typed in ("a", "Rettungsleitstelle", "Kollege B", "o", leg, "Lkw"):
        alarmed.enter(typed)
    assert [each.do for each in done(alarmed)[-2:]] == ["notify", "emergency"]
    work(alarmed, careful)
    assert alarmed.course.differences == []


@pytest.mark.parametrize("place", ["km 42,5", ""])
def test_a_train_that_is_entered_elsewhere_says_again_where_it_stands_and_is_fetched_there(alarmed, place):
    alarmed.press("ctrl+e")
    said = alarmed.course.call
    for typed in ("1", place, ""):
        alarmed.enter(typed)
    assert done(alarmed)[-1].do == "stopped" and alarmed.course.call == said
    work(alarmed, careful)
    assert len(alarmed.course.differences) == 1 and "couple" in [each.do for each in done(alarmed)]


def test_in_any_drill_a_train_that_was_stopped_needlessly_goes_on_to_its_destination(settings):
    with seated(settings, begin(settings, "first")) as workplace:
        work(workplace, careful, lambda course: isinstance(course.call.entry, e.Arrive))
        (run,) = workplace.course.situation.open_runs
        workplace.press("ctrl+e")
        assert "Versehen" in workplace.course.call.text
        for typed in ("e", "EBL", "j"):
            workplace.enter(typed)
        work(workplace, careful)
        assert workplace.course.situation.vehicle(run.unit).at == run.route.end
        assert "Nothaltauftrag" not in workplace.session.debrief.result
