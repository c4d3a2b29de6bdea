import pytest
from hypothesis import given
from hypothesis import strategies as st

from procedures.reading import km
from procedures.reading.text import Unclear

metres = st.integers(-9_999_999, 9_999_999)


def exact(distance):
    return f"{'-' * (distance < 0)}{abs(distance) // 1000},{abs(distance) % 1000:03}"


@given(metres, st.sampled_from(",."), st.sampled_from(["", "km", "km ", " KM "]))
def test_a_km_is_read_with_comma_or_point_and_with_or_without_its_unit(distance, mark, unit):
    typed = unit + exact(distance).replace(",", mark)
    assert (km.written(typed), km.metres(typed)) == (exact(distance), distance)


@given(metres)
def test_a_km_is_cut_and_never_rounded(distance):
    assert abs(km.metres(km.cut(exact(distance)))) == abs(distance) // 100 * 100


@given(st.integers(0, 60_000), st.integers(-150, 150))
def test_a_short_km_names_exactly_its_own_hundred_metres(distance, offset):
    other = abs(distance + offset)
    assert km.names(km.cut(exact(distance)), exact(other)) == (distance // 100 == other // 100)


@given(st.text("0123456789,.-km ٣²", max_size=9) | st.text())
def test_any_text_is_either_a_km_that_reads_back_the_same_or_unclear(typed):
    try:
        written = km.written(typed)
    except Unclear as problem:
        assert "12,3" in str(problem)
    else:
        assert km.written(written) == written and written.isascii()


@pytest.mark.parametrize("typed", ["", "28,", ",5", "28,0921", "28,0,1", "2 8", "1e3"])
def test_what_is_nearly_a_km_is_not_guessed_at(typed):
    with pytest.raises(Unclear):
        km.written(typed)
