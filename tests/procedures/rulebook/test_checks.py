import re

import pytest

from procedures.reading.text import Unclear
from procedures.rulebook.checks.review import review
from procedures.rulebook.load import files
from tests.procedures.rulebook.invented import CONTRADICTION, TALBAHN, line_at, saved

BACK = '  { from = "BH", to = "AD", crossings = ["3,9", "0,4"], source = "Anh. 3.2" },\n'
ROW = '  { area = "CB", point = "7", position = "links" },\n'

# What is wrong: the changes, the kinds found, and what stands on the lines that the first finding names.
CASES = {
    "tables disagree": ([CONTRADICTION], ["contradiction"], ['key = "c0"', 'area = "BH", point = "2"']),
    "point missing from the form": ([(ROW, "")], ["not-on-form"], ['lock = "guard"', "[failure.form]"]),
    "point twice on the form": ([(ROW, ROW * 2)], ["twice-on-form"], ['point = "7"'] * 2),
    "point under another area": (
        [(ROW, ROW.replace("CB", "BH"))],
        ["other-area"],
        ['area = "BH", point = "7"', 'lock = "guard"'],
    ),
    "km not in the register": ([('"0,4"', '"0,5"')], ["contradiction", "left-off"], ["Anh. 3.1", "0,412"]),
    "km of a crossing that no signal monitors": (
        [('"0,4", "3,9"', '"0,4", "2,0", "3,9"'), ('"3,9", "0,4"', '"3,9", "2,0", "0,4"')],
        ["contradiction"],
        ["Anh. 3.1", "0,412"],
    ),
    "km fits two crossings": (
        [('{ km = "2,050"', '{ km = "0,470", protection = "Hp" },\n  { km = "2,050"')],
        ["contradiction"],
        ["Anh. 3.1", "0,412"],
    ),
    "km on a leg without register": (
        [(BACK, BACK + '{ from = "BH", to = "CB", crossings = ["5,0"], source = "x" },\n')],
        ["not-in-register", "directions"],
        ['["5,0"]', "[[legs]]"],
    ),
    "crossing left off": ([('"0,4", ', ""), (', "0,4"', "")], ["left-off"], ["0,412", "Anh. 3.1"]),
    "directions disagree": ([(', "0,4"', "")], ["directions"], ["Anh. 3.1", "Anh. 3.2"]),
    "direction missing": ([(BACK, "")], ["directions"], ["Anh. 3.1", "securing = ["]),
    "protection in doubt": ([("nichttechnisch", "signalgedeckt")], ["in-doubt"], ["signalgedeckt"]),
    "a halt's name is no protection": ([("nichttechnisch", "am Hp Mitte")], ["in-doubt"], ["am Hp Mitte"]),
    "km that jump": (
        [("0,412", "4,112"), ('"0,4"', '"4,1"')],
        ["km-jump", "km-jump", "left-off", "left-off"],
        ["Anh. 3.1"],
    ),
    "out of running order": ([('"3,9", "0,4"', '"0,4", "3,9"')], ["running-order"], ["Anh. 3.2"]),
    "run past an empty station out of order": (
        [('"3,980", "2,050"', '"2,050", "3,980"')],
        ["running-order"],
        ['from = "CB", to = "AD"'],
    ),
    "run past an empty station without its crossing": (
        [('"3,980", "2,050"', '"2,050"')],
        ["left-off", "directions"],
        ['km = "3,980"', 'from = "CB", to = "AD"'],
    ),
    "crossing off its leg": ([("2,050", "5,050")], ["running-order", "running-order", "off-leg"], ['to = "CB"']),
    "crossing twice": ([('"Lz-Hp" },', '"Lz-Hp" },\n{ km = "0.412" },')], ["twice-in-register"], ["0.412"]),
    "lock without key form": ([(', key = "k0"', "")], ["no-key"], ['{ point = "1", position = "rechts" }']),
    "guard without a name": ([(', guard = "Posten"', "")], ["no-guard"], ['lock = "guard"']),
    "leg in no section": ([('{ stations = ["BH", "CB"], source = "Anh. 2.2" },', "")], ["no-section"], ["[[legs]]"]),
    "sections meet without tracks": ([(', CB = "2"', "")], ["no-tracks"], ["tracks"]),
    "unknown station": ([('station = "BH", name = "A"', 'station = "XX", name = "A"')], ["fault"], ['"XX"']),
    "unknown point": ([(ROW, ROW + ROW.replace("7", "8"))], ["fault"], ['point = "8"']),
    "unknown leg": ([('from = "BH", to = "AD"', 'from = "CB", to = "AD"')], ["fault"], ["Anh. 3.2"]),
    "unknown signal": ([('signals = ["A", "N"]', 'signals = ["X"]')], ["fault"], ['["X"]']),
    "unknown line": ([("desks =", 'joins = ["901"]\ndesks =')], ["join"], ["joins"]),
    "two lists for one direction": ([(BACK, BACK * 2)], ["fault"], ["securing = ["]),
    "branch to an unknown step": ([('next = "end"', 'next = "ende"')], ["fault"], ["[[checklists.steps]]"]),
    "branch in a circle": ([('next = "end"', 'next = "anrufen"')], ["dead-end"], ["[[checklists.steps]]"]),
    "step that nothing leads to": ([('no = "melden"', "")], ["unreached-step"], ["[[checklists.steps]]"]),
    "area without source": ([('source = "Anh. 5"', "")], ["no-source"], ["[failure.areas.CB]"]),
    "section without source": ([(', source = "Anh. 2.2"', "")], ["no-source"], ['["BH", "CB"]']),
    "checklist without source": ([('source = "SbV 1.1"', "")], ["no-source"], ["[[checklists]]"]),
    "misspelt rule": ([("desks =", 'sources = { consnet = "1" }\ndesks =')], ["unknown-rule"], ["consnet"]),
    "file named after another line": ([('"900"', '"901"')], ["file-name"], ["901"]),
}


def test_a_sound_rulebook_has_no_findings(tmp_path):
    assert review(saved(tmp_path), [tmp_path]).findings == ()


@pytest.mark.parametrize(("changes", "kinds", "lines"), CASES.values(), ids=CASES)
def test_each_fault_is_found_at_its_lines(tmp_path, changes, kinds, lines):
    path = saved(tmp_path, *changes)
    findings = review(path, [tmp_path]).findings
    assert [finding.kind for finding in findings] == kinds
    for passage, expected in zip(findings[0].passages, lines, strict=True):
        assert expected in line_at(path, passage.line)


def test_a_direction_may_give_the_km_more_exactly_than_the_other(tmp_path):
    assert review(saved(tmp_path, ('"3,9", "0,4"', '"3,980", "0,41"'))).findings == ()


@pytest.mark.parametrize(("protection", "found"), [("signalabhängig", 1), ("nicht signalabhängig", 0), ("Lz HP", 1)])
def test_a_register_may_say_in_words_that_a_signal_monitors_a_crossing(tmp_path, protection, found):
    assert len(review(saved(tmp_path, ("nichttechnisch", protection))).findings) == found


def test_one_fault_does_not_hide_the_findings_elsewhere(tmp_path):
    path = saved(tmp_path, CONTRADICTION, ('to = "AD", crossings = ["3,9"', 'to = "XX", crossings = ["3,9"'))
    assert [finding.kind for finding in review(path).findings] == ["fault", "contradiction"]


def test_line_112_shows_its_three_contradictions_and_its_gaps():
    findings = review(files()["112"]).findings

    def points(kind):
        return [re.search(r"Weiche (\d+)", each.text)[1] for each in findings if each.kind == kind]

    assert [each.on for each in findings if each.on] == ["point:107", "point:701", "crossing:23,9"]
    assert points("not-on-form") == ["148", "158", "617", "620", "702"]
    assert (points("other-area"), points("no-key")) == (["701"], ["702"])
    assert ["23,620" in each.text for each in findings if each.kind == "left-off"] == [True]


@pytest.mark.parametrize("line", files())
def test_a_bundled_rulebook_has_only_the_faults_of_the_operators_text(line):
    kinds = {finding.kind for finding in review(files()[line]).findings}
    assert kinds <= {"contradiction", "left-off", "no-key", "other-area", "not-on-form"}


def test_whatever_is_struck_out_or_misspelt_gives_findings_or_a_message(tmp_path):
    rows = TALBAHN.split("\n")
    texts = ["\n".join(rows[:i] + rows[i + 1 :]) for i in range(len(rows))]
    for match in re.finditer(r'"[^"]*"', TALBAHN):
        texts += [TALBAHN[: match.start()] + other + TALBAHN[match.end() :] for other in ('""', '"AD"')]
    path, outcomes = tmp_path / "900.toml", set()
    for text in texts:
        path.write_text(text, encoding="utf-8")
        try:
            outcomes.add(bool(review(path).findings))
        except Unclear as problem:
            outcomes.add("Zeile" in str(problem) and "message")
            assert "Zeile" in str(problem)
    assert outcomes == {True, False, "message"}
