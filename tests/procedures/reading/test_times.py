from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from hypothesis import given
from hypothesis import strategies as st

from procedures.reading import times
from procedures.reading.text import Unclear

BERLIN = ZoneInfo("Europe/Berlin")
SPRING, AUTUMN, NEW_YEAR = (datetime(2026, *day, tzinfo=UTC) for day in ((3, 29, 1), (10, 25, 1), (12, 31, 23)))

moments = st.builds(
    lambda near, minutes: near + timedelta(minutes=minutes),
    st.sampled_from([SPRING, AUTUMN, NEW_YEAR]),
    st.integers(-90, 90) | st.integers(-600_000, 600_000),
)


@given(moments, st.integers(0, 10 * 60))
def test_a_time_as_shown_is_read_back_as_the_same_moment_for_ten_hours(moment, minutes):
    assert times.from_typed(times.clock(moment, BERLIN), moment + timedelta(minutes=minutes), BERLIN) == moment


@given(moments, st.integers(0, 140))
def test_a_day_without_its_year_is_read_back_for_months(moment, days):
    typed = f"{times.day(moment, BERLIN)[:6]} {times.clock(moment, BERLIN)}"
    assert times.from_typed(typed, moment + timedelta(days=days), BERLIN) == moment


@given(moments, moments, st.sampled_from([BERLIN, ZoneInfo("Asia/Tokyo"), UTC]))
def test_a_full_time_means_the_same_whatever_the_pcs_clock_and_zone(moment, now, zone):
    assert times.from_typed(times.stamp(moment.astimezone(zone), BERLIN), now.astimezone(zone), BERLIN) == moment
    assert times.from_iso(moment.astimezone(zone).isoformat(), BERLIN) == moment


@given(st.text("0123456789:. abT+-", max_size=18) | st.text(), moments)
def test_any_text_is_either_a_moment_or_unclear(typed, now):
    for read in (lambda: times.from_typed(typed, now, BERLIN), lambda: times.from_iso(typed, BERLIN)):
        try:
            assert read().tzinfo
        except Unclear as problem:
            assert str(problem).endswith(".")


def test_the_repeated_hour_reads_2a_then_2b_and_is_not_guessed():
    assert [times.clock(AUTUMN + timedelta(minutes=m), BERLIN) for m in (-45, 15, 75)] == ["2A:15", "2B:15", "03:15"]
    with pytest.raises(Unclear, match="2A:15 oder 2B:15"):
        times.from_typed("2:15", AUTUMN + timedelta(hours=2), BERLIN)


def test_the_skipped_hour_does_not_exist():
    with pytest.raises(Unclear, match="gibt es nicht"):
        times.from_iso("2026-03-29T02:30", BERLIN)


@pytest.mark.parametrize("typed", ["12:05", "01.04. 06:00"])
def test_a_time_just_ahead_is_left_in_the_future_to_be_refused(typed):
    now = datetime(2026, 3, 31, 10, tzinfo=UTC)
    assert times.from_typed(typed, now, BERLIN) > now
