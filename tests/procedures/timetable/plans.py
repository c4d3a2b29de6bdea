"""Invented timetables for an incident. Its clock starts at 06:00."""

from datetime import date

from procedures.model import entries as e

DAY = date(2026, 3, 2)
TWO_VEHICLES = ({"unit": "VT 1", "at": "SOH"}, {"unit": "VT 2", "at": "LAU", "track": "501"})
UP = "80501 SOH 07:00 BHR 07:12 LAU 07:30 ETL 07:45 NHS 07:55"
DOWN = "80502 NHS 08:05 ETL 08:15 LAU 08:30 SOH 09:00"


def service(text):
    """`80501 SOH 07:00 LAU 07:30`, or with `-` for no number."""
    train, *words = text.split()
    calls = tuple(e.Call(at, departure=time) for at, time in zip(words[::2], words[1::2], strict=True))
    return e.Service(calls, train.strip("-"))


def with_timetable(shift, *trains):
    answer = shift.desk.submit(e.Timetable(DAY, tuple(map(service, trains))), None)
    assert answer.result == "accepted", answer.message
    return shift


def at(shift, time):
    """Moves the clock on."""
    later = shift.now.replace(hour=int(time[:2]), minute=int(time[3:]))
    assert later >= shift.now
    shift.now = later
    return shift
