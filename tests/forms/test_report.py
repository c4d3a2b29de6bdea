import re
from datetime import datetime
from itertools import pairwise

import pytest

from assistant.paper.making import rendered
from forms.blocks import WIDTH, Bar, Label, Line, Picture
from forms.report.diagram import places
from forms.report.whole import report
from procedures.rulebook.load import load
from tests.forms.lines import JUNCTION, opened_on
from tests.forms.stories import (
    AWKWARD,
    eventful,
    for_days,
    late_koelleda,
    printed,
    row_with,
    table_rows,
    with_timetable,
)


def pictures(situation, kind):
    return [b for b in report(situation).blocks if isinstance(b, Picture) and b.description.startswith(kind)]


def slopes(picture):
    return [s for s in picture.shapes if isinstance(s, Line) and s.x1 != s.x2 and s.y1 != s.y2]


def test_page_one_answers_a_managers_questions(shift):
    first = printed(eventful(shift).situation, "report")[0]
    for answer in (
        "Gesamtausfall (Bedienplatz)",
        "Strecke 112",
        "02.03.2026 06:01",
        "Fdl A ab 06:01; Fdl B ab 09:01",
        "Zustimmung nach 12 min",
        "Vollzug nach 44 min",
        "Erster Zug nach 47 min",
        "Züge: 5 · Fahrten: 7",
        "Gefährdungen: 0 · berichtigte Fehlmeldungen: 1 · weitere Alarme: 0",
        "Ablehnungen: 2 · Entscheide: 3 · Abweichungen: 1",
        "Weiche 510 muss links liegen",
        "auf Weisung von EBL (Hilfslok)",
    ):
        assert answer in first


def test_the_report_is_provisional_on_every_page_until_the_close(working):
    assert all("Vorläufiger Bericht" in page for page in printed(working.situation, "report"))
    working.wind_up()
    text = " ".join(printed(working.situation, "report"))
    assert "vorläufig" not in text.lower()
    assert "Teilausfall: Blechhammer" in text and "Zustimmung nach 1 min" in text


def test_a_voided_consent_is_not_the_consent(shift):
    shift.open(failed=["BHR"])
    shift.must("void", entry=shift.must("consent", by="Sm 2").record.number, reason="Irrtum")
    assert row_with(report(shift.situation), "Zustimmung")[1] == "liegt nicht vor"


def test_a_late_staffing_is_reported_without_locks(shift):
    form = report(late_koelleda(shift).situation)
    assert row_with(form, "Was")[1] == "Kölleda nicht besetzt"
    assert not [row for row in table_rows(form) if "Vollzug" in row]


def test_each_lock_is_followed_from_fitting_to_removal(working):
    working.wind_up()
    assert row_with(report(working.situation), "BHR 401")[2:] == ["rechts v1", "06:05 Sm 1", "06:10 Sm 1", "5 min"]


def test_each_befehl_has_its_wording_and_times(working):
    working.run()
    *_, wording, times = row_with(report(working.situation), "80501\nSOH → LAU")
    assert "halten vor BÜ in km 28,0 / km 28,2." in wording
    assert times == "ausgefertigt 06:08, Fdl A\ndiktiert und wiederholt 06:09, Tf, SOH-008"


def test_voided_entries_are_struck_through_and_late_ones_have_both_times(shift):
    page = rendered(eventful(shift).situation, "report-html").decode()
    assert re.findall("<s>(.*?)</s>", page) == ["Vermerk: Irrtum"]
    assert "08:28\nnachgetragen 02.03.2026 08:59" in page


def test_findings_after_the_close_fill_the_euv_fields_and_the_rest_stays_open(working):
    working.wind_up()
    working.must("finding", topic="cause", text="Blitzschlag", by="EBL")
    working.must("finding", topic="measure", text="Ableiter", by="EBL")
    form = report(working.situation)
    assert row_with(form, "Vermutete Ursache")[1].startswith("Blitzschlag (EBL")
    assert row_with(form, "Maßnahme")[1].startswith("Ableiter (EBL")
    assert row_with(form, "Art des Ereignisses")[1] == ""
    assert row_with(form, "Eisenbahn")[1] == "Thüringer Eisenbahn GmbH"


def test_a_remark_of_400_lines_comes_out_whole_and_as_text(working):
    working.must("note", text="\n".join(f"Zeile {n}: {AWKWARD}" for n in range(400)))
    found = re.findall(rf"Zeile (\d+): {AWKWARD}", " ".join(printed(working.situation, "report")))
    assert found == [str(n) for n in range(400)]
    assert rendered(working.situation, "report-html").decode().count("Dvořák &lt;b&gt;a&lt;b &amp; R&amp;D") == 400


def test_the_html_loads_nothing_else(shift):
    page = rendered(eventful(shift).situation, "report-html").decode()
    assert "<svg" in page and not re.search(r"<script|<link|src=|url\(|href=\"[^#]", page)


def test_distance_goes_on_across_the_km_change():
    axis = dict(places(load("112"), set()).stations)
    assert list(axis.values()) == sorted(axis.values())
    assert (axis["NHS"] - axis["ETL"]) / (axis["BHR"] - axis["SOH"]) == pytest.approx(3.082 / 8.3)


def test_a_run_over_midnight_goes_on_in_the_next_panel(working):
    working.now = datetime.fromisoformat("2026-03-02T23:37:00+01:00")
    working.run()
    axis = dict(places(working.situation.book, set()).stations)
    evening, morning = (slopes(picture) for picture in pictures(working.situation, "Bildfahrplan"))
    assert (evening[0].x1, morning[-1].x2) == (axis["SOH"], axis["LAU"])
    assert evening[-1].x2 == morning[0].x1 == pytest.approx((axis["SOH"] + axis["LAU"]) / 2)


def test_a_run_onto_a_branch_is_not_drawn_over_the_rest_of_the_line(tmp_path):
    bench = opened_on(tmp_path, JUNCTION)
    bench.run("1", "VT 1", "AD", "EW")
    (picture,) = pictures(bench.situation, "Bildfahrplan")
    codes = {s.x: s.text for s in picture.shapes if isinstance(s, Label) and s.bold}
    assert list(codes.values()) == ["AD", "BH", "CB", "BH", "DT", "EW"]
    assert [(codes[s.x1], codes[s.x2]) for s in slopes(picture)] == [("AD", "BH"), ("BH", "DT"), ("DT", "EW")]
    assert all(one.y2 == other.y1 for one, other in pairwise(slopes(picture)))


def test_both_pictures_stay_legible_over_17_days(shift):
    for_days(shift, 17, pairs=6).wind_up()
    panels = pictures(shift.situation, "Bildfahrplan")
    assert len(panels) == 17
    for panel in panels:
        trains = sorted(s.y for s in panel.shapes if isinstance(s, Label) and s.text.startswith("805"))
        assert len(trains) == 12 and min(lower - upper for upper, lower in pairwise(trains)) > 3
    (timeline,) = pictures(shift.situation, "Zeitleiste")
    assert all(s.width >= 0.5 and s.x + s.width < WIDTH for s in timeline.shapes if isinstance(s, Bar))
    labels = [s for s in timeline.shapes if isinstance(s, Label)]
    marks = [s.x for s in labels if s.anchor == "middle"]
    assert min(right - left for left, right in pairwise(marks)) > 10
    assert "06:02 – 06:07 · 5 min" in [s.text for s in labels]


def test_delays_and_trains_that_did_not_run_are_reported(working):
    with_timetable(working).run()
    working.must("cancel", train="80502", reason="kein Fahrzeug")
    form = report(working.situation)
    assert row_with(form, "an LAU") == ["80501", "an LAU", "06:35", "06:50", "+15"]
    assert row_with(form, "LAU → SOH") == ["80502", "LAU → SOH", "07:00", "ausgefallen: kein Fahrzeug"]
    assert row_with(form, "Fahrplan")[1] == "verspätete Züge: 1 · am meisten Zug 80501 mit 15 min · nicht gefahren: 1"
