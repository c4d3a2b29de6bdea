"""A drill never touches a real incident, and is never taken for one."""

import json
from dataclasses import replace

import pytest
from pypdf import PdfReader

from assistant.drill import folder
from assistant.drill.real import real_incident
from assistant.drill.session import Session
from assistant.paper import making as paper
from procedures.model import entries as e
from procedures.reading.text import Unclear
from tests.assistant.drill.trainees import begin, careful, seated, work
from tests.support import behelf


def test_a_drill_leaves_the_real_journal_and_its_mirror_alone(settings, working, tmp_path):
    before = settings.journal.read_bytes()
    settings = replace(settings, mirror=tmp_path / "spiegel", public_url="https://meldung.invalid", incident=1)
    with seated(settings, begin(settings, "first")) as workplace:
        work(workplace, careful)
        own = workplace.ui.settings
    assert (own.mirror, own.public_url, own.incident) == (None, "", None)
    assert settings.journal.read_bytes() == before and not settings.mirror.exists()


def test_no_real_incident_can_be_opened_in_a_drills_journal(settings):
    with seated(settings, begin(settings, "first")) as workplace:
        work(workplace, careful)
    desk = workplace.ui.settings.open_desk()
    assert desk.submit(e.Open("112", "SOH", "Fdl A", ("BHR",))).result == "invalid"
    desk.journal.close()
    assert real_incident(workplace.ui.settings.journal) == ""


def test_the_emergency_key_before_and_after_a_drill_shows_the_words_and_opens_no_incident(settings):
    with seated(settings, begin(settings, "first")) as workplace:
        for incident in (None, 1):
            workplace.press("ctrl+e")
            assert "sofort anhalten" in workplace.ui.page[1](78).plain
            assert (workplace.ui.desk.journal.latest_incident() or None) == incident
            work(workplace, careful)
        assert workplace.course.situation.last.entry == e.Close() and not workplace.course.differences


def test_a_real_journal_copied_into_a_drills_folder_is_not_practised_on(settings, working):
    path = begin(settings, "first")
    (path / folder.JOURNAL).write_bytes(settings.journal.read_bytes())
    with pytest.raises(Unclear, match="echter Vorfall"):
        Session(settings, path)


def test_a_real_incident_is_pointed_out_while_it_is_open(settings, working):
    assert "ECHTE Vorfall 1 ist offen" in real_incident(settings.journal)
    working.wind_up()
    assert real_incident(settings.journal) == ""


def test_an_unreadable_real_journal_is_not_taken_for_an_empty_one(settings):
    assert real_incident(settings.journal) == "" and not settings.journal.exists()
    settings.journal.write_bytes(b"kaputt" * 1000)
    assert "nicht lesbar" in real_incident(settings.journal)


def test_every_page_printed_in_a_drill_says_uebung(settings):
    with seated(settings, begin(settings, "first")) as workplace:
        work(workplace, careful, lambda course: isinstance(course.call.entry, e.Restore))
        situation = workplace.ui.situation
        for form, _ in paper.offers(situation):
            path = paper.make(workplace.ui.settings, situation, form)
            assert path.is_relative_to(workplace.session.folder)
            if path.suffix == ".pdf":
                assert all("ÜBUNG" in page.extract_text() for page in PdfReader(path).pages), form


def test_a_damaged_drill_keeps_nobody_from_the_others(settings):
    good, bad = begin(settings, "first"), begin(settings, "late")
    (bad / folder.LOG).write_bytes(b"{\xff")
    assert [path for path, _ in folder.kept(settings)] == [good]
    assert begin(settings, "first").name == "3"


def test_a_drill_plays_itself_without_a_terminal_and_its_record_says_so(settings, working, tmp_path):
    done = behelf("--journal", settings.journal, "drill", "--at-once", "--seed", 5, "--record", tmp_path / "n.pdf")
    assert done.returncode == 0 and done.stdout.startswith("ÜBUNG") and "ECHTE Vorfall" in done.stderr
    assert "selbst gespielt" in PdfReader(tmp_path / "n.pdf").pages[0].extract_text()
    assert folder.kept(settings) == []
    assert settings.journal.with_name("journal-uebungen").joinpath("1", folder.JOURNAL).is_file()


@pytest.mark.parametrize(
    ("arguments", "told"),
    [
        ([], "braucht ein Terminal"),
        (["--resume"], "keine unterbrochene Übung"),
        (["total", "--line", "301", "--at-once"], "keine Regeln für einen ESTW-Ausfall"),
        (["gesamt"], "Möglich: first, total, late, random, accident, zugleiter, keys"),
        (["keys", "--line", "112", "--at-once"], "kein Schlüsselwerk mit einer Checkliste. Dort geht: first, total"),
    ],
)
def test_a_call_that_cannot_work_says_why(settings, arguments, told):
    done = behelf("--journal", settings.journal, "drill", *arguments)
    assert done.returncode == 2 and told in done.stderr


def test_a_drills_log_keeps_the_names_that_earlier_logs_have(settings):
    stored = json.loads((begin(settings, "first") / "uebung.json").read_text("utf-8"))
    assert (stored["exercise"]["trips"], stored["objections"]) == (1, [])
