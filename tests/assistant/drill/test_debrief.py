"""What counts as caught, and what as entered differently."""

import pytest
from pypdf import PdfReader

from assistant.drill.record import write_record
from procedures.model import entries as e
from tests.assistant.drill.trainees import at_mistake, begin, careful, seated, trusting, work


@pytest.fixture
def first(settings):
    with seated(settings, begin(settings, "first")) as workplace:
        yield workplace


@pytest.fixture
def total(settings):
    with seated(settings, begin(settings, "total")) as workplace:
        yield workplace


def at(kind):
    return lambda course: isinstance(course.call.entry, kind)


def findings(workplace, heading):
    parts = workplace.session.debrief.parts
    return [text for part in parts if part.heading.startswith(heading) for _, text in part.findings]


def test_a_wrong_report_typed_as_the_table_has_it_gets_past_everybody(first):
    work(first, trusting, at_mistake("wrong-way"))
    said, right = first.course.call, first.course.due.entry
    first.enter(f"{right.point} {right.position} {right.key}")
    assert findings(first, "Von niemandem") == [f"Sm 1: {said.mistake.what}"]
    (difference,) = findings(first, "Anders")
    assert said.text in difference and f"Weiche {right.point} {right.position}" in difference


def test_a_report_that_was_objected_to_may_still_be_stored(first):
    work(first, trusting, at_mistake("wrong-way"))
    (typed,) = trusting(first)
    first.press("ctrl+r")
    first.enter(typed)
    assert first.message.mark == "! "
    assert len(findings(first, "Selbst")) == 1 and not findings(first, "Anders")


def test_a_typing_slip_is_judged_as_in_a_real_incident_and_the_caller_waits(first):
    work(first, trusting, at(e.Lock))
    call = first.course.call
    assert first.enter("999 r h1") == "999 r h1"
    assert not findings(first, "Anders")
    first.enter("301 r h2")
    assert first.message.mark == "! "
    assert first.course.call.text == call.text and "h2" in findings(first, "Anders")[0]


def test_a_read_back_as_an_earlier_version_stored_it_is_no_difference(first):
    work(first, careful, lambda course: isinstance(course.call.entry, e.Transmit) and not course.call.mistake)
    said = first.course.call.entry
    first.ui.submit(
        e.Transmit(said.train, said.driver, e.Heard(said.train, said.heard.crossings, said.heard.signals)), None
    )
    first.press("escape")
    assert isinstance(first.course.call.entry, e.Depart) and not findings(first, "Anders")


def test_a_report_that_nobody_made_is_named(first):
    work(first, trusting, at(e.Consent))
    first.enter("401 r v1 von Sm 1")
    assert findings(first, "Anders")[0].startswith("Das hat niemand gesagt")


def test_a_wrong_name_is_told_once_however_often_it_is_offered_again(first):
    work(first, trusting, at(e.Consent))
    first.enter("zustimmung Sm 7")
    work(first, careful)
    (difference,) = findings(first, "Anders")
    assert "Sm 7" in difference


def test_the_trainees_own_refused_request_counts_as_caught_by_the_guards(first):
    work(first, trusting, at(e.Lock))
    first.enter("befehl 80501 lau")
    assert "Abgelehnt" in findings(first, "Erst von behelf")[0]


def test_letting_the_second_train_in_on_an_instruction_that_nobody_gave_is_named(first):
    work(first, trusting, at_mistake("second-train"))
    work(first, trusting, at(e.Arrive))
    for typed in ("abweichung", "EBL", "Verspätung", "km 30", "ABWEICHUNG"):
        first.enter(typed)
    assert "ABWEICHUNG" in findings(first, "Anders")[0]


def test_protesting_to_everything_shows_but_protesting_just_after_an_alarm_does_not(first):
    work(first, trusting, at(e.Consent))
    first.press("ctrl+r")
    assert first.course.groundless == 1 and isinstance(first.course.call.entry, e.Consent)
    work(first, trusting, lambda course: course.mistakes)
    first.press("ctrl+r")
    assert first.course.groundless == 1


def test_a_lock_that_is_off_has_to_be_entered_even_after_an_protest(total):
    work(total, careful, at_mistake("lock-off"))
    point = total.course.call.entry.point
    total.press("ctrl+r")
    assert total.course.call.entry == e.Unlock(point, "Sm 1")
    total.enter(f"{point} ab")
    assert isinstance(total.course.call.entry, e.Revoke)


def test_revoking_the_befehl_at_once_counts_as_noticing_the_lock(total):
    work(total, careful, at_mistake("lock-off"))
    total.press("escape")
    total.enter(f"widerruf {total.course.due.entry.train} Tf 1")
    assert total.course.mistakes[-1].mistake.kind == "lock-off" and total.course.mistakes[-1].by == "trainee"


def test_a_wrongly_opened_incident_is_named_and_practised_as_entered(first):
    for typed in ("Fdl A", "112", "1", "lau", "j"):
        first.enter(typed)
    assert "Blechhammer" in findings(first, "Anders")[0]
    work(first, careful)
    assert first.course.situation.headline == "Teilausfall LAU"


def test_a_hint_that_is_asked_for_is_counted_and_gives_no_mistake_away(total):
    work(total, careful, at_mistake("wrong-way"))
    assert total.hint is None
    total.press("ctrl+g")
    total.press("ctrl+g")
    assert total.hint[1] == f"Tippen: {trusting(total)[0]}" and "Fehler" not in total.hint[0]
    assert total.session.log.hints == 1


def test_real_time_is_counted_by_phase_and_not_while_the_drill_is_left(settings):
    folder, now = begin(settings, "first"), [0]
    for began, until in ((0, at(e.Lock)), (10_000, at(e.Order))):
        now[0] = began
        with seated(settings, folder, stopwatch=lambda: now[0]) as workplace:
            now[0] += 65
            work(workplace, careful, until)
    real = {phase: took for phase, _, took in workplace.session.debrief.phases}
    assert (real["Eröffnung"], real["Vorbereitung"], real["Weichen"]) == ("1:05 min", "0:00 min", "1:05 min")
    assert real["Zusammen"] == "2:10 min"


def test_a_finished_drills_debrief_stays_as_it_was_when_the_callers_change(settings, monkeypatch):
    with seated(settings, folder := begin(settings, "first")) as workplace:
        work(workplace, careful)
        before = findings(workplace, "Selbst")
    monkeypatch.setattr("assistant.drill.mistakes.MISTAKES", {})
    with seated(settings, folder) as workplace:
        assert findings(workplace, "Selbst") == before != []


def test_the_record_has_name_date_edition_and_seed_and_says_uebung_on_every_page(settings, tmp_path):
    with seated(settings, begin(settings, "total", seed=4711)) as workplace:
        workplace.enter("Fdl <b>Ü")
        work(workplace, trusting, at(e.Restore))
        write_record(workplace.session, tmp_path / "nachweis.pdf")
    pages = [" ".join(page.extract_text().split()) for page in PdfReader(tmp_path / "nachweis.pdf").pages]
    assert all("ÜBUNG" in page for page in pages)
    edition, mistake = workplace.course.situation.book.citation, workplace.course.mistakes[0].mistake.what
    for wanted in ("Fdl <b>Ü", "02.03.2026 14:00", edition, "--seed 4711", "NICHT zu Ende geführt", mistake):
        assert wanted in pages[0]
