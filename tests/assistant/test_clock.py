"""The PC's clock, zone and locale are not to be trusted."""

import json
import os
from datetime import UTC, datetime, timedelta

import pytest

from assistant.journal.verify import verify
from procedures.model.entries import Completion, Lock, Relay, Unlock
from procedures.reading.times import clock
from tests.support import behelf, lines, rules


def at(shift, moment):
    shift.now = datetime.fromisoformat(moment)
    return shift


def test_with_the_clock_set_back_the_later_entry_still_counts(working):
    working.do("lock", point="401", position="links", key="v1", by="Sm 1", after=-120)
    working.restart()
    assert working.situation.missing_locks == ["401"] and not working.situation.completion
    working.must("lock", point="401", position="rechts", key="v1", by="Sm 1", after=-120)
    working.must("completion", by="Sm 1", after=-120)
    assert working.order().result == "accepted" and not verify(working.desk.journal).findings


def test_with_the_clock_set_back_a_train_can_still_be_brought_in(working):
    working.send()
    working.now -= timedelta(hours=3)
    working.do("arrive", train="80501", at="LAU", complete=True, confirmed=True)
    assert not working.situation.open_runs


@pytest.mark.parametrize("step", [timedelta(minutes=1), timedelta(0), timedelta(hours=-1)])
def test_a_report_taken_late_never_overrides_the_removal_that_came_after_it(working, step):
    invitation = working.must("invite", name="Sm 1", digest="0").record.number
    waiting = working.desk.submit(Relay(invitation, "a", Lock("401", "rechts", "Sm 1", "v1"))).record.number
    working.now += step
    working.desk.submit(Relay(invitation, "b", Unlock("401", "Sm 1")))
    working.do("take", entry=waiting)
    assert not working.situation.is_locked("401")


def test_with_the_clock_set_back_a_correction_from_the_track_counts_once_taken(working):
    invitation = working.must("invite", name="Sm 1", digest="0").record.number
    working.do("lock", point="401", position="links", key="v1", by="Sm 1")
    working.now -= timedelta(hours=1)
    correction = working.desk.submit(Relay(invitation, "a", Lock("401", "rechts", "Sm 1", "v1"))).record.number
    working.must("take", entry=correction)
    assert working.situation.is_locked("401")
    vollzug = working.desk.submit(Relay(invitation, "b", Completion("Sm 1"))).record.number
    working.must("take", entry=vollzug)


def test_a_time_in_the_future_is_not_stored(working):
    answer = working.do("note", text="später", time=working.now + timedelta(minutes=5))
    assert answer.result == "invalid" and "Zukunft" in answer.message


@pytest.mark.parametrize(
    ("departure", "shown"),
    [
        ("2026-03-02T23:40+01:00", ["23:43", "00:23"]),
        ("2026-03-29T01:40+01:00", ["01:43", "03:23"]),
        ("2026-10-25T02:40+02:00", ["2A:43", "2B:23"]),
    ],
    ids=["midnight", "summer time begins", "summer time ends"],
)
def test_a_run_across_a_change_of_day_or_time_takes_its_true_forty_minutes(working, departure, shown):
    at(working, departure).run()
    working.restart()
    first, last = next(iter(working.situation.runs.values())).moves
    assert last.time - first.time == timedelta(minutes=40)
    assert [clock(move.time, working.situation.book.tz) for move in (first, last)] == shown


def test_the_hour_that_is_skipped_in_march_does_not_make_an_arrival_plausible(working):
    at(working, "2026-03-29T01:55+01:00").send()
    assert rules(working.do("arrive", train="80501", at="LAU", complete=True, after=3)) == ["too-soon"]


def test_a_late_entry_from_the_first_repeated_hour_is_older_than_one_from_the_second(working):
    at(working, "2026-10-25T02:10+01:00").do("unlock", point="401", by="Sm 1")
    working.do("lock", point="401", position="rechts", key="v1", by="Sm 1", time="2026-10-25T02:50+02:00")
    assert not working.situation.is_locked("401")


@pytest.mark.parametrize(("time", "cause"), [("2026-03-29T02:30", "gibt es nicht"), ("2026-10-25T02:30", "zweimal")])
def test_a_time_without_offset_that_is_skipped_or_repeated_is_asked_for_again(working, time, cause):
    answer = at(working, "2026-11-01T12:00+01:00").do("note", text="wann?", time=time)
    assert answer.result == "invalid" and cause in answer.message


@pytest.mark.parametrize(
    "environment",
    [
        {"TZ": "Pacific/Auckland"},
        {"TZ": "America/St_Johns", "LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"},
        {"PYTHONIOENCODING": "cp850"},
    ],
)
def test_a_pc_in_another_zone_or_locale_stores_and_shows_the_same(shift, environment):
    opening = {"do": "open", "line": "112", "desk": "SOH", "fdl": "Fdl Ä → ř", "failed": ["BHR"]}
    script = json.dumps(opening | {"time": "2025-07-01T23:30"}, ensure_ascii=False).encode() + b"\n"
    options = {"env": os.environ | environment}
    behelf("--journal", shift.path, "apply", "-", stdin=script + lines({"do": "note", "text": "jetzt"}), **options)
    first, second = shift.desk.journal.rows()
    assert (first.time, first.author) == ("2025-07-01T23:30:00+02:00", "Fdl Ä → ř")
    assert second.time[-6:] in ("+01:00", "+02:00")
    assert abs(datetime.fromisoformat(second.time) - datetime.now(UTC)) < timedelta(minutes=10)
    assert "Seit 01.07.2025 23:30 · Fdl Ä → ř" in behelf("--journal", shift.path, "status", **options).stdout
