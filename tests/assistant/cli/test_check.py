from pathlib import Path

import pytest
from pypdf import PdfReader

from tests.procedures.rulebook.invented import CONTRADICTION, line_at, saved

RULING = ("settle", "900", "point:2", "L", "--by", "EBL", "--reason", 'Vor Ort "geprüft"', "--date", "5.1.2026")


def text_of(pdf):
    return " ".join(" ".join(page.extract_text() for page in PdfReader(pdf).pages).split())


def open_rulings(office):
    return office("plan", "900", "--console", "--json").json["rulings"]


@pytest.fixture
def settled(office):
    saved(office.folder, CONTRADICTION)
    assert office(*RULING).status == 0
    return office.folder / "rulings" / "900.toml"


def test_check_exits_with_0_when_sound_1_for_findings_and_2_when_it_cannot_read(office):
    statuses = [office("check", saved(Path(), *changes)).status for changes in ([], [CONTRADICTION], [("= 1", "=")])]
    assert [*statuses, office("check", "missing.toml").status] == [0, 1, 2, 2]


def test_a_finding_has_file_line_both_passages_and_what_to_do(office):
    path = saved(office.folder, CONTRADICTION)
    (finding,) = office("check", "900", "--json").json["findings"]
    assert (finding["file"], finding["on"]) == (str(path), "point:2")
    assert 'key = "c0"' in line_at(path, finding["line"])
    passages = [(each["text"], each["source"]) for each in finding["passages"]]
    assert passages == [("Weiche 2: rechts", "Anh. 4"), ("Weiche 2: links", "Anh. 9")]
    out = office("check", "900").out
    assert all(part in out for part in (f"{path}:{finding['line']}:", "rechts (Anh. 4)", finding["remedy"]))


def test_an_unreadable_rulebook_does_not_keep_the_others_from_being_checked(office):
    (office.folder / "0.toml").write_text("line =")
    done = office("check")
    assert (done.status, "0.toml, Zeile 1" in done.err, "Weiche 107" in done.out) == (2, True, True)


def test_the_findings_print_as_a_sheet_to_sign(office, settled):
    saved(office.folder, CONTRADICTION, (', key = "k0"', ""), ("Talbahn (erfunden)", "<b>Tal</b> & Berg"))
    assert office("check", "900", "-o", "sheet.pdf").status == 1
    text = text_of("sheet.pdf")
    for part in (
        "<b>Tal</b> & Berg",
        "SbV Talbahn (B 1)",
        "Weiche CB 1",
        "links – EBL, 05.01.2026",
        "Unterschrift EBL",
    ):
        assert part in text


def test_a_settled_contradiction_no_longer_stops_an_incident_but_shows_on_the_form(office, settled):
    lock = {"do": "lock", "point": "BH 2", "key": "c0", "by": "Sm 1"}
    opening = {"do": "open", "line": "900", "desk": "AD", "fdl": "Fdl A", "failed": ["BH"]}
    done = office.apply(opening, {"do": "consent", "by": "Sm 1"}, lock | {"position": "r"}, lock | {"position": "l"})
    assert [answer["result"] for answer in done.answers[2:]] == ["alarm", "accepted"]
    assert (open_rulings(office), office("check", "900").status) == ([], 0)
    office("print", "anlage1", "-o", "form.pdf")
    assert all(part in text_of("form.pdf") for part in ("EBL", "05.01.2026", 'Vor Ort "geprüft"'))


@pytest.mark.parametrize(
    "change", [('"c0"', '"c1"'), ("Anh. 4", "Anh. 4a"), ("Anh. 9", "Anh. 10")], ids=lambda change: change[1]
)
def test_a_ruling_lapses_when_either_passage_changes(office, settled, change):
    saved(office.folder, CONTRADICTION, change)
    assert open_rulings(office) == ["point:2"]
    findings = office("check", "900", "--json").json["findings"]
    assert [(each["kind"], each["file"]) for each in findings][1:] == [("lapsed", str(settled))]


def test_a_ruling_outlasts_changes_elsewhere(office, settled):
    saved(office.folder, CONTRADICTION, ("B 1", "B 2"), ('"k0"', '"k1"'), ("format = 1", "# moved\n\nformat = 1"))
    assert open_rulings(office) == []


def test_the_last_ruling_counts_and_the_file_keeps_the_earlier_one_and_its_comments(office, settled):
    settled.write_text(settled.read_text("utf-8") + "# Rücksprache folgt\n", "utf-8")
    office("settle", "900", "Point: 2", "rechts", "--by", "EBL", "--reason", "Neu\nvermessen")
    assert office("plan", "900", "--console", "--json").json["points"][1]["position"] == "rechts"
    assert all(part in settled.read_text("utf-8") for part in ("Rücksprache", "geprüft", "vermessen"))


@pytest.mark.parametrize("change", [('"links"', '"quer"'), ('by = "EBL"', 'by = ""'), ("[[rulings]]", "[[rulings")])
def test_a_ruling_that_is_damaged_is_asked_for_again(office, settled, change):
    settled.write_text(settled.read_text("utf-8").replace(*change), "utf-8")
    done = office("plan", "900", "--console", "--json")
    assert (done.json["rulings"], "Vorab-Entscheid" in done.err) == (["point:2"], True)


def test_rulings_filed_by_the_first_release_still_hold(office):
    (office.folder / "rulings").mkdir()
    for line, on, value, passages in [
        ("112", "point:107", "rechts", ["Anh. 1, 2.2 b: SOH 107 rechts lock d0", "Anh. 1, Anlage 1: SOH 107 links"]),
        (
            "112",
            "crossing:23,9",
            "23,6",
            ["Anh. 1, 2.5 c: ETL-NHS 23,9; Anh. 1, 2.6: NHS-ETL 23,9", "B.112, 1.7: ETL-NHS 23620 m"],
        ),
        (
            "301",
            "befehl:10",
            "2",
            ["B.301, 2.34: 10", "B.301, 2.24; B.301, 2.54: 2; FV-NE Anlage 10, gültig ab 13.12.2015: 2"],
        ),
    ]:
        file = office.folder / "rulings" / f"{line}.toml"
        before = file.read_text("utf-8") if file.exists() else "format = 1\n"
        ruling = f'on = "{on}"\nvalue = "{value}"\nby = "EBL"\ndate = 2026-01-05\nreason = "x"\npassages = {passages}'
        file.write_text(f"{before}[[rulings]]\n{ruling}\n", "utf-8")
    # Line 111 is worked from the same desk, and so under the rulings of 112.
    assert office("plan", "111", "--console", "--json").json["rulings"] == ["point:701"]
    assert office("plan", "301", "--desk", "KDA", "--unstaffed", "SDU", "--json").json["rulings"] == []


@pytest.mark.parametrize(
    ("place", "typed", "cause"),
    [(2, "point:9", "point:2"), (3, "quer", "links"), (5, " ", "leer"), (7, "", "leer"), (9, "1.1.2999", "Zukunft")],
)
def test_a_ruling_needs_a_contradiction_a_choice_a_name_a_reason_and_a_past_date(office, place, typed, cause):
    saved(office.folder, CONTRADICTION)
    done = office(*RULING[:place], typed, *RULING[place + 1 :])
    assert (done.status, cause in done.err, (office.folder / "rulings").exists()) == (2, True, False)


def test_a_ruling_is_never_filed_among_the_bundled_rulebooks(office):
    done = office.bare("settle", "112", "point:107", "links", "--by", "EBL", "--reason", "x")
    assert (done.status, "--rulebooks" in done.err) == (2, True)
