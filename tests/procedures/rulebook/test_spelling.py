import pytest
from hypothesis import given
from hypothesis import strategies as st

from procedures.reading import km
from procedures.reading.text import Unclear
from procedures.rulebook.spelling import km_doubt, km_figure, means, point_number


@pytest.mark.parametrize(
    ("typed", "figure"),
    [
        *((typed, "28,092") for typed in ("28,092", "28.092", "km 28,092", "KM28.092", "28,092 km", "28,0 + 92")),
        ("3,8 + 5", "3,805"),
        ("-0,245", "-0,245"),
        ("− 0,245", "-0,245"),
        ("-0,2 + -45", "-0,245"),
        ("0,0 + -50", "-0,050"),
        ("-0,0", "0,0"),
    ],
)
def test_a_km_has_one_spelling(typed, figure):
    assert (km_figure(typed), km_doubt(typed)) == (figure, "")


@given(st.integers(0, 999_999), st.sampled_from(["", "-"]))
def test_dbs_form_is_hectometres_plus_metres(metres, sign):
    typed = f"{sign}{metres // 1000},{metres // 100 % 10} + {sign}{metres % 100}"
    assert km.metres(km_figure(typed)) == int(f"{sign}{metres}")


@pytest.mark.parametrize("typed", ["28092", "1180", "28,0921", "28. Sep", "1.234,5", "2 8,0", ""])
def test_what_is_not_certainly_a_km_is_refused(typed):
    with pytest.raises(Unclear):
        km_figure(typed)


@pytest.mark.parametrize(("typed", "sum_"), [("16,7 + 172", "16,872"), ("-0,2 + 45", "-0,155")])
def test_a_sum_that_may_mean_something_else_is_doubted(typed, sum_):
    assert f"km {sum_}" in km_doubt(typed)


def test_a_point_loses_its_prefix_and_nothing_else():
    assert list(map(point_number, ["W 1", "w1", "Weiche Nr. 1", "1", "Gs 1", "Wa"])) == ["1"] * 4 + ["Gs 1", "Wa"]


@pytest.mark.parametrize(
    ("typed", "expected"),
    [
        ("V 1", ("lock", "v1", "")),
        ("z0", ("lock", "z0", "")),
        ("Z c0", ("blade", "c0", "")),
        ("Zungensperre, Schlüsselform C0", ("blade", "c0", "")),
        ("Zungensperre", ("blade", None, "")),
        ("Bewachung durch Sm 1", ("guard", None, "Sm 1")),
        ("Kurbel, Weichenposten", ("crank", None, "Weichenposten")),
        ("ohne", ("none", None, "")),
        ("ohne v1", None),
        ("v1 v2", None),
    ],
)
def test_one_cell_gives_the_kind_of_lock_and_its_key(typed, expected):
    assert means(typed) == expected
