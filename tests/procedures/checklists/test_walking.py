"""What the steps of a checklist change."""

import pytest

from procedures.incident.standing import open_items, standing_notes
from tests.procedures.bench import befehl, opened, outcome


def walk(bench, checklist, *values, train=""):
    """Begins it and does a step for each value."""
    bench.must("begin", checklist=checklist, train=train)
    return [step(bench, value) for value in values]


def step(bench, value):
    (progress,) = bench.situation.checklists.values()
    return bench.must("step", checklist=progress.checklist.id, train=progress.train, step=progress.at, value=value)


def at(bench):
    return [progress.at for progress in bench.situation.checklists.values()]


@pytest.mark.parametrize(("answers", "missing"), [("jj", []), ("nj", ["USF"]), ("nn", ["KDA", "USF"])])
def test_a_neighbour_who_does_not_answer_at_the_start_of_duty_counts_as_not_staffed(answers, missing):
    bench = opened("301", "SDU")
    walk(bench, "dienstbeginn", "Fdl A", *answers)
    assert sorted(bench.situation.unstaffed) == missing


def test_a_no_to_any_other_question_leaves_every_station_staffed():
    bench = opened("1b", "STO")
    walk(bench, "ssp-411", "nein", "nein")
    assert outcome(bench.do("close")) == "accepted"


def test_of_a_checklist_only_the_restrictions_stay_on_the_screen():
    bench = opened()
    walk(bench, "zugfunk-112", "", "Mobiltelefon")
    assert [note[:15] for note in standing_notes(bench.situation)] == ["Zugfunk gestört"]


def test_an_open_checklist_is_listed_with_its_train_if_it_has_one():
    bench = opened()
    walk(bench, "zugfunk-112")
    walk(bench, "eisfeld", train="80701")
    radio, train = open_items(bench.situation)[-2:]
    assert radio == "Checkliste offen: Zugfunk gestört (Strecke 112)." and train.endswith(", Zug 80701.")


def test_a_checklist_that_does_not_come_before_the_departure_holds_no_train():
    bench = opened()
    walk(bench, "eisfeld", train="80701")
    bench.order("80701")
    assert outcome(bench.do("depart", train="80701")) == "accepted"


def test_a_crossing_that_a_restriction_names_goes_on_the_befehl():
    bench = opened("1b", "STO")
    walk(bench, "schranke", "", "", "")
    assert befehl(bench.order(start="DCAC", end="DBAR")).crossings == ["33,002"]


def test_the_last_step_done_is_asked_again_once_it_is_voided():
    bench = opened()
    (first,) = walk(bench, "zugfunk-112", "")
    bench.void(first)
    assert at(bench) == ["verweis"]


def test_voiding_a_step_that_is_already_undone_skips_nothing():
    bench = opened()
    first, second = walk(bench, "zugfunk-112", "", "Mobiltelefon")
    bench.void(first)
    bench.void(second)
    assert at(bench) == ["verweis"]


def test_voiding_a_step_of_an_ended_checklist_leaves_the_one_begun_since():
    bench = opened()
    *_, last = walk(bench, "zugfunk-112", "", "Mobiltelefon", "")
    walk(bench, "zugfunk-112", "")
    bench.void(last)
    assert at(bench) == ["massnahme"]


def test_what_was_said_at_a_step_is_kept_with_it():
    bench = opened()
    walk(bench, "zugfunk-112", "", "Mobiltelefon")
    (progress,) = bench.situation.checklists.values()
    assert dict(progress.done)["massnahme"].value == "Mobiltelefon"
