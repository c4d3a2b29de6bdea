import pytest
from hypothesis import given
from hypothesis import strategies as st

from assistant.tui.typed import TypedReport, km_heard, split_time, typed_report
from procedures.reading.text import Unclear
from procedures.rulebook.load import load

BOOK = load("112")


@pytest.mark.parametrize("typed", ["510 l b2", "W510 links b2", "510lb2", "Weiche 510, links, b2", " 510  LI b2 "])
def test_a_report_is_read_however_it_is_spelled(typed):
    assert typed_report(BOOK, typed) == TypedReport("510", "links", "b2", True, "")


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("514 l Zungensperre c0", TypedReport("514", "links", "c0", True, "")),
        ("702 r z", TypedReport("702", "rechts", None, True, "")),
        ("158 rechts", TypedReport("158", "rechts", None, True, "")),
        ("148 l von Fdl B", TypedReport("148", "links", None, True, "Fdl B")),
        ("510 l b2 ungesichert", TypedReport("510", "links", "b2", False, "")),
        ("510 ab von Sm 2", TypedReport("510", None, None, True, "Sm 2")),
    ],
)
def test_a_report_says_no_more_than_was_typed(typed, meant):
    assert typed_report(BOOK, typed) == meant


@pytest.mark.parametrize("typed", ["510", "510 b2", "510 x b2", "510 l b2 r", "499 l", "510 l r", "510 rinks"])
def test_nothing_is_guessed(typed):
    with pytest.raises(Unclear):
        typed_report(BOOK, typed)


@given(
    st.sampled_from(sorted(BOOK.points)),
    st.sampled_from(["l", "r", "links", "RECHTS"]),
    st.from_regex(r"[a-y][0-9]", fullmatch=True),
    st.sampled_from(["", " ", "  "]),
)
def test_every_report_comes_back_as_typed(point, side, key, gap):
    said = typed_report(BOOK, f"{point}{gap}{side}{gap}{key}")
    assert (said.point, said.position[0], said.key) == (point, side[0].lower(), key)


@given(st.text() | st.text("0159 lrabvonw@,"))
def test_any_text_is_a_report_on_a_known_point_or_is_explained(text):
    try:
        assert typed_report(BOOK, text).point in BOOK.points
    except Unclear as problem:
        assert "Form:" in str(problem) or "nicht bekannt" in str(problem)


def test_the_time_follows_an_at_sign():
    assert split_time("510 l b2 @20.12. 23:50") == ("510 l b2", "20.12. 23:50")
    assert split_time("sm@example") == ("sm@example", "")


def test_a_km_may_be_typed_without_its_comma():
    assert (km_heard("282", 1), km_heard("20321", 3), km_heard("28,2", 1)) == ("28,2", "20,321", "28,2")
