import re
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from assistant.paper.making import make, offers, rendered
from assistant.settings import Settings
from procedures.model.situation import Situation
from procedures.reading.text import Unclear
from procedures.rulebook.load import load
from tests.forms.stories import late_koelleda, oberndorf, pages, printed
from tests.support import behelf


def names(situation):
    return [name for name, _ in offers(situation)]


def test_asking_what_there_is_to_print_loads_no_heavy_library():
    script = "import sys, assistant.paper.making, assistant.paper.printer; print(*sys.modules)"
    loaded = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True, check=True).stdout.split()
    assert "assistant.paper.making" in loaded
    assert not {"reportlab", "jinja2", "segno"} & set(loaded)


def test_a_befehl_is_offered_once_there_is_one(working):
    assert "befehl" not in names(working.situation)
    working.order()
    assert names(working.situation)[0] == "befehl"


def test_anlage_1_is_still_offered_after_the_close(working):
    working.wind_up()
    assert "anlage1" in names(working.situation) and "uebergabe" not in names(working.situation)


def test_a_late_staffing_has_no_lock_forms(shift):
    assert not {"anlage1", "arbeitsblatt", "meldebuch"} & set(names(late_koelleda(shift).situation))


@pytest.mark.parametrize("story", [late_koelleda, oberndorf, lambda shift: shift.prepare(failed=["BHR"])])
def test_each_offer_becomes_a_file_of_its_own_beside_the_journal(shift, story):
    situation = story(shift).situation
    made = {make(Settings(shift.path), situation, name) for name in names(situation)}
    assert made == set((shift.path.parent / "journal-vorfall-1").iterdir())
    assert len(made) == len(names(situation)) and all(path.stat().st_size > 500 for path in made)


def test_without_an_incident_the_blank_forms_are_offered(tmp_path):
    blank = Situation.blank(load("112"))
    assert names(blank) == ["anlage1", "arbeitsblatt", "zugmeldebuch", "mappe"]
    assert make(Settings(tmp_path / "j.db"), blank, "anlage1") == tmp_path / "j-vorlagen" / "anlage1-112.pdf"


def test_a_later_print_leaves_the_earlier_one(working):
    working.order()
    draft = make(Settings(working.path), working.situation, "befehl")
    working.must("transmit", train="80501", driver="Tf")
    valid = make(Settings(working.path), working.situation, "befehl")
    assert ["Gültig erst mit" in pages(path.read_bytes())[0] for path in (draft, valid)] == [True, False]


def test_a_folder_that_cannot_be_made_is_said(working):
    (working.path.parent / "journal-vorfall-1").touch()
    with pytest.raises(Unclear, match="journal-vorfall-1 ließ sich nicht anlegen"):
        make(Settings(working.path), working.situation, "anlage1")


def test_every_page_of_a_drill_says_so(shift):
    shift.prepare(failed=["BHR"], drill=True).order()
    for name in ("anlage1", "befehl", "arbeitsblatt", "zugmeldebuch", "uebergabe", "report", "mappe"):
        assert all("ÜBUNG" in page for page in printed(shift.situation, name)), name
    assert "<div>ÜBUNG</div>" in rendered(shift.situation, "report-html").decode()


def test_no_page_of_a_real_incident_says_drill(working):
    assert "ÜBUNG" not in " ".join(printed(working.situation, "report"))


def test_threads_that_print_at_once_get_the_same_bytes(working):
    situation = working.situation.copy()
    with ThreadPoolExecutor(4) as pool:
        assert len(set(pool.map(lambda _: rendered(situation, "anlage1"), range(4)))) == 1


def test_the_binder_needs_no_journal_and_makes_none(tmp_path):
    done = behelf("--journal", tmp_path / "j.db", "print", "mappe", "1b", "-o", tmp_path / "m.pdf")
    assert done.returncode == 0 and [path.name for path in tmp_path.iterdir()] == ["m.pdf"]


def test_a_printed_report_proves_the_journal_by_its_hash(working, tmp_path):
    assert behelf("--journal", working.path, "report", "-o", tmp_path / "r.pdf").returncode == 0
    known = re.search(r"(?:[0-9a-f]{8} ){7}[0-9a-f]{8}", pages((tmp_path / "r.pdf").read_bytes())[0])[0]
    assert known.replace(" ", "") == working.desk.journal.head()[1]
    assert behelf("--journal", working.path, "verify", "--hash", known).returncode == 0


def test_an_earlier_incident_is_reported_by_its_number(working, tmp_path):
    working.wind_up()
    working.open(failed=["NHS"])
    behelf("--journal", working.path, "report", "--incident", 1, "-o", tmp_path / "r.HTML")
    assert "<h1>Bericht über Vorfall 1</h1>" in (tmp_path / "r.HTML").read_text(encoding="utf-8")


@pytest.mark.parametrize(
    ("arguments", "remedy"),
    [
        (("print", "anlage2", "-o", "x.pdf"), "Möglich: anlage1, befehl"),
        (("print", "befehl", "zwei", "-o", "x.pdf"), "keine Befehlsnummer"),
        (("print", "befehl", "1", "-o", "x.pdf"), "noch keinen Befehl"),
        (("print", "mappe", "999", "-o", "x.pdf"), "301"),
        (("print", "uebergabe", "112", "-o", "x.pdf"), "nur zu einem Vorfall"),
        (("print", "anlage1", "-o", "fehlt/x.pdf"), "ließ sich nicht schreiben"),
        (("print", "anlage1", "-o", "journal.db"), "wird nicht überschrieben"),
        (("report", "-o", "x.docx"), "weder auf .pdf noch auf .html"),
        (("export", "-o", "x.txt"), "--format csv"),
    ],
)
def test_a_bad_call_names_the_remedy_and_leaves_no_file(working, tmp_path, arguments, remedy):
    done = behelf("--journal", working.path, *arguments, cwd=tmp_path)
    assert done.returncode == 2 and remedy in done.stderr
    assert [path.name for path in tmp_path.iterdir() if path.name != "home"] == ["journal.db"]


def test_without_an_incident_the_way_to_a_blank_form_is_named(shift, tmp_path):
    done = behelf("--journal", shift.path, "print", "anlage1", "-o", tmp_path / "a.pdf")
    assert done.returncode == 2 and "behelf print FORMULAR STRECKE" in done.stderr


def test_the_longest_names_break_no_form(shift):
    name = "中" * 200
    shift.prepare(failed=["BHR"], units=[{"unit": name, "at": "SOH"}]).must("relieve", fdl=name)
    shift.must("acknowledge", fdl=name)
    shift.must("block", leg="ETL-NHS", reason="W" * 3000)
    shift.order(train=name, unit=name)
    shift.must("transmit", train=name, driver=name)
    shift.must("depart", train=name)
    for form in ("befehl", "zugmeldebuch", "uebergabe", "report"):
        assert "[U+4E2D]" in "".join(printed(shift.situation, form)), form
